"""An entry in a room: its name, its colour, and where it came from."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from ...charts.palette import COLOURS, SPARE_COLOURS
from ..shell.visit import Client
from . import limits
from .designs import HOUSE, Design

# The palette's first colours are the easiest to tell apart, so students get the first five.
_ENTRY_COLOURS = [*SPARE_COLOURS[:5], *SPARE_COLOURS[9:]]
_rule_colours = iter(SPARE_COLOURS[5:9])
HOUSE_COLOURS = {strategy: COLOURS.get(strategy) or next(_rule_colours) for strategy in HOUSE}


@dataclass(frozen=True)
class Entry:
    number: int  # public, unlike its owner's key
    name: str
    design: Design
    colour: str  # kept through every revision and round
    origin: Client | None = None  # None if the opener typed it in, or a format 1 file held it


def free_colour(taken: Iterable[str]) -> str:
    used = set(taken)
    return next((colour for colour in _ENTRY_COLOURS if colour not in used), _ENTRY_COLOURS[-1])


class Name:
    """Reads an entry's name."""

    allowed = f"1 to {limits.NAME_CHARACTERS} visible characters"

    def parse(self, value: object) -> str:
        if not isinstance(value, str) or len(value) > 10 * limits.NAME_CHARACTERS:
            raise ValueError
        name = " ".join(unicodedata.normalize("NFC", value).split())
        # Emoji and several scripts need joiners. Other control characters could reorder a line.
        kinds = {unicodedata.category(each) for each in name if each not in "\u200c\u200d"}
        if len(name) > limits.NAME_CHARACTERS or kinds & {"Cc", "Cf", "Cs"} or not comparable(name):
            raise ValueError
        return name


def comparable(name: str) -> str:
    """Return a form that is equal for names that differ only in case, spaces or unseen marks."""
    plain = unicodedata.normalize("NFKC", name).casefold()
    blanks = " \u034f\u115f\u1160\u200c\u200d\u2800\ufe0e\ufe0f"
    seen = "".join(each for each in plain if each not in blanks)
    return "" if all(unicodedata.category(each)[0] == "M" for each in seen) else seen
