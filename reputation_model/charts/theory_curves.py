"""The theory's prediction for the curves of a line chart."""

import numpy as np
import pandas as pd

from ..inputs.values import InputError, Number, notify, read, shown
from ..norms import STRATEGIES
from ..parameters import ABOUT
from . import tables

_OUTPUTS = ("cooperation", *STRATEGIES)
_MOST_POINTS = 1_000  # each takes a few milliseconds
_BETWEEN = 40  # points that are added to a curve, so that it shows where the theory jumps
_SWEEP_DEFAULTS = {"generations": 2000, "average_last": 200}


def theory_curves(
    table: pd.DataFrame,
    output: str,
    fields: tables.Axes,
    cells: pd.DataFrame,
    theory: bool | str | None,
    log: bool,
) -> tuple[pd.DataFrame | None, str]:
    """Return rows like `cells` with the theory's values, and a sentence for the caption.

    Where there is no theory, that is an error only if the user has asked for one.
    """
    is_asked = theory is not None
    if theory is False or (not is_asked and "experiment" not in table.attrs):
        return None, ""
    if reason := _why_not(table, output, fields, len(cells)):
        if is_asked:
            raise InputError(f"theory cannot be {shown(theory)}: {reason}.")
        return None, ""
    from ..theory.point import APPROXIMATIONS, TITLES  # not at the top: Numba is slow to import
    from ..theory.predictions import end_state_of_row

    name = "finite-memory" if theory in (None, True) else read("theory", theory, APPROXIMATIONS)
    experiment = table.attrs.get("experiment", _SWEEP_DEFAULTS)
    generations, average_last = experiment["generations"], experiment["average_last"]
    rows, reasons = [], []
    for cell, parameters in _points(table, fields, cells, log):
        try:
            end = end_state_of_row(parameters, generations, average_last, name)
            rows.append(cell | {"value": end[_OUTPUTS.index(output)]})
        except InputError as error:
            rows.append(cell | {"value": np.nan})
            reasons.append(str(error))
    if len(reasons) == len(rows):
        if is_asked:
            raise InputError(reasons[0])
        return None, ""
    if reasons and is_asked:
        notify(f"Some of the theory's curves are left out. {reasons[0]}")
    marks = "Dashed" if tables.is_number(fields["x"]) else "Open markers"
    return pd.DataFrame(rows), (
        f"{marks}: {TITLES[name].lower()} of a large, well-mixed population after "
        f"{generations:,} generations{', where it applies' * bool(reasons)}."
    )


def _why_not(table: pd.DataFrame, output: str, fields: tables.Axes, points: int) -> str:
    if output not in _OUTPUTS:
        return f"the theory predicts only {', '.join(_OUTPUTS)}"
    if table.attrs.get("experiment", {}).get("model"):
        return "these runs are of a subclass or an edit, and the theory is of the paper's model"
    if {"abundance", *tables.TIME_COLUMNS} & set(table):
        return "the theory's curves are for the runs or the summary of a sweep"
    for name in [fields["x"].name, *tables.varied(table, output)]:
        if name not in ABOUT:
            return f"the theory knows nothing of {shown(name)}"
    if points > _MOST_POINTS:
        return f"the chart has {points:,} points, and the theory is drawn for {_MOST_POINTS:,}"
    return ""


def _points(
    table: pd.DataFrame, fields: tables.Axes, cells: pd.DataFrame, log: bool
) -> list[tuple[dict[str, object], dict[str, object]]]:
    """The chart's fields and the model's parameters, for each point of the theory's curves."""
    x, others = str(fields["x"].name), [field for field in fields if field != "x"]
    names = [name for name in ABOUT if name in table and name != "seed"]
    drawn = pd.DataFrame(fields).drop_duplicates().reset_index().merge(cells[list(fields)])
    curves = [curve for _, curve in drawn.groupby(others, sort=False)] if others else [drawn]
    is_smooth = isinstance(ABOUT[x].reader, Number) and len(curves) * _BETWEEN <= _MOST_POINTS
    points: list[tuple[dict[str, object], dict[str, object]]] = []
    for curve in curves:
        settings = table[names].iloc[curve["index"]].to_dict("records")
        places = curve[list(fields)].to_dict("records")
        points += zip(places, settings, strict=True)
        only_x_varies = len({str(each | {x: 0}) for each in settings}) == 1
        if is_smooth and only_x_varies and tables.is_number(curve.x):
            low, high = curve.x[curve.x > 0].min() if log else curve.x.min(), curve.x.max()
            between = (np.geomspace if log else np.linspace)(low, high, _BETWEEN)[1:-1]
            between = between[~np.isclose(between[:, None], curve.x.to_numpy(), atol=0).any(axis=1)]
            points += [
                (places[0] | {"x": value}, settings[0] | {x: value})
                for value in between[np.isfinite(between)].tolist()
            ]
    return points
