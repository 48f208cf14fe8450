"""Tables that are matrices: square with or without labels, or with other names down than across."""

import itertools
from collections import Counter
from collections.abc import Iterable

from ..tables import Row
from ..values import shown
from .builder import NetworkBuilder, some_of
from .choice import HEADINGS, SHARED_HEADINGS, Reference, advice
from .headings import normalise
from .rows import Table, cell_at, number_in, tie_strength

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
    return _read_if_square(table) or _read_if_labelled(table)


def _read_if_square(table: Table) -> bool:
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
                option = f" If other players stand across than down, {advice(1, HEADINGS)}."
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
    for name in sorted({"Total", "total", "TOTAL", "Sum", "sum"}.intersection(names)):
        table.builder.notices.append(
            f"{shown(name)} is read as a player. If it is none, delete its row and its column."
        )
    rows = zip(names, itertools.islice(table.rows(), bool(header), None), strict=True)
    _add_entries(table, rows, dict(enumerate(across, has_labels)), has_labels + count)
    table.builder.details.append(
        table.count_lines(Counter({"header": int(bool(header)), "of the matrix": count}))
    )


def _below_title(table: Table) -> list[Row]:
    """Return the first rows, from the first that is wide enough to be a matrix's header."""
    widths = [len(row.cells) for row in table.first_rows[:10]]
    needed = max(max(widths) - 1, min(max(widths), 2))
    return table.first_rows[next(n for n, width in enumerate(widths) if width >= needed) :]


def _read_if_labelled(table: Table) -> bool:
    """Read a matrix whose headings are a column's names. Refuse it if it has other names too."""
    header, *body = _below_title(table)
    headings = {cell: at for at, cell in enumerate(header.cells) if cell}
    for at in (0, 1, 2, len(header.cells) - 1) if len(headings) > 2 else ():
        shared = [row for row in body if cell_at(row, at) in headings]
        names = {row.cells[at] for row in shared}
        if number_in(header.cells[at]) is not None or not 3 <= len(shared) == len(names):
            continue
        cells = {cell_at(row, headings[name]) for row in shared[:_ENOUGH_ROWS] for name in names}
        if None in map(tie_strength, cells):
            continue
        down = {cell_at(row, at) for row in table.rows() if row.line > header.line}
        if others := sorted((down ^ set(headings)) - {header.cells[at], ""}):
            raise table.builder.error(
                f"some names in this matrix stand only down or only across: {some_of(others)}. "
                f"If they are no players, {advice(at + 1, SHARED_HEADINGS)}. "
                f"If they are players, {advice(at + 1, HEADINGS)}.",
                header.line,
            )
        read_labelled_matrix(table, at + 1, SHARED_HEADINGS)
        return True
    return False


def read_labelled_matrix(table: Table, column: Reference, kind: Reference) -> None:
    """Tie the players in `column` to those that head the other columns."""
    builder, (header, *body) = table.builder, _below_title(table)
    headings, above = header.cells, table.first_rows.index(header)
    if body and all(len(row.cells) == len(headings) + 1 for row in body):
        headings = ["", *headings]  # R's write.table leaves out the corner
    at = column - 1 if isinstance(column, int) else [*headings, column].index(column)
    down = [cell_at(row, at) for row in itertools.islice(table.rows(), above + 1, None)]
    both = set(down) & set(headings) - {""}
    if kind == SHARED_HEADINGS:
        across = {n: name for n, name in enumerate(headings) if name in both and n != at}
        used = [name for name in down if name in both]
    else:
        across, used = dict(enumerate(headings[at + 1 :], at + 1)), down
        if both:
            builder.notices.append(
                f"names both down and across are one player each: {some_of(sorted(both))}."
            )
    for names in (used, list(across.values())):
        if not names or "" in names or len(set(names)) < len(names):
            raise builder.error(
                f"the matrix needs a different name in each row of column {shown(column)}, and a "
                "different heading over each of its columns."
            )
    rows = zip(down, itertools.islice(table.rows(), above + 1, None), strict=True)
    rows_used = (each for each in rows if kind == HEADINGS or each[0] in both)
    _add_entries(table, rows_used, across, len(headings))
    builder.is_matrix = bool(both)
    builder.read_as = f"a matrix of column {at + 1} against the headings"
    if unused := [name for n, name in enumerate(headings) if n != at and n not in across]:
        builder.details.append(f"Columns not used: {some_of(unused)}")
    lines = {"above the header": above, "header": 1, "of the matrix": len(used)}
    builder.details.append(table.count_lines(Counter(lines | {"not used": len(down) - len(used)})))


def _add_entries(
    table: Table, rows: Iterable[tuple[str, Row]], across: dict[int, str], width: int
) -> None:
    """Add the edges in each (player, row). `across` has the player of each column that is read."""
    builder = table.builder
    builder.is_matrix = True
    for name in across.values():
        builder.add_node(name)
    for name, (line, cells) in rows:
        builder.add_node(name)
        if len(cells) > width or (table.separator == " " and len(cells) < width):
            raise builder.error(f"this row of the matrix does not have {width} cells.", line)
        for at, cell in enumerate(cells):
            if at in across and is_edge(cell, line, builder):
                builder.add_edge(name, across[at])
