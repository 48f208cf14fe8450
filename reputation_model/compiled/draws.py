"""The draws of world/draws.py, written into arrays. They are the same for every lane."""

from typing import Any, NamedTuple

import numpy as np
from numba import uint32, uint64

from ..support import splitmix
from ..support.jit import inlined, inner
from ..support.splitmix import STEP, below, chance, high, low, shuffle, stream, word

for _function in (below, chance, high, low, shuffle, stream, word):
    inlined(_function)

DONOR, RECIPIENT, LINK, LUCK, MISJUDGES, FAILS, IS_MISSEEN, SPARE = range(8)  # the rows of `turns`


class Shared(NamedTuple):
    """What all lanes share, because the draws depend on it."""

    seed: np.uint64
    periods: int
    is_shuffled: bool
    starts: np.ndarray  # see Network
    neighbours: np.ndarray
    degree: int  # if every player has the same, and else 0
    strategies: int
    needs_luck: bool  # whether a strategy gives by chance


def draws_below(chances: Any) -> Any:
    """`chance(draw) < c` is the same as `draw < draws_below(c)`, in whole numbers."""
    return np.ceil(np.multiply(chances, 2.0**32) - 0.5).astype(np.int64)


@inlined
def neighbour(shared: Shared, player: Any, draw: Any) -> tuple[Any, Any]:
    """The link that a draw picks among a player's, and the neighbour at its end."""
    if len(shared.neighbours) == 0:  # well-mixed
        slot = below(draw, len(shared.starts) - 2)
        return slot, slot + uint64(slot >= player)
    first = shared.starts[player]
    link = first + below(draw, shared.starts[player + uint64(1)] - first)
    return link, uint64(shared.neighbours[link])


@inner
def draw_pairs(shared: Shared, generation: int, period: int, turns: Any) -> None:
    """Fill in a period's donors and recipients, and the links between them."""
    count, degree = uint32(turns.shape[1]), uint32(shared.degree)
    key = key_at(shared, generation, period, splitmix.DONATION)
    is_usual = degree > 0 and not shared.is_shuffled  # then vector code finds the links as well
    for turn in range(count):
        bits, key = word(key, 0), key + STEP
        donor = below(high(bits), uint32(turn + 1 if shared.is_shuffled else count))
        link = uint32(donor) * degree + below(low(bits), degree)
        turns[DONOR, turn], turns[LINK, turn] = donor, link if is_usual else low(bits)
    if shared.is_shuffled:
        for turn in range(count):
            turns[SPARE, turn] = turns[DONOR, turn]
        shuffle(turns[DONOR], turns[SPARE])
    if is_usual:
        for turn in range(count):
            turns[RECIPIENT, turn] = shared.neighbours[turns[LINK, turn]]
    else:
        for turn in range(count):
            link, recipient = neighbour(shared, turns[DONOR, turn], turns[LINK, turn])
            turns[LINK, turn], turns[RECIPIENT, turn] = link, recipient


@inlined
def key_at(shared: Shared, generation: int, period: int, purpose: int) -> Any:
    """The key of a stream that starts at a period's first turn. To add STEP is to go on by one."""
    return (
        stream(shared.seed, generation, purpose) + uint64(period * (len(shared.starts) - 1)) * STEP
    )


@inner
def draw_uniform(shared: Shared, generation: int, period: int, purpose: int, luck: Any) -> None:
    key = key_at(shared, generation, period, purpose)
    for turn in range(len(luck)):
        luck[turn], key = high(word(key, 0)), key + STEP


@inner
def draw_errors(shared: Shared, generation: int, period: int, rates: Any, turns: Any) -> None:
    """For each turn and kind of error, count the `rates` at which it strikes. See kernel.Errors."""
    for kind in range(3):
        if rates[kind, 0]:
            luck, strikes = turns[SPARE], turns[MISJUDGES + kind]
            draw_uniform(shared, generation, period, splitmix.ASSESSMENT + kind, luck)
            for turn in range(len(luck)):
                strikes[turn] = 0
            for rate in rates[kind]:
                if rate:
                    unluckiest = uint32(rate - 1)
                    for turn in range(len(luck)):
                        strikes[turn] += luck[turn] <= unluckiest
