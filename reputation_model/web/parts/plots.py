"""The pages' charts: specifications without data, and the rows that fill them frame by frame."""

import functools
from collections.abc import Sequence

import altair as alt
import numpy as np
import pandas as pd

from ...charts.labels import title_of
from ...charts.palette import INK
from ...charts.phases import heat_map
from ...charts.series import change_marks, curve_lines, thinned
from ...charts.style import Chart, styled
from ...charts.triangle import simplex_layers
from .script import Script

Spec = dict[str, object]


@functools.lru_cache(maxsize=256)
def curves(outputs: tuple[str, ...], is_small: bool = False) -> Spec:
    """Draw cooperation and the shares. The sources are `rows`, `marks` and `cursor`."""
    lines = curve_lines(_source("rows"), outputs, legend=False)
    if is_small:
        across, up = lines.encoding.x["axis"], lines.encoding.y["axis"]
        across["title"], across["tickCount"], up["tickCount"] = None, 3, 2
    marked = lines + _first_twenty() + change_marks(_source("marks"), 13 if is_small else 16)
    return _spec(marked + _cursor(), 13 if is_small else 17)


@functools.lru_cache(maxsize=256)
def by_strategy(names: tuple[str, ...], is_share: bool) -> Spec:
    """Draw an output with a curve for each strategy. A curve has a gap where nobody played it."""
    lines = curve_lines(_source("rows"), names, legend=False)
    up = alt.Y("share:Q", title=None).axis(tickCount=4, minExtent=46)
    if is_share:
        up = up.axis(tickCount=2, minExtent=46, format="%").scale(domain=[0, 1])
    lines.encoding.x["axis"]["title"] = None
    dots = lines.mark_circle(size=14, opacity=1).encode(up, strokeDash=alt.Undefined)
    return _spec(lines.encode(up) + dots + _first_twenty() + _cursor(), 15)


@functools.cache
def reporter() -> Spec:
    """Draw a model's own output. The `rows` have `generation` and `value`."""
    line = alt.Chart(_source("rows")).mark_line(strokeWidth=3, color=INK, strokeJoin="round")
    across = alt.X("generation:Q", title=None).axis(format="d", tickMinStep=1, tickCount=6)
    up = alt.Y("value:Q", title=None).axis(tickCount=3, minExtent=46).scale(zero=False)
    return _spec(line.encode(across.scale(nice=False), up) + _first_twenty() + _cursor(), 15)


@functools.cache
def simplex() -> Spec:
    return _spec(simplex_layers(_source("arrows"), _source("rows"), ["This run"], 17), 16)


@functools.cache
def phase_map() -> Spec:
    grid = pd.DataFrame({"intolerance": [0.0], "benefit": [1.0]})
    tips = [alt.Tooltip(f"{name}:Q", title=title_of(name)) for name in grid]
    tips.append(alt.Tooltip("percent:N", title="Value"))
    cells = heat_map(grid, "intolerance", "benefit", "value", _source("rows"))
    cells.encoding.color.legend = None
    return _spec(cells.encode(tooltip=tips), 12)


def curve_rows(outputs: np.ndarray, names: Sequence[str], most: int) -> list[dict[str, object]]:
    """Return the first columns of `outputs` as rows. pandas would be slower than a generation."""
    times = thinned(len(outputs), most)
    values = outputs[times, : len(names)].astype(float).round(3)
    rows = values.astype(object)
    rows[np.isnan(values)] = None
    return [
        dict(zip(names, row, strict=True), generation=time)
        for time, row in zip(times.tolist(), rows.tolist(), strict=True)
    ]


def marks(script: Script) -> list[dict[str, object]]:
    """Return lines for the latest changes. Only three have labels, since more would collide."""
    recent = list(script.edits.items())[-40:][::-1]
    return [
        {"generation": generation, "label": edit.label if age < 3 else ""}
        | {"place": 0.92 - 0.08 * (age % 3), "isLate": generation > max(script.generation, 20) / 2}
        for age, (generation, edit) in enumerate(recent)
    ]


def _source(name: str) -> alt.NamedData:
    return alt.NamedData(name=name)


def _first_twenty() -> alt.Chart:
    """Return unseen marks, so that the time axis spans at least twenty generations."""
    ends = alt.Chart({"values": [{"generation": 0}, {"generation": 20}]})
    return ends.mark_rule(opacity=0).encode(x="generation:Q")


def _cursor() -> alt.Chart:
    return alt.Chart(_source("cursor")).mark_rule(strokeWidth=2).encode(x="generation:Q")


def _spec(chart: Chart, font_size: int) -> Spec:
    fit = {"width": 300, "height": 200, "autosize": {"type": "fit", "contains": "padding"}}
    return styled(chart, font_size).to_dict(validate=False) | fit
