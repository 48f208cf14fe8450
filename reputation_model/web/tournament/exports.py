"""A ranked round as a table, and as the Python that repeats it."""

import csv
import io
import unicodedata

import numpy as np

from .contest import GENERATIONS
from .designs import HOUSE
from .room import Round

_SCRIPT = '''\
"""Round {number} of a tournament: the share of the lattice that each strategy held.

Designs that behave alike play as one strategy. Low and high are the ends of a 95% interval.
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


def _members(played: Round, strategy: str) -> list[dict]:
    members: list[dict] = [
        {"name": entry.name, "house": False} | vars(entry.design)
        for entry in played.entries
        if entry.design.strategy == strategy
    ]
    if strategy in HOUSE:
        members.append({"name": HOUSE[strategy], "house": True})
    return members or [{"name": REMOVED, "house": False}]


def table(played: Round) -> bytes:
    contest, file = played.contest, io.StringIO()
    columns = ["name", "rank", "share", "low", "high", "could_be_first", "house", "strategy"]
    about = {"round": played.number, **contest.settings, "first_seed": contest.seed}
    # Quoted, and the name first, so that it stays whole where a semicolon divides columns.
    writer = csv.DictWriter(
        file, [*columns, "rule", "intolerance", *about], quoting=csv.QUOTE_NONNUMERIC
    )
    writer.writeheader()
    for score in played.scores or ():
        ends = np.round([score.share, score.low, score.high], 12).round(6)  # as the script rounds
        numbers = dict(zip(("share", "low", "high"), ends.tolist(), strict=True))
        for member in _members(played, score.strategy):
            name = {"name": as_cell(member["name"])}
            writer.writerow(score._asdict() | numbers | member | name | about)
    return file.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def as_cell(name: str) -> str:
    """An apostrophe goes before what a spreadsheet would take for a formula, number or date."""
    first = unicodedata.normalize("NFKC", name)[0]
    return f"'{name}" if first in "=+-@'" or first.isdigit() else name


def script(played: Round) -> bytes:
    contest = played.contest
    names = {s: [each["name"] for each in _members(played, s)] for s in contest.strategies}
    keywords = contest.keywords | {"runs": contest.settings["seeds"], "generations": GENERATIONS}
    keywords |= {"average_last": GENERATIONS, "table": "summary"}
    texts = {name: repr(value) for name, value in keywords.items()} | {
        "strategies": "list(entries)"
    }
    return _SCRIPT.format(
        number=played.number,
        entries="".join(f"    {strategy!r}: {names[strategy]!r},\n" for strategy in names),
        keywords="".join(f"    {name}={text},\n" for name, text in texts.items()),
    ).encode()
