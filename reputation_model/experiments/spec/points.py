"""A table of points, such as a Latin hypercube: a DataFrame, or CSV as spreadsheets save it."""

import csv
import functools
import io
import os
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from ...inputs import limits
from ...inputs.text import read_text
from ...inputs.values import InputError, notify, shown
from .axes import POINT
from .limits import POINTS_FILE_MB

Row = tuple[int, list]  # its line or its number, and its fields
_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?\s*%?")
_NO_DATA = re.compile(r"(?i:sep=)|#(?![A-Z/0]+[!?]?$)")  # but a spreadsheet's #N/A is a value
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class Points:
    columns: dict[str, list]  # under their full names
    places: list[str]  # where each row stands, for messages
    folder: Path = Path()  # where the network files that it names are

    @classmethod
    def of(cls, given: Any, full_name: Callable[[str], str]) -> "Points":
        if isinstance(given, str | os.PathLike):
            path = Path(given)
            header, rows = _read_csv(read_text(path, POINTS_FILE_MB), path.name, full_name)
            source, word, folder = path.name, "line", path.parent
        else:
            header, rows = _read_table(given, full_name)
            source, word, folder = "points", "row", Path()
        if not 0 < len(rows) <= limits.CELLS:
            raise InputError(
                f"{source} must have a header of parameters, and 1 to {limits.CELLS:,} rows."
            )
        places = [f"{source}, {word} {number}" for number, _ in rows]
        columns: dict[str, list] = {}
        for place, title in enumerate(header):
            values = [row[place] for _, row in rows]
            if re.fullmatch(rf"|Unnamed: \d+|{POINT}", title):
                _leave_out(source, place, values)
                continue
            try:
                name = full_name(title)
            except InputError as error:
                raise InputError(f"{source}, in the header: {error}") from None
            if name in columns:
                raise InputError(f"{source} gives {name} twice, once as {title!r}.")
            columns[name] = values
        if not columns:
            raise InputError(f"{source} has no column that is named after a parameter.")
        return cls(columns, places, folder)

    def parsed(self, name: str, parse: Callable[[Any], Any]) -> list:
        """A column's clean values. A network file is read once, however many rows name it."""
        clean: list = []
        known: dict[Any, Any] = {}
        for place, value in zip(self.places, self.columns[name], strict=True):
            key = value if isinstance(value, str) else id(value)
            try:
                if key == "":
                    raise InputError(f"{name} is empty: give every row a value.")
                if key not in known:
                    known[key] = parse(value)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            clean.append(known[key])
        return clean


def _read_table(given: Any, full_name: Callable[[str], str]) -> tuple[list[str], list[Row]]:
    import pandas as pd

    try:
        if not isinstance(given, pd.DataFrame | Mapping | list):
            raise ValueError
        table = pd.DataFrame(given).iloc[: limits.CELLS + 1]
        levels = [name for name in table.index.names if _is_known(full_name, str(name))]
        table = table.reset_index(levels, allow_duplicates=True)
        if not all(isinstance(title, str) for title in table.columns):
            raise ValueError
    except (ValueError, TypeError):
        raise InputError(
            f"points cannot be {shown(given)}: it must be a DataFrame whose columns are named "
            "after parameters, or the path of a CSV file."
        ) from None
    # By column, so that a float32 0.3 stays 0.3.
    columns = [list(table.iloc[:, place].to_numpy()) for place in range(table.shape[1])]
    return list(table.columns), list(enumerate(map(list, zip(*columns, strict=True))))


def _is_known(full_name: Callable[[str], str], title: str) -> bool:
    try:
        return bool(full_name(title))
    except InputError:
        return False


def _leave_out(source: str, place: int, values: list) -> None:
    """An unnamed column is empty, or numbers the rows as R and pandas do."""
    texts = [str(value) for value in values]
    if place == 0 and all(map(str.isdecimal, texts)) and len(set(texts)) == len(texts):
        notify(f"{source}: the first column is taken for row numbers, and left out.")
    elif any(texts):
        raise InputError(f"{source}: column {place + 1} has values, but no name in the header.")


def _read_csv(text: str, name: str, full_name: Callable[[str], str]) -> tuple[list[str], list[Row]]:
    """The header is the first row of parameters, and its separator is the file's."""
    is_known = functools.partial(_is_known, full_name)

    def uncommented(line: re.Match) -> str:
        """NumPy's `savetxt` writes its header as a comment."""
        return line[1] if all(map(is_known, re.split(r"[\s,;|]+", line[1].strip()))) else line[0]

    text = re.sub(r"\A#(.*)", uncommented, text)

    # Of the first rows, read with each separator, the earliest that names the most parameters.
    candidates = (
        (sum(map(is_known, row[:100])), -place, separator)
        for separator in ";,\t| "
        for place, (_, row) in enumerate(islice(_rows(text, name, separator), 20))
    )
    _, place, separator = max(candidates, key=lambda each: each[:2], default=(0, 0, ","))
    rows = _rows(text, name, separator)
    for _ in range(-place):
        line, row = next(rows)
        notify(f"{name}, line {line}: {shown(row[0])} is taken for a title, and left out.")
    header = next(rows, (0, []))[1]
    body = list(islice(rows, limits.CELLS + 1))
    for line, row in body:
        if any(row[len(header) :]):
            raise InputError(
                f"{name}, line {line} has more fields than the header. Write decimals with a "
                "point, and put quotes around a field with a comma."
            )
        row += [""] * (len(header) - len(row))
    _settle_numbers(body, name, header, separator)
    return header, body


def _rows(text: str, name: str, separator: str) -> Iterator[Row]:
    """Without blank rows, comments and Excel's `sep=;`."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            fields = [field.strip() for field in row]
            if any(fields) and not _NO_DATA.match(fields[0]):
                yield reader.line_num, fields
    except csv.Error:
        raise InputError(f"{name}, line {reader.line_num} is not CSV: check its quotes.") from None


def _settle_numbers(rows: list[Row], name: str, header: list[str], separator: str) -> None:
    """Read decimal commas and percentages. 1,000 needs another number to say what it means."""
    places = [place for place, title in enumerate(header) if title.lower() != "shares"]
    certain = [row[at] for _, row in rows for at in places if not _GROUPED.fullmatch(row[at])]
    has_commas = any(map(_DECIMAL_COMMA.fullmatch, certain))
    has_points = any(re.fullmatch(r"[-+]?\d*\.\d+", field) for field in certain)
    reads_points = not has_commas and (has_points or separator != ";")
    for line, row in rows:
        for place in places:
            field = row[place].replace("−", "-")
            is_clear = has_commas and not has_points if "," in field else reads_points
            if _GROUPED.fullmatch(field) and not is_clear:
                two = re.sub("[.,]", "", field), field.replace(",", ".") + "0"
                raise InputError(
                    f"{name}, line {line}: {field} is ambiguous. Write {two[0]}, or {two[1]}."
                )
            if _DECIMAL_COMMA.fullmatch(field):
                field = field.replace(",", ".")
            if percent := re.fullmatch(r"([-+]?\d*\.?\d+)\s*%", field):
                field = str(Decimal(percent[1]) / 100)
            row[place] = re.sub(r"^(\d+)\.0+$", r"\1", field)
