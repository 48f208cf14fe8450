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
from typing import Any

import numpy as np

from ..parameters import Parameters
from ..support.jit import compiled
from .block import Block
from .judges import ALLC, ALLD, DISC, LAST_GOOD, LAST_REFUSED, Verdicts
from .kernel import LOG_ODDS, MORE_GIVEN, MORE_RECEIVED, OTHER, RECORD, STRATEGY, Selection, copies
from .simd import LINE, Lanes, where

PLAYING, ALL_GIVE, NONE_GIVE, FROZEN = 0, 1, 2, 4  # FROZEN is added to one of the two before it


def is_drifting(stage: np.ndarray) -> np.ndarray:
    return (stage == ALL_GIVE) | (stage == NONE_GIVE)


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
    frozen = FROZEN * (np.sum([allc, alld, disc], axis=0) == 1)
    stage = np.select([all_give, none_give], [ALL_GIVE | frozen, NONE_GIVE | frozen], PLAYING)
    is_disturbed = [any(p.errors) or p.mutation for p in block.points]
    return np.where(is_disturbed, PLAYING, stage[: len(block.points)])


class Settled:
    """All the settled lanes of a batch. Of a player, they keep only whether it is a DISC."""

    def __init__(self, points: Sequence[Parameters], stage: Any, strategies: np.ndarray) -> None:
        self.p, self.all_give, self._is_disc = points[0], stage & ALL_GIVE > 0, strategies == DISC
        self.discs = self._is_disc.sum(axis=1)
        drifting = np.flatnonzero(is_drifting(stage))
        drifting = drifting[np.argsort(stage[drifting], kind="stable")]  # those that pay come first
        self.blocks = []
        for lanes in (drifting[start : start + LINE] for start in range(0, len(drifting), LINE)):
            selection = Selection.of([points[lane] for lane in lanes], LINE)
            for price in (selection.benefit, selection.cost):
                price.array[: len(lanes)] *= self.all_give[lanes]
            self.blocks.append((lanes, selection, Lanes.of(self._is_disc[lanes], LINE, np.uint8)))
        self._new = Lanes.zeros((self.p.players * bool(self.blocks), LINE), np.uint8)

    @property
    def is_uniform(self) -> np.ndarray:
        return self.discs % self.p.players == 0

    @property
    def strategies(self) -> np.ndarray:
        for lanes, _, is_disc in self.blocks:
            self._is_disc[lanes] = is_disc.array.T[: len(lanes)]
        others = np.where(self.all_give, ALLC, ALLD).astype(np.uint8)
        return np.where(self._is_disc, DISC, others[:, np.newaxis])

    def advance(self, generations: int, comparisons: np.ndarray) -> np.ndarray:
        """Follow the comparisons of a lane where all give. Returns `[lane, output]`, summed."""
        discs, giving = self.discs * generations, self.all_give
        for lanes, selection, is_disc in self.blocks:
            counts = Lanes.zeros((generations, LINE), np.uint32)
            _drift(selection, giving[lanes[0]], is_disc, self._new, comparisons, counts)
            discs[lanes] = counts.array.sum(axis=0)[: len(lanes)]
            self.discs[lanes] = counts.array[-1, : len(lanes)]
        total = self.p.players * generations
        gifts, others = total * self.p.periods, total - discs
        return np.column_stack([gifts * giving, others * giving, others * ~giving, discs])


@compiled
def _drift(
    selection: Selection, pays: bool, is_disc: Any, new: Any, comparisons: Any, counts: Any
) -> None:
    for row in range(len(comparisons)):
        for player in range(comparisons.shape[1]):
            noted = comparisons[row, player]
            other = int(noted[OTHER])
            if pays:
                imitates = copies(
                    selection, noted[MORE_RECEIVED], noted[MORE_GIVEN], noted[LOG_ODDS]
                )
                new[player] = where(imitates, is_disc[other], is_disc[player])
            else:  # with no payoffs, imitation is one coin toss for all lanes
                new[player] = is_disc[player + (other - player) * (noted[LOG_ODDS] > 0)]
        discs = counts[row]
        for player in range(comparisons.shape[1]):
            is_disc[player] = new[player]
            discs += new[player]
        counts[row] = discs
