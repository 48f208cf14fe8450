"""Names, colours and type, shared by every picture."""

import itertools
import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import altair as alt
import pandas as pd

from ..norms import IN_PLAIN_WORDS, RULES
from ..parameters import ABOUT
from .palette import COLOURS, COOPERATION_DASH, INK, SOLID, SPARE_COLOURS, SPARE_DASHES

_RIVAL = re.compile(rf"({'|'.join(RULES)}|[GB]{{4}})@([-+\d.e/]+)")


def colour_of(names: Iterable[str]) -> list[str]:
    """The paper's three keep their colours. Others take the spare ones, in order."""
    spare = itertools.cycle(SPARE_COLOURS)
    return [COLOURS.get(name) or next(spare) for name in names]


def dash_of(names: Iterable[str]) -> list[list[int]]:
    """For each name's line: the lengths of its dashes and gaps."""
    fixed = dict.fromkeys(COLOURS, SOLID) | {"cooperation": COOPERATION_DASH}
    spare = itertools.cycle(SPARE_DASHES)
    return [fixed.get(name) or next(spare) for name in names]


def title_of(name: str) -> str:
    """For an output, a strategy, a rule or a parameter. Free text stays as it is."""
    if rival := _RIVAL.fullmatch(name):
        return f"{title_of(rival[1])} @ {rival[2]}"
    if name in IN_PLAIN_WORDS:
        return name.upper()
    if not re.fullmatch(r"[^\W_]+([_-][^\W_]+)*", name):
        return name
    words = re.sub("[_-]", " ", name[0].upper() + name[1:])
    return f"{words} {ABOUT[name].symbol}".strip() if name in ABOUT else words


def titles_of(names: Sequence[str]) -> list[str]:
    """All different: 'tit_for_tat' and 'Tit-for-tat' keep their spelling when they meet."""
    titles = {name: title_of(name) for name in names}
    counts = Counter(titles.values())
    return [titles[name] if counts[titles[name]] == 1 else name for name in names]


def words_of(name: str) -> str:
    """What a strategy does, in plain words. Of a user's own, only the name is known."""
    if rival := _RIVAL.fullmatch(name):
        rule = rival[1].replace("-", " ")
        return f"Gives above {rival[2]} by {rule}"
    return IN_PLAIN_WORDS.get(name) or title_of(name)


def legend_of(columns: int, **options: Any) -> alt.Legend:
    """A legend that leaves out no entry, and cuts short only a name of many dozen letters."""
    return alt.Legend(
        direction="horizontal", columns=columns, symbolLimit=0, labelLimit=500, **options
    )


def records(table: pd.DataFrame, decimals: int = 6) -> list[dict[str, Any]]:
    """Rows as JSON holds them: None for NaN. Unlike a DataFrame, Altair takes any number."""
    return json.loads(table.to_json(orient="records", double_precision=decimals))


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
        # Vega-Lite pastes titles, which may be users' text, into code that describes each mark.
        mark={"aria": False},
    )
