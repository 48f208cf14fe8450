"""Tell which columns of a table are outputs, which are settings, and which only count its rows.

Vega-Lite reads a field's name as a path, so users' names are only ever titles and values.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeGuard

import numpy as np
import pandas as pd

from ..compatibility import ADDED_NAMES
from ..inputs.values import InputError, shown, unknown
from ..parameters import ABOUT
from .labels import PER_STRATEGY, per_strategy, title_of, value_labels
from .palette import COLOURS, INK, SHAPES
from .style import colour_of

if TYPE_CHECKING:
    from ..experiments.invasion.result import Invasion

Axes = dict[str, pd.Series]  # columns by name, each as numbers or as labels

# These tell runs apart, and the rows of one run: in our tables, and in those of `mesa.batch_run`.
RUN_COLUMNS, TIME_COLUMNS = ("seed", "RunId", "iteration"), ("generation", "Step")
_COUNTERS = {*RUN_COLUMNS, *TIME_COLUMNS, "runs", "point", "AgentID", "index", "Unnamed: 0"}


class Output(NamedTuple):
    """How a chart shows one output."""

    title: str
    colour: str
    is_share: bool

    @property
    def scale(self) -> dict[str, Any]:
        return {"domain": [0, 1]} if self.is_share else {"zero": False}


def is_invasion(given: object) -> TypeGuard["Invasion"]:
    return not isinstance(given, pd.DataFrame) and hasattr(given, "pairs")


def checked(table: "pd.DataFrame | Invasion", output: str = "") -> pd.DataFrame:
    """The user's table, with any named index (as `groupby` leaves it) turned into columns.

    Of an invasion analysis, it is the table that holds the `output`.
    """
    if is_invasion(table):
        others = (each for each in (table.pairs, table.payoffs) if each is not None)
        table = next((each for each in others if output in list(each)), table.table)
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"table cannot be {shown(table)}: it must be a pandas DataFrame.")
    if table.empty:
        raise InputError("The table has no rows to draw.")
    if not table.columns.is_unique:
        twice = table.columns[table.columns.duplicated()][0]
        raise InputError(f"The table has two columns named {shown(twice)}: rename one.")
    if output == "cooperation" and {"strategy", "abundance"} <= {*table}:
        # An invasion analysis repeats a setting's cooperation in the row of each strategy.
        table = table.drop(columns="strategy")
        table = table.drop_duplicates([*varied(table, output), output])
    named = [name for name in table.index.names if name is not None and name not in table]
    return table.reset_index(named) if named else table


def output_of(table: pd.DataFrame, name: str) -> Output:
    if name not in list(table):
        raise unknown("output", name, map(str, _outputs(table)))
    if not holds_numbers(table[name]):
        raise InputError(f"output cannot be {shown(name)}: that column does not hold numbers.")
    shares = shares_in(table)
    colours = dict(zip(shares, colour_of(shares), strict=True))
    if found := per_strategy(name, shares):
        prefix, strategy = found
        title = f"{PER_STRATEGY[prefix]}: {title_of(strategy)}"
        return Output(title, colours.get(strategy, INK), prefix in ("good", "largest"))
    return Output(title_of(str(name)), colours.get(name, INK), name in (*shares, "abundance"))


def shares_in(table: pd.DataFrame) -> list[str]:
    """The columns of cooperation and the strategies' shares, and no other output.

    The strategies are the first outputs, and add up to 1. If some have been left out of the
    table, any output between 0 and 1 counts as a share, except payoffs and the like.
    """
    outputs = [name for name in _outputs(table) if not per_strategy(name, table.columns)]
    small = [name for name in outputs if table[name].dropna().between(0, 1).all()]
    first = list(itertools.takewhile(small.__contains__, outputs))
    first = [name for name in first if name != "cooperation"]
    values = table[first].to_numpy(float, na_value=np.nan)
    totals = values[~np.isnan(values).all(axis=1)].cumsum(axis=1)
    misses = np.nan_to_num(abs(totals - 1).max(axis=0, initial=0), nan=1)
    if not first or misses.min() > 0.01:
        return small
    shares = first[: np.flatnonzero(misses == misses.min())[-1] + 1]  # with any that never play
    return [name for name in small if name in shares or name in COLOURS]


def _outputs(table: pd.DataFrame) -> list[str]:
    """The columns of numbers that are not settings or counters, and do not describe a mean."""
    counters = _COUNTERS.intersection(_before_outputs(table) or table) | {"generation", "seed"}
    others = {*_settings(table), *counters}
    others |= {f"{name}_{end}" for name in table for end in ("low", "high", "runs")}
    return [name for name in table if name not in others and is_number(table[name])]


def _settings(table: pd.DataFrame) -> list[str]:
    """The parameters, and whatever else stands before the outputs, such as a model's keywords."""
    before, known = _before_outputs(table), [*ABOUT, "selection", "strategy"]
    if before:  # a user's strategy or reporter may have one of these names, and then stands later
        known = [n for n in ABOUT if n not in ADDED_NAMES or n in before]
    names = dict.fromkeys([*(name for name in known if name in table), *before])
    return [name for name in names if name not in {*_COUNTERS, *COLOURS}]


def _before_outputs(table: pd.DataFrame) -> list[str]:
    """The first output is `cooperation`, unless a column with an interval comes before it."""
    for place, name in enumerate(table):
        if name == "cooperation" or f"{name}_low" in table:
            return list(table)[:place]
    return []


def varied(table: pd.DataFrame, output: str) -> Axes:
    """The settings that vary. A column of text that the user has added counts as a setting."""
    settings = [name for name in _settings(table) if name != output]
    axes = {name: values for name in settings if (values := _axis(table[name])).nunique() > 1}
    if {"records", "witnessing"} <= set(axes) and follows(axes["witnessing"], [axes["records"]]):
        del axes["witnessing"]  # it differs only because public records have none
    for name in [name for name in axes if str(name).startswith("played_")]:
        if follows(axes[name], (axes[other] for other in axes if other != name)):
            del axes[name]  # what a subclass made of the value that it was given
    for name in table.columns.drop(settings):
        is_label = name not in _COUNTERS and not holds_numbers(table[name])
        if is_label and not follows(values := _axis(table[name]), axes.values()):
            axes[name] = values
    return axes


def named(table: pd.DataFrame, output: str, names: str | Sequence[str], kind: str = "axis") -> Axes:
    """The columns that the user has named, in an argument that errors call `kind`."""
    names = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    symbols = {about.symbol: name for name, about in ABOUT.items() if about.symbol}
    for name in names:
        if name not in list(table) or name == output:
            others = (str(each) for each in table if each != output)
            raise unknown(kind, name, others, symbols.get(str(name)))
    return {name: _axis(table[name]) for name in names}


def axes_of(table: pd.DataFrame, output: str, given: str | Sequence[str] | None) -> Axes:
    """Those that vary of the `given` columns, or of the settings. If none does, the first."""
    if given is None:
        first = [name for name in _settings(table) if name != output][:1]
        return varied(table, output) or named(table, output, first)
    axes = named(table, output, given)
    varying = {name: values for name, values in axes.items() if values.nunique() > 1}
    return varying or dict(list(axes.items())[:1])


def _axis(column: pd.Series) -> pd.Series:
    """A column as labels, or as numbers in which 0.15000000000000002 is 0.15."""
    try:
        codes, values = pd.factorize(column, use_na_sentinel=False)
    except TypeError:  # `mesa.batch_run` keeps lists and arrays as they were given
        codes, values = pd.factorize(column.map(lambda each: str(np.array(each, object).tolist())))
    axis: list[Any] = values.tolist()
    if not (is_number(column) and column.notna().all() and np.isfinite(axis).all()):
        axis = value_labels(str(column.name), [_as_given(each) for each in axis])
    elif column.dtype.kind == "f":
        digits = 7 if column.dtype == np.float32 else 12
        axis = [float(f"{each:.{digits}g}") for each in axis]
    return pd.Series(pd.Series(axis).to_numpy()[codes], name=column.name)


def _as_given(value: object) -> object:
    """An empty cell is a parameter that was not given, as `population` often is."""
    is_empty = value is pd.NA or (isinstance(value, float) and math.isnan(value))
    return "none" if is_empty else value


def group_numbers(columns: Iterable[pd.Series], rows: int) -> np.ndarray:
    """Number the combinations of these columns' values, in the order in which they first occur."""
    numbers = np.zeros(rows, np.int64)
    for column in columns:
        codes, values = pd.factorize(column, use_na_sentinel=False)
        numbers = pd.factorize(numbers * len(values) + codes)[0]
    return numbers


def follows(column: pd.Series, others: Iterable[pd.Series]) -> bool:
    """Whether the column has only one value for each combination of the others."""
    groups = group_numbers(others, len(column))
    return bool(group_numbers([pd.Series(groups), column], len(column)).max() == groups.max())


def ranked(axes: Axes) -> list[str]:
    """The best axis first: numbers before labels, and many values before few."""
    return sorted(axes, key=lambda name: (not is_number(axes[name]), -axes[name].nunique()))


def is_scattered(axes: Axes) -> bool:
    """Whether the points would leave two thirds of a grid empty, as a Latin hypercube's do."""
    points = len(pd.DataFrame(axes).drop_duplicates())
    return 3 * points <= math.prod(values.nunique() for values in axes.values())


def with_points_as_one(table: pd.DataFrame, axes: Axes) -> tuple[Axes, list[str]]:
    """Make one axis, `point`, of a few points that form no grid and are combined with other axes.

    Returns the axes, and a sentence with the values of each point.
    """
    if "point" not in table or table["point"].nunique() > len(SHAPES):
        return axes, []
    point = _axis(table["point"]).astype(str)
    columns = {name: values for name, values in axes.items() if follows(values, [point])}
    others = {name: values for name, values in axes.items() if name not in columns}
    if not others or point.nunique() >= math.prod(each.nunique() for each in columns.values()):
        return axes, []
    parts = [
        f"{title_of(str(each.name))} = " + each.map(labels_of(each)) for each in columns.values()
    ]
    sentences = "Point " + point + ": " + parts[0].str.cat(parts[1:], sep=", ") + "."
    return {"point": point} | others, sentences.unique().tolist()


def labels_of(axis: pd.Series) -> dict[Any, str]:
    """The label of each value of an axis. Numbers are sorted, and labels keep their order."""
    values = axis.unique().tolist()
    if not is_number(axis):
        return dict(zip(values, values, strict=True))
    return dict(zip(sorted(values), value_labels("", sorted(values)), strict=True))


def is_number(column: pd.Series) -> bool:
    return column.dtype.kind in "iuf"


def holds_numbers(column: pd.Series) -> bool:
    """Whether a column can be an output. It may hold true and false, and empty values."""
    kinds = ("empty", "boolean", "integer", "floating", "mixed-integer-float")
    return pd.api.types.infer_dtype(column) in kinds
