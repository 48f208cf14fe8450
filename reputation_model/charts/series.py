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
from .palette import ACCENT, COLOURS, INK, SPARE_COLOURS
from .style import colour_of, dash_of, legend_of, records, styled, title_of, titles_of

_MOST_POINTS = 40_000


def curves(table: pd.DataFrame) -> Any:
    """From a table such as `simulate` returns. A subclass's own reporters get a panel each."""
    _need_generations(table)
    shares = tables.shares_in(table)
    most = min(2500, max(300, _MOST_POINTS // len(table.columns)))
    table = table.iloc[thinned(len(table), most)]
    panels = []
    if shares:
        lines = curve_lines({"values": records(table[["generation", *shares]])}, shares)
        panels.append(lines.properties(width=560, height=320))
    for name in table.columns.drop(["generation", *shares]):
        if table[name].dtype.kind not in "iufb":
            notify(f"The column {name} is not drawn: it does not hold numbers.")
            continue
        rows = table[["generation"]].assign(value=table[name].astype(float))
        line = alt.Chart({"values": records(rows, 15)}, width=560, height=130)
        up = alt.Y("value:Q", title=title_of(str(name))).scale(zero=False).axis(tickCount=4)
        panels.append(line.mark_line(strokeWidth=2.5, color=INK).encode(_generations(), up))
    if not panels:
        raise InputError("The table has no column of numbers to draw.")
    return styled(alt.vconcat(*panels).resolve_scale(x="shared") if panels[1:] else panels[0])


def curve_lines(data: Any, names: Sequence[str], legend: bool = True) -> Any:
    """From rows with `generation` and a share for each name."""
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
) -> Any:
    """From a sweep's time courses: each cell's mean over its runs, with a 95% band.

    One axis gives the colours and the rest give panels. A table with one row for each cell and
    generation may bring its own band, as `OUTPUT_low` and `OUTPUT_high`.
    """
    _need_generations(series)
    measure, varying = tables.output_of(series, output), tables.axes_of(series, output, axes)
    varying = {name: values for name, values in varying.items() if values.nunique() > 1}
    by, colour = {"generation": series.generation}, {"color": alt.value(measure.colour)}
    rest: dict[str, pd.Series] = {}
    if varying:
        first = tables.ranked(varying)[0]
        by["shade"], colour["color"] = _shades(varying[first], title_of(first))
        by["cell"] = pd.DataFrame(varying).groupby(list(varying), sort=False).ngroup()
        if not tables.is_scattered(varying):
            rest = {name: values for name, values in varying.items() if name != first}
    if rest:
        by["panel"] = tables.panel_names(rest)
    cells = tables.means(series, output, by)
    cells = _few_enough(tables.first_panels(cells) if rest else cells)

    def up(field: str) -> alt.Y:
        return alt.Y(f"{field}:Q", title=measure.title).scale(**measure.scale, clamp=True)

    base = alt.Chart().encode(_generations(), detail="cell:N", **colour)
    layers = [base.mark_line(strokeWidth=2, strokeJoin="round").encode(up("value"))]
    if "low" in cells:
        layers.insert(0, base.mark_area(opacity=0.18).encode(up("low"), y2="high:Q"))
    chart = alt.layer(*layers, data={"values": records(cells, 15)})
    if not rest:
        return styled(chart.properties(width=560, height=320))
    chart = chart.properties(width=280, height=190)
    return styled(tables.in_panels(chart, cells, [*rest.values()][-1]))


def _shades(values: pd.Series, title: str) -> tuple[pd.Series, Any]:
    """A colour for each of a few values, or a ramp for many numbers."""
    if tables.is_number(values) and values.nunique() > 8:
        ramp = alt.Color("shade:Q", title=title).scale(scheme="viridis")
        return values, ramp.legend(type="gradient")
    texts = {value: tables.value_text(value) for value in values.unique().tolist()}
    order = sorted(texts) if tables.is_number(values) else list(texts)
    colour = alt.Color("shade:N", title=title).legend(
        symbolType="stroke", symbolStrokeWidth=3, symbolOpacity=1, symbolLimit=0
    )
    scale = alt.Scale(
        domain=[texts[each] for each in order], range=[COLOURS["disc"], *SPARE_COLOURS]
    )
    return values.map(texts), colour.scale(scale)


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
    """Text in Vega's expressions, whose parser takes a plain "if" or "constructor" for code."""
    return f"slice({json.dumps(' ' + text)}, 1)"


def _need_generations(table: pd.DataFrame) -> None:
    if "generation" not in table:
        raise InputError("Curves need a table with the column 'generation'.")


def _generations() -> alt.X:
    across = alt.X("generation:Q", title="Generation").scale(nice=False)
    return across.axis(format="d", tickMinStep=1, tickCount=6)


def change_marks(data: Any, font_size: int) -> Any:
    """An upright line at each `generation`, with its `label` at the height `place`."""
    at = alt.Chart(data).encode(x="generation:Q")
    style: dict[str, Any] = {"fontSize": font_size, "fontWeight": "bold", "limit": 170}
    style["align"] = alt.expr("datum.isLate ? 'right' : 'left'")
    style["dx"] = alt.expr("datum.isLate ? -5 : 5")
    words = at.encode(y="place:Q", text="label:N")
    halo = words.mark_text(stroke="white", strokeWidth=7, strokeJoin="round", **style)
    return halo + at.mark_rule(color=ACCENT, strokeWidth=2) + words.mark_text(color=ACCENT, **style)


def thinned(count: int, most: int) -> np.ndarray:
    """At most so many row numbers: the eventful first ones, the last, and evenly between."""
    if count <= most:
        return np.arange(count)
    return np.append(np.arange(30), np.linspace(30, count - 1, most - 30).astype(int))
