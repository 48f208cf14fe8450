"""Turning the Mesa model's players into a `State`, and back."""

from typing import TYPE_CHECKING

import numpy as np

from ..actions import ACTIONS, decoded, encoded
from ..inputs.values import InputError, shown
from ..world.state import State
from .reporting import set_steps
from .space import load_links, rewired_links

if TYPE_CHECKING:
    from .base_model import BaseModel


def state_of(model: "BaseModel") -> State:
    players, loaded = model.players, model._loaded
    places = {name: place for place, name in enumerate(model.strategies)}

    def numbered(names: list[str]) -> np.ndarray:
        return np.array([places[name] for name in names], np.uint8)

    earned = {}  # nothing, at generation 0
    if loaded:
        earned = {"played": loaded.played, "given": loaded.given, "received": loaded.received}
    elif model._played:
        earned = {
            "played": numbered(model._played),
            "given": np.array([player.gifts_given for player in players]),
            "received": np.array([player.gifts_received for player in players]),
        }
    return State.of(
        model.generation,
        numbered([player.strategy for player in players]),
        _encoded(model, [player.memory for player in players]),
        model.last_payoffs,
        _encoded(model, model.private.rows()) if model.private else None,
        **earned,
        meetings=meetings_of(model),
        links=rewired_links(players),
    )


def meetings_of(model: "BaseModel") -> np.ndarray | None:
    if model._loaded:
        return model._loaded.meetings
    return model._turn_rules.meetings if model._played else None


def load(model: "BaseModel", state: State) -> None:
    names = model.strategies
    model.generation = state.generation
    set_steps(model, state.generation)
    model._loaded, model._loaded_payoffs, model._output_row = state, None, None
    model._played = None if state.played is None else [names[each] for each in state.played]
    model._incomes = state.payoffs.tolist()
    model._cooperation = model.cooperation  # before the gifts that it is worked out from are gone
    model._has_details |= state.has_details
    rows = state.strategies.tolist(), decoded(state.actions), model._incomes
    for player, strategy, memory, payoff in zip(model.players, *rows, strict=True):
        player.strategy, player.memory = names[strategy], memory
        player.gifts_given = player.gifts_received = 0
        player.other_income, player.copied_from = payoff, None
    if model.private and state.record_actions is not None:
        model.private.load(decoded(state.record_actions))
    load_links(model, state.links)


def _encoded(model: "BaseModel", records: list) -> np.ndarray:
    length = model.parameters.memory
    try:
        if set(map(len, records)) == {length}:
            return encoded(records, model._has_details)
    except (KeyError, TypeError):
        pass
    odd = next(r for r in records if len(r) != length or any(a not in ACTIONS for a in r))
    raise InputError(
        f"A record cannot be {shown(list(odd))}{model.user_code.line_that_sets('memory')}: "
        f"it must be {length} actions out of {', '.join(ACTIONS)}."
    )
