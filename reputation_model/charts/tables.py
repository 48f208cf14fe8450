"""What the columns of a run's or a sweep's table are, and its cells in the form that charts take.

Vega-Lite reads a field's name as a path, so users' names are only ever titles and values.
"""

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import altair as alt
import numpy as np
import pandas as pd

from ..inputs import limits
from ..inputs.values import InputError, notify, shown, unknown
from ..norms import RULES
from ..parameters import ABOUT, as_text
from .palette import COLOURS, INK
from .style import colour_of, title_of

# Columns that count rows: ours, batch_run's and pandas'.
_COUNTERS = {"seed", "runs", "point", "generation", "RunId", "iteration", "Step"}
_COUNTERS |= {"index", "Unnamed: 0"}


class Output(NamedTuple):
    title: str
    colour: str
    is_share: bool

    @property
    def scale(self) -> dict[str, Any]:
        return {"domain": [0, 1]} if self.is_share else {"zero": False}


def output_of(table: pd.DataFrame, name: str) -> Output:
    if name not in list(table):
        raise unknown("output", name, map(str, _measured(table)))
    if not is_number(table[name]) and table[name].dtype != bool:
        raise InputError(f"output cannot be {shown(name)}: that column does not hold numbers.")
    shares = shares_in(table)
    colours = dict(zip(shares, colour_of(shares), strict=True))
    return Output(title_of(name), colours.get(name, INK), name in shares)


def shares_in(table: pd.DataFrame) -> list[str]:
    """Cooperation and the strategies, as against a subclass's own reporters.

    The strategies are the first outputs, and add up to 1. If some have been left out of the
    table, whatever stays between 0 and 1 is taken for a share.
    """
    measured = _measured(table)
    small = [name for name in measured if table[name].dropna().between(0, 1).all()]
    first = list(itertools.takewhile(small.__contains__, measured))
    first = [name for name in first if name != "cooperation"]
    totals = table[first].to_numpy(float, na_value=np.nan).cumsum(axis=1)
    misses = np.nan_to_num(abs(totals - 1).max(axis=0, initial=0), nan=1)
    if not first or misses.min() > 0.01:
        return small
    shares = first[: np.flatnonzero(misses == misses.min())[-1] + 1]  # with any that never play
    return [name for name in small if name in shares or name in COLOURS]


def _measured(table: pd.DataFrame) -> list[str]:
    """The columns of numbers that are no parameters, counters or ends of an interval."""
    counters = _COUNTERS.intersection(_before_outputs(table) or table) | {"generation", "seed"}
    others = {*_settings(table), *counters}
    others |= {f"{name}_{end}" for name in table for end in ("low", "high")}
    return [name for name in table if name not in others and is_number(table[name])]


def _settings(table: pd.DataFrame) -> list[str]:
    """The parameters, and a subclass's own keywords, which stand before `cooperation`."""
    known = [*(name for name in ABOUT if name in table), *_before_outputs(table)]
    return [name for name in dict.fromkeys(known) if name not in {*_COUNTERS, *COLOURS}]


def _before_outputs(table: pd.DataFrame) -> list[str]:
    names = list(table)
    return names[: names.index("cooperation")] if "cooperation" in names else []


def axes_of(table: pd.DataFrame, output: str, given: Sequence[str] | None) -> dict[str, pd.Series]:
    """The columns that are `given`, or else the settings that vary: each as numbers or as text."""
    if table.empty:
        raise InputError("The table has no rows to draw.")
    names = [given] if isinstance(given, str) else _settings(table) if given is None else given
    for name in names:
        if name not in list(table) or name == output:
            raise unknown("axis", name, (str(each) for each in table if each != output))
    axes = {name: _plain(table[name]) for name in names if name != output}
    varying = {name: values for name, values in axes.items() if values.nunique() > 1}
    if given is None and {"records", "witnessing"} <= set(varying):
        private = varying["witnessing"][varying["records"] == "private"]
        if private.nunique() == 1:  # it differs only because public records have none
            del varying["witnessing"]
    return varying or dict(list(axes.items())[:1])


def _plain(values: pd.Series) -> pd.Series:
    if is_number(values) and np.isfinite(values).all():
        return values
    return values.astype(object).map(as_text if values.name in ABOUT else str)


def ranked(axes: dict[str, pd.Series]) -> list[str]:
    """Numbers make the best axes, and those with the most values."""
    return sorted(axes, key=lambda name: (not is_number(axes[name]), -axes[name].nunique()))


def is_scattered(axes: dict[str, pd.Series]) -> bool:
    """Whether the points would leave two thirds of a grid empty, as a Latin hypercube's do."""
    points = len(pd.DataFrame(axes).drop_duplicates())
    return 3 * points <= math.prod(values.nunique() for values in axes.values())


def means(table: pd.DataFrame, output: str, by: dict[str, pd.Series]) -> pd.DataFrame:
    """A row for each combination of `by`, with the mean as `value`.

    A summary's interval becomes `low` and `high`. Runs get their 95% Student's t interval.
    """
    from scipy.special import stdtrit

    rows = pd.DataFrame(by).assign(value=table[output].astype(float).to_numpy())
    if f"{output}_low" in table and f"{output}_high" in table:
        if not rows.duplicated(list(by)).any():
            ends = {end: table[f"{output}_{end}"].to_numpy() for end in ("low", "high")}
            return rows.assign(**ends)
        return rows.groupby(list(by), sort=False).value.mean().reset_index()
    groups = rows.groupby(list(by), sort=False).value
    mean, margin = groups.mean(), stdtrit(groups.count() - 1, 0.975) * groups.sem()
    return pd.DataFrame({"value": mean, "low": mean - margin, "high": mean + margin}).reset_index()


def panel_names(axes: dict[str, pd.Series]) -> pd.Series:
    """For each row, its values of these axes, one a line."""

    def line(name: str, value: Any) -> str:
        return title_of(value) if value in RULES else f"{name} = {value_text(value)}"

    lines = [
        values.map({value: line(name, value) for value in values.unique().tolist()})
        for name, values in axes.items()
    ]
    return lines[0].str.cat(lines[1:], sep="\n") if lines[1:] else lines[0]


def value_text(value: Any) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def first_panels(cells: pd.DataFrame) -> pd.DataFrame:
    panels = cells.panel.unique()
    if len(panels) > limits.DRAWN_PANELS:
        notify(f"Only the first {limits.DRAWN_PANELS} of {len(panels)} panels are drawn.")
    return cells[cells.panel.isin(panels[: limits.DRAWN_PANELS])]


def in_panels(chart: Any, cells: pd.DataFrame, last_axis: pd.Series) -> Any:
    """The chart once for each `panel` of the cells, with the last axis running across."""
    facet = alt.Facet("panel:N", sort=cells.panel.unique().tolist(), title=None)
    facet = facet.header(labelExpr="split(datum.value, '\\n')")
    across = last_axis.nunique()
    return chart.facet(facet, columns=across if across <= 6 else 4)


def is_number(column: pd.Series) -> bool:
    return column.dtype.kind in "iuf"
