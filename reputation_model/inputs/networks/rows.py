"""A network file as a table, without its comments, and the meaning of single cells."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from ..tables import Row, find_separator, read_records, split_cells
from .builder import NetworkBuilder

MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none"}
_LONGEST_LINE = 200_000  # a row of the largest matrix that fits in a file
_FIRST_CELLS = 400_000

_NUMBER = re.compile(r"[-+]?(\d++([.,]\d*+)?|[.,]\d++)(e[-+]?\d++)?", re.IGNORECASE)
_WHOLE_AS_FLOAT = re.compile(r"(0|[1-9]\d{0,30})\.(00?|0{4,})|\d\.\d{6,30}e\+\d\d", re.ASCII)
# A quoted "#tag" is a name, unless it is alone in its row. A quoted "# text" is a comment.
_COMMENT = re.compile(r'\s*+(#|%|//|```|"(#|%|//)(\s|[^"]*+"[\t;, ]*+$))')
_BEFORE_COMMENT = re.compile(r'(?:"[^"]*+"|(?!\s#\s)[^"])*+(?=\s#\s)')
_ATTRIBUTES = re.compile(r"\s\{")  # networkx ends a line with a dict
_TIE_WORDS = dict.fromkeys(["true", "yes", "x"], 1.0) | dict.fromkeys(
    ["false", "no", "absent", "-", ".", "falsch", "faux", "falso", "onwaar"], 0.0
)  # Excel translates FALSE


def number_in(cell: str) -> float | None:
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def tie_strength(cell: str) -> float | None:
    """Return 0 for no tie, another number for a tie, and None if the cell says neither."""
    return 0.0 if cell.lower() in MISSING else _TIE_WORDS.get(cell.lower(), number_in(cell))


def cell_at(row: Row, at: int) -> str:
    return row.cells[at] if at < len(row.cells) else ""


def _as_whole(cell: str) -> str:
    """7 for 7.0 and for NumPy's 7.000000000000000000e+00. But 7.000 may be seven thousand."""
    is_float = _WHOLE_AS_FLOAT.fullmatch(cell) and (number := Decimal(cell)) == int(number)
    return str(int(number)) if is_float else cell


def lines_of(text: str, comments: tuple[str, ...] = ()) -> Iterator[tuple[int, str]]:
    """Yield (number, line) for lines that are not blank and start with none of `comments`."""
    number, end = 1, 0
    for match in re.finditer(r".+", text):
        number, end = number + match.start() - end, match.end()
        if (line := match[0].rstrip()) and not line.lstrip().startswith(comments):
            yield number, line


class Table:
    """Only `first_rows` are kept in memory. They decide what the columns are."""

    def __init__(self, text: str, builder: NetworkBuilder) -> None:
        self.text, self.builder = text, builder
        self.separator = find_separator(text, builder.name, comment=_COMMENT)
        self.first_rows: list[Row] = []
        self._line_breaks: dict[int, int] = {}  # within quoted cells, by the row's line
        cells = 0
        for row in self._parse():
            self.first_rows.append(row)
            cells += len(row.cells)
            if cells > _FIRST_CELLS and len(self.first_rows) > 10:
                break
        self.is_all_read = cells <= _FIRST_CELLS

    def rows(self) -> Iterator[Row]:
        return iter(self.first_rows) if self.is_all_read else self._parse()

    def height(self) -> int:
        return sum(1 for _ in self._records())

    def comments(self) -> list[str]:
        """Return the comments above the first row, without their marks."""
        first = self.first_rows[0].line
        above = itertools.takewhile(lambda each: each[0] < first, lines_of(self.text))
        return [line[:1000].strip('#%/" \t') for _, line in itertools.islice(above, 100)]

    def starts_with_quote(self, row: Row) -> bool:
        return next(line for number, line in self._records() if number == row.line)[0] == '"'

    def count_lines(self, rows: Counter[str]) -> str:
        """Say what every line of the file is, given how many rows there are of each kind."""
        total = self.text.count("\n") + (not self.text.endswith("\n"))
        rows["continuing a cell"] = sum(self._line_breaks.values())
        rows["blank or comment"] = total - rows.total()
        return f"Lines: {', '.join(f'{count:,} {kind}' for kind, count in rows.items() if count)}"

    def _records(self) -> Iterator[tuple[int, str]]:
        return read_records(self.text, self.builder.name, _COMMENT)

    def _parse(self) -> Iterator[Row]:
        for number, line in self._records():
            if len(line) > _LONGEST_LINE:
                raise self.builder.error("too long. Give one edge a line.", number)
            if "\n" in line:
                self._line_breaks[number] = line.count("\n")
            if line.endswith("}") and (attributes := _ATTRIBUTES.search(line)):
                if weight := re.search(r"'weight': ([^,}]*)", line):
                    self.builder.note_weight(weight[1])
                line = line[: attributes.start()]
                if re.fullmatch(r"[^\s;,|]+", line):
                    raise self.builder.error(
                        "a multiline adjacency list is not read. Give one edge a line.", number
                    )
            if "#" in line and (data := _BEFORE_COMMENT.match(line)):
                line = data[0]
            cells = split_cells(line, self.separator, self.builder.name, number)
            if cells:
                has_floats = ".0" in line or "e+" in line
                yield Row(number, list(map(_as_whole, cells)) if has_floats else cells)
