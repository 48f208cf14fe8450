"""Matrix Market files, sparse or dense."""

import re

from ..tables import Row
from .builder import NetworkBuilder
from .matrices import is_edge
from .rows import lines_of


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
