"""A player's card: what it did, and who makes what of that."""

from typing import Any

import numpy as np

from ...charts.population import Canvas
from ...norms import ACTIONS
from ...parameters import Parameters
from ...strategies import Discriminator
from ...world.opinions import neighbours_of
from ...world.state import State
from ..parts.display import judgement
from ..parts.script import named

_SIDES = {-1: ("Above", "left"), 0: ("", ""), 1: ("Below", "right")}


def card(canvas: Canvas, state: State, p: Parameters, number: int) -> dict[str, Any]:
    record = _actions(state.memories[number])
    return judgement(record, p) | {
        "name": str(*named([number], p)),
        "strategy": int(state.strategies[number]),
        "payoff": float(state.payoffs[number]),
        "place": canvas.places[number].tolist(),
        "judges": _neighbours(state, p, number) if p.is_private else _rivals(record, p),
    }


def _rivals(record: list[str], p: Parameters) -> list[dict[str, Any]]:
    return [
        judgement(record, p, place) | {"strategy": place}
        for place, each in enumerate(p.strategies)
        if isinstance(each, Discriminator) and each.rule
    ]


def _neighbours(state: State, p: Parameters, number: int) -> list[dict[str, Any]]:
    """Each judges its own record of the player, by its own rule."""
    holders, rows = neighbours_of(p, number)
    records = np.asarray(state.records)[rows]
    return [
        judgement(_actions(record), p, strategy)
        | {"strategy": strategy, "name": _seen_from(number, holder, p)}
        for holder, strategy, record in zip(
            holders.tolist(), state.strategies[holders].tolist(), records, strict=True
        )
    ]


def _seen_from(player: int, other: int, p: Parameters) -> str:
    """On a lattice, where a neighbour is says more than its number."""
    if p.topology not in ("moore", "von-neumann"):
        return f"Player {named([other], p)[0]}"
    down, right = ((np.subtract(divmod(other, p.size), divmod(player, p.size)) + 1) % p.size) - 1
    return f"{_SIDES[down][0]} {_SIDES[right][1]}".strip().capitalize()


def _actions(record: np.ndarray) -> list[str]:
    return [ACTIONS[action] for action in record]
