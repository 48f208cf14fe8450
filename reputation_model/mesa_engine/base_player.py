"""A player's housekeeping, so that agents.py can be the paper and nothing else."""

from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import mesa

from ..actions import ACTIONS
from ..inputs.values import InputError, shown
from .checks import NOT_OF_A_PLAYER, check_assignment
from .user_code import note_class_body

if TYPE_CHECKING:
    from ..agents import Player
    from ..model import ReputationModel


class GridAgent(mesa.Agent):
    """A Mesa agent that has neighbours and opinions of them, and that can be pickled."""

    # Slots are quicker to reach. Whatever a subclass adds goes in the usual dictionary.
    __slots__ = (
        *("model", "strategy", "memory", "gifts_given", "gifts_received", "other_income"),
        *("neighbours", "copied_from", "pos", "unique_id", "_first_neighbours"),
    )
    model: "ReputationModel"
    strategies: tuple[str, ...]
    strategy: str
    memory: deque[str]

    def __init__(self, model: "ReputationModel") -> None:
        super().__init__(model)
        self.neighbours: Sequence[Player] = ()
        self._first_neighbours: Sequence[Player] = ()
        self.copied_from: Player | None = None  # whom it imitated in this generation

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        note_class_body(cls)

    def record_of(self, other: "Player") -> deque[str]:
        """Return the record by which this player knows `other`: M actions, oldest first.

        It is the live record, so to append to it or extend it changes what this player knows.
        Under public records it is `other.memory`, which all read.
        """
        private = self.model.private
        return private.record(self, other) if private else other.memory

    def score_of(self, other: "Player") -> float:
        """Return the score of `other`, from 0 to 1, by this player's own record and rule."""
        p = self.model.parameters
        norm = p.strategies[p.names.index(self.strategy)].norm(p)
        return float(norm.score(self.record_of(other)))

    def _repair_memory(self) -> None:
        """Turn a list that was assigned to `memory` into a deque that forgets."""
        memory, length = list(self.memory), self.model.parameters.memory
        if len(memory) != length or not all(action in ACTIONS for action in memory):
            raise InputError(
                f"A player's memory cannot be {shown(memory)}"
                f"{self.model.user_code.line_that_sets('memory')}: it must be {length} actions "
                f"out of {', '.join(ACTIONS)}. To add some, use player.memory.extend(actions)."
            )
        self.memory = deque(memory, length)

    def _attributes(self) -> dict[str, Any]:
        in_slots = object.__getstate__(self)[1]  # type: ignore[index]
        return in_slots | vars(self)

    def _set_attributes(self, attributes: dict[str, Any]) -> None:
        for name, value in attributes.items():
            if name in GridAgent.__slots__ or name not in NOT_OF_A_PLAYER:
                object.__setattr__(self, name, value)
            else:
                self.__dict__[name] = value

    def __getstate__(self) -> dict[str, Any]:
        return {"model": self.model}  # which restores the rest: see BaseModel.__getstate__

    def __copy__(self) -> "GridAgent":
        twin = object.__new__(type(self))
        twin._set_attributes(self._attributes())
        return twin


class _WatchedAttribute:
    """An ordinary attribute, but one that gives a notice if it is set and nothing reads it.

    `__setattr__` would do, but it slows every donation.
    """

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, player: GridAgent | None, owner: type) -> Any:
        if player is None or self.name not in vars(player):
            advice = ". Did you mean 'neighbours'?" * (self.name == "neighbors")
            raise AttributeError(
                f"{owner.__name__!r} object has no attribute {self.name!r}{advice}"
            )
        return vars(player)[self.name]

    def __set__(self, player: GridAgent, value: Any) -> None:
        if self.name not in vars(player) and hasattr(player, "model"):
            check_assignment(player.model, self.name, of_player=True)
        player.__dict__[self.name] = value

    def __delete__(self, player: GridAgent) -> None:
        del player.__dict__[self.name]


for _name in NOT_OF_A_PLAYER:
    setattr(GridAgent, _name, _WatchedAttribute(_name))
