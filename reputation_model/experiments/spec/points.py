"""A table of points, such as a Latin hypercube: a DataFrame, or CSV as spreadsheets save it."""

import difflib
import functools
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from ...inputs import limits
from ...inputs.tables import Row, find_separator, read_rows
from ...inputs.text import read_text
from ...inputs.values import InputError, notify, shown, slug
from .axes import POINT, Columns
from .keys import AXES
from .limits import POINTS_FILE_MB

FullName = Callable[[str], str]  # gives the key that a heading names, or raises InputError

_DECIMAL_COMMA = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?\s*%?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,000 is one or a thousand


@dataclass(frozen=True)
class Points:
    columns: Columns  # under their full names
    places: list[str]  # where each row stands, for messages
    folder: Path = Path()  # where the network files that it names are

    @classmethod
    def of(cls, given: object, full_name: FullName) -> "Points":
        separator = ""
        if isinstance(given, str | os.PathLike):
            path = Path(given)
            source, word, folder = path.name, "line", path.parent
            header, rows, separator = _read_csv(read_text(path, POINTS_FILE_MB), source, full_name)
        else:
            source, word, folder = "points", "row", Path()
            header, rows = _read_table(given, full_name)
        if not 0 < len(rows) <= limits.CELLS:
            raise InputError(
                f"{source} must have a header of parameters, and 1 to {limits.CELLS:,} rows."
            )
        used = _used_columns(source, header, rows, full_name)
        if separator:
            numbers = [place for name, place in used.items() if name != "shares"]
            _read_numbers(rows, source, numbers, separator)
        columns = {name: [row.cells[place] for row in rows] for name, place in used.items()}
        return cls(columns, [f"{source}, {word} {row.line}" for row in rows], folder)

    def parsed(self, name: str, parse: Callable[[Any], object], may_be_empty: bool) -> list:
        """Return a column's clean values. A network file is read once, however often named."""
        clean: list = []
        known: dict[str | int, object] = {"": None} if may_be_empty else {}
        for place, value in zip(self.places, self.columns[name], strict=True):
            key = value if isinstance(value, str) else id(value)
            if key not in known:
                if key == "":
                    raise InputError(f"{place}: {name} is empty: give every row a value.")
                try:
                    known[key] = parse(value)
                except InputError as error:
                    raise InputError(f"{place}: {error}") from None
            clean.append(known[key])
        return clean


def _used_columns(
    source: str, header: list[str], rows: list[Row], full_name: FullName
) -> dict[str, int]:
    """Return the place of each parameter's column, and tell the user which others are left out."""
    used: dict[str, int] = {}
    left_out = []
    for place, title in enumerate(header):
        if _is_a_result(title, header):
            left_out.append(title)
        elif re.fullmatch(rf"|Unnamed: \d+|{POINT}", title):
            _check_unnamed(source, place, [str(row.cells[place]) for row in rows])
        elif _is_known(full_name, title) or _looks_like_a_parameter(title):
            try:
                name = full_name(title)
            except InputError as error:
                raise InputError(
                    f"{source}, in the header: {error} To have it left out, rename it to Remarks."
                ) from None
            if name in used:
                raise InputError(f"{source} gives {name} twice, once as {title!r}.")
            used[name] = place
        else:
            left_out.append(title)
    if not used:
        raise InputError(f"{source} has no column that is named after a parameter in its header.")
    if left_out:
        titles = ", ".join(map(shown, left_out[:30])) + ", …" * (len(left_out) > 30)
        notify(f"{source}: these columns are not parameters, and are left out: {titles}.")
    return used


def _is_a_result(title: str, header: list[str]) -> bool:
    """Whether the table is a sweep's summary, and this is one of the columns that a sweep adds."""
    is_added = re.fullmatch(rf"{POINT}|runs|trending|played_.+|.+_(low|high|runs_*)", title)
    return "cooperation_low" in header and bool(is_added or f"{title}_low" in header)


def _looks_like_a_parameter(title: str) -> bool:
    """As 'benfit', 'cost (c)', 'recency' and 'Ho' do."""
    words = re.findall(r"[a-z0-9]+", title.lower())
    beginnings = {"h", "ho"} | {name.partition("_")[0] for name in AXES} - {"first"}
    nearest = difflib.get_close_matches(slug(title)[:60], list(map(slug, AXES)), cutoff=0.75)
    return bool(nearest) or not beginnings.isdisjoint(words[:1])


def _is_known(full_name: FullName, title: str) -> bool:
    try:
        return bool(full_name(title))
    except InputError:
        return False


def _check_unnamed(source: str, place: int, texts: list[str]) -> None:
    """A column without a name must be empty, or number the rows as R and pandas do."""
    if place == 0 and all(map(str.isdecimal, texts)) and len(set(texts)) == len(texts):
        notify(f"{source}: the first column is taken for row numbers, and left out.")
    elif any(texts):
        raise InputError(f"{source}: column {place + 1} has values, but no name in the header.")


def _read_table(given: object, full_name: FullName) -> tuple[list[str], list[Row]]:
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
    # Column by column, so that a float32 0.3 stays 0.3.
    columns = [list(table.iloc[:, place].to_numpy()) for place in range(table.shape[1])]
    rows = enumerate(zip(*columns, strict=True))
    return list(table.columns), [Row(number, list(cells)) for number, cells in rows]


def _read_csv(text: str, name: str, full_name: FullName) -> tuple[list[str], list[Row], str]:
    """Return the header, the rows below it, and the separator."""
    is_known = functools.partial(_is_known, full_name)
    comment = re.match(r"#(.*)", text)  # NumPy's `savetxt` writes its header as a comment
    if comment and all(map(is_known, re.split(r"[\s,;|]+", comment[1].strip()))):
        text = text[1:]
    separator = find_separator(text, name, is_known)
    rows = list(islice(read_rows(text, name, separator), limits.CELLS + 21))
    if not rows:
        return [], [], separator
    header = max(rows[:20], key=lambda row: sum(map(is_known, row.cells[:100])))
    for line, cells in rows[: rows.index(header)]:
        notify(f"{name}, line {line}: {shown(cells[0])} is taken for a title, and left out.")
    rows = rows[rows.index(header) + 1 :]
    for line, cells in rows:
        if len(cells) > len(header.cells):
            raise InputError(
                f"{name}, line {line} has more fields than the header. Write decimals with a "
                "point, and put quotes around a field with a comma."
            )
        cells += [""] * (len(header.cells) - len(cells))
    return header.cells, rows, separator


def _read_numbers(rows: list[Row], name: str, places: list[int], separator: str) -> None:
    """Rewrite decimal commas and percentages. Other numbers must show what 1,000 means."""
    fields = (row.cells[place] for row in rows for place in places)
    certain = [field for field in fields if not _GROUPED.fullmatch(field)]
    has_commas = any(map(_DECIMAL_COMMA.fullmatch, certain))
    has_points = any(re.fullmatch(r"[-+]?\d*\.\d+", field) for field in certain)
    reads_points = not has_commas and (has_points or separator != ";")
    for line, cells in rows:
        for place in places:
            field = cells[place].replace("−", "-")
            is_clear = has_commas and not has_points if "," in field else reads_points
            if _GROUPED.fullmatch(field) and not is_clear:
                whole, decimal = re.sub("[.,]", "", field), field.replace(",", ".") + "0"
                raise InputError(
                    f"{name}, line {line}: {field} is ambiguous. Write {whole}, or {decimal}."
                )
            if _DECIMAL_COMMA.fullmatch(field):
                field = field.replace(",", ".")
            if percent := re.fullmatch(r"([-+]?\d*\.?\d+)\s*%", field):
                field = str(Decimal(percent[1]) / 100)
            cells[place] = re.sub(r"^(\d+)\.0+$", r"\1", field)
