"""Seat the players in a Mesa space, and introduce each to its neighbours."""

from collections.abc import Sequence
from typing import Any

import networkx as nx
from mesa.space import MultiGrid, NetworkGrid

from ..agents import Player
from ..parameters import LATTICES, Parameters
from .topologies import network_of


def seat(players: list[Player], p: Parameters) -> MultiGrid | NetworkGrid:
    if p.topology == "well-mixed":
        room = MultiGrid(1, 1, torus=False)  # one cell, where everyone meets everyone
        for number, player in enumerate(players):
            room.place_agent(player, (0, 0))
            player.neighbours = _EveryoneElse(players, number)
        return room

    if p.topology in LATTICES:
        grid = MultiGrid(p.size, p.size, torus=True)
        places: Sequence = [(column, row) for row in range(p.size) for column in range(p.size)]
        reach = {"moore": p.topology == "moore"}
    else:
        graph = nx.empty_graph(len(players))
        graph.add_edges_from(network_of(p).edges().tolist())
        grid, places, reach = NetworkGrid(graph), range(len(players)), {}

    for player, place in zip(players, places, strict=True):
        grid.place_agent(player, place)
    for player in players:  # sorted, so that a draw means the same neighbour in any Mesa version
        around = grid.get_neighbors(player.pos, **reach)
        player.neighbours = sorted(around, key=lambda other: other.unique_id)
    return grid


class _EveryoneElse(Sequence):
    """All players but one, without a list for each."""

    def __init__(self, players: list[Player], left_out: int) -> None:
        self.players, self.left_out = players, left_out

    def __len__(self) -> int:
        return len(self.players) - 1

    def __getitem__(self, slot: Any) -> Any:
        number = range(len(self))[slot]
        return self.players[number + (number >= self.left_out)]
