"""Whether a table has a header, and where: in its first row, below a title, or in a comment."""

import re

from ..tables import Row
from ..values import InputError, shown
from .choice import Reference, advice
from .column_values import Column
from .headings import (
    in_comment,
    is_likely_heading,
    is_nomination,
    named_pair,
    normalise,
    numbered_groups,
    source_and_target,
)
from .rows import Table, number_in

Chosen = tuple[Reference, ...]  # the columns that the user chose, if any
_PANDAS = (["0", "1"], ["0", "1", "2"])  # its headings for columns without names


def find_header(table: Table, chosen: Chosen) -> Row | None:
    """A header that names the two ends may be below a title. Any other is the first full row."""
    wanted = {normalise(each) for each in chosen if isinstance(each, str)}
    for row in table.first_rows[:10]:
        if source_and_target(row.cells) or (
            wanted and wanted <= {*map(normalise, row.cells[:1000])}
        ):
            return row
    start = next((at for at, row in enumerate(table.first_rows[:10]) if row.cells[1:]), 0)
    first = table.first_rows[start]
    rest = [row for row in table.first_rows[start:] if row.cells != first.cells]
    return first if rest and _is_header(first, rest, table, chosen) else None


def _is_header(first: Row, rest: list[Row], table: Table, chosen: Chosen) -> bool:
    if not first.cells[0] and first.cells[2:] and all(row.cells[0] for row in rest):
        return True  # R and pandas give the numbers of the rows no heading
    if first.cells in _PANDAS and all(_has_only_words(Column(rest, at)) for at in (0, 1)):
        return True
    named = named_pair(first.cells)
    numbered = [each - 1 for each in chosen if isinstance(each, int) and each <= len(first.cells)]
    places = numbered[:2] if numbered[1:] else named or (0, 1)
    names = {first.cells[at] for at in places if at < len(first.cells)}
    if len(names) < 2 or all(number_in(name) is not None for name in names):
        return False
    later = (row for row in table.rows() if row.line > first.line and row.cells != first.cells)
    if any(not names.isdisjoint(row.cells) for row in later):
        return False
    kinds = [Column([first], at).kind for at in range(min(30, len(first.cells)))]
    words = [at for at, kind in enumerate(kinds) if kind == "words"]
    if any(Column(rest, at).kind in ("whole", "fractions", "dates") for at in words):
        return True
    if any(map(is_nomination, numbered_groups(first.cells))):
        return True
    if any(number_in(name) is not None for name in names) or kinds[0] == "dates":
        return False
    stems = {name.rstrip("0123456789") for name in names if re.search("[0-9]$", name)}
    has_like_names = any(cell.rstrip("0123456789") in stems for row in rest for cell in row.cells)
    if not has_like_names and (
        named or all(map(is_likely_heading, names))
    ):  # not 'v1 v2' over 'v3 v4'
        return True
    raise _edge_or_not(table, first, "a header")


def _has_only_words(column: Column) -> bool:
    return column.kind == "words" and not column.numbers


def find_headings(table: Table, header: Row | None, body: list[Row], chosen: Chosen) -> list[str]:
    width = max(len(row.cells) for row in body)
    if not header:
        found = [in_comment(comment, width) for comment in reversed(table.comments())]
        is_wanted = any(isinstance(each, str) for each in chosen)
        return next((cells for cells in found if named_pair(cells) or (is_wanted and cells)), [])
    if width == len(header.cells) + 1 and table.starts_with_quote(body[0]):
        first = Column(body, 0)  # R's write.table leaves out the heading of the rows' numbers
        if first.kind == "whole" and len(first.names) == len(body):
            return ["", *header.cells]
    return header.cells


def check_first_edge(table: Table, one: Column, other: Column) -> None:
    """Look for a first row of two numbers that is no edge: pandas' header, or the size."""
    first, ends = table.first_rows[0], [one.cells[0], other.cells[0]]
    rest = {*one.cells[1:], *other.cells[1:]}
    if first.cells in _PANDAS and rest and rest.isdisjoint(ends):
        table.builder.notices.append(
            f"line {first.line} is read as an edge. If it is pandas' header, put # before it."
        )
    may_be_sizes = one.numbers.get(ends[0], 0) >= len(rest) and not rest.issuperset(ends)
    if may_be_sizes and len(one.cells) > 10 and ends[1] == str(table.height() - 1):
        raise _edge_or_not(table, first, "the size of the network")


def _edge_or_not(table: Table, row: Row, what: str) -> InputError:
    is_pair = what == "a header" and len(row.cells) == 2 and max(map(len, row.cells)) < 60
    return table.builder.error(
        f"is {shown(' '.join(row.cells))} {what} or an edge? If it is {what}, "
        f"{advice(*row.cells) if is_pair else 'put # before it'}. "
        "If it is an edge, put the header 'source' and 'target' above it.",
        row.line,
    )
