"""Pajek's .net and .paj files.

networkx's reader skips or misreads lists of neighbours, a second section of edges and vertices
without a line, and merges vertices that share a label.
"""

import itertools
import re
from collections.abc import Iterator

from ..tables import Row
from ..values import shown
from .builder import NetworkBuilder, some_of
from .matrices import is_edge
from .rows import lines_of

_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_AFTER_NETWORK = ("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(text: str, builder: NetworkBuilder) -> None:
    builder.read_as = "Pajek"
    labels: dict[str, str] = {}
    sizes: list[int] = []  # all vertices, then those of the first kind if there are two kinds
    relations: dict[str, str] = {}  # their names by their numbers
    for head, rows in _sections(text):
        kind = head.cells[0].lower()
        if relation := re.match(r'\S+ : ?(\d+) ?"?([^"]*)', " ".join(head.cells)):
            relations[relation[1]] = relation[2] or relation[1]
        elif kind == "*matrix":
            relations[f"line {head.line}"] = f"the matrix on line {head.line}"
        if kind == "*vertices" and not sizes:
            sizes = [int(cell) for cell in head.cells[1:3] if re.fullmatch("[0-9]{1,99}", cell)]
            if not sizes or sizes[-1] > sizes[0]:
                raise builder.error("*Vertices must be followed by their number.", head.line)
            builder.check_size(sizes[0])
            labels = _vertices(rows, sizes[0], builder)
        elif kind == "*matrix" and sizes:
            _matrix(head, rows, sizes, builder)
        elif kind in _LINKS:
            _links(kind, rows, labels, relations, builder)
        elif kind in _AFTER_NETWORK:
            if sizes:
                builder.notices.append(f"only the first network is read, up to line {head.line}.")
                break
        else:
            raise builder.error(f"the section {shown(head.cells[0])} is not read.", head.line)
    if len(relations) > 1:
        merged = some_of(list(relations.values()))
        builder.details.append(f"Relations merged: {merged}")
        builder.notices.append(
            f"relations merged: {merged}. To read one, delete the others' lines."
        )
    builder.choose_labels({"label": labels})


def _sections(text: str) -> Iterator[tuple[Row, Iterator[Row]]]:
    """Yield each line that starts with a star, with the lines below it."""
    head = Row(0, [])

    def head_of(row: Row) -> Row:
        nonlocal head
        head = row if row.cells[0].startswith("*") else head
        return head

    words = re.compile(r'"[^"]*+"|\S++')
    rows = (Row(number, words.findall(line)) for number, line in lines_of(text, ("%", "#")))
    for first, section in itertools.groupby(rows, head_of):
        yield first, itertools.islice(section, 1, None)


def _vertices(rows: Iterator[Row], count: int, builder: NetworkBuilder) -> dict[str, str]:
    """A vertex needs no line of its own: it is then known by its number."""
    labels: dict[str, str] = {}
    for line, (number, *rest) in rows:
        if number in labels or len(labels) == count:
            raise builder.error(f"vertex {shown(number)} is repeated, or one too many.", line)
        labels[number] = rest[0].strip('"') if rest else number
    if len(labels) < count:
        labels = {str(number): str(number) for number in range(1, count + 1)} | labels
    for number in labels:
        builder.add_node(number)
    return labels


def _links(
    kind: str,
    rows: Iterator[Row],
    labels: dict[str, str],
    relations: dict[str, str],
    builder: NetworkBuilder,
) -> None:
    for line, cells in rows:
        if cells[0].endswith(":"):  # the number of a relation
            relation = cells.pop(0).removesuffix(":")
            relations.setdefault(relation, relation)
        ends = cells if kind.endswith("list") else [*cells, "", ""][:2]
        for end in ends or [""]:
            if end not in labels:
                raise builder.error(f"{shown(end)} is not the number of a vertex.", line)
        for other in ends[1:]:
            builder.add_edge(ends[0], other)
        builder.is_directed |= kind.startswith("*arcs")
        if (weight := "".join(cells[len(ends) :][:1])) not in ("", "1", "1.0"):
            builder.note_weight(weight)


def _matrix(head: Row, rows: Iterator[Row], sizes: list[int], builder: NetworkBuilder) -> None:
    """With two kinds of vertex, the rows are of the first kind and the columns of the second."""
    builder.is_matrix = True
    skipped = sum(sizes[1:])
    height, width, count = skipped or sizes[0], sizes[0] - skipped, 0
    for line, cells in rows:
        for cell in cells:
            if count < height * width and is_edge(cell, line, builder):
                builder.add_edge(str(count // width + 1), str(skipped + count % width + 1))
            count += 1
    if count != height * width:
        raise builder.error(f"the matrix has {count:,} entries, not {height} × {width}.", head.line)
