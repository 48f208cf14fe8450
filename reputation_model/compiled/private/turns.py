"""A generation of turns under private records, for either way to keep them."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numba import int64

from ...parameters import Parameters
from ...strategies import Function
from ...support import splitmix
from ...support.jit import inlined, inner
from ...support.splitmix import word
from .. import draws
from ..draws import (
    CHANCE,
    DONOR,
    FAILS,
    IS_MARKED,
    IS_MISSEEN,
    LINK,
    MISJUDGES,
    RECIPIENT,
    Errors,
    Shared,
    draws_below,
)
from ..encodings.tables import ACTION_BITS
from ..players import STRATEGY, pay
from ..simd import Lanes, Rows, Vector, where

if TYPE_CHECKING:
    from . import Opinions

_START, _OWN_BITS = range(2)


class Turn(NamedTuple):
    donor: int
    recipient: int
    link: int  # from the donor to the recipient. If well mixed, its place among the donor's links.
    sight_key: np.uint64  # of the stream that has a word for each neighbour of the donor
    mark_key: np.uint64  # the same for `verdict_error`


class Functions(NamedTuple):
    """The tables of a block's functions, end to end."""

    least_draws: Rows  # at which a function refuses. The first entry belongs to no table.
    tables: Rows  # by strategy: its table's _START or 0, and the _OWN_BITS of a place in it

    @classmethod
    def of(cls, p: Parameters) -> "Functions | None":
        least_draws, tables = [np.zeros(1, np.int64)], np.zeros((len(p.strategies), 2), int)
        for each, row in zip(p.strategies, tables, strict=True):
            if isinstance(each, Function):
                row[:] = sum(map(len, least_draws)), each.reads_own_memory * ACTION_BITS * p.memory
                least_draws.append(draws_below(each.table(p.memory)))
        if not tables.any():
            return None
        return cls(Lanes(np.concatenate(least_draws)[:, None]), Lanes.of([tables], 1, np.uint32))


@inner
def play(
    shared: Shared,
    opinions: "Opinions",
    functions: Functions | None,
    errors: Errors,
    players: Rows,
    meetings: Rows | None,
    turns: np.ndarray,
    generation: int,
) -> None:
    """A generation of `Player.donate`."""
    opinions.prepare(shared, players)
    for period in range(shared.periods):
        draws.draw_pairs(shared, generation, period, turns)
        draws.draw_errors(shared, generation, period, errors.rates, turns)
        if functions is not None:
            draws.draw_uniform(shared, generation, period, splitmix.CHANCE, turns[CHANCE])
        sights = draws.key_at(shared, generation, period, splitmix.WITNESS)
        marks = draws.key_at(shared, generation, period, splitmix.WITNESS_VERDICT)
        for n in range(turns.shape[1]):
            donor, recipient = int64(turns[DONOR, n]), int64(turns[RECIPIENT, n])
            turn = Turn(donor, recipient, int64(turns[LINK, n]), word(sights, n), word(marks, n))
            gives, can_misjudge = opinions.decide(players, turn)
            if functions is not None:
                strategy, numbers = players[donor, STRATEGY], opinions.numbers(turn)
                gives = _with_functions(functions, strategy, numbers, turns[CHANCE, n], gives)
            gives = gives ^ can_misjudge & (errors.assessment < turns[MISJUDGES, n])
            gives = gives & (errors.execution >= turns[FAILS, n])
            pay(players, meetings, donor, recipient, gives)
            seems_to_refuse = gives ^ (errors.observation >= turns[IS_MISSEEN, n])
            opinions.witness(turn, gives, seems_to_refuse, errors.verdict < turns[IS_MARKED, n])


@inlined
def _with_functions(
    functions: Functions, strategy: Vector, numbers: tuple[Vector, Vector], draw: int, gives: Vector
) -> Vector:
    """`gives`, but with the function's answer in each lane where the donor plays one."""
    start, own_bits = functions.tables[strategy, _START], functions.tables[strategy, _OWN_BITS]
    record, own_memory = numbers
    place = start + where(own_bits != 0, record << own_bits | own_memory, record)
    return where(start != 0, functions.least_draws[where(start != 0, place, start)] > draw, gives)
