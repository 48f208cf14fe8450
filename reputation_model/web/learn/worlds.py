"""A recording as LearnWorld.vue shows it: a lattice, a curve and a table."""

from collections.abc import Mapping

from ...norms import DISC
from ...parameters import Parameters
from ..parts import words
from ..parts.words import percent
from .recordings import OPINIONS, Frame, Recording, lattices
from .step import Data


def world(p: Parameters, recording: Recording, shows_opinions: bool = False) -> Data:
    """Return the rows of a world's table, and its frames. A row's colour is also the lattice's."""
    if shows_opinions:
        legend = [{"name": name, "words": name, "colour": c} for name, c in OPINIONS.items()]
    else:
        legend = words.strategies(p.names)
    tables = [table(p, frame, shows_opinions) for frame in recording]
    return {
        "size": p.size,
        "colours": [row["colour"] for row in legend],
        "showsOpinions": shows_opinions,
        "rows": [row for row in legend if shows_opinions or _is_present(row["name"], recording)],
        "lattices": lattices(recording),
        "curve": [round(frame.cooperation or 0, 3) for frame in recording[1:]],
        "frames": [
            {"cooperation": percent(frame.cooperation), "table": cells}
            for frame, cells in zip(recording, tables, strict=True)
        ],
    }


def table(p: Parameters, frame: Frame, shows_opinions: bool) -> dict[str, dict[str, str]]:
    """Return the text of each cell, by column and then by row."""
    columns: dict[str, Mapping[str, float | None]] = {}
    columns["share"] = frame.opinions if shows_opinions else frame.shares
    if frame.trusted and has_judges(p) and not shows_opinions:
        columns["trusted"] = frame.trusted
    return {
        column: {row: percent(share) for row, share in shares.items()}
        for column, shares in columns.items()
    }


def has_judges(p: Parameters) -> bool:
    return p.shares[p.names.index(DISC)] > 0


def _is_present(strategy: str, recording: Recording) -> bool:
    return any(frame.shares[strategy] for frame in recording)
