"""Check the keys of an invasion analysis, and work out the runs that it needs."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...inputs import limits
from ...inputs.values import Choice, InputError, Whole, notify, read, shown, slug, unknown
from ...parameters import ABOUT, DEFAULTS, LATTICES, SYMBOLS, TOPOLOGIES, Parameters, notify_idle
from ...strategies import Declared, Strategy, Unconditional
from ...world.outputs import MEETINGS
from ..spec.axes import POINT, Cell, listed
from ..spec.experiment import Experiment
from ..spec.keys import OTHER_KEYS
from ..spec.user_classes import UserModel
from ..spec.values import ValueReader
from ..store.description import describe
from . import coverage, keys

_SET_HERE = ("strategies", "shares", "start", "mutation", POINT)
_OF_THE_NORM = ("rule", "intolerance", "recency_weight")


class Setting(NamedTuple):
    """One combination of the values that were given."""

    p: Parameters  # as they are played
    keywords: Cell  # as they were given
    selection: float


class Runs(NamedTuple):
    """An experiment, and for each setting the places of its cells in that experiment."""

    experiment: Experiment
    places: list[np.ndarray]


@dataclass(frozen=True)
class Plan:
    asked: Experiment  # it has a cell for each combination of the model's values, and is not played
    strategies: tuple[Strategy, ...]
    selections: list[float] | None
    method: str
    given: Mapping[str, Any]

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Plan":
        given = {name: it for name, it in given.items() if it is not None or name not in _OPTIONAL}
        model = UserModel.of(given)
        _check_keys(given, model)
        for_model = {n: it for n, it in given.items() if n not in (*keys.OWN, *keys.SETTINGS)}
        asked = Experiment.of(_with_defaults(for_model, model) | {"runs": 1})
        for name in asked.given & keys.REFUSED.keys():
            raise _refused(name)
        selections = None
        if "selection" in given:
            if "noise" in asked.given:
                raise InputError(
                    "selection cannot be given together with noise: selection is periods / noise, "
                    "so give only one."
                )
            values = listed("selection", given["selection"])
            selections = list(dict.fromkeys(read("selection", v, _Selection()) for v in values))
        plan = cls(asked, _strategies(asked), selections, _method(given, asked), given)
        plan._check()
        return plan

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """The places of two strategies, for each pair."""
        return list(itertools.combinations(range(len(self.strategies)), 2))

    @property
    def runs(self) -> int:
        return read("runs", self.given.get("runs", keys.RUNS[self.method]), Whole(1, limits.ROWS))

    def settings(self) -> list[Setting]:
        cells = zip(self.asked.played.cells, self.asked.keywords(), strict=True)
        return [
            Setting(p, keywords, selection)
            for p, keywords in cells
            for selection in self.selections or [p.periods / p.noise if p.noise else math.inf]
        ]

    def labels(self) -> pd.DataFrame:
        """A row for each setting, with the columns that a table of results starts with."""
        cells, settings = describe(self.asked).cell_table(), self.settings()
        left_out = [*_SET_HERE, *["noise"] * ("noise" not in self.asked.given)]
        table = cells.drop(columns=left_out, errors="ignore")
        table = table.loc[table.index.repeat(len(settings) // len(cells))].reset_index(drop=True)
        return table.assign(selection=[each.selection for each in settings], method=self.method)

    def mixtures(self) -> Runs:
        """For the formula: each pair, with 0 to N players of its second strategy."""

        def keywords(setting: Setting) -> Cell:
            # Who gives to whom depends on none of these, unless the user's code reads them.
            unused = () if self.asked.model else ("benefit", "cost", "noise")
            return {name: DEFAULTS[name] for name in unused} | {"imitation": "none"}

        outputs = [MEETINGS, *["payoffs"] * bool(self.asked.model)]
        length = self._measuring() | {"runs": self.runs, "outputs": outputs}
        return self._runs(keywords, self.pairs, lambda players: range(players + 1), length)

    def takeovers(self) -> Runs:
        """For the simulation: each pair with one mutant of its second strategy, then its first."""
        steps = max(
            p.players ** (1 + (p.updating == "asynchronous")) for p in self.asked.played.cells
        )
        most = self.given.get("generations", min(keys.PATIENCE * steps, limits.GENERATIONS))
        length = {"runs": self.runs, "generations": most}
        return self._runs(self._selecting, self.pairs, lambda n: (1, n - 1), length, True)

    def residents(self) -> Runs:
        """For the simulation: each strategy among its own kind."""
        pairs = [(place, int(place == 0)) for place in range(len(self.strategies))]
        length = self._measuring() | {"runs": keys.RUNS["formula"]}
        return self._runs(self._selecting, pairs, lambda players: [0], length)

    def _runs(
        self,
        keywords_of: Callable[[Setting], Cell],
        pairs: list[tuple[int, int]],
        seconds: Callable[[int], Iterable[int]],
        length: Cell,
        until_fixation: bool = False,
    ) -> Runs:
        """`seconds` gives the numbers of the second strategy's players, in a population."""
        cells: list[Cell] = []
        known: dict[tuple, range] = {}  # settings share the cells that they have in common
        places = []
        for setting in self.settings():
            players, rows = setting.p.players, []
            for pair in pairs:
                two = tuple(self.strategies[place] for place in pair)
                keywords = setting.keywords | keywords_of(setting) | {"strategies": two}
                if not self.asked.model:
                    is_blind = all(type(each) is Unconditional for each in two)
                    norm = DEFAULTS if is_blind else vars(setting.p)
                    keywords |= {name: norm[name] for name in _OF_THE_NORM}
                key = pair, *(_key(it) for name, it in keywords.items() if name != "strategies")
                if key not in known:
                    start = len(cells)
                    cells += [keywords | {"shares": (players - k, k)} for k in seconds(players)]
                    known[key] = range(start, len(cells))
                    self._check_size(len(cells), length["runs"])
                rows.append(known[key])
            places.append(np.array(rows))
        others = {name: self.given[name] for name in ("seed", "engine") if name in self.given}
        given = _as_keys(cells) | others | self.asked.model.classes | length
        return Runs(Experiment.of(given, keys.ROLES, until_fixation), places)

    def _measuring(self) -> Cell:
        """`burn_in` and `measured`, rounded up to whole generations."""
        periods = min(p.periods for p in self.asked.played.cells)
        most = limits.GENERATIONS // 2 * periods
        burn_in, measured = (
            math.ceil(read(name, self.given.get(name, keys.PERIODS), Whole(least, most)) / periods)
            for name, least in (("burn_in", 0), ("measured", 1))
        )
        return {"generations": burn_in + measured, "average_last": measured}

    def _selecting(self, setting: Setting) -> Cell:
        """The keywords that give a simulated run its strength of selection."""
        if self.selections is None:
            return {}
        p, selection = setting.p, setting.selection
        prices = {} if self.asked.model else {"benefit": p.benefit, "cost": p.cost}
        if p.imitation == "best":
            return prices | {"noise": p.noise}
        if selection == 0 and prices:  # no noise is large enough, but equal payoffs do the same
            return {"benefit": 0.0, "cost": 0.0, "noise": p.noise}
        if selection * limits.PAYOFF < p.periods:
            raise InputError(
                f"selection cannot be {selection:g} in this simulation: it must be at least "
                f"{p.periods / limits.PAYOFF:g}, since noise is at most {limits.PAYOFF:,}."
            )
        return prices | {"noise": p.periods / selection}

    def _check(self) -> None:
        cells = self.asked.played.cells
        if any(p.imitation == "none" for p in cells):
            raise InputError(
                "imitation cannot be none in an invasion analysis, where a mutant spreads by being "
                "imitated: it must be fermi, best or death-birth."
            )
        if any(p.mutation for p in cells):  # a user's model may set it
            raise _refused("mutation")
        if self.method == "formula" and "generations" in self.given:
            raise InputError(
                "generations is for method='simulation'. The formula takes burn_in and measured, "
                "in periods."
            )
        each = sum(p.players if self.method == "formula" else 2 for p in cells) * len(self.pairs)
        if (rows := each * len(self.selections or [0])) > limits.ROWS:
            raise InputError(
                f"These values make a table of {rows:,} rows, and the limit is {limits.ROWS:,}. "
                "Give fewer values, strategies or players."
            )
        if self.selections and all(p.imitation == "best" for p in cells):
            notify("selection has no effect here: it is for the imitations fermi and death-birth.")
        if not self.asked.model:
            notify_idle(cells)
        elif self.method == "formula" and (edits := self.asked.model.edits):
            notify(
                "The formula takes the paper's imitation for granted. If your edit of "
                f"{', '.join(edits)} changes that, use method='simulation'."
            )

    def _check_size(self, cells: int, runs: int) -> None:
        if cells > limits.CELLS:
            raise InputError(
                f"This analysis needs more than {limits.CELLS:,} mixtures of two strategies, which "
                "is the limit. Give fewer values, strategies or players."
            )
        if cells * runs > limits.ROWS:
            raise InputError(
                f"runs cannot be {runs:,} here: this analysis would need more than "
                f"{limits.ROWS:,} in all, which is the limit. Give fewer runs, values or "
                "strategies."
            )


_OPTIONAL = (*keys.OWN, *keys.SETTINGS, "population")  # None means that they are not given


class _Selection:
    allowed = f"a number from 0 to {limits.PAYOFF:,}, or inf"

    def parse(self, value: object) -> float:
        number = float(str(value))
        if not (0 <= number <= limits.PAYOFF or number == math.inf):
            raise ValueError
        return number + 0.0


def _check_keys(given: Mapping[str, Any], model: UserModel) -> None:
    for name in model.keywords.keys() & {*keys.OWN, *ABOUT, "outputs", "strategy"}:
        raise InputError(f"A model's keyword cannot be {name}: invasion uses that. Rename it.")
    allowed = [
        n for n in (*ABOUT, *keys.OWN, *OTHER_KEYS, *model.keywords) if n not in keys.REFUSED
    ]
    for name in given:
        if name in keys.REFUSED:
            raise _refused(name)
        if name not in allowed:
            raise unknown("key", name, allowed, (SYMBOLS | {"beta": "selection"}).get(name))


def _refused(name: str) -> InputError:
    return InputError(f"{name} is not for an invasion analysis: {keys.REFUSED[name]}.")


def _with_defaults(given: Mapping[str, Any], model: UserModel) -> dict[str, Any]:
    """Add 50 players, well mixed, and asynchronous updating, unless the user has said otherwise."""
    columns = ValueReader(given, model, ()).points.columns
    defaults: Cell = {name: it for name, it in keys.DEFAULTS.items() if name not in columns}
    chosen = defaults | dict(given) | columns
    topologies = listed("topology", chosen["topology"])
    names = {slug(each) if isinstance(each, str) else "" for each in topologies}
    if names & {*TOPOLOGIES} and not chosen.keys() & {"size", "population"}:
        takes_population = names <= {*TOPOLOGIES} - {*LATTICES}
        defaults |= {"population": keys.PLAYERS} if takes_population else {"size": keys.SIZE}
    return defaults | dict(given)


def _strategies(asked: Experiment) -> tuple[Strategy, ...]:
    """Those that were listed. If none were, the paper's, and any that a player class adds."""
    p = asked.played.cells[0]
    strategies = (
        p.strategies[: len(p.listed_names)] if "strategies" in asked.given else p.strategies
    )
    if len(strategies) < 2:
        raise InputError(
            f"strategies cannot be {shown(strategies[0].name)} alone: it must be two or more."
        )
    return tuple(replace(s, is_listed=True) if type(s) is Declared else s for s in strategies)


def _method(given: Mapping[str, Any], asked: Experiment) -> str:
    reason = coverage.why_no_formula(asked)
    usual = "simulation" if reason else "formula"
    method = read("method", given.get("method", usual), Choice(tuple(keys.RUNS)))
    if method == "formula" and reason:
        raise InputError(f"method cannot be 'formula' with {reason}: it must be 'simulation'.")
    return method


def _key(value: object) -> object:
    """Numbers and words count by value. Any other value is one object in all cells that have it."""
    return (type(value), value) if isinstance(value, int | float | str) else id(value)


def _as_keys(cells: list[Cell]) -> dict[str, Any]:
    """The keys of an experiment with just these cells: what varies becomes its points."""
    given: dict[str, Any] = {}
    points = {}
    for name in dict.fromkeys(itertools.chain.from_iterable(cells)):
        column = [cell.get(name, DEFAULTS.get(name)) for cell in cells]
        if name in ("strategies", "shares") or len(set(map(_key, column))) > 1:
            points[name] = pd.Series(column, dtype=object)
        else:
            given[name] = column[:1]
    return given | {"points": points}
