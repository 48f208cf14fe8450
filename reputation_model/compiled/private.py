"""Private records, as in mesa_engine/turns.py. Each run is a block of one lane.

A run's records are rows of bit planes (see encodings/planes.py): first each player's own memory,
and then, for each link, the record of the player at its start that the one at its end holds.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numba import uint64

from ..inputs.networks.network import Network
from ..parameters import Parameters
from ..strategies import Discriminator
from ..support import splitmix
from ..support.jit import inlined, inner
from ..support.splitmix import high, low, word
from ..world.starts import first_state
from ..world.state import State
from ..world.topologies import links_of
from . import draws
from .draws import CHANCE, DONOR, FAILS, IS_MARKED, IS_MISSEEN, MISJUDGES, RECIPIENT, Errors, Shared
from .encodings import Planes, Tables
from .encodings.planes import NEEDED, PLANES, REFUSALS, VERDICTS, approves, norm_of
from .layout import Layout
from .players import RECORD, STRATEGY, pay
from .simd import Lanes, Rows, Vector, first_lane, where

_LAYOUT = Layout(Planes, np.dtype(np.uint32), len(PLANES))


class Argument(NamedTuple):
    """What the kernel needs of private records."""

    records: Rows
    planes: Planes
    errors: Errors
    judging_norms: Rows  # by strategy
    starts: np.ndarray  # as `links_of`
    holders: np.ndarray
    witnessing: int  # as `draws_below`
    observation_error: int
    verdict_error: int


class Opinions:
    """The private records of a block."""

    def __init__(
        self, points: Sequence[Parameters], network: Network, width: int, records: np.ndarray
    ) -> None:
        (p,), half = points, 4 * _LAYOUT.word.itemsize
        starts, holders = links_of(p)
        judges = [Discriminator("", *each.judged_by(p)) for each in p.strategies]
        self.argument = Argument(
            Lanes.of(np.pad(records, [(0, 0), (0, 0), (RECORD, 0)]), width, _LAYOUT.word),
            Planes.of(points, width, _LAYOUT),
            Errors.of(points, width),
            Lanes.of([[norm_of(each, p, half) for each in judges]], width, _LAYOUT.word),
            starts.astype(np.int64),
            holders.astype(np.int32),
            *draws.draws_below([p.witnessing, p.observation_error, p.verdict_error]).tolist(),
        )

    def records(self, lanes: Sequence[int] | None = None) -> np.ndarray:
        """`[lane]`, as `pack` makes them."""
        records = self.argument.records
        assert isinstance(records, Lanes)
        return records.array[np.newaxis, :, RECORD:, 0].copy()


def pack(state: State) -> np.ndarray:
    """A run's own memories and private records, as `[row, plane]`."""
    assert state.record_actions is not None
    return _packed(np.concatenate([state.actions, state.record_actions]))


def unpack(packed: np.ndarray, memory: int, players: int) -> tuple[np.ndarray, np.ndarray]:
    """The actions of the own memories, and those of the private records."""
    actions = Planes.unpack(packed, memory)
    return actions[:players], actions[players:]


def first_records(points: Sequence[Parameters]) -> np.ndarray:
    return np.array([pack(first_state(p)) for p in points])


def saved_records(saved: Mapping[str, np.ndarray], points: Sequence[Parameters]) -> np.ndarray:
    """A checkpoint's records. Older ones have those of Tables, and the own memories apart."""
    if (records := saved["records"]).ndim > 2:
        return records
    numbers = np.concatenate([saved["population"][..., 1], records], axis=1)[..., np.newaxis]
    lanes = zip(numbers, points, strict=True)
    return np.array([_packed(Tables.unpack(lane, p.memory)) for lane, p in lanes])


def widths(points: Sequence[Parameters]) -> list[int]:
    return [1] * len(points)


def most_points(points: Sequence[Parameters]) -> int:
    return 1


def _packed(actions: np.ndarray) -> np.ndarray:
    return np.array(Planes.pack(actions, None, _LAYOUT.word)).T


@inner
def play(
    shared: Shared,
    opinions: Argument,
    players: Rows,
    meetings: Rows | None,
    turns: np.ndarray,
    generation: int,
) -> None:
    """A generation of `Player.donate`, under private records."""
    planes, errors, records = opinions.planes, opinions.errors, opinions.records
    population = turns.shape[1]
    for player in range(population):
        records[player, STRATEGY] = players[player, STRATEGY]
    planes.prepare(shared, records)
    for period in range(shared.periods):
        draws.draw_pairs(shared, generation, period, turns)
        draws.draw_errors(shared, generation, period, errors.rates, turns)
        if planes.gives_by_chance:
            draws.draw_uniform(shared, generation, period, splitmix.CHANCE, turns[CHANCE])
        sights = draws.key_at(shared, generation, period, splitmix.WITNESS)
        marks = draws.key_at(shared, generation, period, splitmix.WITNESS_VERDICT)
        for turn in range(population):
            donor, recipient = int(turns[DONOR, turn]), int(turns[RECIPIENT, turn])
            known = _row(opinions, donor, recipient, donor)
            gives, can_misjudge, _ = planes.assess(records, donor, known, turns[CHANCE, turn])
            gives = gives ^ can_misjudge & (errors.assessment < turns[MISJUDGES, turn])
            gives = gives & (errors.execution >= turns[FAILS, turn])
            pay(players, meetings, donor, recipient, gives)
            planes.remember(
                records,
                donor,
                gives ^ (errors.observation >= turns[IS_MISSEEN, turn]),
                _standings(opinions, donor, known, donor),
                errors.verdict < turns[IS_MARKED, turn],
            )
            first = opinions.starts[donor]
            for link in range(first, opinions.starts[donor + 1]):
                witness, bits = opinions.holders[link], word(word(sights, turn), link - first)
                if witness == recipient or high(bits) < uint64(opinions.witnessing):
                    row, mark = population + link, high(word(word(marks, turn), link - first))
                    planes.remember(
                        records,
                        row,
                        gives ^ (low(bits) >= uint64(opinions.observation_error)),
                        _standings(
                            opinions, witness, _row(opinions, witness, recipient, known), row
                        ),
                        gives & False | (mark < uint64(opinions.verdict_error)),
                    )


@inlined
def _row(opinions: Argument, holder: int, player: int, otherwise: int) -> int:
    """The row of the holder's record of a player, if it keeps one."""
    if holder == player:
        return player
    first, end = opinions.starts[player], opinions.starts[player + 1]
    while end - first > 1:  # a player's neighbours are in rising order
        middle = (first + end) // 2
        first, end = (middle, end) if opinions.holders[middle] <= holder else (first, middle)
    return len(opinions.starts) - 1 + first if opinions.holders[first] == holder else otherwise


@inlined
def _standings(opinions: Argument, judge: int, recipient: int, donor: int) -> tuple[Vector, Vector]:
    return _stands_badly(opinions, judge, recipient), _stands_badly(opinions, judge, donor)


@inlined
def _stands_badly(opinions: Argument, judge: int, row: int) -> Vector:
    planes, records, norms = opinions.planes, opinions.records, opinions.judging_norms
    strategy = first_lane(records[judge, STRATEGY])
    is_good = approves(planes, records, row, norms[strategy, VERDICTS], norms[strategy, NEEDED])
    return where(planes.by_reputation != 0, ~is_good, records[row, REFUSALS] & 1 != 0)
