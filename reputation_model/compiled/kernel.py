"""The model's rules, one generation after another, for a block of lanes that share a seed's draws.

A lane is one run. `players[player, field]` is a vector with a value for each lane, and every
operator below acts on all of them at once (see vectors.py). A single run is a block of one lane.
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
from . import dealing
from .dealing import DONOR, FAILS, IS_MISSEEN, LINK, LUCK, MISJUDGES, RECIPIENT, World
from .private import witness
from .vectors import Lanes, cast, where

STRATEGY, RECORD, GIVEN, RECEIVED = FIELDS = range(4)  # a judge knows how a record is kept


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
    def of(cls, points: Sequence[Parameters], width: int) -> "Errors":
        rates, above = np.zeros((3, len(points)), np.int64), []
        for kind, own in enumerate(dealing.draws_below([p.errors for p in points]).T):
            distinct, places = np.unique(-own, return_inverse=True)
            rates[kind, : len(distinct)] = -distinct
            above.append(Lanes.of(places, width, np.uint8))
        return cls(rates, *above)


@compiled
def advance(
    world: World,
    judge: Any,
    errors: Errors,
    terms: Terms,
    players: Any,
    opinions: Any,
    scratch: Any,
    turns: np.ndarray,
    needs_luck: bool,
    strategies: int,
    generations: tuple[int, int],
    counts: Any,
) -> None:
    """Play this range of generations. Each adds rows to `counts`: the gifts, then each strategy."""
    population = turns.shape[1]
    has_errors = errors.rates[0, 0] + errors.rates[1, 0] + errors.rates[2, 0] > 0
    for row, generation in enumerate(range(*generations)):
        for player in range(population):
            players[player, GIVEN] = players[player, RECEIVED] = 0
        sights = stream(world.seed, generation, splitmix.WITNESS)
        for period in range(world.periods):
            dealing.deal_pairs(world, generation, period, turns)
            dealing.deal_errors(world, generation, period, errors.rates, turns)
            if needs_luck:
                dealing.deal_luck(world, generation, period, splitmix.CHANCE, turns[LUCK])
            _donate(world, judge, errors, has_errors, players, opinions, turns, sights, period)
        _imitate(world, terms, players, scratch, generation, strategies)
        first = row * (1 + strategies)
        gifts = counts[first]
        for player in range(population):
            gifts += players[player, GIVEN]
        counts[first] = gifts
        for strategy in range(strategies):
            counts[first + 1 + strategy] = count_of(strategy, players, population)


@inner
def _donate(
    world: World,
    judge: Any,
    errors: Errors,
    has_errors: bool,
    players: Any,
    opinions: Any,
    turns: Any,
    sights: Any,
    period: int,
) -> None:
    """A period of `Player.donate`. Numba drops the lines on opinions where there are None."""
    for turn in range(turns.shape[1]):
        donor, recipient = turns[DONOR, turn], turns[RECIPIENT, turn]
        record = memory = players[recipient, RECORD]
        if opinions is not None:
            record = opinions.records[opinions.reverse[turns[LINK, turn]]]
        strategy = players[donor, STRATEGY]
        gives, can_misjudge, second_is_d = judge.assess(strategy, record, turns[LUCK, turn])
        seems_to_refuse = gives ^ True
        if has_errors:
            gives = gives ^ can_misjudge & (errors.assessment < turns[MISJUDGES, turn])
            gives = gives & (errors.execution >= turns[FAILS, turn])
            seems_to_refuse = gives ^ (errors.observation >= turns[IS_MISSEEN, turn])
        players[donor, GIVEN] += gives
        players[recipient, RECEIVED] += gives
        players[donor, RECORD] = judge.remember(
            players[donor, RECORD], seems_to_refuse, second_is_d
        )
        if opinions is not None:
            key = word(sights, period * turns.shape[1] + turn)
            witness(world, judge, opinions, players, key, donor, recipient, gives, record, memory)


@inlined
def copies(terms: Terms, more_received: Any, more_given: Any, daring: float) -> Any:
    """The Fermi rule, for a player with so many more gifts than the other. See `partner_of`."""
    lead = terms.benefit * more_received - terms.cost * more_given
    margin = terms.noise * abs(daring)
    return lead < where(margin < terms.tie, terms.tie, margin) * math.copysign(1, daring)


@inner
def _imitate(
    world: World, terms: Terms, players: Any, new: Any, generation: int, strategies: int
) -> None:
    """Imitation and then mutation. All decide, into `new`, before anyone changes."""
    imitation = stream(world.seed, generation, splitmix.IMITATION)
    mutation = stream(world.seed, generation, splitmix.MUTATION)
    for player in range(len(world.starts) - 1):
        other, daring = dealing.partner_of(world, imitation, player)
        more_received = cast(players[player, RECEIVED], int32) - players[other, RECEIVED]
        more_given = cast(players[player, GIVEN], int32) - players[other, GIVEN]
        imitates = copies(terms, more_received, more_given, daring)
        inherits = imitates & (terms.inherit_memory != 0)
        strategy = where(imitates, players[other, STRATEGY], players[player, STRATEGY])
        bits = word(mutation, player)
        luck = chance(high(bits))
        if luck < terms.most_mutation:
            strategy = where(terms.mutation > luck, below(low(bits), strategies), strategy)
        new[player, STRATEGY] = strategy
        new[player, RECORD] = where(inherits, players[other, RECORD], players[player, RECORD])
    for player in range(len(world.starts) - 1):
        players[player, STRATEGY] = new[player, STRATEGY]
        players[player, RECORD] = new[player, RECORD]


@inner
def count_of(strategy: int, players: Any, population: int) -> Any:
    count = cast(players[0, STRATEGY], uint32) & 0
    for player in range(population):
        count += players[player, STRATEGY] == strategy
    return count
