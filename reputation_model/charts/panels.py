"""One panel for each combination of the axes that a chart has no other place for."""

import altair as alt
import pandas as pd

from ..inputs import limits
from ..inputs.values import notify
from .labels import title_of
from .tables import Axes, labels_of


def panel_names(axes: Axes) -> pd.Series:
    """For each row, the heading of its panel: a line for each axis."""
    lines = []
    for name, values in axes.items():
        start = "" if name in ("rule", "strategy") else f"{title_of(str(name))} = "
        lines.append(start + values.map(labels_of(values)))
    return lines[0].str.cat(lines[1:], sep="\n") if lines[1:] else lines[0]


def first_panels(cells: pd.DataFrame) -> pd.DataFrame:
    """The cells of as many panels as are drawn."""
    if "panel" not in cells:
        return cells
    panels = cells.panel.unique()
    if len(panels) > limits.DRAWN_PANELS:
        notify(f"Only the first {limits.DRAWN_PANELS} of {len(panels)} panels are drawn.")
    return cells[cells.panel.isin(panels[: limits.DRAWN_PANELS])]


def in_panels(chart: alt.Chart | alt.LayerChart, cells: pd.DataFrame, axes: Axes) -> alt.FacetChart:
    """The chart once for each `panel` of the cells, with the last axis running across."""
    facet = alt.Facet("panel:N", sort=cells.panel.unique().tolist(), title=None)
    facet = facet.header(labelExpr="split(datum.value, '\\n')")
    across = [*axes.values()][-1].nunique()
    if len(axes) == 1 and across > 3:  # to fit the width of a page
        across = 2 if across == 4 else 3
    return chart.facet(facet, columns=across if across <= 6 else 4)
