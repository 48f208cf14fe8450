"""A population between two generations: what the engines hand to each other and to pictures."""

from dataclasses import dataclass

import numpy as np

from ..norms import STRATEGIES

OUTPUTS = ("cooperation", *STRATEGIES)


@dataclass(frozen=True, eq=False)
class State:
    """A copy that later steps leave alone. On a lattice, player = row × size + column."""

    generation: int
    strategies: np.ndarray  # for each player, a place in STRATEGIES
    memories: np.ndarray  # for each player, M places in ACTIONS, oldest first
    payoffs: np.ndarray  # what each player earned in this generation, before it imitated
