"""Imitation and mutation, at the end of a generation. Public and private records share them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import int32, uint64

from ..parameters import Parameters
from ..support import splitmix
from ..support.jit import inlined, inner
from ..support.splitmix import below, chance, high, low, stream, word
from .draws import Shared, degree_of, neighbour, random_neighbour
from .players import GIVEN, RECEIVED, RECORD, STRATEGY
from .simd import Lanes, Rows, Vector, cast, first_lane, where

METHODS = ("fermi", "best", "death-birth", "none")
FERMI, BEST, DEATH_BIRTH, NONE = range(len(METHODS))

# What the Fermi rule compared for a player in the first lane. settling.py replays it in others.
OTHER, MORE_RECEIVED, MORE_GIVEN, LOG_ODDS = COMPARISON = range(4)


class Selection(NamedTuple):
    """What decides imitation and mutation."""

    benefit: Lanes
    cost: Lanes
    noise: Lanes
    tie: Lanes
    mutation: Lanes
    inherit_memory: Lanes
    most_mutation: float
    method: int  # a place in METHODS
    is_synchronous: bool

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int) -> "Selection":
        method = METHODS.index(points[0].imitation)
        rows = [(p.benefit, p.cost, p.noise * (method != BEST), p.tie, p.mutation) for p in points]
        benefit, cost, noise, tie, mutation = map(Lanes, Lanes.of(rows, width, np.float64).array)
        return cls(
            *(benefit, cost, noise, tie, mutation),
            Lanes.of([p.inherit_memory for p in points], width, np.uint8),
            float(max(p.mutation for p in points)),
            method,
            points[0].updating == "synchronous",
        )


class Before(NamedTuple):
    """The players as they were before imitation, since all decide before anyone changes."""

    strategies: Lanes
    records: Rows  # [player × record_fields + field]
    record_fields: int  # 0 if no lane inherits memories

    @classmethod
    def of(cls, points: Sequence[Parameters], players: Lanes) -> "Before":
        population, fields, width = players.array.shape
        record_fields = (fields - RECORD) * any(p.inherit_memory for p in points)
        strategies = Lanes.zeros((population, width), players.array.dtype)
        records = Lanes.zeros((population * record_fields, width), players.array.dtype)
        return cls(strategies, records, record_fields)


@inner
def update(
    shared: Shared,
    selection: Selection,
    players: Rows,
    before: Before,
    generation: int,
    comparisons: np.ndarray,
    row: int,
) -> None:
    """Imitate and then mutate. `comparisons[row, player]` takes a COMPARISON, if it has the row."""
    first, end = 0, len(shared.starts) - 1
    for player in range(end):
        before.strategies[player] = players[player, STRATEGY]
        for field in range(before.record_fields):
            before.records[player * before.record_fields + field] = players[player, RECORD + field]
    if not selection.is_synchronous:
        first = int32(below(high(word(stream(shared.seed, generation, splitmix.UPDATE), 0)), end))
        end = first + 1

    key = stream(shared.seed, generation, splitmix.IMITATION)
    if selection.method == FERMI:
        for player in range(first, end):
            _copy_by_fermi(
                shared, selection, players, before, uint64(player), key, comparisons, row
            )
    elif selection.method != NONE:
        for player in range(first, end):
            _copy_highest(shared, selection, players, before, uint64(player), key)

    if selection.most_mutation > 0:
        key = stream(shared.seed, generation, splitmix.MUTATION)
        for player in range(first, end):
            bits = word(key, player)
            draw = chance(high(bits))
            if draw < selection.most_mutation:
                new, old = below(low(bits), shared.strategies), players[player, STRATEGY]
                players[player, STRATEGY] = where(selection.mutation > draw, new, old)


@inlined
def fermi(
    selection: Selection, more_received: Vector, more_given: Vector, log_odds: float
) -> Vector:
    """Whether a player with so many more gifts than another copies that one.

    draw < 1/(1 + exp(lead/K)) is the same as lead < K·log(1/draw − 1). That logarithm, `log_odds`,
    serves every lane.
    """
    lead = selection.benefit * more_received - selection.cost * more_given
    margin = selection.noise * abs(log_odds)
    return lead < where(margin < selection.tie, selection.tie, margin) * math.copysign(1, log_odds)


@inlined
def _copy_by_fermi(
    shared: Shared,
    selection: Selection,
    players: Rows,
    before: Before,
    player: int,
    key: np.uint64,
    comparisons: np.ndarray,
    row: int,
) -> None:
    bits = word(key, player)
    _, other = random_neighbour(shared, player, low(bits))
    log_odds = math.log(1 / chance(high(bits)) - 1)
    more_received = cast(players[player, RECEIVED], int32) - players[other, RECEIVED]
    more_given = cast(players[player, GIVEN], int32) - players[other, GIVEN]
    if row < len(comparisons):
        noted = comparisons[row, player]
        noted[OTHER], noted[MORE_RECEIVED] = other, first_lane(more_received)
        noted[LOG_ODDS], noted[MORE_GIVEN] = log_odds, first_lane(more_given)
    copies = fermi(selection, more_received, more_given, log_odds)
    _copy(selection, players, before, player, other, copies)


@inlined
def _copy_highest(
    shared: Shared, selection: Selection, players: Rows, before: Before, player: int, key: np.uint64
) -> None:
    """Copy the neighbour with the highest payoff + K × a Gumbel draw.

    That draws a neighbour with the weight exp(payoff / K), and the draws serve every lane.
    """
    key = word(key, player)
    scale = where(selection.noise < selection.tie, selection.tie, selection.noise)
    highest = its_payoff = scale - math.inf
    for slot in range(degree_of(shared, player)):
        _, other = neighbour(shared, player, slot)
        payoff = _payoff(selection, players, other)
        value = payoff + scale * -math.log(-math.log(chance(high(word(key, slot)))))
        is_higher = value > highest
        highest, its_payoff = where(is_higher, value, highest), where(is_higher, payoff, its_payoff)
        _copy(selection, players, before, player, other, is_higher)
    if selection.method == BEST:
        is_richer = its_payoff - _payoff(selection, players, player) > selection.tie
        _copy(selection, players, before, player, player, ~is_richer)


@inlined
def _payoff(selection: Selection, players: Rows, player: int) -> Vector:
    return selection.benefit * players[player, RECEIVED] - selection.cost * players[player, GIVEN]


@inlined
def _copy(
    selection: Selection, players: Rows, before: Before, player: int, other: int, copies: Vector
) -> None:
    """In the lanes where it `copies`, a player takes what the other had before imitation."""
    players[player, STRATEGY] = where(copies, before.strategies[other], players[player, STRATEGY])
    for field in range(before.record_fields):
        inherits = copies & (selection.inherit_memory != 0)
        theirs = before.records[int32(other) * before.record_fields + field]
        players[player, RECORD + field] = where(inherits, theirs, players[player, RECORD + field])
