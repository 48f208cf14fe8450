"""The population at generation 0: who plays what, and what each remembers."""

from collections.abc import Sequence

import numpy as np

from ..actions import ACTIONS, code_of
from ..inputs.starts import Picture
from ..norms import ALLC, ALLD, exact
from ..parameters import LATTICES, Parameters
from ..support import splitmix
from ..support.splitmix import below, chance, high, words
from .state import State
from .topologies import links_of

FIRST_ACTIONS = {ALLC: ("CC", "CD"), ALLD: ("DC", "DD")}  # all others: any of ACTIONS


def first_state(p: Parameters) -> State:
    """Each player gets a strategy, then M actions. All private records of it start as those."""
    strategies = first_strategies(p)
    memories = _first_memories(p, strategies)
    records = np.repeat(memories, np.diff(links_of(p)[0]), axis=0) if p.is_private else None
    return State(0, strategies, memories, np.zeros(p.players), records)


def first_strategies(p: Parameters) -> np.ndarray:
    """For each player, its place in the run's strategies."""
    if isinstance(p.start, Picture):
        places = {name: place for place, name in enumerate(p.names)}
        return np.fromiter(map(places.__getitem__, p.start), np.uint8)
    if p.start == "random":  # as in the paper
        edges = np.cumsum(p.shares)
        luck = chance(high(words(p.seed, 0, splitmix.STRATEGY, p.players)))
        return np.searchsorted(edges / edges[-1], luck).astype(np.uint8)

    counts = np.array(head_counts(p))
    kinds = np.argsort(counts, kind="stable") if p.start == "block" else np.arange(len(counts))
    strategies = np.empty(p.players, np.uint8)
    strategies[_order_of_players(p)] = np.repeat(kinds, counts[kinds])
    return strategies


def head_counts(p: Parameters) -> list[int]:
    """Each strategy's number of players."""
    return list(map(int, p.shares)) if p.has_counts else largest_remainders(p.shares, p.players)


def largest_remainders(shares: Sequence[float], players: int) -> list[int]:
    """Share out so many players in whole numbers. Ties go to the earlier share."""
    parts = [exact(share).limit_denominator(10**9) for share in shares]  # 1/3 is a third
    quotas = [part * players / sum(parts) for part in parts]
    counts = list(map(int, quotas))
    by_remainder = sorted(range(len(counts)), key=lambda place: counts[place] - quotas[place])
    for place in by_remainder[: players - sum(counts)]:
        counts[place] += 1
    return counts


def _order_of_players(p: Parameters) -> np.ndarray:
    """The order in which players are given their strategies."""
    if p.start == "exact":
        return np.argsort(words(p.seed, 0, splitmix.START, p.players), kind="stable")
    if p.start == "stripes" or p.topology == "well-mixed":
        return np.arange(p.players)
    if p.topology in LATTICES:
        # From a point just off the middle player, so that 1, 4, 9, 16… players each make a square.
        distance = abs(np.arange(p.size) - (p.size // 2 - 0.25))
        return np.argsort(np.maximum.outer(distance, distance), axis=None, kind="stable")
    return _breadth_first(*links_of(p))


def _breadth_first(starts: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
    """From player 0. A part of the network that it cannot reach starts from its first player."""
    order: list[int] = []
    is_met = bytearray(len(starts) - 1)
    for first in range(len(is_met)):
        queue, is_met[first] = [] if is_met[first] else [first], True
        for player in queue:  # which grows as it is read
            for other in neighbours[starts[player] : starts[player + 1]].tolist():
                if not is_met[other]:
                    is_met[other] = True
                    queue.append(other)
        order += queue
    return np.array(order)


def _first_memories(p: Parameters, strategies: np.ndarray) -> np.ndarray:
    """M actions that a player with its strategy could have taken, or else all CC."""
    memories = np.full((p.players, p.memory), code_of("CC"), np.uint8)
    if p.first_records == "random":
        options = [list(map(code_of, FIRST_ACTIONS.get(name, ACTIONS))) for name in p.names]
        four_options = np.array([(codes * 2)[:4] for codes in options])
        for place in range(p.memory):
            bits = words(p.seed, 0, splitmix.MEMORY, p.players, start=place * p.players)
            memories[:, place] = four_options[strategies, below(high(bits), 4)]
    return memories
