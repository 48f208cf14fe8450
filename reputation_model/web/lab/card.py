"""A player's card: its record, and how that is judged."""

import numpy as np

from ...actions import spelt
from ...charts.population import Canvas
from ...parameters import LATTICES, Parameters
from ...strategies import Discriminator
from ...world.opinions import neighbours_of
from ...world.players import player_names
from ...world.state import State
from ..parts import words
from ..parts.display import judgement

_SIDES = {-1: ("Above", "left"), 0: ("", ""), 1: ("Below", "right")}


def card(canvas: Canvas, state: State, p: Parameters, number: int) -> dict[str, object]:
    """Under private records, the player's own memory is judged by its own rule."""
    record, strategy = _spelt(state.actions[number]), int(state.strategies[number])
    return judgement(record, p, strategy if p.is_private else None) | {
        "name": str(player_names(p)[number]),
        "strategy": strategy,
        "played": int(state.earned_by[number]),
        "payoff": float(state.payoffs[number]),
        "place": canvas.places[number].tolist(),
        "standing": _standing(record, p, strategy),
        "judges": _neighbours(state, p, number) if p.is_private else _rivals(record, p),
    }


def _standing(record: list[str], p: Parameters, place: int) -> str:
    """Say how a discriminator's own score decides whom it gives to, if it does."""
    strategy = p.strategies[place]
    if not (isinstance(strategy, Discriminator) and strategy.reads_itself(p)):
        return ""
    now = "high enough" if strategy.norm(p).approves(record) else "too low"
    return f"{words.conduct(strategy.judged_by(p)[0])} By its own rule, this one’s is now {now}."


def _rivals(record: list[str], p: Parameters) -> list[dict[str, object]]:
    return [
        judgement(record, p, place) | {"strategy": place}
        for place, each in enumerate(p.strategies)
        if isinstance(each, Discriminator) and each.rule
    ]


def _neighbours(state: State, p: Parameters, number: int) -> list[dict[str, object]]:
    """Each neighbour judges its own record of the player, by its own rule."""
    holders, rows = neighbours_of(p, number)
    records = np.asarray(state.record_actions)[rows]
    return [
        judgement(_spelt(record), p, strategy)
        | {"strategy": strategy, "name": _seen_from(number, holder, p)}
        for holder, strategy, record in zip(
            holders.tolist(), state.strategies[holders].tolist(), records, strict=True
        )
    ]


def _seen_from(player: int, other: int, p: Parameters) -> str:
    """Name a neighbour. On a lattice, its direction says more than its number."""
    if p.topology not in LATTICES:
        return f"Player {player_names(p)[other]}"
    down, right = ((np.subtract(divmod(other, p.size), divmod(player, p.size)) + 1) % p.size) - 1
    return f"{_SIDES[down][0]} {_SIDES[right][1]}".strip().capitalize()


def _spelt(codes: np.ndarray) -> list[str]:
    return [spelt(code) for code in codes.tolist()]
