"""The further columns that `outputs=[…]` asks for, measured in a state of either engine."""

import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..inputs import code
from ..inputs.values import InputError, read, shown, slug, unknown
from ..parameters import ABOUT, Parameters, notify_idle
from ..strategies import Discriminator
from .opinions import judged
from .players import player_table
from .state import State
from .topologies import links_of

if TYPE_CHECKING:
    import pandas as pd

# Each named output, with the beginnings of its columns. Invasion analysis also asks for MEETINGS.
NAMED = {"payoffs": ("payoff",), "reputations": ("good",), "clusters": ("clusters", "largest")}
MEETINGS = "meetings"


@dataclass(frozen=True)
class Outputs:
    """Named outputs and the user's functions, as (name, function or None), in the user's order."""

    asked: tuple[tuple[str, Callable | None], ...] = ()

    @classmethod
    def of(cls, given: Any) -> "Outputs":
        """Check what a user gives as `outputs`."""
        return given if isinstance(given, Outputs) else read("outputs", given, _Reader())

    def __bool__(self) -> bool:
        return bool(self.asked)

    @property
    def named(self) -> tuple[str, ...]:
        return tuple(name for name, function in self.asked if function is None)

    @property
    def functions(self) -> dict[str, Callable]:
        return {name: function for name, function in self.asked if function}

    def columns(self, p: Parameters) -> tuple[str, ...]:
        """The columns' names. One that a table of results has already is refused."""
        columns: list[str] = []
        for name, function in self.asked:
            for column in [name] if function else _columns(name, p):
                if function or column in (*p.names, *columns):
                    p.check_column("An output", column, [*p.names, *columns])
                columns.append(column)
        return tuple(columns)

    def notify_idle(self, runs: Sequence[Parameters]) -> None:
        """Tell the user of parameters that change neither these runs nor their outputs."""
        judged_by = {"rule", "intolerance"} if "reputations" in self.named else ()
        notify_idle(runs, ABOUT.keys() - judged_by)

    def row(
        self, p: Parameters, state: State, table: "Callable[[], pd.DataFrame] | None" = None
    ) -> list[float]:
        """A number for each column, or NaN. `table` makes what functions are given."""
        table = table or functools.partial(player_table, p, state)
        row: list[float] = []
        for name, function in self.asked:
            if function:
                row.append(_called(name, function, table(), state.generation))
            else:
                row += _MEASURES[name](p, state).ravel().tolist()
        return row


def mean_payoffs(
    benefit: Any, cost: Any, periods: int, players: Any, given: Any, received: Any, other: Any = 0.0
) -> np.ndarray:
    """The mean payoff a period of so many players with so many gifts in all; NaN for no players."""
    turns = np.where(players > 0, np.multiply(players, periods, dtype=float), np.nan)
    return (benefit * np.asarray(received, float) - cost * np.asarray(given, float) + other) / turns


def _payoffs(p: Parameters, state: State) -> np.ndarray:
    if state.given is None or state.received is None:  # nobody has played yet
        return np.full(len(p.strategies), np.nan)
    given, received = state.given.astype(float), state.received.astype(float)
    other = state.payoffs - (p.benefit * received - p.cost * given)  # what a subclass paid
    totals = (_totals(p, state.earned_by, each) for each in (None, given, received, other))
    return mean_payoffs(p.benefit, p.cost, p.periods, *totals)


def _reputations(p: Parameters, state: State) -> np.ndarray:
    """A public record is judged by the run's rule and threshold, a private one by its holder's."""
    subjects = state.earned_by
    if state.record_actions is None:
        _, is_good = Discriminator("").norm(p).judge(state.actions)
    else:
        starts, holders = state.links or _links(p)
        _, is_good = judged(p, state.record_actions, subjects[holders])
        subjects = np.repeat(subjects, np.diff(starts))
    records = _totals(p, subjects)
    return _totals(p, subjects, is_good) / np.where(records > 0, records, np.nan)


def _clusters(p: Parameters, state: State) -> np.ndarray:
    """The number of each strategy's connected groups, then its largest as a share of all."""
    from scipy.sparse import csgraph, csr_array

    groups = kinds = state.strategies
    if state.links or p.topology != "well-mixed":
        starts, neighbours = state.links or _links(p)
        is_alike = np.repeat(kinds, np.diff(starts)) == kinds[neighbours]
        kept = np.concatenate([[0], np.cumsum(is_alike)])[starts]
        ends = neighbours[is_alike].astype(np.int32), kept.astype(np.int32)
        graph = csr_array((np.ones(kept[-1]), *ends), (p.players, p.players))
        groups = csgraph.connected_components(graph, directed=False)[1]
    _, members, sizes = np.unique(groups, return_index=True, return_counts=True)
    largest = np.zeros(len(p.strategies))
    np.maximum.at(largest, kinds[members], sizes / p.players)
    return np.array([_totals(p, kinds[members]), largest])


def _meetings(p: Parameters, state: State) -> np.ndarray:
    count = len(p.listed_names)
    if state.meetings is None:
        return np.full(2 * count**2, np.nan)
    return state.meetings[:, :count, :count].astype(float)


_MEASURES = {
    "payoffs": _payoffs,
    "reputations": _reputations,
    "clusters": _clusters,
    MEETINGS: _meetings,
}
_links = functools.lru_cache(maxsize=1)(links_of)  # a run asks in every generation


def _totals(p: Parameters, strategies: np.ndarray, values: np.ndarray | None = None) -> np.ndarray:
    return np.bincount(strategies, values, len(p.strategies))


def _columns(output: str, p: Parameters) -> list[str]:
    if output != MEETINGS:
        return [f"{kind}_{name}" for kind in NAMED[output] for name in p.names]
    if len(p.listed_names) > 2:
        raise InputError("outputs cannot hold 'meetings' with more than two strategies.")
    pairs = itertools.product(("turns", "gifts"), p.listed_names, p.listed_names)
    return [f"{kind}_{donor}_to_{recipient}" for kind, donor, recipient in pairs]


def _called(name: str, function: Callable, table: "pd.DataFrame", generation: int) -> float:
    try:
        answer = function(table)
    except Exception as error:
        raise InputError(
            f"outputs: {name} failed on the players of generation {generation}. "
            f"{code.described(error)}"
        ) from error
    if (number := code.as_number(answer)) is None:
        raise InputError(
            f"outputs: {name} returned {shown(answer)} in generation {generation}. "
            "It must return one number, or NaN to leave the cell empty."
        )
    return number


class _Reader:
    allowed = f"a list out of {', '.join(NAMED)} and functions of the players' table"

    def parse(self, value: Any) -> Outputs:
        if isinstance(value, str):
            value = [each for each in value.split(",") if each.strip()]
        elif not isinstance(value, Iterable):
            value = [] if value is None else [value]
        elif isinstance(value, set):  # it has no order, and the columns need one
            raise ValueError
        asked = tuple(itertools.starmap(self._one, code.named_functions(value, "outputs")))
        names: Sequence[str] = [name for name, _ in asked]
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"outputs has {shown(name)} twice: names must differ.")
        return Outputs(asked)

    def _one(self, name: str, given: Any) -> tuple[str, Callable | None]:
        if code.names_code(given):
            name, given = name or given.rpartition(":")[2].strip(), code.load(given)
        if isinstance(given, str) and not name:
            if slug(given) not in _MEASURES:
                raise unknown("name in outputs,", given, NAMED)
            return slug(given), None
        name = name or getattr(given, "__name__", "").strip("<>")
        if not callable(given) or not name:
            raise InputError(
                f"outputs cannot hold {shown(given)}: it must be one of {', '.join(NAMED)}, or a "
                "function with a name, as `def gini(players)` or `{'gini': function}` gives it."
            )
        return name, given
