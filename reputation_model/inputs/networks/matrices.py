"""Adjacency matrices: as tables, with or without labels, and in Matrix Market's format."""

import itertools
import re
from collections import Counter

from ..tables import Row
from ..values import shown
from .builder import NetworkBuilder, some_of
from .choice import Reference, advice
from .headings import normalise
from .rows import Table, cell_at, lines_of, number_in, tie_strength

_ENOUGH_ROWS = 100  # and as many columns, to tell a matrix from other square tables


def is_edge(cell: str, line: int, builder: NetworkBuilder) -> bool:
    if cell in ("0", "1"):
        return cell == "1"
    value = tie_strength(cell)
    if value is None:
        raise builder.error(f"{shown(cell)} in the matrix is not a number.", line)
    if value not in (0, 1):
        builder.note_weight(cell)
    return value != 0


def read_matrix(table: Table) -> bool:
    """Read the table if it is an adjacency matrix, and say whether it is."""
    builder, widths = table.builder, {len(row.cells) for row in table.first_rows}
    width = max(widths)
    if table.separator == " " and (len(widths) > 3 or 1 in widths):  # lists of neighbours
        return False
    firsts = [row.cells[0] for row in table.first_rows]
    is_numbered = all(map(str.isdigit, firsts)) and len(set(firsts)) == len(firsts)
    if is_numbered and len(widths) > 1 and table.first_rows[0].cells[1:]:  # likewise
        return False
    if not table.is_all_read and width < _ENOUGH_ROWS:  # far longer than it is wide
        return False
    height = len(table.first_rows) if table.is_all_read else table.height()
    for has_header, has_labels in ((1, 1), (0, 0), (1, 0), (0, 1)):
        count, body = height - has_header, table.first_rows[has_header:]
        if count < 2 or width != count + has_labels:
            continue
        first = table.first_rows[0].cells if has_header else []
        corner, header = "".join(first[:-count]), first[-count:]
        labels = [row.cells[0] for row in body] if has_labels else []
        if header and len(header) != count:
            continue
        side = min(count, _ENOUGH_ROWS)
        entries = [[*row.cells[has_labels:][:side], *[""] * side][:side] for row in body[:side]]
        may_be_edges = number_in(corner) is not None
        if may_be_edges and (count == 2 or not set(labels) <= set(header)):
            continue
        if _is_matrix(header, labels, entries, may_be_edges):
            builder.read_as = "an adjacency matrix"
            if not (labels and set(labels) <= set(header)):
                option = f" If other players stand across than down, {advice(1, 'headings')}."
                notice = "this square table is read as an adjacency matrix."
                builder.notices.append(notice + (option if labels and header else ""))
            _read_square(table, header, bool(labels), count)
            return True
    return False


def _is_matrix(
    header: list[str], labels: list[str], entries: list[list[str]], may_be_edges: bool
) -> bool:
    """Decide by the labels, or else by the entries in the top left corner."""
    count, values = len(entries[0]), [[tie_strength(cell) for cell in row] for row in entries]
    if any(len(set(names)) < len(names) for names in (header, labels)):
        return False
    numbers = [str(number) for number in range(len(header) + 1)]
    is_counted = bool(header) and header in (numbers[:-1], numbers[1:])  # pandas' default
    if labels and set(labels) <= set(header) and count > 2 and not (is_counted or may_be_edges):
        words = {cell for row in entries for cell in row if tie_strength(cell) is None}
        return words.isdisjoint(header)  # players' names are lists of neighbours
    if any(None in row for row in values):
        return False
    has_empty_diagonal = not any(row[at] for at, row in enumerate(values))
    is_binary = all(value in (0, 1) for row in values for value in row)
    is_symmetric = all(row[j] == values[j][i] for i, row in enumerate(values) for j in range(i))
    if count == 2:
        return bool(labels) and labels == header and has_empty_diagonal and is_symmetric
    # R heads the row '7' as 'V7' or 'X7'. Other headings may be other things, such as events.
    pairs = zip(header, labels, strict=False)
    if not is_counted and not all(
        normalise(one).endswith(normalise(other)) for one, other in pairs
    ):
        return has_empty_diagonal and is_symmetric
    if count == 3 and not labels:  # three weighted edges have this shape too
        is_edge = header and not is_counted and number_in(header[0]) is not None
        return not is_edge and has_empty_diagonal and (is_binary or is_symmetric)
    return is_binary or has_empty_diagonal or (is_symmetric and count > 3)


def _read_square(table: Table, header: list[str], has_labels: bool, count: int) -> None:
    """Match each column with the row of the same label, or else with the row in the same place."""
    table.builder.check_size(count)
    names = header or [str(number) for number in range(1, count + 1)]
    if has_labels:
        names = [row.cells[0] for row in itertools.islice(table.rows(), bool(header), None)]
    across = header if set(header) == set(names) else names
    shifted = any(one != other for one, other in zip(header, names, strict=False) if one in names)
    if len(set(names)) < count or (across is not header and shifted):
        raise table.builder.error(
            "the matrix's rows and columns must have the same labels, each once."
        )
    _add_entries(table, names, across, has_header=bool(header), start=has_labels)


def read_two_mode_matrix(table: Table, column: Reference) -> None:
    """Tie the players in `column` to those that head the columns to its right."""
    builder, (header, *body) = table.builder, table.first_rows
    headings = header.cells
    if body and all(len(row.cells) == len(headings) + 1 for row in body):
        headings = ["", *headings]  # R's write.table leaves out the corner
    at = column - 1 if isinstance(column, int) else [*headings, column].index(column)
    across = headings[at + 1 :]
    down = [cell_at(row, at) for row in itertools.islice(table.rows(), 1, None)]
    if not across or "" in across + down:
        raise builder.error(
            f"the matrix needs a name in every row of column {shown(column)}, and a heading over "
            "each column to the right of it."
        )
    builder.read_as = f"a matrix of column {at + 1} against the headings to its right"
    builder.details += [f"Columns not used: {some_of(headings[:at])}"] * bool(at)
    if both := sorted(set(down) & set(across)):
        builder.notices.append(f"names both down and across are one player each: {some_of(both)}.")
    _add_entries(table, down, across, has_header=True, start=at + 1)
    builder.is_matrix = bool(both)


def _add_entries(
    table: Table, down: list[str], across: list[str], has_header: bool, start: int
) -> None:
    builder, width = table.builder, start + len(across)
    builder.is_matrix = True
    for name in down + across:
        builder.add_node(name)
    rows = itertools.islice(table.rows(), has_header, None)
    for name, (line, cells) in zip(down, rows, strict=True):
        if len(cells) > width or (table.separator == " " and len(cells) < width):
            raise builder.error(
                f"this row of the matrix does not have {len(across)} entries.", line
            )
        for other, cell in zip(across, cells[start:], strict=False):
            if is_edge(cell, line, builder):
                builder.add_edge(name, other)
    builder.details.append(
        table.count_lines(Counter({"header": int(has_header), "of the matrix": len(down)}))
    )


def read_matrix_market(text: str, builder: NetworkBuilder) -> None:
    """SciPy's reader is not used: a last line that ends in a space makes it crash the process."""
    builder.read_as, builder.is_matrix = "Matrix Market", True
    banner = text.lstrip()[:200].partition("\n")[0].lower().split()
    rows = (Row(number, line.split()) for number, line in lines_of(text, ("%", "#")))
    line, sizes = next(rows, Row(1, []))
    is_dense = "array" in banner
    if len(sizes) != 3 - is_dense or not all(re.fullmatch("[0-9]{1,99}", n) for n in sizes):
        raise builder.error("the numbers of rows, columns and entries must stand here.", line)
    count, across, *declared = map(int, sizes)
    builder.check_size(max(count, across), sum(declared))
    if count != across:
        raise builder.error(f"the matrix is {count} × {across}, but must be square.", line)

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
            raise builder.error(f"a row and a column from 1 to {count} must stand here.", line)
        if any(is_edge(value, line, builder) for value in values or ["1"]):
            builder.add_edge(one, other)
    if found != expected:
        raise builder.error(f"{expected:,} entries are declared, but there are {found:,}.")
    for name in names:
        builder.add_node(name)
