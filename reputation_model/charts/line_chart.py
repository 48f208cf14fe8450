"""An output against one parameter, with a curve for each value of another."""

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import altair as alt
import numpy as np
import pandas as pd

from ..inputs import limits
from ..inputs.values import Flag, InputError, notify, read, shown
from . import tables
from .labels import also_varies, title_of
from .means import means
from .palette import CURVE_COLOURS, INK, SHAPES
from .panels import first_panels, in_panels, panel_names
from .style import ALL_DECIMALS, Chart, colour_of, records, styled
from .tables import Axes, Output, is_number
from .theory_curves import theory_curves

if TYPE_CHECKING:
    from ..experiments.invasion.result import Invasion

_MOST_MARKERS = 25  # on one curve. With more points, a band takes the place of the error bars.


def lines(
    table: "pd.DataFrame | Invasion",
    output: str = "cooperation",
    x: str | None = None,
    by: str | None = None,
    *,
    panels: str | Sequence[str] = (),
    log: bool = False,
    theory: bool | str | None = None,
) -> Chart:
    """Draw an output against one parameter, with a curve for each value of another.

    The runs of a cell are averaged, with a 95% confidence interval, and empty values are skipped.
    Every further parameter that varies gets panels, so different settings are never averaged.

    Args:
        table: The runs or the summary of a `sweep`, or the result or a table of `invasion`.
        output: Any column of numbers, such as "cooperation", "payoff_disc" or "abundance".
        x: The column on the horizontal axis. By default, the parameter with the most values.
        by: The column whose values get a curve each. By default, the next parameter that varies.
        panels: Columns whose values get a panel each, such as one that you have added.
        log: Whether the horizontal axis is logarithmic. A value of 0 keeps a place on it.
        theory: "finite-memory" (or True) or "paper" adds that theory's prediction as dashed
            curves, or says why there is none. False adds nothing. By default the finite-memory
            theory is added where it covers a table that `sweep` made with the package's own model.

    Returns:
        An Altair chart, for a notebook or for `charts.save`.
    """
    table, log = tables.checked(table, output), read("log", log, Flag())
    measure = tables.output_of(table, output)
    across, curves, rest, notes = _arrange(table, output, x, by, panels)
    if log and not is_number(across):
        raise InputError(f"log cannot be true with x={shown(across.name)}, which is not numbers.")
    fields = {"x": across}
    if curves is not None:
        fields["curve"] = curves.map(tables.labels_of(curves))
    if rest:
        fields["panel"] = panel_names(rest)
    cells, averaged, method = means(table, output, fields, measure.is_share)
    cells = _first_curves(first_panels(cells))
    predicted, about = theory_curves(table, output, fields, cells, theory, log)

    chart = line_layers(cells, across, measure, curves, predicted, log)
    caption = [each for each in (method, *averaged, *notes, about) if each]
    if not rest:
        return styled(chart, caption=caption)
    return styled(in_panels(chart.properties(width=260, height=200), cells, rest), caption=caption)


def suits_lines(varying: Axes) -> bool:
    """Whether curves show a sweep better than a heat map: a few curves along an axis of numbers."""
    x, *others = (varying[name] for name in tables.ranked(varying))
    if "point" in varying:
        return all(axis.nunique() <= len(SHAPES) for axis in others[:1])
    if not is_number(x) or x.nunique() < 3 or tables.is_scattered(varying):
        return False
    return all(axis.nunique() <= (5 if is_number(axis) else len(SHAPES)) for axis in others[:1])


def suits_log(values: pd.Series) -> bool:
    """Whether values such as 0, 0.01, 0.1, 1 are spaced more evenly on a logarithmic axis."""
    if not is_number(values) or values.min() < 0:
        return False
    sizes = np.unique(values[values > 0])
    if len(sizes) < 3 or sizes[-1] < 20 * sizes[0]:
        return False
    gaps, log_gaps = np.diff(sizes), np.diff(np.log(sizes))
    return bool(log_gaps.max() / log_gaps.sum() < gaps.max() / gaps.sum())


def _arrange(
    table: pd.DataFrame, output: str, x: str | None, by: str | None, panels: str | Sequence[str]
) -> tuple[pd.Series, pd.Series | None, Axes, list[str]]:
    """Return the columns for the horizontal axis, the curves and the panels, and any notes."""
    rest = tables.named(table, output, panels or (), "column for panels")
    taken = [name for name in (x, by, *rest) if name is not None]
    if any(taken.count(name) > 1 for name in taken):
        raise InputError("x, by and panels must name different columns.")
    varied = tables.varied(table, output)
    left, notes = tables.with_points_as_one(table, varied)
    if any(name in varied and name not in left for name in taken):  # a column of the points
        left, notes = varied, []
    left = {name: values for name, values in left.items() if name not in taken}
    if x is None and not left:
        raise InputError("No parameter is left for the horizontal axis: name a column as x.")
    across = _column(table, output, x, "x") if x is not None else left.pop(tables.ranked(left)[0])
    curves = None if by is None else _column(table, output, by, "by")

    for name in sorted(left, key=lambda name: (name != "strategy", -left[name].nunique())):
        values, others = left[name], [*rest.values(), *([] if curves is None else [curves])]
        # A column of its own would add nothing, or would leave each curve with a single point.
        if tables.follows(values, others) or (
            tables.follows(values, [across, *others]) and tables.follows(across, [values, *others])
        ):
            notes.append(also_varies([name]))
        elif curves is None:
            curves = values
        else:
            rest[name] = values
    return across, curves, {name: rest[name] for name in table if name in rest}, notes


def _column(table: pd.DataFrame, output: str, name: str, argument: str) -> pd.Series:
    return tables.named(table, output, [name], f"column for {argument}")[name]


def _first_curves(cells: pd.DataFrame) -> pd.DataFrame:
    if "curve" not in cells or (count := cells.curve.nunique()) <= limits.DRAWN_CURVES:
        return cells
    notify(f"Only the first {limits.DRAWN_CURVES} of {count:,} curves are drawn.")
    return cells[cells.curve.isin(cells.curve.unique()[: limits.DRAWN_CURVES])]


def line_layers(
    cells: pd.DataFrame,
    across: pd.Series,
    measure: Output,
    curves: pd.Series | None = None,
    predicted: pd.DataFrame | None = None,
    log: bool = False,
) -> alt.LayerChart:
    """Draw the `cells` that `means` returns, and the `predicted` ones dashed, with open markers."""
    is_line, places = is_number(across), sorted(cells.x.unique())
    step = math.ceil(len(places) / _MOST_MARKERS) if is_line else 1
    rows = pd.concat(
        [
            part.assign(predicted=part is predicted)
            for part in (cells, predicted)
            if part is not None
        ]
    )
    # Next to an empty value a line may show nothing, so there every point keeps its marker.
    rows["marked"] = rows.x.isin(places[:: step if cells.value.notna().all() else 1])
    stroke, fill, shape = _curve_channels(cells, curves, measure)
    base = alt.Chart().encode(horizontal(across, "x", log), vertical("value", measure))
    if not is_line and curves is not None:
        base = base.encode(xOffset=alt.XOffset("curve:N", sort=None))
    runs, theory = base, base.transform_filter("datum.predicted")
    if predicted is not None:
        runs = base.transform_filter("!datum.predicted")

    layers = []
    if "low" in cells:
        interval = runs.encode(vertical("low", measure), y2="high:Q")
        if is_line and (curves is None or step > 1):
            layers.append(interval.mark_area(opacity=0.2).encode(fill=fill))
        else:
            layers.append(interval.mark_rule(strokeWidth=1.2).encode(stroke=stroke))
            caps = runs.mark_point(shape="stroke", size=60, strokeWidth=1.2, opacity=1)
            for end in ("low", "high"):
                layers.append(caps.encode(vertical(end, measure), stroke=stroke))
    if predicted is not None:
        if is_line:
            layers.append(
                theory.mark_line(strokeWidth=1.3, strokeDash=[5, 3]).encode(stroke=stroke)
            )
        if curves is not None or not is_line:
            markers = theory.transform_filter("datum.marked")
            markers = markers.mark_point(size=130, strokeWidth=1, opacity=1)
            layers.append(markers.encode(stroke=stroke, shape=shape))
    if is_line:
        layers.append(runs.mark_line(strokeWidth=2, strokeJoin="round").encode(stroke=stroke))
    markers = runs.transform_filter("datum.marked")
    if curves is None:
        layers.append(markers.mark_circle(size=50, opacity=1).encode(fill=fill))
    else:
        markers = markers.mark_point(size=70, opacity=1, stroke=INK, strokeWidth=0.6)
        layers.append(markers.encode(fill=fill, shape=shape))
    data = {"values": records(rows, ALL_DECIMALS)}
    return alt.LayerChart(layer=layers, data=data, width=480, height=320)


def _curve_channels(
    cells: pd.DataFrame, curves: pd.Series | None, measure: Output
) -> tuple[Any, Any, Any]:
    """The stroke, the fill and the shape. The shape tells curves apart where colour is lost."""
    if curves is None:
        return alt.value(measure.colour), alt.value(measure.colour), alt.value(SHAPES[0])
    drawn = set(cells.curve)
    labels = [label for label in tables.labels_of(curves).values() if label in drawn]
    colours: dict[str, Any] = {"range": CURVE_COLOURS}
    if curves.name == "strategy":
        colours = {"range": colour_of(label.lower() for label in labels)}
    elif len(labels) > len(CURVE_COLOURS):
        colours = {"scheme": "viridis"}
    shapes = list(itertools.islice(itertools.cycle(SHAPES), len(labels)))
    legend = alt.Legend(
        title=title_of(str(curves.name)),
        columns=math.ceil(len(labels) / 20),
        symbolLimit=0,
        labelLimit=500,
        titleLimit=500,
        symbolSize=90,
        symbolOpacity=1,
        symbolStrokeWidth=0.6,
    )
    scale = alt.Scale(domain=labels, **colours)
    return (
        alt.Stroke("curve:O", scale=scale, legend=legend),
        alt.Fill("curve:O", scale=scale, legend=legend),
        alt.Shape("curve:N", scale=alt.Scale(domain=labels, range=shapes), legend=legend),
    )


def horizontal(axis: pd.Series, field: str, log: bool = False) -> alt.X:
    """The horizontal axis for a field with the values of `axis`."""
    title, values = title_of(str(axis.name)), axis.unique().tolist()
    if not is_number(axis):
        channel = alt.X(f"{field}:N", title=title).scale(domain=values)
        if len(values) * max(len(word) for each in values for word in each.split(" ")) <= 36:
            return channel.axis(labelAngle=0, labelExpr="split(datum.value, ' ')")
        return channel.axis(labelAngle=-40, labelLimit=300)
    channel = alt.X(f"{field}:Q", title=title)
    labels: dict[str, Any] = {"format": ",.6~g", "labelOverlap": "greedy", "labelSeparation": 6}
    labels |= {"labelFlush": False}
    scale: dict[str, Any] = {"zero": False, "nice": False, "padding": 12}
    sizes = [abs(value) for value in values if value]
    if not log or not sizes:
        if all(value % 1 == 0 for value in values):
            labels |= {"tickMinStep": 1}
        return channel.scale(**scale).axis(**labels)
    if min(values) > 0:
        scale |= {"type": "log"}
    else:  # logarithmic away from 0, and linear near it
        scale |= {"type": "symlog", "constant": min(sizes) / 4}
    if len(values) > 12 or any(float(f"{size:.2g}") != size for size in sizes):
        values = _round_ticks(min(sizes), max(sizes), values)
    return channel.scale(**scale).axis(values=sorted(values), **labels)


def _round_ticks(least: float, most: float, values: list[float]) -> list[float]:
    """Powers of ten for a logarithmic axis, and 2 and 5 times them if it is short."""
    powers = 10.0 ** np.arange(math.floor(math.log10(least)), math.ceil(math.log10(most)) + 1)
    ticks = np.outer(powers, [1] if most / least >= 1000 else [1, 2, 5]).ravel()
    ticks = ticks[ticks >= 0.999 * least]
    low, high = min(values), max(values)
    shown = [tick for tick in (*-ticks, 0, *ticks) if low - abs(low) / 999 <= tick <= high * 1.001]
    return [float(tick) for tick in shown] if len(shown) > 1 else [low, high]


def vertical(field: str, measure: Output) -> alt.Y:
    """The vertical axis for a field with the values of an output."""
    return alt.Y(f"{field}:Q", title=measure.title).scale(**measure.scale, padding=9, nice=False)
