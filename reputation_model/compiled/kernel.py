"""The model's rules, one generation after another, for a block of lanes that share a seed's draws.

A lane is one run. `players[player, field]` is a vector with a value for each lane, and every
operator below acts on all of them at once (see simd.py). A single run is a block of one lane.
Numba compiles this anew for each kind of block, and drops the lines about whatever is None.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numba import int32, uint32

from ..parameters import Parameters
from ..support import splitmix
from ..support.jit import compiled, inlined, inner
from ..support.splitmix import below, chance, high, low, stream, word
from . import draws, private
from .draws import DONOR, FAILS, IS_MISSEEN, LINK, LUCK, MISJUDGES, RECIPIENT, Shared
from .simd import Lanes, cast, first_lane, where

STRATEGY, RECORD, GIVEN, RECEIVED = FIELDS = range(4)  # a judge knows how a record is kept
OTHER, MORE_RECEIVED, MORE_GIVEN, LOG_ODDS = COMPARISON = range(4)


class Selection(NamedTuple):
    """What decides imitation and mutation in each lane."""

    benefit: Any
    cost: Any
    noise: Any
    tie: Any
    inherit_memory: Any
    mutation: Any
    most_mutation: float

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int) -> "Selection":
        def lanes(name: str) -> Lanes:
            element = np.uint8 if name == "inherit_memory" else np.float64
            return Lanes.of([getattr(p, name) for p in points], width, element)

        return cls._make([*map(lanes, cls._fields[:-1]), float(max(p.mutation for p in points))])


class Errors(NamedTuple):
    """The lanes share a turn's luck, so an error that strikes at one rate does at all higher ones.

    `draw_errors` counts the rates at which it strikes. A lane compares that count with the number
    of rates above its own. Both fit a byte, as the luck would not.
    """

    rates: np.ndarray  # for each kind, the lanes' rates, each once, falling, as `draws_below`
    assessment: Any  # the number of rates above a lane's own
    execution: Any
    observation: Any

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int) -> "Errors | None":
        rates, above = np.zeros((3, len(points)), np.int64), []
        for kind, own in enumerate(draws.draws_below([p.errors for p in points]).T):
            distinct, places = np.unique(-own, return_inverse=True)
            rates[kind, : len(distinct)] = -distinct
            above.append(Lanes.of(places, width, np.uint8))
        return cls(rates, *above) if rates.any() else None


@compiled
def advance(
    shared: Shared,
    judge: Any,
    errors: Any,
    selection: Selection,
    players: Any,
    opinions: Any,
    new: Any,
    turns: np.ndarray,
    generations: tuple[int, int],
    counts: Any,
    comparisons: np.ndarray,
) -> None:
    """Play this range of generations. Each adds rows to `counts`: the gifts, then each strategy.

    `comparisons[row, player]` takes the first lane's COMPARISON, for as many rows as it has.
    """
    population = turns.shape[1]
    for row, generation in enumerate(range(*generations)):
        for player in range(population):
            players[player, GIVEN] = players[player, RECEIVED] = 0
        if opinions is not None:
            private.take_up_norms(shared, opinions, players, STRATEGY)
        for period in range(shared.periods):
            draws.draw_pairs(shared, generation, period, turns)
            if errors is not None:
                draws.draw_errors(shared, generation, period, errors.rates, turns)
            if shared.needs_luck:
                draws.draw_uniform(shared, generation, period, splitmix.CHANCE, turns[LUCK])
            sights = draws.key_at(shared, generation, period, splitmix.WITNESS)
            donate(shared, judge, errors, players, opinions, turns, sights)
        _imitate(shared, selection, players, new, generation, comparisons, row)
        _count(players, population, shared.strategies, counts, row * (1 + shared.strategies))


@inner
def donate(
    shared: Shared, judge: Any, errors: Any, players: Any, opinions: Any, turns: Any, sights: Any
) -> None:
    """A period of `Player.donate`."""
    for turn in range(turns.shape[1]):
        donor, recipient = turns[DONOR, turn], turns[RECIPIENT, turn]
        record = memory = players[recipient, RECORD]
        if opinions is not None:
            record = opinions.records[opinions.reverse[turns[LINK, turn]]]
        strategy = players[donor, STRATEGY]
        gives, can_misjudge, second_is_d = judge.assess(strategy, record, turns[LUCK, turn])
        is_refusal = gives ^ True  # as the record will have it
        if errors is not None:
            gives = gives ^ can_misjudge & (errors.assessment < turns[MISJUDGES, turn])
            gives = gives & (errors.execution >= turns[FAILS, turn])
            is_refusal = gives ^ (errors.observation >= turns[IS_MISSEEN, turn])
        players[donor, GIVEN] += gives
        players[recipient, RECEIVED] += gives
        players[donor, RECORD] = judge.remember(players[donor, RECORD], is_refusal, second_is_d)
        if opinions is not None:
            key = word(sights, turn)
            private.witness(shared, judge, opinions, key, donor, recipient, gives, record, memory)


@inlined
def copies(selection: Selection, more_received: Any, more_given: Any, log_odds: float) -> Any:
    """The Fermi rule, for a player with so many more gifts than the other.

    luck < 1/(1 + exp(lead/K)) is the same as lead < K·log(1/luck − 1). That logarithm, `log_odds`,
    serves every lane.
    """
    lead = selection.benefit * more_received - selection.cost * more_given
    margin = selection.noise * abs(log_odds)
    return lead < where(margin < selection.tie, selection.tie, margin) * math.copysign(1, log_odds)


@inner
def _imitate(
    shared: Shared,
    selection: Selection,
    players: Any,
    new: Any,
    generation: int,
    comparisons: Any,
    row: int,
) -> None:
    """Imitation and then mutation. All decide, into `new`, before anyone changes."""
    imitation = stream(shared.seed, generation, splitmix.IMITATION)
    mutation = stream(shared.seed, generation, splitmix.MUTATION)
    population = len(shared.starts) - 1
    for player in range(population):
        bits = word(imitation, player)
        _, other = draws.neighbour(shared, uint32(player), uint32(low(bits)))
        log_odds = math.log(1 / chance(high(bits)) - 1)
        more_received = cast(players[player, RECEIVED], int32) - players[other, RECEIVED]
        more_given = cast(players[player, GIVEN], int32) - players[other, GIVEN]
        if row < len(comparisons):
            noted = comparisons[row, player]
            noted[OTHER], noted[MORE_RECEIVED] = other, first_lane(more_received)
            noted[LOG_ODDS], noted[MORE_GIVEN] = log_odds, first_lane(more_given)
        imitates = copies(selection, more_received, more_given, log_odds)
        inherits = imitates & (selection.inherit_memory != 0)
        strategy = where(imitates, players[other, STRATEGY], players[player, STRATEGY])

        bits = word(mutation, player)
        luck = chance(high(bits))
        if luck < selection.most_mutation:
            strategy = where(
                selection.mutation > luck, below(low(bits), shared.strategies), strategy
            )
        new[player, STRATEGY] = strategy
        new[player, RECORD] = where(inherits, players[other, RECORD], players[player, RECORD])
    for player in range(population):
        players[player, STRATEGY] = new[player, STRATEGY]
        players[player, RECORD] = new[player, RECORD]


@inlined
def _count(players: Any, population: int, strategies: int, counts: Any, row: int) -> None:
    gifts = counts[row]
    for player in range(population):
        gifts += players[player, GIVEN]
    counts[row] = gifts
    for strategy in range(strategies):
        count = counts[row + 1 + strategy]
        for player in range(population):
            count += players[player, STRATEGY] == strategy
        counts[row + 1 + strategy] = count
