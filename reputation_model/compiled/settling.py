"""Prove that a lane has settled for good, and play it on without its donations.

This holds for the paper's strategies and second-order rules, with the parameters in SUPPORTED.

Everyone gives for good if there is no ALLD and either no DISC, or all of this holds: every last act
was a gift, CC is good, and everyone is approved. Each new action is then CC in either context, and
adding a good action never lowers a score. Imitation copies only strategies and memories that are
already there.

No one gives for good if there is no ALLC and either no DISC, or no memory can be approved (H0 = 1),
or the mirror image holds: every last act was a refusal, DD is bad, and no one is approved.

In a settled lane, payoffs follow from the draws alone, and DISC drifts against one other strategy.
With a single strategy left the lane is frozen: its counts never change again. Only the paper's way
to imitate is replayed here, so with any other a lane plays on until it is frozen.
"""

from collections.abc import Sequence

import numpy as np

from ..actions import code_of
from ..norms import good_needed, rule_of
from ..parameters import Parameters
from ..support.jit import compiled
from .block import Block
from .encodings.verdicts import ALLC, ALLD, DISC, LAST_GOOD, LAST_REFUSED
from .imitation import LOG_ODDS, MORE_GIVEN, MORE_RECEIVED, OTHER, Selection, fermi
from .players import RECORD, STRATEGY
from .simd import LINE, Lanes, Rows, where

PLAYING, ALL_GIVE, NONE_GIVE, FROZEN = 0, 1, 2, 4  # FROZEN is added to one of the two before it

SUPPORTED = frozenset(
    [
        *("rule", "intolerance", "recency_weight", "memory", "context", "inherit_memory"),
        *("benefit", "cost", "noise", "periods", "activation", "imitation", "updating"),
        *("size", "population", "topology", "degree", "rewiring"),
        *("shares", "start", "first_records", "seed"),
    ]
)


def supports(p: Parameters) -> bool:
    return not p.unsupported(SUPPORTED) and rule_of(p.rule).is_second_order


def is_drifting(stage: np.ndarray) -> np.ndarray:
    return (stage == ALL_GIVE) | (stage == NONE_GIVE)


def stages(block: Block) -> np.ndarray:
    """Each lane's stage, in a block of Verdicts."""
    p, fields = block.points[0], block.players.array[..., : len(block.points)]
    strategy, record = fields[:, STRATEGY], fields[:, RECORD]
    allc, alld, disc = ((strategy == each).any(axis=0) for each in (ALLC, ALLD, DISC))

    memory, after_bad, after_good, cc, dd = np.array(list(map(_norm, block.points))).T
    approved = np.bitwise_count(record >> 1) >= np.where(record & LAST_GOOD, after_good, after_bad)
    refused = record & LAST_REFUSED != 0
    trust = (cc > 0) & (approved & ~refused).all(axis=0)
    distrust = (dd == 0) & (~approved & refused).all(axis=0)
    none_can_be_approved = after_good > memory

    all_give, none_give = ~alld & (~disc | trust), ~allc & (~disc | distrust | none_can_be_approved)
    frozen = FROZEN * (np.sum([allc, alld, disc], axis=0) == 1)
    stage = np.select([all_give, none_give], [ALL_GIVE | frozen, NONE_GIVE | frozen], PLAYING)
    if (p.imitation, p.updating) != ("fermi", "synchronous"):
        stage[is_drifting(stage)] = PLAYING
    return np.where(list(map(supports, block.points)), stage, PLAYING)


def _norm(p: Parameters) -> tuple[int, ...]:
    """The memory, `good_needed`, and whether CC and DD are good."""
    cc, dd = (rule_of(p.rule).verdicts[code_of(action)] for action in ("CC", "DD"))
    return p.memory, *good_needed(p.memory, p.recency_weight, p.intolerance), cc, dd


class Settled:
    """All the settled lanes of a batch. Of a player, they keep only whether it is a DISC."""

    def __init__(
        self, points: Sequence[Parameters], stage: np.ndarray, strategies: np.ndarray
    ) -> None:
        self.points, self.p = points, points[0]
        self.all_give, self._is_disc = stage & ALL_GIVE > 0, strategies == DISC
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

    @property
    def records(self) -> np.ndarray:
        """For each lane, a record with which all its players would go on as they do here."""
        all_good = [LAST_GOOD * (2**p.memory - 1) for p in self.points]
        return np.where(self.all_give, all_good, LAST_REFUSED)

    def advance(self, generations: int, comparisons: np.ndarray) -> np.ndarray:
        """Follow the comparisons of a lane where all give. Returns summed `[lane, column]`."""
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
    selection: Selection,
    pays: bool,
    is_disc: Rows,
    new: Rows,
    comparisons: np.ndarray,
    counts: Rows,
) -> None:
    for row in range(len(comparisons)):
        for player in range(comparisons.shape[1]):
            noted = comparisons[row, player]
            other = int(noted[OTHER])
            if pays:
                copies = fermi(selection, noted[MORE_RECEIVED], noted[MORE_GIVEN], noted[LOG_ODDS])
                new[player] = where(copies, is_disc[other], is_disc[player])
            else:  # with no payoffs, imitation is one coin toss for all lanes
                new[player] = is_disc[player + (other - player) * (noted[LOG_ODDS] > 0)]
        discs = counts[row]
        for player in range(comparisons.shape[1]):
            is_disc[player] = new[player]
            discs += new[player]
        counts[row] = discs
