"""The option `columns`: always two values, of which the second may say more than a column."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ..values import Whole

Reference = int | str  # to a column: its number from 1, or its heading
HEADINGS, SHARED_HEADINGS = MATRIX_CHOICES = ("headings", "shared headings")
_SECOND = re.compile(
    r"(?P<start>.+?)(?P<range> ?\.\. ?(?P<end>.*?))?"
    r"(?P<always> always)?( if (?P<tie>.+?)( ?(?P<test>[=>]) ?(?P<value>.+))?)?"
)


class Columns:
    allowed = "two different columns, each a heading or a number from 1 (as 2,3)"

    def parse(self, value: Any) -> tuple[Reference, ...]:
        if isinstance(value, str):
            value = value.split("," if "," in value else None)
        if isinstance(value, Mapping | set | bytes) or len(value) != 2:
            raise ValueError
        columns = tuple(map(_reference, value))
        if columns[0] == columns[1] or "" in columns:
            raise ValueError
        return columns


class Choice(NamedTuple):
    """What the two values mean. docs/networks.md lists the forms."""

    players: tuple[Reference, ...] = ()  # the first column, the second, and the end of a range
    is_range: bool = False
    keeps_every_row: bool = False
    condition: tuple[Reference, str, str] | None = None  # a column, '=' or '>' or '', a value

    @property
    def is_open_range(self) -> bool:
        return self.is_range and len(self.players) == 2

    @classmethod
    def of(cls, columns: tuple[Reference, ...], headings: Iterable[str]) -> "Choice":
        """A value that is one of the `headings` means that column, whatever words it contains."""
        second = str(columns[1]) if columns else ""
        match = _SECOND.fullmatch(second) if len(second) < 300 else None
        if not match or second.lower() in map(str.lower, headings):
            return cls(columns)
        try:
            ends = [_reference(each) for each in match.group("start", "end") if each]
            tie = _reference(match["tie"] or "")
        except ValueError:
            return cls(columns)  # to be refused as an unknown column
        condition = (tie, match["test"] or "", match["value"] or "") if tie else None
        return cls((columns[0], *ends), bool(match["range"]), bool(match["always"]), condition)


def advice(first: Reference, second: Reference) -> str:
    return f'set the option \'columns\' to "{first}" and "{second}"'


def _reference(value: object) -> Reference:
    if isinstance(value, str) and not value.strip().isdecimal():
        return value.strip()
    return Whole(1, 1_000_000).parse(value)
