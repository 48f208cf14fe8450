"""One run on the compiled kernel."""

from typing import Any

import numpy as np

from ..parameters import Parameters
from ..world.draws import first_state
from ..world.state import State
from ..world.topologies import network_of
from .block import Block, counted, narrowest_word
from .judges import judge_of_whole_records
from .records import memories_in, whole


class CompiledEngine:
    """Goes through exactly the states that `ReputationModel` does."""

    _block: Block
    _generation: int
    _state: State | None  # decoded when asked for

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._network = network_of(parameters)
        self.state = first_state(parameters)

    def change(self, **changes: Any) -> None:
        state = self.state  # paid at the old prices
        self.parameters = self.parameters.changed(changes)
        self.state = state

    def advance(self, generations: int) -> np.ndarray:
        """Run on, and return a row of the outputs for each generation."""
        counts = self._block.advance(self._generation, generations)[0]
        if generations:
            self._generation += generations
            self._state = None
        return counts / counted(self.parameters)

    @property
    def state(self) -> State:
        if self._state is None:
            p, records = self.parameters, self._block.private_records
            strategies, memories, given, received = self._block.players.array[:, :, 0].T
            self._state = State(
                self._generation,
                strategies.astype(np.uint8),
                memories_in(memories, p.memory),
                p.benefit * received.astype(float) - p.cost * given.astype(float),
                None if records is None else memories_in(records, p.memory),
            )
        return self._state

    @state.setter
    def state(self, state: State) -> None:
        p = self.parameters
        judge = judge_of_whole_records(p)
        word = narrowest_word(judge.bits(p), p.periods, self._network)
        population = np.column_stack([state.strategies.astype(word), whole(state.memories, word)])
        records = None if state.records is None else whole(state.records, word)
        self._block = Block([p], self._network, judge, 1, population[np.newaxis], records)
        self._state, self._generation = state, state.generation

    def __getstate__(self) -> tuple:
        return self.parameters, self._network, self.state

    def __setstate__(self, saved: tuple) -> None:
        self.parameters, self._network, self.state = saved
