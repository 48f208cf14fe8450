"""Prove that a lane has settled for good, and play it on without its donations.

This holds for the paper's strategies on public records, without errors and mutation.

Everyone gives for good if there is no ALLD and either no DISC, or all of this holds: every last act
was a gift, CC is good, and everyone is approved. Each new action is then CC in either context, and
adding a good action never lowers a score. Imitation copies only strategies and memories that are
already there.

No one gives for good if there is no ALLC and either no DISC, or no memory can be approved (H0 = 1),
or the mirror image holds: every last act was a refusal, DD is bad, and no one is approved.

In a settled lane, payoffs follow from the draws alone, and DISC drifts against one other strategy.
With a single strategy left the lane is frozen: its output never changes again.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..inputs.networks.network import Network
from ..parameters import Parameters
from ..support import splitmix
from ..support.jit import compiled
from ..support.splitmix import stream
from . import dealing
from .block import Block
from .dealing import DONOR, RECIPIENT, World
from .judges import ALLC, ALLD, DISC, LAST_GOOD, LAST_REFUSED, Verdicts
from .kernel import RECORD, STRATEGY, Terms, copies
from .vectors import LINE, Lanes, where

PLAYING, ALL_GIVE, NONE_GIVE = range(3)


def stages(block: Block) -> np.ndarray:
    """Each lane's stage, in a block that is judged by Verdicts."""
    norm = Verdicts(*(lanes.array for lanes in block.judge))
    strategy, record = block.players.array[:, STRATEGY], block.players.array[:, RECORD]
    allc, alld, disc = ((strategy == each).any(axis=0) for each in (ALLC, ALLD, DISC))

    needed = np.where(record & LAST_GOOD, norm.needed_after_good, norm.needed_after_bad)
    approved, refused = np.bitwise_count(record >> 1) >= needed, record & LAST_REFUSED != 0
    trust = (norm.cc & LAST_GOOD != 0) & (approved & ~refused).all(axis=0)
    distrust = (norm.dd & LAST_GOOD == 0) & (~approved & refused).all(axis=0)
    hopeless = norm.needed_after_good > np.bitwise_count(norm.all_but_oldest) + 1

    all_give, none_give = ~alld & (~disc | trust), ~allc & (~disc | distrust | hopeless)
    stage = np.select([all_give, none_give], [ALL_GIVE, NONE_GIVE], PLAYING)[: len(block.points)]
    return np.where([any(p.errors) or p.mutation for p in block.points], PLAYING, stage)


class Settled:
    """All the settled lanes of a batch. Of a player, they keep only whether it is a DISC."""

    def __init__(
        self, points: Sequence[Parameters], network: Network, stage: Any, strategies: np.ndarray
    ) -> None:
        self.p, self.world = points[0], World.of(points[0], network)
        self.all_give, self._is_disc = stage == ALL_GIVE, strategies == DISC
        self.blocks = []
        moving = np.flatnonzero(~self._frozen(self._is_disc.sum(axis=1)))
        moving = moving[np.argsort(stage[moving], kind="stable")]
        for lanes in (moving[start : start + LINE] for start in range(0, len(moving), LINE)):
            paid = [
                points[n] if self.all_give[n] else replace(points[n], benefit=0, cost=0)
                for n in lanes
            ]
            is_disc = Lanes.of(self._is_disc[lanes], LINE, np.uint8)
            self.blocks.append((lanes, Terms.of(paid, LINE), is_disc))
        self.discs = self._is_disc.sum(axis=1)

    def advance(self, start: int, generations: int) -> np.ndarray:
        """Returns `[lane, output]`, as counts summed over these generations."""
        players, discs = self.p.players, self.discs * generations
        if self.blocks:
            tallies = self.all_give[self.blocks[0][0][0]]
            turns = np.zeros((dealing.SPARE + 1, players), np.uint32)
            rivalry, daring = (
                np.zeros((generations, players, 3), np.int32),
                np.zeros((generations, players)),
            )
            _deal(
                self.world,
                start,
                tallies,
                turns,
                np.zeros((2, players), np.uint32),
                rivalry,
                daring,
            )
            new = Lanes.zeros((players, LINE), np.uint8)
            for lanes, terms, is_disc in self.blocks:
                counts = Lanes.zeros((generations, LINE), np.uint32)
                _drift(terms, is_disc, new, rivalry, daring, self.all_give[lanes[0]], counts)
                discs[lanes] = counts.array.sum(axis=0)[: len(lanes)]
                self.discs[lanes] = counts.array[-1, : len(lanes)]
        gifts, others = players * self.p.periods * generations, players * generations - discs
        giving = self.all_give
        return np.column_stack([gifts * giving, others * giving, others * ~giving, discs])

    @property
    def frozen(self) -> np.ndarray:
        return self._frozen(self.discs)

    @property
    def strategies(self) -> np.ndarray:
        for lanes, _, is_disc in self.blocks:
            self._is_disc[lanes] = is_disc.array.T[: len(lanes)]
        return np.where(self._is_disc, DISC, np.where(self.all_give, ALLC, ALLD)[:, np.newaxis])

    def _frozen(self, discs: np.ndarray) -> np.ndarray:
        return discs % self.p.players == 0


@compiled
def _deal(
    world: World, start: int, tallies: bool, turns: Any, tally: Any, rivalry: Any, daring: Any
) -> None:
    for row in range(len(daring)):
        generation = start + 1 + row
        for player in range(turns.shape[1]):
            tally[0, player] = tally[1, player] = 0
        for period in range(world.periods if tallies else 0):
            dealing.deal_pairs(world, generation, period, turns)
            for turn in range(turns.shape[1]):
                tally[0, turns[RECIPIENT, turn]] += 1
                tally[1, turns[DONOR, turn]] += 1
        key = stream(world.seed, generation, splitmix.IMITATION)
        for player in range(turns.shape[1]):
            other, daring[row, player] = dealing.partner_of(world, key, player)
            rivalry[row, player, 0] = other
            rivalry[row, player, 1] = tally[0, player] - tally[0, other]
            rivalry[row, player, 2] = tally[1, player] - tally[1, other]


@compiled
def _drift(
    terms: Terms, is_disc: Any, new: Any, rivalry: Any, daring: Any, pays: bool, counts: Any
) -> None:
    for row in range(len(daring)):
        discs = counts[row]
        for player in range(daring.shape[1]):
            other = rivalry[row, player, 0]
            if pays:
                imitates = copies(
                    terms, rivalry[row, player, 1], rivalry[row, player, 2], daring[row, player]
                )
                new[player] = where(imitates, is_disc[other], is_disc[player])
            else:
                new[player] = is_disc[player + (other - player) * (daring[row, player] > 0)]
        for player in range(daring.shape[1]):
            is_disc[player] = new[player]
            discs += new[player]
        counts[row] = discs
