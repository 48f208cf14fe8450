"""Pajek's .net and .paj files.

networkx's reader skips or misreads lists of neighbours, a second section of edges and vertices
without a line, and merges vertices that share a label.
"""

import itertools
import re
from collections.abc import Iterator

from ..values import shown
from .draft import Draft
from .matrices import is_edge
from .rows import Row, lines_of

_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def read_pajek(text: str, draft: Draft) -> None:
    draft.read_as = "Pajek"
    labels: dict[str, str] = {}
    sizes: list[int] = []  # all vertices, then those of the first kind if there are two kinds
    for head, rows in _sections(text):
        kind = head.cells[0].lower()
        if kind == "*vertices" and not sizes:
            sizes = [int(cell) for cell in head.cells[1:3] if re.fullmatch("[0-9]{1,99}", cell)]
            if not sizes or sizes[-1] > sizes[0]:
                raise draft.refusal("*Vertices must be followed by their number.", head.line)
            draft.expect(sizes[0])
            labels = _vertices(rows, sizes[0], draft)
        elif kind == "*matrix" and sizes:
            _matrix(head, rows, sizes, draft)
        elif kind in _LINKS:
            _links(kind, rows, labels, draft)
        elif kind in (
            "*network",
            "*partition",
            "*vector",
            "*permutation",
            "*cluster",
            "*hierarchy",
        ):
            if sizes:
                draft.notices.append(f"only the first network is read, up to line {head.line}.")
                break
        else:
            raise draft.refusal(f"the section {shown(head.cells[0])} is not read.", head.line)
    draft.label_by({"label": labels})


def _sections(text: str) -> Iterator[tuple[Row, Iterator[Row]]]:
    """Each line that starts with a star, and the lines below it."""
    head = Row(0, [])

    def head_of(row: Row) -> Row:
        nonlocal head
        head = row if row.cells[0].startswith("*") else head
        return head

    words = re.compile(r'"[^"]*+"|\S++')
    rows = (Row(number, words.findall(line)) for number, line in lines_of(text, ("%", "#")))
    for first, section in itertools.groupby(rows, head_of):
        yield first, itertools.islice(section, 1, None)


def _vertices(rows: Iterator[Row], count: int, draft: Draft) -> dict[str, str]:
    """A vertex needs no line of its own: it is then known by its number."""
    labels: dict[str, str] = {}
    for line, (number, *rest) in rows:
        if number in labels or len(labels) == count:
            raise draft.refusal(f"vertex {shown(number)} is repeated, or one too many.", line)
        labels[number] = rest[0].strip('"') if rest else number
    if len(labels) < count:
        labels = {str(number): str(number) for number in range(1, count + 1)} | labels
    for number in labels:
        draft.add_node(number)
    return labels


def _links(kind: str, rows: Iterator[Row], labels: dict[str, str], draft: Draft) -> None:
    for line, cells in rows:
        if cells[0].endswith(":"):  # the number of a relation
            del cells[0]
        ends = cells if kind.endswith("list") else [*cells, "", ""][:2]
        for end in ends or [""]:
            if end not in labels:
                raise draft.refusal(f"{shown(end)} is not the number of a vertex.", line)
        for other in ends[1:]:
            draft.add_edge(ends[0], other)
        draft.is_directed |= kind.startswith("*arcs")
        draft.has_weights |= cells[len(ends) :][:1] not in ([], ["1"], ["1.0"])


def _matrix(head: Row, rows: Iterator[Row], sizes: list[int], draft: Draft) -> None:
    """With two kinds of vertex, the rows are of the first kind and the columns of the second."""
    draft.is_matrix = True
    skipped = sum(sizes[1:])
    height, width, count = skipped or sizes[0], sizes[0] - skipped, 0
    for line, cells in rows:
        for cell in cells:
            if count < height * width and is_edge(cell, line, draft):
                draft.add_edge(str(count // width + 1), str(skipped + count % width + 1))
            count += 1
    if count != height * width:
        raise draft.refusal(f"the matrix has {count:,} entries, not {height} × {width}.", head.line)
