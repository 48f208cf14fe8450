"""Checks before and after a generation, for what a student's code did that would be lost."""

from collections import deque
from typing import TYPE_CHECKING

from ..inputs.code import users_line
from ..inputs.values import InputError, shown
from ..norms import Norm
from . import space, states
from .base_player import GridAgent
from .checks import is_overridden
from .user_code import place_of

if TYPE_CHECKING:
    from .base_model import BaseModel


def check_players(model: "BaseModel") -> None:
    """Refuse an unknown strategy, and let a memory that was assigned as a list forget again."""
    for name in {player.strategy for player in model.players} - model.answers.keys():
        raise InputError(
            f"A player's strategy cannot be {shown(name)}"
            f"{model.user_code.line_that_sets('strategy')}: it must be one of "
            f"{', '.join(model.strategies)}. Add it to `strategies`."
        )
    for player in model.players:
        if type(player.memory) is not deque or not player.memory.maxlen:
            player._repair_memory()


def explain_fault(model: "BaseModel") -> None:
    """After a fault within a generation: refuse the strategy, record or neighbour behind it."""
    check_players(model)
    for player in model.players:
        for other in player.neighbours if isinstance(player.neighbours, list) else ():
            if not isinstance(other, GridAgent):
                raise InputError(
                    f"A neighbour cannot be {shown(other)}"
                    f"{model.user_code.line_that_sets('neighbours')}: it must be a player, as "
                    "model.players[3] is."
                )
    states.state_of(model)


def check_norm(model: "BaseModel") -> None:
    p = model.parameters
    if vars(model.norm) != vars(Norm(p.rule, p.recency_weight, p.intolerance)):
        model.notify_once(
            f"A change to model.norm{model.user_code.line_that_sets(*vars(model.norm))} has no "
            "effect on how discriminators decide. Use model.change with rule, intolerance or "
            "recency_weight, or override decide."
        )


def check_generation(model: "BaseModel", generation: int) -> None:
    """After a generation in which the user's code took part."""
    check_players(model)
    space.check_graph(model)
    check_norm(model)
    _check_parameters_acted(model, model._drawn)
    if "collect_row" in model._drawn:
        notice_lost_payoffs(model, "after super().step(), when everyone has imitated", "step")
    if model.generation > generation:
        model.notify_once(
            f"{place_of(type(model), 'step')} plays several generations, but a step must be one: "
            "a run counts it as one, and deals the same luck again. Raise periods or generations."
        )
    if model._turn_rules.alters and not model._turn_rules.taken:
        is_donate = is_overridden(model.player_class, "donate")
        place = place_of(*((model.player_class, "donate") if is_donate else (type(model), "play")))
        model.notify_once(
            f"{place} never calls {'super()' if is_donate else 'Player'}.donate, so errors, "
            "context and private records cannot act on its turns."
        )


def notice_lost_payoffs(model: "BaseModel", when: str, *methods: str) -> None:
    """Notice a payment since `note_incomes`, made by one of these methods. To set 0 is none."""
    incomes = model._incomes or [0.0] * len(model.players)
    for player, income in zip(model.players, incomes, strict=True):
        if player.other_income != income and player.payoff:
            line = model.user_code.line_that_sets("payoff", "other_income", methods=methods)
            model.notify_once(
                f"A payoff was changed {when}{line or f' ({users_line()})'}: it has no effect on "
                "who copies whom. Pay it in take_stock."
            )
            return


def _check_parameters_acted(model: "BaseModel", drawn: set[str]) -> None:
    """Notice a parameter that the subclass's own methods left out.

    `drawn` names what was asked of the generation's draws.
    """
    p, cls = model.parameters, type(model)
    needs = {
        "activation": (p.activation != "random", "turns", "play"),
        "imitation": (p.imitation != "fermi", "other_imitation", "imitate"),
        "updating": (p.updating != "synchronous", "updaters", "imitate"),
        "mutation": (p.mutation > 0, "mutations", "mutate"),
    }
    for name, (is_set, draw, method) in needs.items():
        if is_set and draw not in drawn and name not in model.user_code.mentioned:
            method = method if is_overridden(cls, method) else "step"
            model.notify_once(
                f"{name} {shown(getattr(p, name))} has no effect: {place_of(cls, method)} "
                f"replaces the code that acts on it. Call super().{method}, or read "
                f"self.parameters.{name} there."
            )
    if p.imitation != "fermi" and is_overridden(model.player_class, "chance_to_imitate"):
        model.notify_once(
            f"{place_of(model.player_class, 'chance_to_imitate')} is never called under imitation "
            f"{shown(p.imitation)}: it is for fermi."
        )
