"""One run on the compiled kernel."""

import numpy as np

from ..parameters import Parameters
from ..world.starts import first_state
from ..world.state import State
from ..world.topologies import network_of
from . import private
from .block import Block, counted
from .layout import Layout


class CompiledEngine:
    """Goes through exactly the states that `ReputationModel` does."""

    _block: Block
    _generation: int
    _state: State | None  # decoded when asked for
    _count_meetings = False

    def __init__(self, parameters: Parameters, count_meetings: bool = False) -> None:
        self.parameters, self._count_meetings = parameters, count_meetings
        self._network = network_of(parameters)
        self.state = first_state(parameters)

    def change(self, **changes: object) -> None:
        state = self.state  # with the payoffs at the old benefit and cost
        self.parameters = self.parameters.changed(changes)
        self.state = state

    def advance(self, generations: int) -> np.ndarray:
        """Run on, and return a row for each generation: the cooperation, then the shares."""
        counts = self._block.advance(self._generation, generations).counts[0]
        if generations:
            self._generation += generations
            self._state = None
        return counts / counted(self.parameters)

    @property
    def state(self) -> State:
        if self._state is None:
            self._state = self._block.state(0, self._generation)
        return self._state

    @state.setter
    def state(self, state: State) -> None:
        p, network = self.parameters, self._network
        layout = Layout.of([p], network, keeps_actions=True, loads_details=state.has_details)
        population = layout.pack(state.strategies, state.actions, p)[np.newaxis]
        opinions = private.Single.from_state(p, state) if p.is_private else None
        self._block = Block([p], network, layout, 1, population, opinions, self._count_meetings)
        self._state, self._generation = state, state.generation

    def __getstate__(self) -> tuple:
        return self.parameters, self._network, self.state, self._count_meetings

    def __setstate__(self, saved: tuple) -> None:
        self.parameters, self._network, state, *more = saved  # older pickles end with the state
        self._count_meetings, self.state = any(more), state
