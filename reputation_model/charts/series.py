"""Outputs over the generations: of one run, or the means of a sweep's runs."""

import json
from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from ..inputs import limits
from ..inputs.values import InputError, notify
from . import tables
from .labels import PER_STRATEGY, per_strategy, title_of, titles_of
from .means import means
from .palette import ACCENT, CURVE_COLOURS, CURVE_DASHES, INK, SPARE_COLOURS
from .panels import first_panels, in_panels, panel_names
from .style import ALL_DECIMALS, Chart, Source, colour_of, dash_of, legend_of, records, styled

_MOST_POINTS = 40_000


def curves(table: pd.DataFrame) -> Chart:
    """Draw one run over its generations.

    The first panel has cooperation and the strategies' shares. Every other output has a panel with
    its own scale, in which payoffs, reputations and clusters have a curve for each strategy.

    Args:
        table: The table of one run, from `simulate`, `Run.table` or `theory.trajectory`.

    Returns:
        An Altair chart, for a notebook or for `charts.save`.
    """
    table = _with_generations(table)
    if table.generation.duplicated().any():
        raise InputError(
            "charts.curves draws one run, but the table has several rows for a generation. "
            "Select the rows of one run, or use charts.mean_curves."
        )
    shares = tables.shares_in(table)
    most = min(2500, max(300, _MOST_POINTS // len(table.columns)))
    table = table.iloc[thinned(len(table), most)]
    panels = []
    if shares:
        lines = curve_lines({"values": records(table[["generation", *shares]])}, shares)
        panels.append(lines.properties(width=560, height=320))
    others = table.columns.drop(["generation", *shares])
    of_strategies = {name: found for name in others if (found := per_strategy(name, table.columns))}
    for prefix in dict.fromkeys(prefix for prefix, _ in of_strategies.values()):
        columns = {name: of for name, (start, of) in of_strategies.items() if start == prefix}
        rows = table[["generation", *columns]].rename(columns=columns)
        names = list(dict.fromkeys([*shares, *columns.values()]))  # for the same colours as above
        rows = rows.reindex(columns=["generation", *names])
        lines = curve_lines({"values": records(rows, ALL_DECIMALS)}, names, legend=names != shares)
        up = alt.Y("share:Q", title=PER_STRATEGY[prefix]).axis(tickCount=4)
        up = up.scale(**tables.output_of(table, next(iter(columns))).scale)
        panels.append(lines.encode(up).properties(width=560, height=160))
    for name in others.drop(list(of_strategies)):
        if not tables.holds_numbers(table[name]):
            notify(f"The column {name} is not drawn: it does not hold numbers.")
            continue
        rows = table[["generation"]].assign(value=table[name].to_numpy(float, na_value=np.nan))
        line = alt.Chart({"values": records(rows, ALL_DECIMALS)}, width=560, height=130)
        up = alt.Y("value:Q", title=title_of(str(name))).scale(zero=False).axis(tickCount=4)
        panels.append(line.mark_line(strokeWidth=2.5, color=INK).encode(_generations(), up))
    if not panels:
        raise InputError("The table has no column of numbers to draw.")
    if len(panels) == 1:
        return styled(panels[0])
    chart = alt.vconcat(*panels)
    return styled(chart.resolve_scale(x="shared", color="independent", strokeDash="independent"))


def curve_lines(data: Source, names: Sequence[str], legend: bool = True) -> alt.Chart:
    """A curve for each name, from rows with `generation` and a share under each name."""
    titles = titles_of(names)
    key = legend_of(
        4 if max(map(len, titles)) < 22 else 3,
        title=None,
        orient="top" if len(names) <= 12 else "bottom",
        symbolType="stroke",
        symbolSize=700,
        symbolStrokeWidth=3,
    )
    values = ", ".join(f"datum[{_quoted(name)}]" for name in names)  # a field would be a path
    line: dict[str, Any] = {"shorthand": "line:N", "legend": key if legend else None}
    return (
        alt.Chart(data)
        .transform_calculate(share=f"[{values}]", line=f"[{', '.join(map(_quoted, titles))}]")
        .transform_flatten(["share", "line"])
        .mark_line(strokeWidth=3 if len(names) <= 12 else 2, strokeJoin="round")
        .encode(
            _generations(),
            alt.Y("share:Q", title=None).scale(domain=[0, 1]).axis(format="%", tickCount=5),
            alt.Color(**line).scale(domain=titles, range=colour_of(names)),
            alt.StrokeDash(**line).scale(domain=titles, range=dash_of(names)),
        )
    )


def mean_curves(
    series: pd.DataFrame, output: str = "cooperation", axes: Sequence[str] | None = None
) -> Chart:
    """Draw each cell's mean over the generations, with a 95% confidence band.

    One axis gives the curves and the rest give panels. Empty values are skipped.

    Args:
        series: A sweep's time courses, from `sweep(series_every=…, table="series")`. A table with
            one row for each cell and generation may bring its band, as OUTPUT_low and OUTPUT_high.
        output: Any column of numbers.
        axes: The columns that tell cells apart. By default, all parameters and own keywords that
            vary. If you leave one of those out, the chart averages over it and says so.

    Returns:
        An Altair chart, for a notebook or for `charts.save`.
    """
    series = _with_generations(series)
    measure, varying = tables.output_of(series, output), tables.axes_of(series, output, axes)
    varying = {name: values for name, values in varying.items() if values.nunique() > 1}
    varying, points = tables.with_points_as_one(series, varying) if axes is None else (varying, [])
    by = tables.named(series, output, "generation")
    colour: alt.Color | dict[str, str] = {"value": measure.colour}
    dashes: list[alt.StrokeDash] = []
    rest: tables.Axes = {}
    if varying:
        first = tables.ranked(varying)[0]
        by["shade"], colour, dashes = _curve_channels(varying[first])
        by["cell"] = pd.Series(tables.group_numbers(varying.values(), len(series)))
        if not tables.is_scattered(varying):
            rest = {name: values for name, values in varying.items() if name != first}
    if rest:
        by["panel"] = panel_names(rest)
    cells, notes, _ = means(series, output, by, measure.is_share)
    cells, notes = _few_enough(first_panels(cells)), [*notes, *points]

    def up(field: str) -> alt.Y:
        return alt.Y(f"{field}:Q", title=measure.title).scale(**measure.scale, clamp=True)

    base = alt.Chart().encode(_generations(), detail="cell:N", color=colour)
    layers = [base.mark_line(strokeWidth=2, strokeJoin="round").encode(up("value"), *dashes)]
    if "low" in cells:
        layers.insert(0, base.mark_area(opacity=0.18).encode(up("low"), y2="high:Q"))
    chart = alt.LayerChart(layer=layers, data={"values": records(cells, ALL_DECIMALS)})
    if not rest:
        return styled(chart.properties(width=560, height=320), caption=notes)
    return styled(in_panels(chart.properties(width=280, height=190), cells, rest), caption=notes)


def _curve_channels(axis: pd.Series) -> tuple[pd.Series, alt.Color, list[alt.StrokeDash]]:
    """The field `shade`, with a colour and dashes for each of a few values, or else a ramp."""
    title = title_of(str(axis.name))
    if tables.is_number(axis) and axis.nunique() > len(CURVE_COLOURS):
        ramp = alt.Color("shade:Q", title=title).scale(scheme="viridis")
        return axis, ramp.legend(type="gradient"), []
    labels = tables.labels_of(axis)
    domain = list(labels.values())
    colours = CURVE_COLOURS if len(domain) <= len(CURVE_COLOURS) else SPARE_COLOURS
    legend = alt.Legend(
        title=title,
        symbolType="stroke",
        symbolStrokeWidth=2.5,
        symbolSize=900,
        symbolOpacity=1,
        symbolLimit=0,
    )
    return (
        axis.map(labels),
        alt.Color("shade:N", legend=legend).scale(domain=domain, range=colours),
        [alt.StrokeDash("shade:N", legend=legend).scale(domain=domain, range=CURVE_DASHES)],
    )


def _few_enough(cells: pd.DataFrame) -> pd.DataFrame:
    if "cell" not in cells:
        cells = cells.assign(cell=0)
    numbers, times = cells.cell.unique(), np.unique(cells.generation)
    if len(numbers) > limits.DRAWN_CURVES:
        notify(f"Only the first {limits.DRAWN_CURVES} of {len(numbers):,} curves are drawn.")
        numbers = numbers[: limits.DRAWN_CURVES]
    times = times[thinned(len(times), min(2500, _MOST_POINTS // len(numbers)))]
    return cells[cells.cell.isin(numbers) & cells.generation.isin(times)]


def _quoted(text: str) -> str:
    """Quote text for a Vega expression. Its parser takes even a quoted "if" for code."""
    return f"slice({json.dumps(' ' + text)}, 1)"


def _with_generations(table: pd.DataFrame) -> pd.DataFrame:
    if "generation" not in (table := tables.checked(table)):
        raise InputError("Curves need a table with the column 'generation'.")
    return table


def _generations() -> alt.X:
    across = alt.X("generation:Q", title="Generation").scale(nice=False)
    return across.axis(format="d", tickMinStep=1, tickCount=6)


def change_marks(data: Source, font_size: int) -> alt.LayerChart:
    """An upright line at each `generation`, with its `label` at the height `place`."""
    at = alt.Chart(data).encode(x="generation:Q")
    style: dict[str, Any] = {"fontSize": font_size, "fontWeight": "bold", "limit": 170}
    style["align"] = alt.expr("datum.isLate ? 'right' : 'left'")
    style["dx"] = alt.expr("datum.isLate ? -5 : 5")
    words = at.encode(y="place:Q", text="label:N")
    halo = words.mark_text(stroke="white", strokeWidth=7, strokeJoin="round", **style)
    return halo + at.mark_rule(color=ACCENT, strokeWidth=2) + words.mark_text(color=ACCENT, **style)


def thinned(count: int, most: int) -> np.ndarray:
    """Choose at most `most` of `count` rows: the first 30, and then evenly up to the last."""
    if count <= most:
        return np.arange(count)
    return np.append(np.arange(30), np.linspace(30, count - 1, most - 30).astype(int))
