"""Shares that are numbers of players."""

from collections.abc import Sequence

from ...world.starts import largest_remainders


def as_counts(shares: Sequence[float], players: int) -> tuple[int, ...]:
    """Share out so many players. Rounding keeps a lone mutant, if there is room for it."""
    counts = largest_remainders(shares, players)
    for place, share in enumerate(shares):
        if share > 1e-12 and not counts[place] and max(counts) > 1:
            counts[counts.index(max(counts))] -= 1
            counts[place] = 1
    return tuple(counts)
