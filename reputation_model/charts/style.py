"""Colours, fonts and captions, shared by every chart."""

import itertools
import json
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import altair as alt
import pandas as pd

from .palette import COLOURS, COOPERATION_DASH, INK, SOLID, SPARE_COLOURS, SPARE_DASHES

Chart = alt.Chart | alt.LayerChart | alt.FacetChart | alt.ConcatChart | alt.VConcatChart
Rows = list[dict[str, Any]]
Source = dict[str, Rows] | alt.NamedData  # {"values": rows}, or a name for rows that come later
ALL_DECIMALS = 15  # for `records`, where a parameter or an output may be tiny


def colour_of(names: Iterable[str]) -> list[str]:
    """The paper's three strategies keep their colours. Others take the spare ones, in order."""
    spare = itertools.cycle(SPARE_COLOURS)
    return [COLOURS.get(name) or next(spare) for name in names]


def dash_of(names: Iterable[str]) -> list[list[int]]:
    """For each name's line: the lengths of its dashes and gaps."""
    fixed = dict.fromkeys(COLOURS, SOLID) | {"cooperation": COOPERATION_DASH}
    spare = itertools.cycle(SPARE_DASHES)
    return [fixed.get(name) or next(spare) for name in names]


def legend_of(columns: int, **options: Any) -> alt.Legend:
    """A legend that leaves out no entry, and shortens only very long names."""
    return alt.Legend(
        direction="horizontal", columns=columns, symbolLimit=0, labelLimit=500, **options
    )


def records(table: pd.DataFrame, decimals: int = 6) -> Rows:
    """A table's rows with None for NaN. Altair limits a DataFrame to 5,000 rows, but not these."""
    return json.loads(table.to_json(orient="records", double_precision=decimals))


def styled(
    chart: Chart, font_size: int = 13, caption: Sequence[str] = (), caption_width: int = 95
) -> Chart:
    """The chart in the package's fonts and colours, with the sentences of `caption` below it."""
    if caption:
        lines = [line for sentence in caption for line in textwrap.wrap(sentence, caption_width)]
        chart = chart.properties(
            title=alt.Title(lines, orient="bottom", fontSize=12, fontWeight="normal", offset=12)
        )
    text: dict[str, Any] = {"labelFontSize": font_size, "titleFontSize": font_size + 1}
    text |= {"labelColor": INK, "titleColor": INK, "titleFontWeight": "normal"}
    return chart.configure(
        font="Arial, Liberation Sans, sans-serif",
        axis={**text, "gridColor": "#e8eaee", "domainColor": "#979ca3", "tickColor": "#979ca3"},
        legend=text,
        header={**text, "labelFontSize": font_size + 1, "labelFontWeight": "bold", "labelLimit": 0},
        title={"fontSize": font_size + 3, "color": INK, "anchor": "start", "subtitleFontSize": 13},
        view={"stroke": None},
        # Vega-Lite pastes titles, which may be users' text, into code that describes each mark.
        mark={"aria": False},
    )
