"""From what was given for a sweep to the clean values of each parameter."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...inputs.values import InputError, shown, unknown
from ...parameters import ABOUT, DEFAULTS, SYMBOLS, Parameters, parse
from .axes import POINT, listed, plain
from .keys import AXES, OTHER_KEYS, key_name, network_beside
from .points import Points
from .user_classes import UserModel, own_value, own_values

_TAKEN = [*OTHER_KEYS, "file", "out", "workers", "scheduler", "progress", "table"]
_TAKEN += [POINT, "generation", "trending"]


class Reading:
    def __init__(self, given: Mapping[str, Any], model: UserModel) -> None:
        self.given, self.model, self.own = given, model, model.keywords
        self.defaults = {name: DEFAULTS[name] for name in AXES} | self.own
        for name in self.own.keys() & _TAKEN:
            raise InputError(f"A model's keyword cannot be {name}: sweeps use that. Rename it.")
        for name in given:
            if name not in self.defaults and name not in OTHER_KEYS:
                raise unknown("key", name, [*self.defaults, *OTHER_KEYS], SYMBOLS.get(name))

        has_points = given.get("points") is not None
        self.points = Points.of(given["points"], self._column) if has_points else Points({}, [])
        for name in self.points.columns.keys() & given.keys():
            raise InputError(f"{name} is given twice: as a column of the points, and beside them.")
        self.names = frozenset(self.defaults.keys() & {*given, *self.points.columns})

    def values_and_points(self) -> tuple[dict[str, list], dict[str, list]]:
        # Shares come last: they are of the strategies, to which an own model may add.
        last = ("strategies", "shares")
        clean = {name: self._values(name) for name in self.defaults if name not in last}
        start = self._start({name: clean[name][0] for name in self.names & clean.keys()})
        self.defaults |= {"strategies": start.strategies, "shares": start.shares}
        clean |= {"strategies": [start.strategies], "shares": self._values("shares")}
        clean["topology"] = _named_apart(clean["topology"])
        columns = self.points.columns
        values = {name: clean[name] for name in self.defaults if name not in columns}
        return values, {name: clean[name] for name in columns}

    def _column(self, title: str) -> str:
        columns = [name for name in self.defaults if name != "strategies"]
        if (name := key_name(title, self.own, columns)) not in columns:
            raise InputError(f"{name} cannot be a column: give it once, beside the points.")
        return name

    def _values(self, name: str) -> list:
        def one(value: Any) -> Any:
            if name in self.own:
                return own_value(name, value, self.own[name])
            if name == "topology" and name in self.points.columns:
                value = network_beside(self.points.folder, value)
            return parse(name, value, self.defaults["strategies"])

        if name in self.points.columns:
            return self.points.parsed(name, one)
        if name not in self.given:
            return [self.defaults[name]]
        if name in ABOUT:
            return list(dict.fromkeys(map(one, listed(name, self.given[name]))))
        values = map(one, own_values(name, self.given[name], self.own[name]))
        return list({plain(value): value for value in values}.values())

    def _start(self, first: dict[str, Any]) -> Parameters:
        """A cell that has the sweep's strategies and, unless shares are given, its shares."""
        keywords = {name: self.given[name] for name in self.names & {"strategies"}}
        many = keywords.get("strategies")
        if isinstance(many, list | tuple) and any(isinstance(each, list | tuple) for each in many):
            raise InputError(f"strategies cannot be {shown(many)}: a sweep has one list of them.")
        if not self.model:
            return Parameters.of(keywords | {"memory": first.get("memory", DEFAULTS["memory"])})
        if "shares" in self.names:
            shares = self.points.columns.get("shares") or listed("shares", self.given["shares"])
            keywords["shares"] = shares[0]
        first.pop("witnessing", None)  # it may be meant for other cells
        return self.model.run(first | keywords).parameters


def _named_apart(topologies: list) -> list:
    """Different networks get different names, and equal ones the same."""
    distinct = list(dict.fromkeys(topologies))
    names = [str(each) for each in distinct]
    named = {
        each: replace(each, name=f"{each} ({number})")
        if names.count(str(each)) > 1 and not isinstance(each, str)
        else each
        for number, each in enumerate(distinct, start=1)
    }
    return [named[each] for each in topologies]
