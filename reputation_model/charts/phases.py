"""An output against the parameters that vary: a curve for one, a heat map for two, then facets."""

from typing import Any

import altair as alt
import pandas as pd

from ..inputs import limits
from ..inputs.values import Choice, notify, read
from ..norms import RULES
from ..parameters import ABOUT, as_text
from ..world.state import OUTPUTS
from .style import COLOURS, records, styled, title_of


def phase_diagram(table: pd.DataFrame, output: str = "cooperation") -> Any:
    """From a sweep's runs or its summary. Runs of the same cell are averaged."""
    output = read("output", output, Choice(OUTPUTS))
    known = [name for name in ABOUT if name in table and name != "seed"]
    axes = [name for name in known if table[name].nunique() > 1] or known[:1]
    band = [f"{output}_low", f"{output}_high"]
    if band[0] in table:
        cells = table[[*axes, output, *band]]
    else:
        cells = table.groupby(axes, sort=False)[output].mean().reset_index()

    # Numbers make the best axes, and those with the most values.
    ranked = sorted(axes, key=lambda name: (not _is_number(cells[name]), -cells[name].nunique()))
    if len(ranked) == 1:
        return styled(_curve(cells, ranked[0], output).properties(width=520, height=320))
    x, y, *others = ranked
    if y == "intolerance" or x == "benefit":  # as in the paper
        x, y = y, x
    if not others:
        return styled(heat_map(cells, x, y, output).properties(width=400, height=360))

    others.sort(key=axes.index)
    cells = cells.assign(panel=[_panel(row) for row in cells[others].to_dict("records")])
    panels = cells.panel.unique().tolist()
    if len(panels) > limits.DRAWN_PANELS:
        notify(f"Only the first {limits.DRAWN_PANELS} of {len(panels)} panels are drawn.")
        cells = cells[cells.panel.isin(panels[: limits.DRAWN_PANELS])]
    chart = heat_map(cells, x, y, output).properties(width=230, height=210)
    facet = alt.Facet("panel:N", sort=panels[: limits.DRAWN_PANELS], title=None)
    facet = facet.header(labelExpr="split(datum.value, '\\n')")
    across = cells[others[-1]].nunique()
    return styled(chart.facet(facet, columns=across if across <= 6 else 4))


def heat_map(cells: pd.DataFrame, x: str, y: str, value: str, data: Any = None) -> Any:
    """With `data`, such as a named source that is filled later, `cells` only shapes the axes."""

    def order(name: str, descending: bool) -> Any:
        if _is_number(cells[name]):
            return "descending" if descending else "ascending"
        return cells[name].unique().tolist()

    def axis(name: str, **options: Any) -> alt.Axis:
        return alt.Axis(title=title_of(name), labelOverlap=_is_number(cells[name]), **options)

    overlapping = alt.RelativeBandSize(1.02)  # or seams show between the cells
    return (
        alt.Chart(data or {"values": records(cells)})
        .mark_rect(width=overlapping, height=overlapping)
        .encode(
            alt.X(f"{x}:O", sort=order(x, False)).axis(
                axis(x, labelAngle=0 if _is_number(cells[x]) else -40, labelSeparation=7)
            ),
            alt.Y(f"{y}:O", sort=order(y, True)).axis(axis(y)),
            alt.Color(f"{value}:Q", title=title_of(value)).scale(scheme="viridis", domain=[0, 1]),
        )
    )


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


def _curve(cells: pd.DataFrame, x: str, output: str) -> Any:
    is_number = _is_number(cells[x])
    across = (
        alt.X(f"{x}:Q").scale(zero=False)
        if is_number
        else alt.X(f"{x}:N", sort=None).axis(labelAngle=-40)
    )
    base = alt.Chart({"values": records(cells)}).encode(
        across.title(title_of(x)), color=alt.value(COLOURS[output])
    )

    def up(field: str) -> alt.Y:
        return alt.Y(f"{field}:Q", title=title_of(output)).scale(domain=[0, 1])

    band = base.mark_area(opacity=0.2) if is_number else base.mark_rule(strokeWidth=2)
    layers = [band.encode(up(f"{output}_low"), y2=f"{output}_high:Q")]
    if is_number:
        layers.append(base.mark_line(strokeWidth=2.5).encode(up(output)))
    layers.append(base.mark_circle(size=50, opacity=1).encode(up(output)))
    return alt.layer(*layers[0 if f"{output}_low" in cells else 1 :])


def _panel(values: dict[str, Any]) -> str:
    return "\n".join(
        title_of(value) if value in RULES else f"{name} = {as_text(value)}"
        for name, value in values.items()
    )


def _is_number(column: pd.Series) -> bool:
    return column.dtype.kind in "iuf"
