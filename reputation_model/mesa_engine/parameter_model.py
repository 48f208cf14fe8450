"""What both Mesa models share: parameters that are checked, and that act when they are set."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

import mesa

from ..compatibility import ADDED_NAMES, COMMON_WORDS
from ..inputs.code import users_line
from ..inputs.values import InputError, is_our_module, notify, shown, unknown
from ..parameters import ABOUT, SYMBOLS, Parameters, is_copy, notify_idle
from ..world.outputs import Outputs
from .checks import check_assignment, is_overridden, would_change
from .subclasses import own_keywords
from .user_code import UserCode, own_classes, user_code


class ParameterModel(mesa.Model):
    """`model.benefit` reads a parameter, and `model.benefit = 4` is `model.change(benefit=4)`."""

    _parameters: Parameters
    _outputs = Outputs()
    _received: Mapping[str, Any] = {}  # the parameters that `__init__` was given, as first played
    _notices: frozenset[str] = frozenset()

    def __init__(self, keywords: Mapping[str, Any], declared: Sequence[str] = ()) -> None:
        # `seed` stays out of every signature, or Mesa 3.5's `batch_run` overwrites it.
        given = dict(keywords) | self.__dict__.pop("_set_early", {})
        if (rng := given.pop("rng", None)) is not None:
            if given.get("seed") is not None:
                raise InputError("Give seed or rng, not both: they are the same parameter.")
            given["seed"] = rng
        self._outputs = Outputs.of(given.pop("outputs", None))
        for name in given.keys() - ABOUT.keys():
            known = [*ABOUT, "outputs", *own_keywords(type(self))]
            raise unknown("parameter", name, known, SYMBOLS.get(name))
        self._parameters = p = Parameters.of(given, declared)
        self._received = {name: getattr(p, name) for name in given}
        if not is_copy(given):  # a copy was checked where it was made
            self._notify_idle(ABOUT.keys())
        self._agents_made = 0
        super().__init__(rng=p.seed)

    @property
    def parameters(self) -> Parameters:
        """The parameters that are played now."""
        return self._parameters

    @parameters.setter
    def parameters(self, parameters: Parameters) -> None:
        self.change(**vars(parameters))

    def change(self, **changes: Any) -> None:
        """Change parameters, which are the keywords, such as `benefit=4`.

        A new benefit, cost or number of periods counts from the next generation on, and any other
        parameter from the next turn.
        """
        if not is_copy(changes):
            for name in changes.keys() & own_keywords(type(self)).keys() - self._received.keys():
                raise InputError(
                    f"A change of {name} needs a new run: it is the subclass's keyword."
                )
        before, self._parameters = self._parameters, self._parameters.changed(changes)
        if changed := {n for n in changes if getattr(before, n) != getattr(self._parameters, n)}:
            self._notify_idle(changed)

    @property
    def user_code(self) -> UserCode:
        """What the user's subclasses of the model and of its players do with attributes."""
        classes: tuple[type, ...] = type(self), getattr(self, "player_class", object)
        return user_code(*classes)

    def notify_once(self, message: str) -> None:
        """Give a notice, unless this model has given it already."""
        if message not in self._notices:
            self._notices |= {message}
            notify(message)

    def _notify_idle(self, names: Any) -> None:
        """A subclass may have a use for a parameter that is idle in the paper's model."""
        classes = type(self), getattr(self, "player_class", object)
        is_extended = any(map(own_classes, classes))
        notify_idle([self._parameters], {"context"} if is_extended else names)

    def register_agent(self, agent: mesa.Agent) -> None:
        """Mesa 3.3 numbers agents in a global table, which would keep this model for good."""
        getattr(mesa.Agent, "_ids", {}).pop(self, None)
        agent.unique_id = self.__dict__["_agents_made"] = self._agents_made + 1
        super().register_agent(agent)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in ABOUT and self._takes_as_parameter(name, value):
            return
        is_by_user = not is_our_module(sys._getframe(1).f_globals.get("__name__", ""))
        if is_by_user and name not in ABOUT:
            if name == "player_class" and "players" in vars(self):
                self.notify_once(
                    f"Setting player_class ({users_line()}) has no effect once the players are "
                    "made: give it to ReputationModel(player_class=…)."
                )
            elif name not in vars(self):
                check_assignment(self, name, of_player=False)
        super().__setattr__(name, value)

    def _takes_as_parameter(self, name: str, value: Any) -> bool:
        """Change a parameter. Return False if the user has an attribute of that name instead."""
        if is_overridden(type(self), name) or (name in COMMON_WORDS and not isinstance(value, str)):
            return False
        if name in ADDED_NAMES:
            return self._takes_added_name(name, value)
        if "_parameters" in vars(self):
            self.change(**{name: value})
        else:  # by a subclass, before it calls super().__init__
            self.__dict__.setdefault("_set_early", {})[name] = value
        return True

    def _takes_added_name(self, name: str, value: Any) -> bool:
        """A subclass that was written before this parameter existed keeps its own attribute."""
        if name in own_keywords(type(self)) or name in vars(self):
            return False
        if name in self.user_code.assigned or "_parameters" not in vars(self):
            played = vars(self).get("_parameters") or Parameters()
            if would_change(played, name, value):
                self.notify_once(
                    f"{name} = {shown(value)} ({users_line()}) is an attribute of your own, and "
                    f"the parameter stays {shown(getattr(played, name))}. To set the parameter, "
                    "pass it to super().__init__, or to self.change."
                )
            return False
        try:
            self.change(**{name: value})
        except InputError as error:
            self.notify_once(
                f"{error} So {name} ({users_line()}) is only an attribute of your own."
            )
            return False
        return True


class _ParameterAttribute:
    """Reads one parameter. `__getattr__` would do, but it slows every other attribute."""

    def __init__(self, name: str) -> None:
        self.name, self.__doc__ = name, ABOUT[name].help

    def __get__(self, model: ParameterModel | None, owner: type) -> Any:
        if model is None:
            return self
        if self.name in (early := vars(model).get("_set_early", ())):
            return early[self.name]
        return getattr(model.parameters, "names" if self.name == "strategies" else self.name)


for _name in ABOUT:
    setattr(ParameterModel, _name, _ParameterAttribute(_name))
