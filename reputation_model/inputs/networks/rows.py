"""Text as rows of cells, whatever separates them."""

import csv
import itertools
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from .draft import Draft

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none"}
LONGEST_LINE = 200_000  # a row of the largest matrix that fits in a file

_NUMBER = re.compile(r"[-+]?(\d++([.,]\d*+)?|[.,]\d++)(e[-+]?\d++)?", re.IGNORECASE)
_WHOLE_AS_FLOAT = re.compile(r"(0|[1-9]\d{0,30})\.(00?|0{4,})|\d\.\d{6,30}e\+\d\d", re.ASCII)
_COMMENT = re.compile(r'\s*+"?(#|%|//|```)|"?sep=')
_REMARK = re.compile(r"\s#\s")
_ATTRIBUTES = re.compile(r"\s\{")  # as networkx ends a line
_TOP_CELLS = 400_000


class Row(NamedTuple):
    line: int
    cells: list[str]


def number_in(cell: str) -> float | None:
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def _as_whole(cell: str) -> str:
    """7 for 7.0 and for NumPy's 7.000000000000000000e+00. But 7.000 may be seven thousand."""
    is_float = _WHOLE_AS_FLOAT.fullmatch(cell) and (number := Decimal(cell)) == int(number)
    return str(int(number)) if is_float else cell


def lines_of(text: str, comments: tuple[str, ...] = ()) -> Iterator[tuple[int, str]]:
    """With their numbers, and without blank lines or those that start as `comments` do."""
    number, end = 1, 0
    for match in re.finditer(r".+", text):
        number, end = number + match.start() - end, match.end()
        if (line := match[0].rstrip()) and not line.lstrip().startswith(comments):
            yield number, line


class Table:
    """`top` holds its first rows: enough to tell what the columns are."""

    def __init__(self, text: str, draft: Draft) -> None:
        self.text, self.draft = text, draft
        self.separator = self._separator()
        self.top: list[Row] = []
        cells = 0
        for row in self._rows():
            self.top.append(row)
            cells += len(row.cells)
            if cells > _TOP_CELLS and len(self.top) > 10:
                break
        self.is_whole = cells <= _TOP_CELLS

    def rows(self) -> Iterator[Row]:
        return iter(self.top) if self.is_whole else self._rows()

    def height(self) -> int:
        return sum(1 for _ in self._lines())

    def comments(self) -> list[str]:
        """Those above the first row, without their marks."""
        above = itertools.takewhile(lambda each: each[0] < self.top[0].line, lines_of(self.text))
        return [line[:1000].strip('#%/" \t') for _, line in itertools.islice(above, 100)]

    def starts_with_quote(self, row: Row) -> bool:
        return next(line for number, line in self._lines() if number == row.line)[0] == '"'

    def _lines(self) -> Iterator[tuple[int, str]]:
        for number, line in lines_of(self.text):
            if _COMMENT.match(line):
                continue
            if len(line) > LONGEST_LINE:
                raise self.draft.refusal("too long. Give one edge a line.", number)
            if line.endswith("}") and (attributes := _ATTRIBUTES.search(line)):
                self.draft.has_weights |= "'weight'" in line
                line = line[: attributes.start()]
                if re.fullmatch(r"[^\s;,|]+", line):
                    raise self.draft.refusal(
                        "a multiline adjacency list is not read. Give one edge a line.", number
                    )
            if "#" in line and (remark := _REMARK.search(line)):
                line = line[: remark.start()]
            if line.strip('\t;,|" '):
                yield number, line.rstrip()

    def _separator(self) -> str:
        """The first of SEPARATORS that stands between two values on most of the first lines."""
        sample = [re.sub('"[^"]*"', "x", line) for _, line in itertools.islice(self._lines(), 100)]
        for separator in SEPARATORS:
            if 2 * sum(separator in line.strip(separator + " ") for line in sample) >= len(sample):
                return separator
        return " "

    def _rows(self) -> Iterator[Row]:
        for number, line in self._lines():
            if self.separator == " ":
                line = line.strip().replace("\t", " ")
            if '"' in line:
                cells = self._quoted(line, number)
            else:
                cells = line.split(self.separator)
                cells = [cell for cell in cells if cell] if self.separator == " " else cells
            cells = [cell.strip() for cell in cells]
            if ".0" in line or "e+" in line:
                cells = list(map(_as_whole, cells))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(number, cells)

    def _quoted(self, line: str, number: int) -> list[str]:
        if line.count('"') % 2:
            raise self.draft.refusal("a quotation mark is not closed.", number)
        try:
            return next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))
        except csv.Error:
            raise self.draft.refusal("too long. Give one edge a line.", number) from None
