"""What both Mesa models share: parameters that are checked, and that act when they are set."""

from collections.abc import Mapping, Sequence
from typing import Any

import mesa

from ..inputs.values import InputError, unknown
from ..parameters import ABOUT, SYMBOLS, Parameters
from .subclasses import own_keywords


class Steered(mesa.Model):
    """`model.benefit` reads a parameter, and `model.benefit = 4` is `model.change(benefit=4)`."""

    _parameters: Parameters

    def __init__(self, keywords: Mapping[str, Any], declared: Sequence[str] = ()) -> None:
        # `seed` stays out of every signature, or Mesa 3.5's `batch_run` overwrites it.
        given = dict(keywords) | self.__dict__.pop("_set_early", {})
        if (rng := given.pop("rng", None)) is not None:
            if given.get("seed") is not None:
                raise InputError("Give seed or rng, not both: they are the same parameter.")
            given["seed"] = rng
        for name in given.keys() - ABOUT.keys():
            raise unknown("parameter", name, [*ABOUT, *own_keywords(type(self))], SYMBOLS.get(name))
        self._parameters = Parameters.of(given, declared)
        self._agents_made = 0
        super().__init__(rng=self._parameters.seed)

    @property
    def parameters(self) -> Parameters:
        return self._parameters

    @parameters.setter
    def parameters(self, parameters: Parameters) -> None:
        self.change(**vars(parameters))

    def change(self, **changes: Any) -> None:
        """Change parameters, such as `benefit=4`, from the next generation on."""
        for name in changes.keys() & own_keywords(type(self)).keys():
            raise InputError(f"A change of {name} needs a new run: it is the subclass's keyword.")
        self._parameters = self._parameters.changed(changes)

    def register_agent(self, agent: mesa.Agent) -> None:
        """Mesa 3.3 numbers agents in a global table, which would keep this model for good."""
        getattr(mesa.Agent, "_ids", {}).pop(self, None)
        agent.unique_id = self._agents_made = self._agents_made + 1
        super().register_agent(agent)


def _attribute(name: str) -> property:
    def get(model: Steered) -> Any:
        for own in (vars(model), vars(model).get("_set_early", {})):
            if name in own:
                return own[name]
        return getattr(model.parameters, "names" if name == "strategies" else name)

    def change(model: Steered, value: Any) -> None:
        if name in ("records", "context") and not isinstance(value, str):
            model.__dict__[name] = value  # common words: a subclass may have its own use for them
        elif hasattr(model, "_parameters"):
            model.change(**{name: value})
        else:  # by a subclass, before it calls super().__init__
            model.__dict__.setdefault("_set_early", {})[name] = value

    return property(get, change, doc=ABOUT[name].help)


for _name in ABOUT:
    setattr(Steered, _name, _attribute(_name))
