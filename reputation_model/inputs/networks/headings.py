"""What headings say about which columns hold the players."""

import re
from collections.abc import Mapping
from typing import Any

from ..values import Whole

Pair = tuple[int, int]  # two columns, counted from 0
Chosen = tuple[int | str, ...]  # by the user: two headings or numbers from 1, or none

_ENDS = [("source", "target"), ("from", "to"), ("src", "dst")]
_ROLES = [
    *_ENDS,
    *[("i", "j"), ("u", "v"), ("ego", "alter"), ("head", "tail"), ("donor", "recipient")],
    *[("sender", "receiver"), ("sender", "recipient"), ("origin", "destination")],
    *[("source", "destination"), ("src", "dest"), ("src", "trg"), ("src", "tgt")],
]
_PLAYER = "(?:node|vertex|player|person|user|actor|agent|member|student|name|label|id)"
_NUMBERED = re.compile(rf"({_PLAYER}{{1,3}}|v)([01ai])({_PLAYER}?)")
_SECOND = {"0": "1", "1": "2", "a": "b", "i": "j"}
_LIKELY_HEADING = re.compile(
    r"(source|target|from|to|node|vertex|player|person|user|name|id|donor|recipient|ego|alter|"
    r"start|end|head|tail)+(\d|[ab])?|[uvij]"
)
_NO_PLAYER = re.compile(
    r"unnamed\d+|index|row(id|names?)?|edge(id)?|t|ts|(contact|start|end|unix)?time(stamp|step)?s?|"
    r"date(time)?|day|year|duration|w|weights?|count|value|rating|sign|strength|type|layer"
)


class Columns:
    allowed = "two different columns, each a heading or a number from 1 (as 2,3)"

    def parse(self, value: Any) -> Chosen:
        if isinstance(value, str):
            value = value.split("," if "," in value else None)
        if isinstance(value, Mapping | set | bytes) or len(value) != 2:
            raise ValueError
        columns = tuple(
            each.strip() if isinstance(each, str) and not each.strip().isdecimal()
            else Whole(1, 1_000_000).parse(each)
            for each in value
        )  # fmt: skip
        if columns[0] == columns[1] or "" in columns:
            raise ValueError
        return columns


def plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading[:100]).lower()


def stated_pair(cells: list[str]) -> Pair | None:
    """'source' and 'target' and their like, which nobody calls two players."""
    headings = [plain(cell) for cell in cells]
    for one, other in _ENDS:
        if one in headings and other in headings:
            return headings.index(one), headings.index(other)
    return None


def named_pair(cells: list[str]) -> Pair | None:
    """The leftmost pair such as 'i' and 'j', 'node1' and 'node2', 'FromNodeId' and 'ToNodeId'."""
    headings = [plain(cell) for cell in cells[:100]]
    for at, heading in enumerate(headings):
        partners = [
            match[1] + other + match[2]
            for one, other in _ROLES
            if (match := re.fullmatch(f"({_PLAYER}?){one}({_PLAYER}{{0,2}})", heading))
        ]
        if match := _NUMBERED.fullmatch(heading):
            stem, mark, rest = match.groups()
            # V1, V2, V3 only count the columns.
            if f"{stem}3{rest}" not in headings and (mark != "0" or f"{stem}2" not in headings):
                partners.append(stem + _SECOND[mark] + rest)
        for partner in partners:
            if partner in headings:
                return at, headings.index(partner)
    return None


def is_likely_heading(cell: str) -> bool:
    return bool(_LIKELY_HEADING.fullmatch(plain(cell)))


def holds_no_players(headings: list[str], at: int) -> bool:
    """A time, a weight, or the nameless column in which R and pandas number their rows."""
    if at == 1 and plain(headings[0]) + plain(headings[1]) in ("st", "vw"):  # two ends, in maths
        return False
    return not headings[at] or bool(_NO_PLAYER.fullmatch(plain(headings[at])))


def in_comment(comment: str, width: int) -> list[str]:
    """The headings in a comment such as '# source, target, weight', or none if it is prose."""
    comment = re.sub(r"^\w++:", "", comment).strip()
    is_listed = bool(re.search(r"[,;\t|]", comment))
    cells = [cell.strip(' "') for cell in re.split(r"[,;\t|]" if is_listed else " +", comment)]
    pair = stated_pair(cells) or named_pair(cells)
    if pair == (0, 1):
        return cells
    # Words before or between the two would move them, so those must be headings beyond doubt.
    before = [at for at in range(max(pair)) if at not in pair] if pair else []
    is_sure = is_listed or all(holds_no_players(cells, at) for at in before)
    return cells if len(cells) == width and is_sure else []
