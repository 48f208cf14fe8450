"""One run on the compiled kernel."""

from typing import Any

import numpy as np

from ..parameters import Parameters
from ..world.draws import first_state
from ..world.state import State
from ..world.topologies import network_of
from . import kernel
from .lanes import counted, decode, encode, norm_of, terms_of, world_of


class CompiledEngine:
    """Goes through exactly the states that `ReputationModel` does."""

    _players: np.ndarray
    _generation: int
    _state: State | None  # decoded when asked for

    def __init__(self, parameters: Parameters, keeps_state: bool = True) -> None:
        self.parameters = parameters
        self._network = network_of(parameters)
        self.state = first_state(parameters)
        if not keeps_state:  # only `state` needs whole memories, and the output comes faster
            self._players = self._players[:, : kernel.ACTIONS].copy()

    def change(self, **changes: Any) -> None:
        state = self.state  # paid at the old prices, and about to be judged by the new norm
        self.parameters = self.parameters.changed(changes)
        self.state = state

    def advance(self, generations: int) -> np.ndarray:
        """Run on, and return a row of OUTPUTS for each generation."""
        p = self.parameters
        counts = np.zeros((generations, 1, 4, 1))
        kernel.advance(
            world_of(p, self._network),
            self._players[np.newaxis, :, :, np.newaxis],
            np.array(norm_of(p), np.int64).reshape(1, -1, 1),
            np.array(terms_of(p), np.float64).reshape(1, -1, 1),
            1,
            self._generation,
            counts,
        )
        self._generation += generations
        self._state = None
        return counts.reshape(-1, 4) / counted(p)

    @property
    def state(self) -> State:
        if self._state is None:
            self._state = decode(self._players, self.parameters, self._generation)
        return self._state

    @state.setter
    def state(self, state: State) -> None:
        self._state = state
        self._players = encode(state, self.parameters)
        self._generation = state.generation
