"""Turn what was given for a sweep into the clean values of each parameter."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...inputs.starts import Picture
from ...inputs.values import InputError, shown, unknown
from ...parameters import DEFAULTS, SYMBOLS, Parameters, is_copy, parse
from ...strategies import Declared
from .axes import POINT, Cell, Columns, listed, listed_starts, plain
from .keys import AXES, OTHER_KEYS, key_name, network_beside
from .points import Points
from .user_classes import UserModel, own_value, own_values

# A model's own keyword cannot be a keyword of `sweep` or a column that it adds.
_RESERVED = {*OTHER_KEYS, "file", "out", "workers", "scheduler", "progress", "table"} - {"outputs"}
_RESERVED |= {POINT, "generation", "trending"}
_OF_STRATEGIES = ("strategies", "shares", "start")  # these depend on which strategies play
_ONLY_NAMED = ("strategies", "topology", "start")  # a table of results may hold only their names


class ValueReader:
    """Reads the parameters and the model's own keywords, which take precedence over parameters."""

    def __init__(self, given: Mapping[str, Any], model: UserModel, roles: Sequence[str]) -> None:
        self.given, self.model, self.own, self.roles = dict(given), model, model.keywords, roles
        # The order of the names is the order of the cells, which stored folders rely on.
        self.defaults = {name: DEFAULTS[name] for name in AXES if name not in self.own} | self.own
        if taken := self.own.keys() & _RESERVED:
            raise InputError(f"A model's keyword cannot be {min(taken)}: sweeps use it. Rename it.")
        for name in given:
            if name not in self.defaults and name not in OTHER_KEYS:
                raise unknown("key", name, [*self.defaults, *OTHER_KEYS], SYMBOLS.get(name))

        has_points = given.get("points") is not None
        self.points = Points.of(given["points"], self._column) if has_points else Points({}, [])
        for name in self.points.columns:
            if name not in self.defaults:
                raise InputError(f"{name} cannot be a column of the points: give it beside them.")
        self.repeated = self._take_repeated_columns()

    @property
    def names(self) -> frozenset[str]:
        """The parameters and own keywords that were given."""
        return frozenset(self.defaults.keys() & {*self.given, *self.points.columns})

    def values_and_points(self) -> tuple[Columns, Columns]:
        later = [name for name in _OF_STRATEGIES if name not in self.own]
        clean = {name: self._values(name) for name in self.defaults if name not in later}
        self._check_population(clean)
        p = self._first_cell({name: clean[name][0] for name in self.names & clean.keys()})
        self.defaults |= {"strategies": p.strategies, "shares": p.shares}
        clean |= {name: self._values(name) for name in later}
        clean["topology"] = _named_apart(clean["topology"])
        for name, label in self.repeated.items():
            if [plain(value) for value in clean[name]] != [label]:
                raise _given_twice(name)
        columns = self.points.columns
        values = {name: clean[name] for name in self.defaults if name not in columns}
        return values, {name: clean[name] for name in columns}

    def _column(self, title: str) -> str:
        return key_name(title, self.own, list(self.defaults))

    def _take_repeated_columns(self) -> dict[str, object]:
        """Take out the columns that hold one name, for a value that is given beside the points."""
        columns, repeated = self.points.columns, {}
        for name in list(columns):
            if name in self.given or (name == "strategies" and not self.roles):
                column = columns.pop(name)
                if name not in _ONLY_NAMED or len(set(map(str, column))) > 1:
                    raise _given_twice(name) if name in self.given else _several_lists(column)
                repeated[name] = column[0]
        return repeated

    def _values(self, name: str) -> list:
        def clean(value: Any) -> object:
            if name in self.own:
                return own_value(name, value, self.own[name])
            if name == "topology" and name in self.points.columns:
                value = network_beside(self.points.folder, value)
            return _shareable(parse(name, value, strategies), strategies)

        strategies = self.defaults["strategies"]
        if name in self.points.columns:
            return self.points.parsed(name, clean, name == "population" and name not in self.own)
        if name not in self.given or name == "strategies":
            return [self.defaults[name]]
        given = self.given[name]
        if name in self.own:
            values = map(clean, own_values(name, given, self.own[name]))
            return list({plain(value): value for value in values}.values())
        if name == "start":
            return list(dict.fromkeys(map(clean, listed_starts(given, map(str, strategies)))))
        return list(dict.fromkeys(map(clean, listed(name, given))))

    def _check_population(self, clean: Columns) -> None:
        """Refuse it beside size, unless both were copied from a run or from a table of results."""
        both = {"size", "population"}
        is_copied = is_copy(self.given) or both <= self.points.columns.keys()
        if both <= self.names - self.own.keys() and not is_copied:
            for population in filter(None, clean["population"]):
                Parameters.of({"size": clean["size"][0], "population": population})

    def _first_cell(self, first: Cell) -> Parameters:
        """A cell that has the sweep's strategies and, unless shares are given, its shares."""
        if self.roles:
            return Parameters(strategies=tuple(Declared(role, True) for role in self.roles))
        many = self.given.get("strategies")
        if isinstance(many, list | tuple) and any(isinstance(each, list | tuple) for each in many):
            raise _several_lists(many)
        keywords = {name: self.given[name] for name in self.names & {"strategies"}}
        if self.model:  # it may add strategies, so only the model can tell
            if "shares" in self.names:
                shares = self.points.columns.get("shares") or listed("shares", self.given["shares"])
                keywords["shares"] = shares[0]
            first.pop("witnessing", None)  # it may be meant for other cells
            if first.get("population") and "population" not in self.own:
                first.pop("size", None)
            p = self.model.run(first | keywords).parameters
        else:
            p = Parameters.of(keywords | {"memory": first.get("memory", DEFAULTS["memory"])})
        if many is None and self.repeated.get("strategies") not in (None, plain(p.strategies)):
            self.given["strategies"] = self.repeated.pop("strategies")
            return self._first_cell(first)
        return p


def _given_twice(name: str) -> InputError:
    return InputError(f"{name} is given twice: as a column of the points, and beside them.")


def _several_lists(strategies: object) -> InputError:
    return InputError(f"strategies cannot be {shown(strategies)}: a sweep has one list of them.")


def _shareable(value: object, strategies: Sequence[object]) -> object:
    """Fit a start to the strategies once, so that the cells do not each make their own copy."""
    if isinstance(value, Picture) and len(set(value.shape)) == 1:
        return value.fitted(len(value), list(map(str, strategies)))
    return value


def _named_apart(topologies: list) -> list:
    """Give different networks different names, and equal networks the same."""
    distinct = list(dict.fromkeys(topologies))
    names = [str(each) for each in distinct]
    named = {
        each: replace(each, name=f"{each} ({number})")
        if names.count(str(each)) > 1 and not isinstance(each, str)
        else each
        for number, each in enumerate(distinct, start=1)
    }
    return [named[each] for each in topologies]
