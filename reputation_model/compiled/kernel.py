"""The model's rules, one generation after another, for a block of lanes that share a seed's draws.

A lane is one run. `players[player, field]` is a vector with a value for each lane, and every
operator below acts on all of them at once (see vectors.py). A single run is a block of one lane.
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
from . import dealing, private
from .dealing import DONOR, FAILS, IS_MISSEEN, LINK, LUCK, MISJUDGES, RECIPIENT, World
from .vectors import Lanes, cast, first_lane, where

STRATEGY, RECORD, GIVEN, RECEIVED = FIELDS = range(4)  # a judge knows how a record is kept
OTHER, MORE_RECEIVED, MORE_GIVEN, DARING = COMPARISON = range(4)


class Terms(NamedTuple):
    """What decides imitation and mutation in each lane."""

    benefit: Any
    cost: Any
    noise: Any
    tie: Any
    inherit_memory: Any
    mutation: Any
    most_mutation: float

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int) -> "Terms":
        def lanes(name: str) -> Lanes:
            element = np.uint8 if name == "inherit_memory" else np.float64
            return Lanes.of([getattr(p, name) for p in points], width, element)

        return cls._make([*map(lanes, cls._fields[:-1]), float(max(p.mutation for p in points))])


class Errors(NamedTuple):
    """The lanes share a turn's luck, so an error that strikes at one rate does at all higher ones.

    The dealer counts the rates at which it strikes, and a lane compares that count with the number
    of rates above its own. Both fit a byte, as the luck would not.
    """

    rates: np.ndarray  # for each kind, the lanes' rates, each once, falling, as `draws_below`
    assessment: Any  # the number of rates above a lane's own
    execution: Any
    observation: Any

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int) -> "Errors | None":
        rates, above = np.zeros((3, len(points)), np.int64), []
        for kind, own in enumerate(dealing.draws_below([p.errors for p in points]).T):
            distinct, places = np.unique(-own, return_inverse=True)
            rates[kind, : len(distinct)] = -distinct
            above.append(Lanes.of(places, width, np.uint8))
        return cls(rates, *above) if rates.any() else None


@compiled
def advance(
    world: World,
    judge: Any,
    errors: Any,
    terms: Terms,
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
            private.take_up_norms(world, opinions, players, STRATEGY)
        for period in range(world.periods):
            dealing.deal_pairs(world, generation, period, turns)
            if errors is not None:
                dealing.deal_errors(world, generation, period, errors.rates, turns)
            if world.needs_luck:
                dealing.deal_luck(world, generation, period, splitmix.CHANCE, turns[LUCK])
            sights = dealing.key_at(world, generation, period, splitmix.WITNESS)
            donate(world, judge, errors, players, opinions, turns, sights)
        _imitate(world, terms, players, new, generation, comparisons, row)
        _count(players, population, world.strategies, counts, row * (1 + world.strategies))


@inner
def donate(
    world: World, judge: Any, errors: Any, players: Any, opinions: Any, turns: Any, sights: Any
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
            private.witness(world, judge, opinions, key, donor, recipient, gives, record, memory)


@inlined
def copies(terms: Terms, more_received: Any, more_given: Any, daring: float) -> Any:
    """The Fermi rule, for a player with so many more gifts than the other.

    luck < 1/(1 + exp(lead/K)) is the same as lead < K·log(1/luck − 1). That logarithm, the daring,
    serves every lane.
    """
    lead = terms.benefit * more_received - terms.cost * more_given
    margin = terms.noise * abs(daring)
    return lead < where(margin < terms.tie, terms.tie, margin) * math.copysign(1, daring)


@inner
def _imitate(
    world: World, terms: Terms, players: Any, new: Any, generation: int, comparisons: Any, row: int
) -> None:
    """Imitation and then mutation. All decide, into `new`, before anyone changes."""
    imitation = stream(world.seed, generation, splitmix.IMITATION)
    mutation = stream(world.seed, generation, splitmix.MUTATION)
    population = len(world.starts) - 1
    for player in range(population):
        bits = word(imitation, player)
        _, other = dealing.neighbour(world, uint32(player), uint32(low(bits)))
        daring = math.log(1 / chance(high(bits)) - 1)
        more_received = cast(players[player, RECEIVED], int32) - players[other, RECEIVED]
        more_given = cast(players[player, GIVEN], int32) - players[other, GIVEN]
        if row < len(comparisons):
            noted = comparisons[row, player]
            noted[OTHER], noted[MORE_RECEIVED] = other, first_lane(more_received)
            noted[DARING], noted[MORE_GIVEN] = daring, first_lane(more_given)
        imitates = copies(terms, more_received, more_given, daring)
        inherits = imitates & (terms.inherit_memory != 0)
        strategy = where(imitates, players[other, STRATEGY], players[player, STRATEGY])

        bits = word(mutation, player)
        luck = chance(high(bits))
        if luck < terms.most_mutation:
            strategy = where(terms.mutation > luck, below(low(bits), world.strategies), strategy)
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
