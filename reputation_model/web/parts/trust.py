"""Who is trusted, for all players at once."""

import numpy as np

from ...norms import ALLD, good_needed, verdicts
from ...parameters import Parameters
from ...strategies import Discriminator, Strategy
from ...world.opinions import opinions
from ...world.state import State
from ...world.topologies import links_of


def chief_judge(p: Parameters) -> Strategy:
    """Whose verdicts to show first: by the run's rule, or if that has no effect by a rival's."""
    rivals = [each for each in p.strategies if isinstance(each, Discriminator)]
    return rivals[0] if rivals and "rule" in p.idle() else Discriminator("")


def scores(state: State, p: Parameters) -> np.ndarray:
    good = np.array(verdicts(chief_judge(p).judged_by(p)[0]))[state.memories]
    return p.recency_weight * good[:, -1] + (1 - p.recency_weight) * good.mean(axis=1)


def trusted(state: State, p: Parameters) -> np.ndarray:
    """For each player, the share of its neighbours who trust it.

    Under public records that is 0 or 1, by the `chief_judge`.
    """
    if p.is_private:
        starts = links_of(p)[0].astype(int)
        return np.add.reduceat(opinions(state, p), starts[:-1], dtype=float) / np.diff(starts)
    rule, intolerance = chief_judge(p).judged_by(p)
    good = np.array(verdicts(rule))[state.memories]
    needed = np.array(good_needed(p.memory, p.recency_weight, intolerance))
    return (good.sum(axis=1) >= needed[good[:, -1] * 1]) * 1.0


def free_riders_trusted(state: State, p: Parameters) -> float | None:
    """The heart of why the rules differ. None if there are no free riders."""
    if ALLD not in p.names or not (theirs := state.strategies == p.names.index(ALLD)).any():
        return None
    return float(trusted(state, p)[theirs].mean())
