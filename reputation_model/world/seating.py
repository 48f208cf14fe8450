"""Seat the players in a Mesa space, and introduce each to its neighbours."""

from collections.abc import Sequence
from typing import Any

import mesa
import networkx as nx
from mesa.space import MultiGrid, NetworkGrid

from ..inputs.values import InputError
from ..parameters import LATTICES, Parameters
from .names import positions
from .topologies import network_of


class Seated(mesa.Agent):
    """What a player needs beside the game: to be quick, and to be pickled."""

    # Slots are quicker to reach. Whatever a subclass adds goes in the usual dictionary.
    __slots__ = (
        *("model", "strategy", "memory", "gifts_given", "gifts_received"),
        *("other_income", "neighbours", "pos", "unique_id"),
    )
    strategies: tuple[str, ...]

    def attributes(self) -> dict[str, Any]:
        in_slots = object.__getstate__(self)[1]  # type: ignore[index]
        return in_slots | vars(self)

    def __getstate__(self) -> dict[str, Any]:
        return {"model": self.model}  # which brings the rest: see Population.__getstate__

    def __copy__(self) -> "Seated":
        twin = object.__new__(type(self))
        for name, value in self.attributes().items():
            object.__setattr__(twin, name, value)
        return twin


def seat(players: list, p: Parameters) -> MultiGrid | NetworkGrid:
    if p.topology == "well-mixed":
        room = MultiGrid(1, 1, torus=False)  # one cell, where everyone meets everyone
        for number, player in enumerate(players):
            room.place_agent(player, (0, 0))
            player.neighbours = _EveryoneElse(players, number)
        return room

    if p.topology in LATTICES:
        grid = MultiGrid(p.size, p.size, torus=True)
        reach = {"moore": p.topology == "moore"}
    else:
        graph = nx.empty_graph(len(players))
        graph.add_edges_from(network_of(p).edges().tolist())
        grid, reach = NetworkGrid(graph), {}

    for player, place in zip(players, positions(p), strict=True):
        grid.place_agent(player, place)
    for player in players:  # sorted, so that a draw means the same neighbour in any Mesa version
        around = grid.get_neighbors(player.pos, **reach)
        player.neighbours = sorted(around, key=lambda other: other.unique_id)
    return grid


def check_seats(model: Any, seats: list[tuple]) -> None:
    """Draws, pictures and states all go by a player's place, so no player may leave it."""
    if [(player, player.pos) for player in model.players] != seats:
        change = "moved, added or taken off the grid"
    elif sum(isinstance(agent, Seated) for agent in model.agents) != len(seats):
        change = "added or removed"
    else:
        return
    raise InputError(
        f"A player was {change}, but in this model each keeps its place. For a move, swap two "
        "players' `strategy` and `memory`. For a birth, give a player new ones."
    )


class _EveryoneElse(Sequence):
    """All players but one, without a list for each."""

    def __init__(self, players: list, left_out: int) -> None:
        self.players, self.left_out = players, left_out

    def __len__(self) -> int:
        return len(self.players) - 1

    def __getitem__(self, slot: Any) -> Any:
        number = range(len(self))[slot]
        return self.players[number + (number >= self.left_out)]
