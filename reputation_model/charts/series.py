"""Cooperation and the shares over the generations."""

import json
import re
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from .style import ACCENT, colour_of, records, styled, title_of


def curves(table: pd.DataFrame) -> Any:
    """From a table such as `simulate` returns."""
    names = [name for name in table.columns if name != "generation"]
    lines = curve_lines({"values": records(table.iloc[thinned(len(table), 2500)])}, names)
    return styled(lines.properties(width=560, height=320))


def curve_lines(data: Any, names: list[str], legend: bool = True) -> Any:
    titles = [title_of(name) for name in names]
    fields = [re.sub(r"""([][.'"\\])""", r"\\\1", name) for name in names]  # not paths into a row
    is_cooperation = alt.datum.output == "cooperation"
    return (
        alt.Chart(data)
        .transform_fold([*fields], as_=["output", "share"])
        .transform_calculate(
            line=f"{json.dumps(dict(zip(names, titles, strict=True)))}[datum.output]"
        )
        .mark_line(strokeWidth=3, strokeJoin="round")
        .encode(
            alt.X("generation:Q", title="Generation")
            .axis(format="d", tickMinStep=1, tickCount=6)
            .scale(nice=False),
            alt.Y("share:Q", title=None).scale(domain=[0, 1]).axis(format="%", tickCount=5),
            alt.Color(
                "line:N",
                scale=alt.Scale(domain=titles, range=colour_of(names)),
                legend=alt.Legend(title=None, orient="top", symbolStrokeWidth=4)
                if legend
                else None,
            ),
            strokeDash=alt.condition(is_cooperation, alt.value([7, 4]), alt.value([1, 0])),
        )
    )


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
