"""Players as the user knows them: by number, or by their names in the user's own network."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..actions import decoded
from ..inputs.values import InputError, Whole, notify, read, shown
from ..parameters import LATTICES, Parameters
from .state import State

if TYPE_CHECKING:
    import pandas as pd


def player_names(p: Parameters) -> Sequence:
    return getattr(p.topology, "names", None) or range(p.players)


def positions(p: Parameters) -> Sequence:
    """Mesa's `pos`: (column, row) on a lattice, and the number of a network's node."""
    if p.topology in LATTICES:
        return [(column, row) for row in range(p.size) for column in range(p.size)]
    return [(0, 0)] * p.players if p.topology == "well-mixed" else range(p.players)


def player_numbers(p: Parameters, players: Any) -> list[int]:
    """The numbers of the players that a user lists, or marks in a mask of True and False.

    Text is a name, if the network has names. A number is always a place in their order.
    """
    if isinstance(players, str) or not isinstance(players, Iterable):
        raise InputError(f"players cannot be {shown(players)}: it must be a list of players.")
    labels = getattr(players, "index", None) if hasattr(players, "iloc") else None
    players = players if hasattr(players, "shape") else list(players)
    if _is_mask(players):
        return _marked(p, np.asarray(players, bool), labels)
    names, anyone = player_names(p), Whole(0, p.players - 1)
    if isinstance(names, range):
        return [read("player", each, anyone) for each in players]
    by_name, numbers, mistaken = {name: at for at, name in enumerate(names)}, [], None
    for each in players:
        is_number = hasattr(each, "__index__")
        if not is_number and str(each) in by_name:
            numbers.append(by_name[str(each)])
        elif isinstance(each, str):
            raise InputError(
                f"player cannot be {shown(each)}: it must be a name in {p.topology}, "
                f"such as {shown(names[0])}."
            )
        else:
            numbers.append(read("player", each, _Place(anyone.low, anyone.high)))
            if by_name.get(str(each), each) != each:
                mistaken = numbers[-1]
    if mistaken is not None:
        notify(
            f"Player number {mistaken} is the one named {shown(names[mistaken])}. "
            f"For the one named {mistaken}, write it as text: '{mistaken}'."
        )
    return numbers


def _is_mask(players: Any) -> bool:
    items = np.asarray(players, object).ravel()
    flags = [isinstance(each, bool | np.bool_) for each in items]
    if any(flags) and not all(flags):
        raise InputError(
            f"players cannot be {shown(players)}: it must be all numbers or names, or else all "
            "True or False."
        )
    return any(flags)


def _marked(p: Parameters, mask: np.ndarray, labels: "pd.Index | None") -> list[int]:
    """A column of `players()` goes by its index, so it may have been sorted."""
    if mask.size != p.players or len(set(mask.shape)) > 1:
        raise InputError(
            f"players cannot be a mask of the shape {mask.shape}: it must have True or False for "
            f"each of the {p.players:,} players."
        )
    if labels is not None and mask.ndim == 1:
        return player_numbers(p, labels[mask])
    return np.flatnonzero(mask).tolist()


class _Place(Whole):
    @property
    def allowed(self) -> str:
        return f"{super().allowed}, or a name in quotes"


def player_table(p: Parameters, state: State) -> "pd.DataFrame":
    """A row for each player. See `Run.players`."""
    import pandas as pd

    names = np.array(p.names, object)
    columns = {
        "name": player_names(p),
        "strategy": names[state.strategies].tolist(),
        "payoff": state.payoffs.copy(),
        "memory": list(map(tuple, decoded(state.memories))),
        "position": positions(p),
        "played": names[state.earned_by].tolist(),
    }
    return pd.DataFrame(columns).rename_axis("player")
