"""The players' places in a Mesa space, and their neighbours."""

import copy
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np
from mesa.space import MultiGrid, NetworkGrid

from ..inputs.values import InputError
from ..parameters import LATTICES, Parameters
from ..world.players import positions
from ..world.topologies import network_of
from .base_player import GridAgent

if TYPE_CHECKING:
    from ..agents import Player
    from .base_model import BaseModel

Links = tuple[np.ndarray, np.ndarray]  # as `topologies.links_of` gives them
_NO_EFFECT = (
    "has no effect on who meets whom: the model reads each player's list `neighbours`. "
    "Change those lists too."
)


def place_players(players: Sequence["Player"], p: Parameters) -> MultiGrid | NetworkGrid:
    """Return a Mesa space with the players in it, and tell each who its neighbours are."""
    if p.topology == "well-mixed":
        cell = MultiGrid(1, 1, torus=False)  # everyone in it meets everyone
        for number, player in enumerate(players):
            cell.place_agent(player, (0, 0))
            player.neighbours = player._first_neighbours = EveryoneElse(players, number)
        return cell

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
        player._first_neighbours = list(player.neighbours)
    return grid


def check_places(model: "BaseModel", places: list[tuple]) -> None:
    """Draws, pictures and states all go by a player's place, so no player may leave it."""
    if [(player, player.pos) for player in model.players] != places:
        change = "moved, added or taken off the grid"
    elif sum(isinstance(agent, GridAgent) for agent in model.agents) != len(places):
        change = "added or removed"
    else:
        return
    raise InputError(
        f"A player was {change}, but in this model each keeps its place. For a move or a birth, "
        "give a player another strategy and memory: see the recipes in docs/extending.md."
    )


def check_graph(model: "BaseModel") -> None:
    """Notice an edit of the grid, or of a network's `grid.G`, that the neighbours do not follow."""
    grid, p = model.grid, model.parameters
    if not isinstance(grid, NetworkGrid):
        shape = [getattr(grid, name, None) for name in ("width", "height", "torus")]
        is_edited = type(grid) is not MultiGrid or shape != [p.size, p.size, True]
        if p.topology in LATTICES and is_edited and rewired_links(model.players) is None:
            model.notify_once(
                f"Changing the grid{model.user_code.line_that_sets('grid', 'torus')} {_NO_EFFECT}"
            )
        return
    edges = hash(tuple(tuple(others) for _, others in model.grid.G.adjacency()))
    if edges != model._checked_edges:
        model._checked_edges, graph = edges, dict(model.grid.G.adjacency())
        for player in model.players:
            others = graph.get(player.pos, {}).keys()
            lists = player.neighbours, player._first_neighbours
            if all(others != {other.pos for other in each} for each in lists):
                model.notify_once(f"An edit of grid.G {_NO_EFFECT}")
                return


def rewired_links(players: Sequence["Player"]) -> Links | None:
    """The players' neighbours as arrays, or None if they are still the topology's."""
    if all(player.neighbours == player._first_neighbours for player in players):
        return None
    numbers = {player: number for number, player in enumerate(players)}
    neighbours = [numbers[other] for player in players for other in player.neighbours]
    starts = np.cumsum([0, *(len(player.neighbours) for player in players)])
    return starts, np.array(neighbours, np.uint32)


def load_links(model: "BaseModel", links: Links | None) -> None:
    """Give the players the neighbours that `rewired_links` found."""
    players = model.players
    if links is None and rewired_links(players) is None:
        return
    for number, player in enumerate(players):
        if links is None:
            first = player._first_neighbours
            player.neighbours = first if isinstance(first, EveryoneElse) else copy.copy(first)
        else:
            others = links[1][links[0][number] : links[0][number + 1]]
            player.neighbours = [players[other] for other in others.tolist()]
    if isinstance(model.grid, NetworkGrid) and "G" in model.user_code.read:  # it is kept in step
        model.grid.G.clear_edges()
        model.grid.G.add_edges_from((p.pos, other.pos) for p in players for other in p.neighbours)


class EveryoneElse(Sequence):
    """All players but one, without a list for each."""

    def __init__(self, players: Sequence["Player"], left_out: int) -> None:
        self.players, self.left_out = players, left_out

    def __len__(self) -> int:
        return len(self.players) - 1

    def __getitem__(self, slot: Any) -> Any:
        if isinstance(slot, slice):
            return [self[each] for each in range(len(self))[slot]]
        number = range(len(self))[slot]
        return self.players[number + (number >= self.left_out)]
