"""Split text into rows of cells: CSV as spreadsheets and programs save it, with any separator.

The text comes from `text.read_text` or `text.decode`, which remove a byte-order mark and unify
the line ends. In every function, `name` is the file's name for error messages, and `comment`
matches the start of a line that holds no data.
"""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from .values import InputError

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
# A spreadsheet's #N/A is a value. So is a quoted cell that starts with #, unless it is alone in
# its row: that is how a spreadsheet saves a comment that contains the separator.
COMMENT = re.compile(r'\s*+(#(?!N/A|[A-Z/0]++[!?])|"#([^"]|"")*+"[\t;, ]*+$)')

_LINE = re.compile(r".+")
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.?)"?[\t;, ]*+$', re.IGNORECASE | re.MULTILINE)
_WITH_LINE_BREAKS = re.compile(
    r'(?:[^"\n]++|(?<![^\t;,| \n])"(?:[^"]++|"")*+"(?![^\t;,| \n]))++$', re.MULTILINE
)


class Row(NamedTuple):
    line: int  # where it starts, from 1
    cells: list[str]


def read_rows(
    text: str, name: str, separator: str, comment: re.Pattern[str] = COMMENT
) -> Iterator[Row]:
    """Yield every row that is neither blank nor a comment."""
    for line, record in read_records(text, name, comment):
        if cells := split_cells(record, separator, name, line):
            yield Row(line, cells)


def find_separator(
    text: str,
    name: str,
    is_heading: Callable[[str], bool] | None = None,
    comment: re.Pattern[str] = COMMENT,
) -> str:
    """Return the separator that gives one of the first rows the most known headings.

    Without `is_heading`, return the first of SEPARATORS that stands between two values in most
    of the first rows.
    """
    if is_heading:

        def headings(separator: str) -> int:
            rows = islice(read_rows(text, name, separator, comment), 20)
            return max((sum(map(is_heading, row.cells[:100])) for row in rows), default=0)

        return max(";,\t| ", key=headings)  # a single column may have decimal commas
    records = islice(read_records(text, name, comment), 100)
    sample = [re.sub(r'"[^"]*+"|\s\{.*+|\s#\s.*+', "x", record) for _, record in records]
    sample = [each for each in sample if re.search(r"[\t;,| ]", each)] or sample
    for separator in SEPARATORS:
        if 2 * sum(separator in each.strip(separator + " ") for each in sample) >= len(sample):
            return separator
    return " "


def read_records(
    text: str, name: str, comment: re.Pattern[str] = COMMENT
) -> Iterator[tuple[int, str]]:
    """Yield (line number, text) for each row. A quoted cell may run over several lines."""
    line, end = 1, 0
    while match := _LINE.search(text, end):
        line, end, record = line + match.start() - end, match.end(), match[0]
        if not record.strip('\t;,|" ') or comment.match(record):
            continue
        if record[0] in '"sS' and _DECLARED_SEPARATOR.match(record):  # Excel's first line
            continue
        if record.count('"') % 2 and record.partition(" # ")[0].count('"') % 2:
            if not (match := _WITH_LINE_BREAKS.match(text, match.start())):
                raise InputError(f"{name}, line {line}: a quotation mark is not closed.")
            end, record = match.end(), match[0]
        yield line, record.rstrip()
        line += record.count("\n")


def split_cells(record: str, separator: str, name: str, line: int) -> list[str]:
    """Return a row's cells, without the spaces around them and without empty ones at the end."""
    if separator == " ":
        record = record.strip().replace("\t", " ")
    if '"' not in record:
        cells = record.split(separator)
        cells = [cell for cell in cells if cell] if separator == " " else cells
    else:
        try:
            cells = next(csv.reader([record], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            raise InputError(
                f"{name}, line {line}: a cell is too long, or its quotation marks do not match."
            ) from None
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells
