"""LGL: a line '# name' for a player, and below it a line for each neighbour, perhaps weighted."""

import re

from .builder import NetworkBuilder
from .choice import advice
from .rows import lines_of, number_in

_LINE = r"(?:# *+[^\s,;|]++|[^\s,;|#]++(?:[ \t]++[-+]?[\d.][\d.e+-]*+)?)[ \t]*+(?:\n\s*+|\Z)"


def is_lgl(text: str, has_ending: bool, builder: NetworkBuilder) -> bool:
    """An edge list with comments of one word has the same shape, unless its cells rule that out."""
    if not re.fullmatch(rf"\s*+(?=#)(?:{_LINE})++", text):
        return False
    heads = set(re.findall(r"# *(\S+)", text[:100_000]))
    rows = [line.split() for _, line in lines_of(text[:100_000], ("#",))]
    pairs = (row for row in rows if row[1:] and number_in(row[0]) is not None)
    has_like_cells = any(("." in one) == ("." in other) for one, other in pairs)
    has_lgl_cells = any(row[0] in heads or "." in "".join(row[1:]) for row in rows)
    if has_ending or (has_lgl_cells and not has_like_cells):
        builder.notices.append(f"this is read as LGL. If it is an edge list, {advice(1, 2)}.")
        return True
    if len(heads) > 1:
        builder.notices.append("lines with # are read as comments. If this is LGL, name it *.lgl.")
    return False


def read_lgl(text: str, builder: NetworkBuilder) -> None:
    builder.read_as, player = "LGL", ""
    for _, line in lines_of(text):
        if line.lstrip().startswith("#"):
            player = line.strip()[1:].strip()
            builder.add_node(player)
        else:
            builder.add_edge(player, *line.split())
