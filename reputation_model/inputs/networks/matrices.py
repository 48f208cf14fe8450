"""Adjacency matrices: as tables, with or without labels, and in Matrix Market's format."""

import itertools
import re
from collections.abc import Iterator

from ..values import shown
from .draft import Draft
from .headings import plain
from .rows import MISSING, Row, Table, lines_of, number_in

_ENOUGH_ROWS = 100  # and as many columns, to tell a matrix from other square tables


def is_edge(cell: str, line: int, draft: Draft) -> bool:
    if cell in ("0", "1"):
        return cell == "1"
    value = _entry(cell)
    if value is None:
        raise draft.refusal(f"{shown(cell)} in the matrix is not a number.", line)
    draft.has_weights |= value not in (0, 1)
    return value != 0


def _entry(cell: str) -> float | None:
    word = cell.lower()
    if word in MISSING or word in ("-", ".", "false", "true"):
        return float(word == "true")
    return number_in(cell)


def read_matrix(table: Table, draft: Draft) -> bool:
    """Read the table if it is an adjacency matrix, and say whether it is."""
    width = max(len(row.cells) for row in table.top)
    if not table.is_whole and width < _ENOUGH_ROWS:  # far longer than it is wide
        return False
    height = len(table.top) if table.is_whole else table.height()
    for has_header, has_labels in ((1, 1), (0, 0), (1, 0), (0, 1)):
        count, body = height - has_header, table.top[has_header:]
        if count < 2 or width != count + has_labels:
            continue
        first = table.top[0].cells if has_header else []
        corner, header = "".join(first[:-count]), first[-count:]
        labels = [row.cells[0] for row in body] if has_labels else []
        if header and len(header) != count:
            continue
        side = min(count, _ENOUGH_ROWS)
        entries = [[*row.cells[has_labels:][:side], *[""] * side][:side] for row in body[:side]]
        if number_in(corner) is not None and (count == 2 or not set(labels) <= set(header)):
            continue
        if _is_matrix(header, labels, entries, may_be_edges=number_in(corner) is not None):
            draft.read_as, draft.is_matrix = "an adjacency matrix", True
            if not (labels and set(labels) <= set(header)):
                draft.notices.append("this square table is read as an adjacency matrix.")
            _fill(table, header, bool(labels), count, draft)
            return True
    return False


def _is_matrix(
    header: list[str], labels: list[str], entries: list[list[str]], may_be_edges: bool
) -> bool:
    """By the labels, or else by the entries in the top left corner."""
    count, values = len(entries[0]), [[_entry(cell) for cell in row] for row in entries]
    if any(len(set(names)) < len(names) for names in (header, labels)):
        return False
    numbers = [str(number) for number in range(len(header) + 1)]
    is_counted = bool(header) and header in (numbers[:-1], numbers[1:])  # pandas' default
    if labels and set(labels) <= set(header) and count > 2 and not (is_counted or may_be_edges):
        return True
    if any(None in row for row in values):
        return False
    is_hollow = not any(row[at] for at, row in enumerate(values))
    is_binary = all(value in (0, 1) for row in values for value in row)
    is_symmetric = all(row[j] == values[j][i] for i, row in enumerate(values) for j in range(i))
    if count == 2:
        return bool(labels) and labels == header and is_hollow and is_symmetric
    # R heads the row '7' as 'V7' or 'X7'. Other headings may be other things, such as events.
    pairs = zip(header, labels, strict=False)
    if not is_counted and not all(plain(one).endswith(plain(other)) for one, other in pairs):
        return is_hollow and is_symmetric
    if count == 3 and not labels:  # three weighted edges have this shape too
        is_edge = header and not is_counted and number_in(header[0]) is not None
        return not is_edge and is_hollow and (is_binary or is_symmetric)
    return is_binary or is_hollow or (is_symmetric and count > 3)


def _fill(table: Table, header: list[str], has_labels: bool, count: int, draft: Draft) -> None:
    """Columns go with the rows of the same label, or else with the rows in the same place."""
    draft.expect(count)

    def body() -> Iterator[Row]:
        return itertools.islice(table.rows(), bool(header), None)

    names = header or [str(number) for number in range(1, count + 1)]
    if has_labels:
        names = [row.cells[0] for row in body()]
    across = header if set(header) == set(names) else names
    shifted = any(one != other for one, other in zip(header, names, strict=False) if one in names)
    if len(set(names)) < count or (across is not header and shifted):
        raise draft.refusal("the matrix's rows and columns must have the same labels, each once.")
    for name, (line, cells) in zip(names, body(), strict=True):
        if len(cells) > count + has_labels or (
            table.separator == " " and len(cells) < count + has_labels
        ):
            raise draft.refusal(f"this row of the matrix does not have {count} entries.", line)
        draft.add_node(name)
        for other, cell in zip(across, cells[has_labels:], strict=False):
            if is_edge(cell, line, draft):
                draft.add_edge(name, other)


def read_matrix_market(text: str, draft: Draft) -> None:
    """Not by SciPy, whose reader can crash the process: a last line that ends in a space does."""
    draft.read_as, draft.is_matrix = "Matrix Market", True
    banner = text.lstrip()[:200].partition("\n")[0].lower().split()
    rows = (Row(number, line.split()) for number, line in lines_of(text, ("%", "#")))
    line, sizes = next(rows, Row(1, []))
    is_dense = "array" in banner
    if len(sizes) != 3 - is_dense or not all(re.fullmatch("[0-9]{1,99}", n) for n in sizes):
        raise draft.refusal("the numbers of rows, columns and entries must stand here.", line)
    count, across, *declared = map(int, sizes)
    draft.expect(max(count, across), sum(declared))
    if count != across:
        raise draft.refusal(f"the matrix is {count} × {across}, but must be square.", line)

    # A dense matrix is listed column by column. Of a symmetric one, only the lower half is.
    is_half, is_skew = "general" not in banner, "skew-symmetric" in banner
    places = (
        [str(row), str(column)]
        for column in range(1, count + 1)
        for row in range(column + is_skew if is_half else 1, count + 1)
    )
    dense = count * (count + 1 - 2 * is_skew) // 2 if is_half else count**2
    expected, found = dense if is_dense else declared[0], 0
    names = dict.fromkeys(map(str, range(1, count + 1)))
    for line, cells in rows:
        found += 1
        if found > expected:
            continue
        one, other, *values = (
            [*next(places), *cells] if is_dense else cells + [""] * (not cells[1:])
        )
        if one not in names or other not in names:
            raise draft.refusal(f"a row and a column from 1 to {count} must stand here.", line)
        if any(is_edge(value, line, draft) for value in values or ["1"]):
            draft.add_edge(one, other)
    if found != expected:
        raise draft.refusal(f"{expected:,} entries are declared, but there are {found:,}.")
    for name in names:
        draft.add_node(name)
