"""Prove that a lane has settled for good. Valid only without errors and mutation.

Everyone gives for good if there is no ALLD and either no DISC, or all of this holds: every last act
was a gift, CC is good, and everyone is approved. Each new action is then CC, and adding a good
action never lowers a score. Imitation copies only strategies and memories that are already there.

No one gives for good if there is no ALLC and either no DISC, or no memory can be approved (H0 = 1),
or the mirror image holds: every last act was a refusal, DD is bad, and no one is approved.

A settled lane with a single strategy left is frozen: its output never changes again.
"""

import numpy as np

from . import kernel
from .kernel import ALLC, ALLD, DISC, LAST_GOOD, NEEDED_AFTER_BAD, NEEDED_AFTER_GOOD

PLAYING, SETTLED, FROZEN = range(3)


def stages(status: np.ndarray, norms: np.ndarray, memory: int) -> tuple[np.ndarray, np.ndarray]:
    """From `status[block, player, lane]`: each lane's stage, and whether it settled on giving."""
    strategy = status & kernel.STRATEGY
    allc, alld, disc = ((strategy == each).any(axis=1) for each in (ALLC, ALLD, DISC))

    after_bad, after_good = norms[:, [NEEDED_AFTER_BAD]], norms[:, [NEEDED_AFTER_GOOD]]
    needed = np.where(status & LAST_GOOD, after_good, after_bad)
    approved = np.bitwise_count(status >> kernel.FLAG_BITS) >= needed
    refused = status & kernel.LAST_REFUSED != 0

    trust = (norms[:, kernel.CC] & LAST_GOOD != 0) & (approved & ~refused).all(axis=1)
    distrust = (norms[:, kernel.DD] & LAST_GOOD == 0) & (~approved & refused).all(axis=1)
    hopeless = norms[:, NEEDED_AFTER_GOOD] > memory

    all_give = ~alld & (~disc | trust)
    settled = all_give | ~allc & (~disc | distrust | hopeless)
    uniform = np.sum([allc, alld, disc], axis=0) == 1
    return np.where(settled, np.where(uniform, FROZEN, SETTLED), PLAYING), all_give
