"""The random draws of a period, written into an array. They are the same for every lane."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import uint32, uint64
from numpy.typing import ArrayLike

from ..inputs.networks.network import Network
from ..parameters import Parameters
from ..support import splitmix
from ..support.jit import inlined, inner
from ..support.splitmix import STEP, below, chance, high, low, shuffle, stream, word
from .simd import Lanes, Vector

for _function in (below, chance, high, low, shuffle, stream, word):
    inlined(_function)

# The rows of `turns[row, turn]`. The four from MISJUDGES on are the kinds of error.
DONOR, RECIPIENT, LINK, CHANCE, MISJUDGES, FAILS, IS_MISSEEN, IS_MARKED, SPARE = range(9)
_ERROR_STREAMS = splitmix.ASSESSMENT, splitmix.EXECUTION, splitmix.OBSERVATION, splitmix.VERDICT


class Shared(NamedTuple):
    """What all lanes share, because the draws depend on it."""

    seed: np.uint64
    periods: int
    is_shuffled: bool
    starts: np.ndarray  # see Network
    neighbours: np.ndarray
    degree: int  # if every player has the same, and else 0
    strategies: int

    @classmethod
    def of(cls, p: Parameters, network: Network) -> "Shared":
        order = np.uint64(p.seed), p.periods, p.activation == "shuffled"
        links = network.starts, network.neighbours, network.common_degree
        return cls(*order, *links, len(p.strategies))


class Errors(NamedTuple):
    """The lanes share a turn's draw, so an error that happens at one rate does at all higher ones.

    `draw_errors` counts the rates at which it happens. A lane compares that count with the number
    of rates above its own. Both numbers fit a byte, as the draw would not.
    """

    rates: np.ndarray  # for each kind, the lanes' distinct rates, falling, as `draws_below`
    assessment: Vector  # the number of rates above a lane's own
    execution: Vector
    observation: Vector
    verdict: Vector

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int) -> "Errors":
        rates, above = np.zeros((len(_ERROR_STREAMS), len(points)), np.int64), []
        for kind, own in enumerate(draws_below(list(map(error_rates, points))).T.tolist()):
            distinct = sorted(set(own), reverse=True)
            rates[kind, : len(distinct)] = distinct
            above.append(Lanes.of(list(map(distinct.index, own)), width, np.uint8))
        return cls(rates, *above)


def error_rates(p: Parameters) -> tuple[float, float, float, float]:
    return p.assessment_error, p.execution_error, p.observation_error, p.verdict_error


def draws_below(chances: ArrayLike) -> np.ndarray:
    """`chance(draw) < c` is the same as `draw < draws_below(c)`, in whole numbers."""
    return np.ceil(np.multiply(chances, 2.0**32) - 0.5).astype(np.int64)


@inlined
def degree_of(shared: Shared, player: int) -> int:
    if len(shared.neighbours) == 0:  # well mixed
        return uint64(len(shared.starts) - 2)
    return uint64(shared.starts[player + uint64(1)] - shared.starts[player])


@inlined
def neighbour(shared: Shared, player: int, slot: int) -> tuple[int, int]:
    """Return the link at this place among a player's, and the neighbour at its end."""
    if len(shared.neighbours) == 0:
        return slot, slot + uint64(slot >= player)
    link = shared.starts[player] + slot
    return link, uint64(shared.neighbours[link])


@inlined
def random_neighbour(shared: Shared, player: int, draw: int) -> tuple[int, int]:
    return neighbour(shared, player, below(draw, degree_of(shared, player)))


@inner
def draw_pairs(shared: Shared, generation: int, period: int, turns: np.ndarray) -> None:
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
            link, recipient = random_neighbour(shared, turns[DONOR, turn], turns[LINK, turn])
            turns[LINK, turn], turns[RECIPIENT, turn] = link, recipient


@inlined
def key_at(shared: Shared, generation: int, period: int, purpose: int) -> np.uint64:
    """The key of a stream that starts at a period's first turn. To add STEP is to go on by one."""
    earlier_turns = uint64(period * (len(shared.starts) - 1))
    return stream(shared.seed, generation, purpose) + earlier_turns * STEP


@inner
def draw_uniform(
    shared: Shared, generation: int, period: int, purpose: int, draws: np.ndarray
) -> None:
    """Fill in a draw of 32 bits for each turn of a period."""
    key = key_at(shared, generation, period, purpose)
    for turn in range(len(draws)):
        draws[turn], key = high(word(key, 0)), key + STEP


@inner
def draw_errors(
    shared: Shared, generation: int, period: int, rates: np.ndarray, turns: np.ndarray
) -> None:
    """For each turn and kind of error, count the `rates` at which it happens. See Errors."""
    for kind, purpose in enumerate(_ERROR_STREAMS):
        if rates[kind, 0]:
            draws, counts = turns[SPARE], turns[MISJUDGES + kind]
            draw_uniform(shared, generation, period, purpose, draws)
            for turn in range(len(draws)):
                counts[turn] = 0
            for rate in rates[kind]:
                if rate:
                    highest = uint32(rate - 1)
                    for turn in range(len(draws)):
                        counts[turn] += draws[turn] <= highest
