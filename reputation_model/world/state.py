"""A population between two generations: what the engines hand to each other and to pictures."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..actions import ACTIONS, TWO_LETTERS
from ..inputs.values import InputError, shown
from ..norms import STRATEGIES
from ..parameters import Parameters
from .topologies import network_of

OUTPUTS = ("cooperation", *STRATEGIES)  # with the paper's strategies


@dataclass(frozen=True, eq=False)
class State:
    """A copy that later steps leave alone. On a lattice, player = row × size + column."""

    generation: int
    strategies: np.ndarray  # for each player, a place in the run's strategies
    memories: np.ndarray  # for each player, M places in ACTIONS, oldest first
    payoffs: np.ndarray  # what each player earned in this generation, before it imitated
    records: np.ndarray | None = None  # like `memories`, for each private record
    origin: str = ""  # tells a Run whether this is one of its own states
    own: bytes | None = None  # whatever else a subclass's model and players hold

    # The rest is None where there is nothing to say.
    memory_details: np.ndarray | None = None  # third letters and marks: see actions.py
    record_details: np.ndarray | None = None
    played: np.ndarray | None = None  # like `strategies`, before this generation's imitation
    given: np.ndarray | None = None  # each player's gifts in this generation
    received: np.ndarray | None = None
    meetings: np.ndarray | None = None  # [0 turns or 1 gifts, donor's strategy, recipient's]
    links: tuple[np.ndarray, np.ndarray] | None = None  # as `links_of`, after a subclass rewired

    @classmethod
    def of(
        cls,
        generation: int,
        strategies: np.ndarray,
        actions: np.ndarray,
        payoffs: np.ndarray,
        record_actions: np.ndarray | None = None,
        **fields: Any,
    ) -> "State":
        """A state from the whole codes of its actions."""
        memories, fields["memory_details"] = _split(actions)
        if record_actions is not None:
            fields["records"], fields["record_details"] = _split(record_actions)
        return cls(generation, strategies, memories, payoffs, **fields)

    @property
    def actions(self) -> np.ndarray:
        """`memories` as whole codes, with their details."""
        return self.memories if self.memory_details is None else self.memories | self.memory_details

    @property
    def record_actions(self) -> np.ndarray | None:
        """`records` as whole codes, with their details."""
        if self.records is None or self.record_details is None:
            return self.records
        return self.records | self.record_details

    @property
    def has_details(self) -> bool:
        return self.memory_details is not None or self.record_details is not None

    @property
    def earned_by(self) -> np.ndarray:
        """The strategies that earned `payoffs`. At generation 0 they are the first strategies."""
        return self.strategies if self.played is None else self.played

    def shares(self, p: Parameters) -> np.ndarray:
        """Each strategy's share of the players."""
        return np.bincount(self.strategies, minlength=len(p.strategies)) / p.players

    @staticmethod
    def check(state: Any, p: Parameters) -> None:
        """Refuse what is not a population with these parameters."""
        if not isinstance(state, State):
            raise InputError(f"state cannot be {shown(state)}: it must be a run's `state`.")
        links = p.links
        if p.is_private and p.topology == "scale-free":
            links = len(network_of(p).neighbours)
        for name, shape, kinds in (
            ("strategies", (p.players,), len(p.strategies)),
            ("memories", (p.players, p.memory), len(ACTIONS)),
            ("payoffs", (p.players,), None),
            ("records", (links, p.memory) if p.is_private else None, len(ACTIONS)),
        ):
            array = getattr(state, name)
            if (found := getattr(array, "shape", None)) != shape:
                raise InputError(
                    f"This state is not of this run: its {name} have the shape {found}, "
                    f"and must have {shape}."
                )
            if shape and kinds and not 0 <= array.min() <= array.max() < kinds:
                raise InputError(
                    f"This state is not of this run: its {name} must be from 0 to {kinds - 1}."
                )


def _split(actions: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
    """Return the two letters of each action, and the details if there are any."""
    if actions.max() <= TWO_LETTERS:
        return actions, None
    letters = actions & TWO_LETTERS
    return letters, actions ^ letters
