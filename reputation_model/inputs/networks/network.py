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
    names: tuple[str, ...] | None = None  # of the players, in the user's file or graph
    read_as: str = ""  # the file's format, and what became of its columns and lines
    columns: tuple[str, ...] | None = None  # those that the user chose, as text

    @classmethod
    def from_edges(
        cls,
        name: str,
        players: int,
        edges: np.ndarray,
        names: tuple[str, ...] | None = None,
        read_as: str = "",
        columns: tuple[str, ...] | None = None,
    ) -> "Network":
        """Build a network from pairs of players, of which none is repeated."""
        one, other = edges.astype(np.int64).T
        links = np.sort(np.concatenate([one * players + other, other * players + one]))
        starts = np.searchsorted(links, np.arange(players + 1) * players)
        neighbours = (links % players).astype(np.uint32)
        return cls(name, starts.astype(np.uint32), neighbours, names, read_as, columns)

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

    @cached_property
    def summary(self) -> str:
        """What was read, in one line."""
        from scipy.sparse import csgraph, csr_array

        arrays = self.neighbours.astype(np.int32), self.starts.astype(np.int32)
        links = csr_array((np.ones(len(self.neighbours)), *arrays), (self.players,) * 2)
        counts = {"player": self.players, "edge": len(self.neighbours) // 2}
        counts["component"] = csgraph.connected_components(links, directed=False)[0]
        sizes = ", ".join(
            f"{count:,} {word}{'s' * int(count != 1)}" for word, count in counts.items()
        )
        return f"{self.name}: {sizes}" + (f"; read as {self.read_as}." if self.read_as else ".")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return self.summary if self.names else self.name
