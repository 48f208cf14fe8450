"""A ranked round as a table, and as the Python that repeats it."""

import unicodedata

import numpy as np
import pandas as pd

from ...support.csv_files import csv_bytes, not_a_formula
from .contest import GENERATIONS
from .designs import HOUSE
from .room import Round

_SCRIPT = '''\
"""Round {number} of a tournament: the share of the lattice that each strategy held.

Designs that behave alike play as one strategy: a threshold of 0.75 plays as 0.7, because no score
lies between the two. Low and high are the ends of a 95% interval.
"""

import pandas as pd

from reputation_model import sweep

entries = {{
{entries}}}
summary = sweep(
{keywords}).iloc[0]

ranking = pd.DataFrame(
    {{
        "name": name,
        "strategy": strategy,
        "share": summary[strategy],
        "low": summary[strategy + "_low"],
        "high": summary[strategy + "_high"],
    }}
    for strategy, names in entries.items()
    for name in names
)
ranks = summary[list(entries)].astype(float).round(12).rank(method="min", ascending=False)
ranking.insert(1, "rank", ranking["strategy"].map(ranks).astype(int))
ranking = ranking.sort_values("rank", kind="stable", ignore_index=True)
print(ranking.round(12).round(6).to_string(index=False))
'''
REMOVED = "(removed)"


def _members(played: Round, strategy: str) -> list[dict[str, object]]:
    members: list[dict[str, object]] = [
        {"name": entry.name, "house": False} | vars(entry.design)
        for entry in played.entries
        if entry.design.strategy == strategy
    ]
    if strategy in HOUSE:
        members.append({"name": HOUSE[strategy], "house": True})
    return members or [{"name": REMOVED, "house": False}]


def table(played: Round) -> bytes:
    contest, rows = played.contest, []
    about = {"round": played.number, **contest.settings, "first_seed": contest.seed}
    for score in played.scores or ():
        ends = np.round([score.share, score.low, score.high], 12).round(6)  # as the script rounds
        numbers = dict(zip(("share", "low", "high"), ends.tolist(), strict=True))
        for member in _members(played, score.strategy):
            cells = {"name": _as_text(str(member["name"])), "could_be_first": score.place == 1}
            rows.append(score._asdict() | numbers | member | cells | about)
    columns = ["name", "rank", "share", "low", "high", "could_be_first", "house", "strategy"]
    columns += ["rule", "intolerance", *about, "place"]
    # The name is quoted and first, so that it stays whole where Excel splits at semicolons.
    return csv_bytes(pd.DataFrame(rows, columns=columns), quote_text=True)


def _as_text(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet would take for a number or a date."""
    first = unicodedata.normalize("NFKC", name)[0]
    return f"'{name}" if first in "-'" or first.isdigit() else not_a_formula(name)


def script(played: Round) -> bytes:
    contest = played.contest
    names = {s: [each["name"] for each in _members(played, s)] for s in contest.strategies}
    keywords = contest.keywords | {"runs": contest.seeds, "generations": GENERATIONS}
    keywords |= {"average_last": GENERATIONS, "table": "summary"}
    texts = {name: repr(value) for name, value in keywords.items()}
    texts["strategies"] = "list(entries)"
    return _SCRIPT.format(
        number=played.number,
        entries="".join(f"    {strategy!r}: {names[strategy]!r},\n" for strategy in names),
        keywords="".join(f"    {name}={text},\n" for name, text in texts.items()),
    ).encode()
