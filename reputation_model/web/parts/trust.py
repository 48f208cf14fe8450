"""Who is trusted, for all players at once."""

import numpy as np

from ...norms import ALLD
from ...parameters import Parameters
from ...strategies import Discriminator, Strategy
from ...world.opinions import opinions
from ...world.state import State
from ...world.topologies import links_of


def shown_judge(p: Parameters) -> Strategy:
    """Return the strategy whose verdicts the pages show: the run's rule, or else a rival."""
    rivals = [each for each in p.strategies if isinstance(each, Discriminator)]
    return rivals[0] if rivals and "rule" in p.idle() else Discriminator("")


def scores(state: State, p: Parameters) -> np.ndarray:
    return shown_judge(p).norm(p).judge(state.actions)[0]


def trusted(state: State, p: Parameters) -> np.ndarray:
    """Return for each player the share of its neighbours who trust it.

    Under public records that is 0 or 1, by the `shown_judge`.
    """
    if p.is_private:
        starts = links_of(p)[0].astype(int)
        return np.add.reduceat(opinions(state, p), starts[:-1], dtype=float) / np.diff(starts)
    return shown_judge(p).norm(p).judge(state.actions)[1].astype(float)


def free_riders_trusted(state: State, p: Parameters) -> float | None:
    """Return how far ALLD are trusted on average, or None if there are none."""
    if ALLD not in p.names or not (theirs := state.strategies == p.names.index(ALLD)).any():
        return None
    return float(trusted(state, p)[theirs].mean())
