"""An output against the parameters that vary: a curve for one, a heat map for two, then facets."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import pandas as pd

from ..inputs.values import InputError
from . import tables
from .style import records, styled, title_of
from .tables import Output, is_number

_EXACT = 15  # decimals: an axis or a reporter may be tiny


def phase_diagram(
    table: pd.DataFrame, output: str = "cooperation", axes: Sequence[str] | None = None
) -> Any:
    """From a sweep's runs or its summary. Runs of the same cell are averaged.

    `output` is any column of numbers. `axes` are by default the parameters and own keywords that
    vary. Points that form no grid are drawn as dots.
    """
    measure, varying = tables.output_of(table, output), tables.axes_of(table, output, axes)
    if not varying:
        raise InputError("The table has no parameter to draw against: name its columns in axes.")
    x, *others = tables.ranked(varying)
    if not others:
        cells = tables.means(table, output, {"x": varying[x]})
        if f"{output}_low" not in table:  # a table of runs may hold many generations of each
            cells = cells[["x", "value"]]
        return styled(_curve(cells, title_of(x), measure).properties(width=520, height=320))

    y, *others = others
    if y == "intolerance" or x == "benefit":  # as in the paper
        x, y = y, x
    by, titles = {"x": varying[x], "y": varying[y]}, (title_of(x), title_of(y))
    is_scattered = tables.is_scattered(varying)
    if is_scattered and (others or not all(map(is_number, by.values()))):
        return styled(_against_each(table, output, varying, measure))
    rest = {name: values for name, values in varying.items() if name in others}
    if rest:
        by["panel"] = tables.panel_names(rest)
    cells = tables.means(table, output, by)[[*by, "value"]]
    if not rest:
        draw = _dots if is_scattered else _squares
        return styled(draw(cells, titles, measure).properties(width=400, height=360))
    cells = tables.first_panels(cells)
    chart = _squares(cells, titles, measure).properties(width=230, height=210)
    return styled(tables.in_panels(chart, cells, [*rest.values()][-1]))


def heat_map(cells: pd.DataFrame, x: str, y: str, value: str, data: Any = None) -> Any:
    """Of a share against two parameters.

    With `data`, such as a named source that is filled later, `cells` only shapes the axes.
    """
    share = Output(title_of(value), "", is_share=True)
    data = data or {"values": records(cells)}
    return _squares(cells, (title_of(x), title_of(y)), share, (x, y, value), data)


def heat_map_grid(cells: pd.DataFrame, rows: dict[str, str], value: str, side: int = 190) -> Any:
    """The paper's layout: b against H0, a column for each rule, and a row for each of `rows`.

    `rows` maps a column of `cells` to its title, and `value` names what the colour shows.
    """
    long = cells.melt(["rule", "benefit", "intolerance"], list(rows), "row", value)
    long = long.assign(row=long.row.map(rows), rule=long.rule.map(title_of))
    chart = heat_map(long, "intolerance", "benefit", value).properties(width=side, height=side)
    column = alt.Column("rule:N", sort=long.rule.unique().tolist(), title=None)
    row = alt.Row("row:N", sort=list(rows.values()), title=None)
    return styled(chart.facet(column=column, row=row, spacing=14))


def _squares(
    cells: pd.DataFrame,
    titles: tuple[str, str],
    measure: Output,
    fields: tuple[str, str, str] = ("x", "y", "value"),
    data: Any = None,
) -> Any:
    def along(channel: Any, field: str, title: str, order: str, **axis: Any) -> Any:
        if is_number(cells[field]):
            axis |= {"labelOverlap": True, "labelExpr": "format(datum.value, '.6~g')"}
            return channel(f"{field}:O", sort=order).axis(title=title, **axis)
        texts = cells[field].unique().tolist()
        return channel(f"{field}:O").scale(domain=texts).axis(title=title, **axis)

    x, y, value = fields
    angle = 0 if is_number(cells[x]) else -40
    overlapping = alt.RelativeBandSize(1.02)  # or seams show between the cells
    return (
        alt.Chart(data or {"values": records(cells, _EXACT)})
        .mark_rect(width=overlapping, height=overlapping)
        .encode(
            along(alt.X, x, titles[0], "ascending", labelAngle=angle, labelSeparation=7),
            along(alt.Y, y, titles[1], "descending"),
            _shade(value, measure),
        )
    )


def _dots(cells: pd.DataFrame, titles: tuple[str, str], measure: Output) -> Any:
    return (
        alt.Chart({"values": records(cells, _EXACT)})
        .mark_circle(size=min(220, max(16, 40_000 // len(cells))), opacity=1)
        .encode(
            alt.X("x:Q", title=titles[0]).scale(zero=False),
            alt.Y("y:Q", title=titles[1]).scale(zero=False),
            _shade("value", measure),
        )
    )


def _against_each(
    table: pd.DataFrame, output: str, axes: dict[str, pd.Series], measure: Output
) -> Any:
    """Every point once for each axis: the usual first look at a sensitivity analysis."""
    by = {f"x{number}": values for number, values in enumerate(axes.values())}
    cells = tables.means(table, output, by)[[*by, "value"]]
    dots = alt.Chart(width=230, height=210).mark_circle(
        size=min(50, max(10, 8_000 // len(cells))), opacity=0.65, color=measure.colour
    )
    panels = [
        dots.encode(_across(cells, field, title_of(name)), _up("value", measure))
        for field, name in zip(by, axes, strict=True)
    ]
    data = {"values": records(cells, _EXACT)}
    return alt.concat(*panels, columns=2 if len(panels) == 4 else 3, data=data)


def _curve(cells: pd.DataFrame, title: str, measure: Output) -> Any:
    base = alt.Chart({"values": records(cells, _EXACT)})
    base = base.encode(_across(cells, "x", title), color=alt.value(measure.colour))
    layers, is_line = [], is_number(cells.x)
    if "low" in cells:
        band = base.mark_area(opacity=0.2) if is_line else base.mark_rule(strokeWidth=2)
        layers.append(band.encode(_up("low", measure), y2="high:Q"))
    if is_line:
        layers.append(base.mark_line(strokeWidth=2.5).encode(_up("value", measure)))
    return alt.layer(*layers, base.mark_circle(size=50, opacity=1).encode(_up("value", measure)))


def _across(cells: pd.DataFrame, field: str, title: str) -> alt.X:
    if is_number(cells[field]):
        return alt.X(f"{field}:Q", title=title).scale(zero=False)
    return alt.X(f"{field}:N", title=title, sort=None).axis(labelAngle=-40)


def _up(field: str, measure: Output) -> alt.Y:
    return alt.Y(f"{field}:Q", title=measure.title).scale(**measure.scale)


def _shade(field: str, measure: Output) -> alt.Color:
    return alt.Color(f"{field}:Q", title=measure.title).scale(scheme="viridis", **measure.scale)
