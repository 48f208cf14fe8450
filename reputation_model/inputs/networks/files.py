"""The user's own network: a networkx graph, a GraphML file or an edge list."""

import io
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import numpy as np

from .. import limits
from ..text import read_text
from ..values import InputError, notify, shown
from .edge_list import Edge, read_edges
from .network import Network


def load(path: Path) -> Network:
    return from_text(read_text(path, limits.NETWORK_FILE_MB), path.name)


def from_text(text: str, name: str) -> Network:
    if not name.lower().endswith(".graphml") and not text.lstrip().startswith("<"):
        return _network(name, read_edges(text, name))

    import networkx as nx

    try:
        graph = nx.read_graphml(io.StringIO(text.lstrip()), force_multigraph=True)
    except (ParseError, nx.NetworkXError, ValueError, KeyError) as error:
        raise InputError(f"{name} is not readable GraphML: {error}.") from None
    return from_graph(graph, name)


def from_graph(graph: Any, name: str) -> Network:
    if len({str(node) for node in graph}) < len(graph):
        raise InputError(f"{name}: two nodes have names that read the same, such as 1 and '1'.")
    if graph.is_directed():
        notify(f"{name}: the direction of edges is ignored.")
    if any("weight" in data for *_, data in graph.edges(data=True)):
        notify(f"{name}: weights are ignored.")
    edges = (Edge(str(one), str(other), 0) for one, other in graph.edges())
    return _network(name, edges, map(str, graph))


def _network(name: str, edges: Iterable[Edge], nodes: Iterable[str] = ()) -> Network:
    """Number the players in the order of their names, so that the order of rows does not matter."""
    first_lines = dict.fromkeys(nodes, 0)
    ends: list[str] = []
    for one, other, line in edges:
        first_lines.setdefault(one, line)
        first_lines.setdefault(other, line)
        ends += one, other
        if len(ends) > 2 * limits.EDGES or len(first_lines) > limits.PLAYERS:
            raise InputError(
                f"{name} is too large: the limits are {limits.PLAYERS:,} players "
                f"and {limits.EDGES:,} edges."
            )
    if not ends:
        raise InputError(f"{name} has no edges.")
    names = sorted(first_lines, key=_natural_order)
    if len({each.casefold() for each in names}) < len(names):
        notify(f"{name}: names that differ only in letter case are different players.")

    numbers = {each: number for number, each in enumerate(names)}
    pairs = np.sort(np.array([numbers[end] for end in ends]).reshape(-1, 2), axis=1)
    proper = pairs[pairs[:, 0] != pairs[:, 1]]
    unique = np.column_stack(np.divmod(np.unique(proper @ [len(names), 1]), len(names)))
    network = Network.from_edges(name, len(names), unique)
    for number in np.flatnonzero(np.diff(network.starts) == 0):
        line = first_lines[names[number]]
        raise InputError(
            f"{name}{f', line {line}' if line else ''}: player {shown(names[number])} is isolated. "
            "Every player needs a neighbour other than itself."
        )
    if loops := len(pairs) - len(proper):
        notify(f"{name}: self-loops dropped: {loops}.")
    if duplicates := len(proper) - len(unique):
        notify(f"{name}: duplicate edges dropped: {duplicates}.")
    return network


def _natural_order(name: str) -> tuple:
    """'2' before '10', and 'n2' before 'n10'."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name).casefold(), name
