"""Players as the user knows them: by number, or by their names in the user's own network."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..inputs.values import InputError, Whole, notify, read, shown
from ..parameters import LATTICES, Parameters
from .state import State, decoded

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
    """Text is a name, if the network has names. A number is always a place in their order."""
    if isinstance(players, str) or not isinstance(players, Iterable):
        raise InputError(f"players cannot be {shown(players)}: it must be a list of players.")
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


class _Place(Whole):
    @property
    def allowed(self) -> str:
        return f"{super().allowed}, or a name in quotes"


def player_table(p: Parameters, state: State) -> "pd.DataFrame":
    import pandas as pd

    columns = {
        "name": player_names(p),
        "strategy": [p.names[each] for each in state.strategies],
        "payoff": state.payoffs.copy(),
        "memory": list(map(tuple, decoded(state.memories))),
        "position": positions(p),
    }
    return pd.DataFrame(columns).rename_axis("player")
