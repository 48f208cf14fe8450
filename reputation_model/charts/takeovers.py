"""An invasion analysis: discs and arrows for one setting, and stacked bars for several."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import altair as alt
import numpy as np
import pandas as pd

from ..inputs.values import InputError, shown
from . import tables
from .labels import also_varies, title_of, titles_of
from .means import means
from .palette import INK
from .panels import first_panels, in_panels, panel_names
from .style import Chart, colour_of, records, styled

if TYPE_CHECKING:
    from ..experiments.invasion.result import Invasion

    Result: TypeAlias = Invasion | pd.DataFrame

_RADIUS = 52  # in pixels, of the disc of a strategy that holds the population all the time
_MOST_LABELLED = 5  # strategies. Among more, the arrows' numbers would cover each other.


def invasion(result: "Result | Sequence[Result] | Mapping[str, Result]") -> Chart:
    """Draw which strategy can take over from which, and how much of the time each one holds.

    One setting gives a disc for each strategy, whose area is its abundance, and an arrow from the
    residents to each mutant that does better than a neutral one. Several give stacked bars.

    Args:
        result: What `invasion` returns, or rows of its `table`. For several results give a list,
            or a dict whose keys name the bars.

    Returns:
        An Altair chart, for a notebook or for `charts.save`.
    """
    only = result[0] if isinstance(result, list | tuple) and len(result) == 1 else result
    if tables.is_invasion(only) and len(only) == 1:
        return _diagram(only.table, only.pairs)
    return _bars(_joined(result))


def _diagram(table: pd.DataFrame, pairs: pd.DataFrame) -> Chart:
    """Draw the discs and arrows. Positions are complex numbers, in pixels from the centre."""
    names, count = table.strategy.tolist(), len(table)
    turn = -0.5 if count == 2 else -0.25  # the first is on top, or of two at the left
    outwards = np.exp(2j * np.pi * (turn + np.arange(count) / count))
    centres = outwards * max(150, 1.5 * _RADIUS / math.sin(math.pi / count))
    if count == 2:
        outwards = np.full(2, 1j)
    radii = np.maximum(4, _RADIUS * np.sqrt(table.abundance.to_numpy()))
    discs = _places(centres).assign(size=(2 * radii) ** 2, colour=colour_of(names))
    texts = zip(titles_of(names), map(_percentage, table.itertuples()), strict=True)
    labels = _places(centres + outwards * (radii + 8)).assign(text=list(texts))
    labels["y"] += 17 * np.sign(outwards.imag.round(3)) - 8  # two lines, centred on the place
    labels["side"] = np.where(abs(outwards.real) < 0.5, 0, np.sign(outwards.real))
    arrows = _arrows(pairs, dict(zip(names, zip(centres, radii, strict=True), strict=True)))

    left, top = centres.real.min() - _RADIUS, min(centres.imag.min() - _RADIUS, labels.y.min())
    width, height = -2 * left, centres.imag.max() + _RADIUS - top

    def placed(rows: pd.DataFrame, x: str = "x", y: str = "y") -> alt.Chart:
        return alt.Chart({"values": records(rows)}).encode(
            alt.X(f"{x}:Q", axis=None).scale(domain=[left, left + width], nice=False),
            alt.Y(f"{y}:Q", axis=None).scale(domain=[top + height, top], nice=False),
        )

    align = alt.expr("['right', 'center', 'left'][datum.side + 1]")
    layers = [
        placed(discs)
        .mark_circle(opacity=1, stroke=INK, strokeWidth=1)
        .encode(alt.Size("size:Q", scale=None), alt.Fill("colour:N", scale=None)),
        placed(labels).mark_text(fontSize=14, color=INK, align=align).encode(text="text:N"),
    ]
    for is_sure, part in arrows.groupby("is_sure"):
        line = placed(part).mark_rule(color=INK, strokeDash=[1, 0] if is_sure else [5, 4])
        layers.append(line.encode(alt.StrokeWidth("width:Q", scale=None), x2="x2:Q", y2="y2:Q"))
    if len(arrows):
        heads = placed(arrows, "x2", "y2").mark_point(
            shape="M0 -1.4L0.8 0.6L-0.8 0.6Z", filled=True, size=260, color=INK, opacity=1
        )
        layers.append(heads.encode(alt.Angle("angle:Q", scale=None)))
    if len(arrows) and count <= _MOST_LABELLED:
        numbers = placed(arrows, "text_x", "text_y").encode(text="text:N")
        layers.append(
            numbers.mark_text(fontSize=13, stroke="white", strokeWidth=5, strokeJoin="round")
        )
        layers.append(numbers.mark_text(fontSize=13, color=INK))
    chart = alt.layer(*layers, width=width, height=height)
    return styled(chart, caption=_caption(table, pairs, arrows), caption_width=72)


def _places(points: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame({"x": points.real, "y": points.imag})


def _arrows(pairs: pd.DataFrame, discs: dict[str, tuple[complex, float]]) -> pd.DataFrame:
    """A row for each mutant that does better than a neutral one by more than rounding."""
    better = pairs[pairs.fixation > pairs.neutral * (1 + 1e-9)]
    drawn = set(zip(better.resident, better.mutant, strict=True))
    rows = []
    for pair in better.itertuples():
        (start, start_radius), (end, end_radius) = discs[pair.resident], discs[pair.mutant]
        along = (end - start) / abs(end - start)
        aside = 1j * along
        if (pair.mutant, pair.resident) in drawn:  # two arrows, side by side
            start, end = start + 8 * aside, end + 8 * aside
        elif (aside.conjugate() * (start + end)).real < 0:  # the number goes on the outside
            aside = -aside
        start, end = start + along * (start_radius + 6), end - along * (end_radius + 16)
        text = start + 0.4 * (end - start) + aside * (12 + 12 * abs(aside.real))
        strength = math.log(pair.fixation / pair.neutral) / -math.log(pair.neutral)  # 0 to 1
        rows.append(
            {"x": start.real, "y": start.imag, "x2": end.real, "y2": end.imag}
            | {"text_x": text.real, "text_y": text.imag, "text": f"{pair.fixation:#.2g}"}
            | {"angle": np.degrees(np.angle(1j * along)) % 360, "width": 1.3 + 3 * strength}
            | {"is_sure": pair.fixation_low > pair.neutral}
        )
    return pd.DataFrame(rows, columns=None if rows else ["is_sure"])


def _percentage(row: Any) -> str:
    if not row.unique and row.abundance_high == 1:
        return "not unique"
    if row.abundance < 0.001:  # never 0%, and no less than the interval allows
        return f"< {_percent(math.ceil(1000 * np.fmax(row.abundance_high, 0.001)) / 1000)}%"
    low, high = (_percent(end) for end in (row.abundance_low, row.abundance_high))
    if row.abundance > 0.999:
        return f"> {_percent(math.floor(1000 * np.fmin(row.abundance_low, 0.999)) / 1000)}%"
    return f"{_percent(row.abundance)}%" + f" ({low}–{high})" * (low != high)


def _percent(share: float) -> str:
    return f"{100 * share:.{0 if 0.1 <= share <= 0.99 else 1}f}".removesuffix(".0")


def _caption(table: pd.DataFrame, pairs: pd.DataFrame, arrows: pd.DataFrame) -> list[str]:
    sentences = [
        "A disc's area is the share of the time that its strategy holds the population"
        + ", with its 95% interval" * bool(table.abundance_low.notna().all())
        + ". An arrow leads from residents to a mutant whose chance to take over is above the "
        f"neutral {pairs.neutral.iloc[0]:.2g}."
    ]
    if not arrows.is_sure.all():
        sentences.append("Dashed: the runs are too few to tell it from a neutral mutant.")
    if not table["unique"].all():
        sentences.append("The abundances depend on the first resident, which is drawn at random.")
    if "unfinished" in pairs and (unfinished := pairs.unfinished.sum()):
        sentences.append(f"{unfinished:,} of {pairs.runs.sum():,} runs had not ended.")
    return sentences


def _joined(results: object) -> pd.DataFrame:
    """One table, in which the columns before `strategy` tell all the bars apart."""
    if not isinstance(results, Mapping | list | tuple):
        return _table(results)
    if not results:
        raise InputError("result cannot be empty: give at least one result of `invasion`.")
    parts = list(map(_table, results.values() if isinstance(results, Mapping) else results))
    shared = set.intersection(*(set(part.strategy) for part in parts))
    others = [
        ", ".join(titles_of([s for s in p.strategy.unique() if s not in shared])) for p in parts
    ]
    numbers = [str(number + 1) for number in range(len(parts))]
    # Without keys, the first that tells the bars apart: settings alone, strategies, or numbers.
    namings = [results] if isinstance(results, Mapping) else [[""] * len(parts), others, numbers]
    for names in namings:
        named = (part.assign(result=str(name)) for part, name in zip(parts, names, strict=True))
        table = pd.concat(named, keys=numbers)
        table = table[["result", *table.columns.drop("result")]]
        settings = table.columns[: list(table).index("strategy")]
        if tables.follows(table.index.codes[0], (table[name] for name in settings)):
            break
    return table.reset_index(drop=True)


def _table(result: object) -> pd.DataFrame:
    table = result.table if tables.is_invasion(result) else result
    if not isinstance(table, pd.DataFrame) or not {"strategy", "abundance"} <= {*table}:
        raise InputError(
            f"result cannot be {shown(result)}: it must be what `invasion` returns, or its table."
        )
    return tables.checked(table)


def _bars(table: pd.DataFrame) -> Chart:
    axes = {n: v for n, v in tables.varied(table, "abundance").items() if n != "strategy"}
    ranked = sorted(axes, key=lambda name: (name != "result", -axes[name].nunique()))
    x = axes[ranked[0]] if axes else pd.Series([""] * len(table), name="result")
    rest: tables.Axes = {}
    for name in ranked[1:]:
        if not tables.follows(axes[name], [x, *rest.values()]):
            rest[name] = axes[name]
    names, bars = table.strategy.unique().tolist(), tables.labels_of(x)
    titles = dict(zip(names, titles_of(names), strict=True))
    fields = {"x": x.map(bars), "strategy": table.strategy.map(titles).reset_index(drop=True)}
    fields |= {"panel": panel_names(rest)} if rest else {}
    fields["is_open"] = pd.Series(~np.array(table.get("unique", [True] * len(table)), bool))
    cells = first_panels(means(table, "abundance", fields, is_share=True).cells)
    cells = cells.assign(
        top=cells.groupby([n for n in ("x", "panel") if n in cells]).value.cumsum()
    )

    title = None if x.name == "result" else title_of(str(x.name))
    angle = 0 if max(map(len, bars.values())) <= 5 else -40
    base = alt.Chart().encode(
        alt.X("x:O", title=title)
        .scale(domain=list(bars.values()))
        .axis(labelAngle=angle, labelLimit=500),
        alt.Y("top:Q", title="Abundance").scale(domain=[0, 1]),
    )
    colours = alt.Scale(domain=list(titles.values()), range=colour_of(names))
    # The legend is in the order of the stack, which tells the strategies apart in grey too.
    legend = alt.Legend(
        title=None, values=list(titles.values())[::-1], symbolLimit=0, labelLimit=500
    )
    stacks = base.mark_bar(stroke="white", strokeWidth=0.8).encode(
        alt.Fill("strategy:N", scale=colours, legend=legend), y2="bottom:Q"
    )
    stars = base.transform_filter("datum.is_open").mark_text(
        text="*", fontSize=18, dy=-4, color=INK
    )
    chart: Chart = alt.layer(
        stacks,
        stars.encode(y=alt.value(0)),
        data={"values": records(cells.assign(bottom=cells.top - cells.value))},
        width=min(46 * len(bars), 300 if rest else 640),
        height=200 if rest else 300,
    )
    if rest:
        chart = in_panels(chart, cells, rest)  # type: ignore[arg-type]
    caption = ["The share of the time that each strategy holds the population."]
    if hidden := [name for name in ranked[1:] if name not in rest and x.name != "result"]:
        caption.append(also_varies(hidden))
    if cells.is_open.any():
        caption.append("* Not unique: it depends on the first resident, which is drawn at random.")
    return styled(chart, caption=caption)
