"""A population between two generations: what the engines hand to each other and to pictures."""

import itertools
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..inputs.values import InputError, shown
from ..norms import ACTIONS, STRATEGIES
from ..parameters import Parameters
from .topologies import network_of

OUTPUTS = ("cooperation", *STRATEGIES)  # with the paper's strategies
_CODES = {action: number for number, action in enumerate(ACTIONS)}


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


def encoded(memories: Sequence[Sequence[str]]) -> np.ndarray:
    codes = bytearray(map(_CODES.__getitem__, itertools.chain.from_iterable(memories)))
    return np.frombuffer(codes, np.uint8).reshape(len(memories), -1)


def decoded(memories: np.ndarray) -> list[deque]:
    return [deque(row, len(row)) for row in np.array(ACTIONS, object)[memories].tolist()]
