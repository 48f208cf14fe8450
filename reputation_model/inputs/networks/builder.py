"""Collect the nodes and edges that any format's reader finds, within the limits on size."""

import re
from array import array
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from .. import limits
from ..values import InputError, notify, shown
from .network import Network

if TYPE_CHECKING:
    import networkx as nx


class NetworkBuilder:
    def __init__(self, name: str, most_players: int, most_edges: int) -> None:
        self.name, self.most_players, self.most_edges = name, most_players, most_edges
        self.read_as = ""  # the format, and the columns used
        self.details: list[str] = []  # further sentences for the summary
        self.is_directed = self.has_weights = self.has_low_weight = False
        self.is_matrix = False  # a matrix may give every edge twice
        self.labels: dict[str, str] = {}  # names for nodes that edges refer to by an id
        self.is_ordered_by_id = False
        self.notices: list[str] = []  # given only if the whole file can be read
        self._nodes: dict[str, int] = {}
        self._ends = array("q")

    def error(self, cause: str, line: int = 0) -> InputError:
        return InputError(f"{self.name}{f', line {line}' if line else ''}: {cause}")

    def too_large(self) -> InputError:
        return InputError(
            f"{self.name} is too large: the limits are {self.most_players:,} players "
            f"and {self.most_edges:,} edges."
        )

    def check_size(self, players: int, entries: int = 0) -> None:
        """Check a declared size. Entries may give each edge both ways, and self-loops."""
        if players > self.most_players or entries > 2 * self.most_edges + players:
            raise self.too_large()

    def add_node(self, node: str) -> int:
        number = self._nodes.setdefault(node, len(self._nodes))
        if number >= self.most_players:
            raise self.too_large()
        return number

    def add_edge(self, one: str, other: str, weight: str = "") -> None:
        if weight:
            self.note_weight(weight)
        self._ends.extend((self.add_node(one), self.add_node(other)))
        if len(self._ends) > 4 * limits.EDGES:  # repeats included
            raise self.too_large()

    def note_weight(self, weight: str) -> None:
        self.has_weights = True
        self.has_low_weight |= weight.startswith("-") or weight.lower() in ("0", "0.0", "false")

    def add_graph(self, graph: "nx.Graph") -> None:
        for node in graph:
            self.add_node(str(node))
        for one, other, data in graph.edges(data=True):
            self.add_edge(str(one), str(other), str(data.get("weight", data.get("value", ""))))
        self.is_directed = graph.is_directed()

    def finish(self) -> Network:
        """Number the players in the order of their names, so that no order of rows matters."""
        pairs = np.frombuffer(self._ends, np.int64).reshape(-1, 2)
        proper = pairs[pairs[:, 0] != pairs[:, 1]]
        if not len(proper):
            raise InputError(f"{self.name} has no edges between two players.")
        has_neighbour = np.bincount(proper.ravel(), minlength=len(self._nodes)) > 0
        kept, ids = np.flatnonzero(has_neighbour).tolist(), list(self._nodes)
        names = [self.labels.get(node, node) for node in ids]
        order = ids if self.is_ordered_by_id else names
        kept.sort(key=lambda node: _natural_order(order[node]))
        count, players = len(kept), np.zeros(len(ids), np.int64)
        players[kept] = np.arange(count)

        arcs = players[proper]
        edges = np.unique(np.sort(arcs, axis=1) @ [count, 1])
        if len(edges) > self.most_edges:
            raise self.too_large()
        dropped = {
            "duplicate edges": len(proper) - len(edges),
            "self-loops": len(pairs) - len(proper),
        }
        if self.is_matrix:
            self.is_directed = len(edges) < len(np.unique(arcs @ [count, 1])) < 2 * len(edges)
            del dropped["duplicate edges"]
        losses = [f"{what} dropped: {number:,}" for what, number in dropped.items() if number]
        if alone := [names[node] for node in np.flatnonzero(~has_neighbour)]:
            losses.append(f"players with no neighbour left out: {some_of(alone)}")
        kept_names = tuple(names[node] for node in kept)
        self._notify(kept_names, losses)
        read_as = ". ".join(
            [self.read_as, *self.details, *(each[0].upper() + each[1:] for each in losses)]
        )
        ends = np.column_stack(np.divmod(edges, count))
        return Network.from_edges(self.name, count, ends, names=kept_names, read_as=read_as)

    def choose_labels(self, choices: Mapping[str, dict[str, str]]) -> None:
        """Take the first attribute that gives every node a name of its own, if any does."""
        for attribute, labels in choices.items():
            if len(set(labels.values()) - {""}) == len(self._nodes):
                self.labels = labels
                if any(node != label for node, label in labels.items()):
                    self.read_as += f", with names from {attribute!r}"
                return
        if any(choices.values()):
            self.notices.append(
                "players are named by their ids, since labels repeat or are missing."
            )

    def _notify(self, names: tuple[str, ...], losses: list[str]) -> None:
        self.notices += (f"{loss}." for loss in losses)
        if self.is_directed:
            self.notices.append("the direction of edges is ignored.")
        if self.has_weights:
            self.notices.append("weights are ignored.")
        if self.has_low_weight:
            self.notices.append(
                "edges of zero or negative weight are kept. Remove any that are no ties."
            )
        if len({name.casefold() for name in names}) < len(names):
            self.notices.append("names that differ only in letter case are different players.")
        for notice in self.notices:
            notify(f"{self.name}: {notice}")


def some_of(names: list[str]) -> str:
    return f"{len(names):,} ({', '.join(map(shown, names[:3]))}{', ...' * bool(names[3:])})"


def _natural_order(name: str) -> tuple[str, str]:
    """Sort '2' before '10', and 'n2' before 'n10'."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name).casefold(), name
