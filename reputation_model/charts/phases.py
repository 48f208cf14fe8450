"""An output against the parameters that vary: a curve for one, a heat map for two, then facets."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import altair as alt
import pandas as pd

from ..inputs.values import InputError
from . import tables
from .labels import title_of
from .line_chart import horizontal, line_layers, vertical
from .means import means
from .panels import first_panels, in_panels, panel_names
from .style import ALL_DECIMALS, Chart, Source, records, styled
from .tables import Axes, Output, is_number

if TYPE_CHECKING:
    from ..experiments.invasion.result import Invasion


def phase_diagram(
    table: "pd.DataFrame | Invasion", output: str = "cooperation", axes: Sequence[str] | None = None
) -> Chart:
    """Draw an output against the parameters that vary.

    One parameter gives a curve, two give a heat map, and more give panels. Points that form no
    grid are drawn as dots. The runs of a cell are averaged, and empty values are skipped.

    Args:
        table: The runs or the summary of a `sweep`, or the result or a table of `invasion`.
        output: Any column of numbers.
        axes: The columns to draw against. By default, all parameters and own keywords that vary.
            If you leave one of those out, the chart averages over it and says so.

    Returns:
        An Altair chart, for a notebook or for `charts.save`.
    """
    table = tables.checked(table, output)
    measure, varying = tables.output_of(table, output), tables.axes_of(table, output, axes)
    if not varying:
        raise InputError("The table has no parameter to draw against: name its columns in axes.")
    varying, points = tables.with_points_as_one(table, varying) if axes is None else (varying, [])
    x, *others = tables.ranked(varying)
    if not others:
        cells, notes, _ = means(table, output, {"x": varying[x]}, measure.is_share)
        return styled(line_layers(cells, varying[x], measure), caption=notes)

    y, *others = others
    if y == "intolerance" or x == "benefit":  # as in the paper
        x, y = y, x
    by, titles = {"x": varying[x], "y": varying[y]}, (title_of(x), title_of(y))
    is_scattered = tables.is_scattered(varying)
    if is_scattered and (others or not all(map(is_number, by.values()))):
        return _against_each(table, output, varying, measure)
    rest = {name: values for name, values in varying.items() if name in others}
    if rest:
        by["panel"] = panel_names(rest)
    cells, notes, _ = means(table, output, by)
    cells, notes = first_panels(cells[[*by, "value"]]), [*notes, *points]
    if not rest:
        draw = _dots if is_scattered else _squares
        return styled(draw(cells, titles, measure).properties(width=400, height=360), caption=notes)
    chart = _squares(cells, titles, measure).properties(width=230, height=210)
    return styled(in_panels(chart, cells, rest), caption=notes)


def heat_map(
    cells: pd.DataFrame, x: str, y: str, value: str, data: Source | None = None
) -> alt.Chart:
    """A heat map of the share in the column `value` against the columns `x` and `y`.

    With `data`, such as a named source that is filled later, `cells` only shapes the axes.
    """
    share = Output(title_of(value), "", is_share=True)
    data = data or {"values": records(cells)}
    return _squares(cells, (title_of(x), title_of(y)), share, (x, y, value), data)


def heat_map_grid(cells: pd.DataFrame, rows: dict[str, str], value: str, side: int = 190) -> Chart:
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
    data: Source | None = None,
) -> alt.Chart:
    def along(channel: type[alt.X | alt.Y], field: str, title: str, order: str, **axis: Any) -> Any:
        if is_number(cells[field]):
            axis |= {"labelOverlap": True, "labelExpr": "format(datum.value, '.6~g')"}
            return channel(f"{field}:O", sort=order).axis(title=title, **axis)
        texts = cells[field].unique().tolist()
        return channel(f"{field}:O").scale(domain=texts).axis(title=title, **axis)

    x, y, value = fields
    angle = 0 if is_number(cells[x]) else -40
    overlapping = alt.RelativeBandSize(1.02)  # or seams show between the cells
    return (
        alt.Chart(data or {"values": records(cells, ALL_DECIMALS)})
        .mark_rect(width=overlapping, height=overlapping)
        .encode(
            along(alt.X, x, titles[0], "ascending", labelAngle=angle, labelSeparation=7),
            along(alt.Y, y, titles[1], "descending"),
            _shade(value, measure),
        )
    )


def _dots(cells: pd.DataFrame, titles: tuple[str, str], measure: Output) -> alt.Chart:
    return (
        alt.Chart({"values": records(cells, ALL_DECIMALS)})
        .mark_circle(size=min(220, max(16, 40_000 // len(cells))), opacity=1)
        .encode(
            alt.X("x:Q", title=titles[0]).scale(zero=False),
            alt.Y("y:Q", title=titles[1]).scale(zero=False),
            _shade("value", measure),
        )
    )


def _against_each(table: pd.DataFrame, output: str, axes: Axes, measure: Output) -> Chart:
    """A scatter plot of all points for each axis: the usual first look at sensitivity."""
    by = {f"x{number}": values for number, values in enumerate(axes.values())}
    cells, notes, _ = means(table, output, by)
    dots = alt.Chart(width=230, height=210).mark_circle(
        size=min(50, max(10, 8_000 // len(cells))), opacity=0.65, color=measure.colour
    )
    panels = [dots.encode(horizontal(by[field], field), vertical("value", measure)) for field in by]
    data = {"values": records(cells[[*by, "value"]], ALL_DECIMALS)}
    chart = alt.concat(*panels, columns=2 if len(panels) == 4 else 3, data=data)
    return styled(chart, caption=notes)


def _shade(field: str, measure: Output) -> alt.Color:
    return alt.Color(f"{field}:Q", title=measure.title).scale(scheme="viridis", **measure.scale)
