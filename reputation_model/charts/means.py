"""Average a table's rows for a chart. If they differ in more than the seed, say so or refuse."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..inputs.values import InputError, notify
from . import tables
from .labels import title_of

_NAME_THE_MODELS = (
    'If the table joins two models, name each before you join them, as in runs.assign(model="mine")'
)


class Means(NamedTuple):
    cells: pd.DataFrame  # the chart's fields and `value`; `low` and `high` if there are intervals
    notes: list[str]  # for the caption: what has been averaged over, or skipped
    method: str  # for the caption: how many runs a mean is of, and what the intervals are


def means(table: pd.DataFrame, output: str, by: tables.Axes, is_share: bool = False) -> Means:
    """The mean of an output for each combination of `by`, which maps a chart's fields to columns.

    A table with a row for each cell keeps its own intervals. Runs get a 95% Student's t interval.
    """
    value = table[output].to_numpy(float, na_value=np.nan)
    rows = pd.DataFrame(by).assign(value=np.where(np.isfinite(value), value, np.nan))
    settings = tables.varied(table, output)
    runs, times = (
        tables.named(table, output, [name for name in names if name in table and name != output])
        for names in (tables.RUN_COLUMNS, tables.TIME_COLUMNS)
    )
    has_intervals = f"{output}_low" in table and f"{output}_high" in table
    key = tables.group_numbers([*by.values(), *(settings | runs | times).values()], len(rows))
    is_repeat = pd.Series(key).duplicated().to_numpy()
    if runs or has_intervals:
        _refuse_conflicts(rows.value, key, output, "seed" if runs else "")
        _notice_joined_tables(table, tables.group_numbers(by.values(), len(rows)), is_repeat)
    elif is_repeat.any():
        notify(
            "The table has no column 'seed', so rows with the same settings are averaged as runs "
            f"of one model. {_NAME_THE_MODELS}."
        )
        is_repeat = np.zeros(len(rows), bool)

    hidden = settings | dict(list(times.items())[:1])
    hidden = {name: v for name, v in hidden.items() if not tables.follows(v, by.values())}
    notes = [_averaged_over(hidden)] if hidden else []
    if has_intervals and not hidden and not rows[~is_repeat].duplicated(list(by)).any():
        ends = {end: table[f"{output}_{end}"].to_numpy(float) for end in ("low", "high")}
        counts = table.get(f"{output}_runs", table.get("runs", pd.Series(dtype=int)))
        cells = rows.assign(**ends)[~is_repeat]
        is_incomplete = "runs" in table and (counts < table["runs"]).any()
    else:
        is_incomplete = rows.value.isna().groupby(_cell_of(by)).nunique().max() > 1
        if runs:  # the cells of one seed use the same random numbers, so each seed is one sample
            run = runs["seed"] if "seed" in runs and runs["seed"].nunique() > 1 else None
            rows["run"] = _cell_of(runs) if run is None else run
            rows = rows[~is_repeat].groupby([*by, "run"], sort=False).value.mean().reset_index()
        cells, counts = _with_intervals(rows, list(by), is_share)
        if hidden and not runs:  # rows of different settings are no sample
            cells, counts = cells.drop(columns=["low", "high"]), counts[:0]

    if cells.value.isna().all():
        notes.append("This output is empty in every row of the table.")
    elif is_incomplete:
        notes.append("Empty values are left out of the means.")
    if "low" in cells and cells.low.isna().all():
        cells = cells.drop(columns=["low", "high"])
    return Means(cells, notes, _method(counts[counts > 0], "low" in cells))


def _cell_of(columns: tables.Axes) -> np.ndarray:
    return tables.group_numbers(columns.values(), len(next(iter(columns.values()))))


def _refuse_conflicts(values: pd.Series, key: np.ndarray, output: str, seed: str) -> None:
    """The same settings and seed always give the same run, so two results mean two models."""
    ends = values.groupby(key).agg(["min", "max"]).dropna()
    for low, high in ends[~np.isclose(ends["min"], ends["max"], atol=0)].head(1).to_numpy():
        raise InputError(
            f"The table has two rows with the same settings{seed and ' and seed'}, but {output} "
            f"is {low:.4g} in one and {high:.4g} in the other, so they cannot be averaged. "
            f"{_NAME_THE_MODELS}. If a column of numbers tells them apart, give it as an axis."
        )


def _notice_joined_tables(table: pd.DataFrame, cell: np.ndarray, is_repeat: np.ndarray) -> None:
    """`pd.concat` starts the index again for each part, and keeps only `attrs` that all share."""
    index = table.index
    if "experiment" in table.attrs or index.is_unique or index.dtype.kind != "i":
        return
    part = pd.Series(np.append(0, np.diff(index) <= 0).cumsum())[~is_repeat]
    if len(part) and not tables.follows(part, [pd.Series(cell[~is_repeat])]):
        notify(f"Runs of several joined tables are averaged together. {_NAME_THE_MODELS}.")


def _averaged_over(hidden: tables.Axes) -> str:
    notify(
        f"The chart does not show {', '.join(map(str, hidden))}, so it averages over the values in "
        "the table. To avoid that, select the rows of one value, or give the column as an axis."
    )
    parts = (f"{values.nunique()} values of {title_of(str(n))}" for n, values in hidden.items())
    return f"Averaged over {' and '.join(parts)}."


def _with_intervals(
    rows: pd.DataFrame, fields: list[str], is_share: bool
) -> tuple[pd.DataFrame, pd.Series]:
    """Each cell's mean and interval, and the number of values that they come from."""
    from scipy.special import stdtrit

    groups = rows.groupby(fields, sort=False).value
    mean, margin = groups.mean(), stdtrit(groups.count() - 1, 0.975) * groups.sem()
    ends = pd.DataFrame({"low": mean - margin, "high": mean + margin})
    ends = ends.clip(0, 1) if is_share else ends
    return pd.concat([mean, ends], axis=1).reset_index(), groups.count()


def _method(counts: pd.Series, has_intervals: bool) -> str:
    if counts.empty:
        return "With 95% confidence intervals." if has_intervals else ""
    if counts.max() == 1:
        return "Each point is one run."
    runs = " to ".join(f"{count:,}" for count in sorted({counts.min(), counts.max()}))
    return f"Means of {runs} runs{', with 95% confidence intervals' * has_intervals}."
