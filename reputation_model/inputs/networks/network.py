"""An undirected network as two arrays, whose size grows with its edges."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True, eq=False)
class Network:
    """Player i's neighbours are `neighbours[starts[i]:starts[i + 1]]`, in rising order.

    A well-mixed population lists no neighbours: everyone else is one.
    """

    name: str
    starts: np.ndarray
    neighbours: np.ndarray

    @classmethod
    def from_edges(cls, name: str, players: int, edges: np.ndarray) -> "Network":
        """From pairs of players, with no pair repeated."""
        one, other = edges.astype(np.int64).T
        links = np.sort(np.concatenate([one * players + other, other * players + one]))
        starts = np.searchsorted(links, np.arange(players + 1) * players)
        return cls(name, starts.astype(np.uint32), (links % players).astype(np.uint32))

    @property
    def players(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def common_degree(self) -> int:
        """Every player's number of neighbours, or 0 if they differ."""
        degrees = np.diff(self.starts)
        return int(degrees[0]) if (degrees == degrees[0]).all() else 0

    def edges(self) -> np.ndarray:
        owners = np.repeat(np.arange(self.players), np.diff(self.starts))
        return np.column_stack([owners, self.neighbours])[owners < self.neighbours]

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal networks, however their files were saved."""
        data = np.concatenate([self.starts, self.neighbours]).astype("<u4")
        return hashlib.sha256(data.tobytes()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return self.name
