"""The three shares as a point in a triangle, with the theory's flow and the paths of runs."""

import math

import altair as alt
import numpy as np
import pandas as pd

from ..inputs.values import InputError, shown
from ..norms import STRATEGIES
from .palette import ACCENT, COLOURS, INK, SPARE_COLOURS
from .series import thinned
from .style import Chart, Rows, Source, records, styled

HEIGHT = math.sqrt(3) / 2
CORNERS = np.array([[0, 0], [1, 0], [0.5, HEIGHT]])  # ALLC, ALLD, DISC
PATH_COLOURS = [ACCENT, INK, *SPARE_COLOURS[1:]]  # the first spare colour is much like ACCENT


def simplex(flow: pd.DataFrame, paths: dict[str, pd.DataFrame] | None = None) -> Chart:
    """Draw the shares of ALLC, ALLD and DISC as a triangle, with the theory's flow as arrows.

    Args:
        flow: The table from `theory.flow`.
        paths: Tables from `simulate` or `theory.trajectory` to draw on it, by their legend labels.

    Returns:
        An Altair chart, for a notebook or for `charts.save`.
    """
    for name, table in (paths or {}).items():
        shares = table.filter(STRATEGIES)
        if len(shares.columns) < 3 or not np.allclose(shares.sum(axis=1), 1, atol=0.02):
            raise InputError(
                f"The simplex cannot show {shown(name)}: it needs exactly the paper's three "
                "strategies, allc, alld and disc. Use charts.curves for others."
            )
    points = [row for name, table in (paths or {}).items() for row in path_rows(name, table)]
    chart = simplex_layers({"values": arrow_rows(flow)}, {"values": points}, list(paths or {}))
    return styled(chart.properties(width=480, height=432))


def arrow_rows(flow: pd.DataFrame) -> Rows:
    x, y = (flow[list(STRATEGIES)].to_numpy() @ CORNERS).T
    dx, dy = (flow[[f"{name}_change" for name in STRATEGIES]].to_numpy() @ CORNERS).T
    speed = np.hypot(dx, dy)
    scale = (0.025 + 0.035 * speed / max(speed.max(), 1e-12)) / np.maximum(speed, 1e-12) / 2
    scale[speed < 1e-7] = 0  # at rest
    arrows = {"x": x - dx * scale, "y": y - dy * scale, "x2": x + dx * scale, "y2": y + dy * scale}
    heads = {"angle": np.degrees(np.arctan2(dx, dy)) % 360, "moves": scale > 0}
    return records(pd.DataFrame(arrows | heads))


def path_rows(name: str, table: pd.DataFrame, most: int = 2000) -> Rows:
    table = table.iloc[thinned(len(table), most)]
    x, y = (table[list(STRATEGIES)].to_numpy() @ CORNERS).T
    order = np.arange(len(table))
    return records(
        pd.DataFrame({"path": name, "x": x, "y": y, "order": order, "is_end": order == order[-1]})
    )


def simplex_layers(arrows: Source, points: Source, names: list[str], font_size: int = 14) -> Chart:
    def placed(data: Source, x: str = "x", y: str = "y") -> alt.Chart:
        return alt.Chart(data).encode(
            alt.X(f"{x}:Q", axis=None).scale(domain=[-0.1, 1.1], nice=False),
            alt.Y(f"{y}:Q", axis=None).scale(domain=[-0.11, 0.97], nice=False),
        )

    corners = [
        {"x": x, "y": y, "name": name.upper(), "colour": COLOURS[name], "order": order}
        | {"label_y": y + (0.065 if y else -0.07)}
        for order, (name, (x, y)) in enumerate(zip(STRATEGIES, CORNERS.tolist(), strict=True))
    ]
    frame, grey = placed({"values": corners}), "#6b7482"
    colour = alt.Color("path:N", title=None).scale(domain=names, range=PATH_COLOURS)
    path = placed(points).encode(colour.legend(orient="top-left", offset=0))
    return alt.layer(
        frame.mark_line(interpolate="linear-closed", color="#c9ced6").encode(order="order:Q"),
        placed(arrows).mark_rule(color=grey, strokeWidth=1.2).encode(x2="x2:Q", y2="y2:Q"),
        placed(arrows, "x2", "y2")
        .transform_filter("datum.moves")
        .mark_point(shape="M0 -1L0.7 1L-0.7 1Z", filled=True, size=45, color=grey, opacity=1)
        .encode(alt.Angle("angle:Q", scale=None)),
        placed(arrows)
        .transform_filter("!datum.moves")
        .mark_point(size=28, color=grey, fill="white", strokeWidth=1.2, opacity=1),
        frame.mark_circle(size=220, opacity=1).encode(alt.Fill("colour:N", scale=None)),
        placed({"values": corners}, y="label_y")
        .mark_text(fontSize=font_size, fontWeight="bold", color=INK)
        .encode(text="name:N"),
        path.mark_line(strokeWidth=2.5, strokeJoin="round").encode(order="order:Q"),
        path.transform_filter("datum.is_end").mark_circle(size=120, opacity=1),
    )
