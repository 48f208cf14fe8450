"""The model's rules, one generation after another, for a block of lanes that share a seed's draws.

A lane is one run. `players[player, field]` is a vector with a value for each lane, and every
operator below acts on all of them at once (see simd.py). A single run is a block of one lane.
Numba compiles this anew for each kind of block, and drops the lines about whatever is None.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from ..support import splitmix
from ..support.jit import compiled, inner
from . import draws, imitation, private
from .draws import CHANCE, DONOR, FAILS, IS_MARKED, IS_MISSEEN, MISJUDGES, RECIPIENT, Errors, Shared
from .encodings import Encoding
from .imitation import Before, Selection
from .players import GIVEN, RECEIVED, add_totals, count, pay, reset
from .simd import Rows, prefetch

_AHEAD = 8  # turns. The players of a block outgrow the fast caches, so they are fetched early.


class Request(NamedTuple):
    """The generations to play, and where to write what each yields."""

    first: int
    generations: int
    stops_when_fixed: bool  # after a generation that leaves one strategy in every lane
    counts: Rows  # see `players.count`
    wants_totals: bool
    totals: Rows  # see `players.add_totals`
    comparisons: np.ndarray  # see `imitation.update`


@compiled
def advance(
    shared: Shared,
    encoding: Encoding | None,
    errors: Errors | None,
    opinions: private.Opinions | None,
    functions: private.Functions | None,
    selection: Selection,
    players: Rows,
    meetings: Rows | None,
    before: Before,
    turns: np.ndarray,
    request: Request,
) -> int:
    """Play, and return the number of generations played.

    Public records have an `encoding` and perhaps `errors`. Private records have `opinions`,
    `errors` and perhaps `functions`.
    """
    population, strategies = turns.shape[1], shared.strategies
    for row in range(request.generations):
        generation = request.first + row
        reset(players, meetings, population)
        if opinions is not None:
            private.play(shared, opinions, functions, errors, players, meetings, turns, generation)
        if encoding is not None:
            encoding.prepare(shared, players)
            for period in range(shared.periods):
                draws.draw_pairs(shared, generation, period, turns)
                if errors is not None:
                    draws.draw_errors(shared, generation, period, errors.rates, turns)
                if encoding.gives_by_chance:
                    draws.draw_uniform(shared, generation, period, splitmix.CHANCE, turns[CHANCE])
                donate(encoding, errors, players, meetings, turns)
        if request.wants_totals:
            add_totals(players, meetings, population, strategies, request.totals, row * strategies)
        imitation.update(shared, selection, players, before, generation, request.comparisons, row)
        is_fixed = count(players, population, strategies, request.counts, row * (1 + strategies))
        if is_fixed and request.stops_when_fixed:
            return row + 1
    return request.generations


@inner
def donate(
    encoding: Encoding,
    errors: Errors | None,
    players: Rows,
    meetings: Rows | None,
    turns: np.ndarray,
) -> None:
    """A period of `Player.donate`, under public records."""
    for turn in range(turns.shape[1]):
        later = uint64(min(turn + _AHEAD, turns.shape[1] - 1))
        prefetch(players, (turns[DONOR, later], GIVEN))
        prefetch(players, (turns[RECIPIENT, later], RECEIVED))
        encoding.fetch(players, turns[DONOR, later], turns[RECIPIENT, later])

        donor, recipient = turns[DONOR, turn], turns[RECIPIENT, turn]
        gives, can_misjudge, standings = encoding.assess(
            players, donor, recipient, turns[CHANCE, turn]
        )
        seems_to_refuse, is_marked = ~gives, gives & False
        if errors is not None:
            gives = gives ^ can_misjudge & (errors.assessment < turns[MISJUDGES, turn])
            gives = gives & (errors.execution >= turns[FAILS, turn])
            seems_to_refuse = gives ^ (errors.observation >= turns[IS_MISSEEN, turn])
            is_marked = errors.verdict < turns[IS_MARKED, turn]
        pay(players, meetings, donor, recipient, gives)
        encoding.remember(players, donor, seems_to_refuse, standings, is_marked)
