"""Colours, names and type, shared by every picture."""

import json
from typing import Any

import pandas as pd

from ..parameters import ABOUT

INK, ACCENT = "#1b2430", "#c2410c"
# The paper's yellow, grey and blue, far apart in lightness for colour-blind viewers.
COLOURS = {"cooperation": INK, "allc": "#f7c520", "alld": "#979ca3", "disc": "#1a56b8"}
SPARE_COLOURS = ["#d1495b", "#00a08a", "#8e5bd0", "#7a4a21"]  # for strategies that users add
VIRIDIS = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"]


def colour_of(names: list[str]) -> list[str]:
    spare = iter(SPARE_COLOURS * len(names))
    return [COLOURS.get(name) or next(spare) for name in names]


def title_of(name: str) -> str:
    """For an output, a rule or a parameter."""
    if name in ("allc", "alld", "disc") or name.isupper():
        return name.upper()
    words = name.replace("_", " ").replace("-", " ").capitalize()
    return f"{words} {ABOUT[name].symbol}".strip() if name in ABOUT else words


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows as JSON holds them: None for NaN. Unlike a DataFrame, Altair takes any number."""
    return json.loads(table.to_json(orient="records", double_precision=6))


def styled(chart: Any, font_size: int = 13) -> Any:
    text: dict[str, Any] = {"labelFontSize": font_size, "titleFontSize": font_size + 1}
    text |= {"labelColor": INK, "titleColor": INK, "titleFontWeight": "normal"}
    return chart.configure(
        font="Arial, Liberation Sans, sans-serif",
        axis={**text, "gridColor": "#e8eaee", "domainColor": "#979ca3", "tickColor": "#979ca3"},
        legend=text,
        header={**text, "labelFontSize": font_size + 1, "labelFontWeight": "bold", "labelLimit": 0},
        title={"fontSize": font_size + 3, "color": INK, "anchor": "start", "subtitleFontSize": 13},
        view={"stroke": None},
    )
