"""Read an edge list as people save it. What could mean two things is refused, never guessed."""

import csv
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from .. import limits
from ..values import InputError, notify, shown

_COMMENT = re.compile(r"""^\s*"?(#|%|//).*|^"?sep=.*|\s+#\s.*|\s+\{.*\}\s*$""")  # {…}: networkx's
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_ENDS = [("source", "target"), ("from", "to"), ("src", "dst")]
_LIKELY_HEADING = re.compile(
    r"(source|target|from|to|node|vertex|player|person|user|name|id|donor|recipient|ego|alter|"
    r"start|end|head|tail)+(\d|[ab])?|[uvij]"
)


class Edge(NamedTuple):
    one: str
    other: str
    line: int


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_edges(text: str, name: str) -> Iterator[Edge]:
    def refuse(row: _Row, cause: str) -> InputError:
        return InputError(f"{name}, line {row.line}: {cause}")

    if text.count("\n") > limits.EDGES + 1000:  # at once, and not after reading millions of them
        raise InputError(f"{name} is too large: the limit is {limits.EDGES:,} edges.")
    separator = _separator(text)
    top = list(itertools.islice(_rows(text, separator, name), 10))
    if not top:
        return
    header, columns = _named_header(top)
    if header is None and _first_row_is_header(text, separator, name):
        header = top[0]

    width, has_extras = len((header or top[0]).cells), False
    for row in _rows(text, separator, name):
        if header and row.line < header.line:
            notify(f"{name}: line {row.line}, above the header, is ignored.")
            continue
        if header and row.cells == header.cells:
            continue
        one, other = (row.cells[at] if at < len(row.cells) else "" for at in columns)
        if not one or not other:
            raise refuse(
                row, f"{shown(one or other)} is isolated: an edge needs two names, "
                f"separated here by {_NAMES[separator]}.",
            )  # fmt: skip
        if separator == "," and re.fullmatch(r"\S+\s+\S+\s+\d+", one) and other.isdigit():
            raise refuse(row, "is the comma a separator or a decimal comma? Use a decimal point.")
        extras = row.cells[2:]
        is_weight = len(extras) == 1 and (_NUMBER.fullmatch(extras[0]) or (one + other).isdigit())
        is_ragged = separator == " " and len(row.cells) != width
        if is_ragged or (len(row.cells) > width if header else extras and not is_weight):
            raise refuse(
                row, f"cannot tell which of {len(row.cells)} columns are the two players. Give one "
                "edge a line, quote names with spaces, or head the columns 'source' and 'target'.",
            )  # fmt: skip
        has_extras |= bool(extras)
        yield Edge(one, other, row.line)
    if has_extras:
        notify(f"{name}: columns other than the two players, such as weights, are ignored.")


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, match in enumerate(re.finditer(r".*\n?", text), start=1):
        if len(match[0]) > 10_000:
            yield number, match[0]  # for `_rows` to refuse
        elif (line := _COMMENT.sub("", match[0].rstrip())).strip('\t;,|" '):
            yield number, line


def _separator(text: str) -> str:
    """The first of _NAMES that stands between two values on most of the first lines."""
    sample = [re.sub('"[^"]*"', "x", line) for _, line in itertools.islice(_lines(text), 100)]
    for separator in _NAMES:
        if 2 * sum(separator in line.strip(separator + " ") for line in sample) >= len(sample):
            return separator
    return " "


def _rows(text: str, separator: str, name: str) -> Iterator[_Row]:
    for number, line in _lines(text):
        if len(line) > 10_000:
            raise InputError(f"{name}, line {number}: too long. Give one edge a line.")
        if separator == " ":
            line = line.strip().replace("\t", " ")
        if line.count('"') % 2:
            raise InputError(f"{name}, line {number}: a quotation mark is not closed.")
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        cells = [re.sub(r"^(\d+)\.0$", r"\1", cell.strip()) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        yield _Row(number, cells)


def _heading(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell).lower()


def _named_header(top: list[_Row]) -> tuple[_Row | None, tuple[int, int]]:
    """A header that names the two ends may stand below a title, and have its columns anywhere."""
    for row, (one, other) in itertools.product(top, _ENDS):
        headings = [_heading(cell) for cell in row.cells]
        if one in headings and other in headings:
            return row, (headings.index(one), headings.index(other))
    return None, (0, 1)


def _first_row_is_header(text: str, separator: str, name: str) -> bool:
    rows = _rows(text, separator, name)
    first = next(rows)
    names = set(first.cells[:2])
    if len(names) < 2 or all(_NUMBER.fullmatch(each) for each in names):
        return False
    rest_are_numbers = None
    for row in rows:
        if names & set(row.cells[:2]):
            return False
        rest_are_numbers = rest_are_numbers is not False and "".join(row.cells[:2]).isdigit()
    if rest_are_numbers is None:
        return False
    if rest_are_numbers or all(_LIKELY_HEADING.fullmatch(_heading(each)) for each in names):
        return True
    raise InputError(
        f"{name}, line {first.line}: is {shown(' '.join(first.cells))} a header or an edge? "
        "Put # before a header, or put the header 'source' and 'target' above an edge."
    )
