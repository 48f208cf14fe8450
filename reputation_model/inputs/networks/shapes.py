"""Which two columns hold the players, by their values alone.

Two columns of players draw on the same names, and are seldom equal within a row. Times and row
numbers rise, and run past the players' numbers. Weights are fractions, or a few small numbers.
"""

import itertools
import operator
import re
from collections.abc import Sequence

from .headings import Pair
from .rows import MISSING, Row, number_in

_MOST_COLUMNS = 30
_ENOUGH_ROWS = 10  # in fewer, weights often look like players by chance


class Column:
    def __init__(self, rows: Sequence[Row], at: int) -> None:
        self.at = at
        self.cells = [row.cells[at] if at < len(row.cells) else "" for row in rows]
        self.names = {cell for cell in set(self.cells) if cell.lower() not in MISSING}
        numbers = {name: number_in(name) for name in self.names}
        self.numbers = {name: number for name, number in numbers.items() if number is not None}
        if not any(char.isalnum() for name in self.names for char in name):
            self.kind = "signs"  # such as -> between two players
        elif all(re.match(r"\d{1,4}[-/.]\d\d?[-/.]\d\d|\d\d?:\d\d", name) for name in self.names):
            self.kind = "dates"
        elif len(self.numbers) < len(self.names):
            self.kind = "words"
        else:
            is_whole = all(number >= 0 and number.is_integer() for number in self.numbers.values())
            self.kind = "whole" if is_whole else "fractions"

    @property
    def is_sorted(self) -> bool:
        values = [self.numbers[cell] for cell in self.cells if cell in self.numbers]
        return len(self.names) > 1 and sorted(values) in (values, values[::-1])

    @property
    def counts_rows(self) -> bool:
        is_each_new = len(self.names) == len(self.cells) > 2
        return is_each_new and (self.kind == "words" or self.is_sorted)


def overlap(one: Column, other: Column) -> float:
    """The share of their names that both have."""
    return len(one.names & other.names) / max(1, len(one.names | other.names))


def loops(one: Column, other: Column) -> float:
    return sum(map(operator.eq, one.cells, other.cells)) / len(one.cells)


def players_among(rows: Sequence[Row], places: list[int], has_header: bool) -> tuple[Pair, bool]:
    """The likeliest two of these columns, and whether that is plain."""
    columns = [Column(rows, at) for at in places[:_MOST_COLUMNS]]
    first, second, *rest = columns
    usual = first.at, second.at
    if not rest:
        return usual, True
    is_weighted = len(rest) == 1 and (
        rest[0].kind in ("whole", "fractions", "signs") or first.kind == second.kind == "whole"
    )
    if is_weighted:
        return _of_three(*columns)

    pairs = [pair for pair in itertools.combinations(columns, 2) if _could_be_players(*pair)]
    pairs.sort(key=lambda pair: -overlap(*pair))
    if has_header and (not pairs or (first, second) in pairs) and loops(first, second) < 0.3:
        return _of_three(*columns[:3])
    if not pairs:
        return usual, False
    best, *others = pairs
    is_plain = all(2 * overlap(*pair) < overlap(*best) for pair in others)
    if has_header and best[0].at > second.at:  # they may describe the players of the first two
        is_plain &= overlap(first, second) == 0 and first.is_sorted
    return (best[0].at, best[1].at), is_plain and len(places) <= _MOST_COLUMNS


def _could_be_players(one: Column, other: Column) -> bool:
    if one.kind != other.kind or one.kind not in ("whole", "words") or loops(one, other) > 0.2:
        return False
    # Words are not shared by chance, as small numbers are.
    return overlap(one, other) >= (0.2 if one.kind == "whole" else 1e-9)


def _of_three(first: Column, second: Column, third: Column) -> tuple[Pair, bool]:
    """Player, player and weight, unless the values speak against that."""
    usual, later, outer = (first.at, second.at), (second.at, third.at), (first.at, third.at)
    shared, is_long = overlap(first, second), len(first.cells) >= _ENOUGH_ROWS
    if not shared and first.kind == third.kind != second.kind in ("signs", "fractions"):
        return outer, second.kind == "signs" or overlap(first, third) > 0
    if not shared and first.kind in ("fractions", "dates") and second.kind == third.kind:
        return later, second.kind in ("whole", "words") and not _is_weight(third, second)
    if not shared and {first.kind, second.kind} & {"fractions", "dates", "signs"}:
        return usual, False
    if is_long and shared < 0.05 and overlap(first, third) >= 0.5 and not loops(first, third):
        return outer, False
    if second.kind != third.kind or _is_weight(third, second):
        return usual, True

    rival, is_clean = overlap(second, third), not loops(second, third)
    if first.kind == second.kind == "whole" and len(first.names) > 1:
        largest = max([*second.numbers.values(), *third.numbers.values()])
        beyond = sum(number > largest for number in first.numbers.values()) / len(first.names)
        if beyond > 0.5 and shared <= rival / 2:  # times, or the numbers of rows
            is_apart = is_long or min(first.numbers.values()) > 2 * largest
            if is_apart or (first.counts_rows and is_clean and rival >= 0.5):
                return later, first.is_sorted and is_clean and rival >= 0.3
    if not is_clean or rival < 0.5:
        return usual, True
    if first.counts_rows and rival > shared and (is_long or not shared or rival == 1):
        return later, is_long and rival >= 2 * shared
    if loops(first, second) and rival >= 0.9 * shared and (is_long or first.is_sorted):
        return later, False
    if is_long and 3 * shared < rival and len(second.names) < len(second.cells):
        return later, False
    return usual, True


def _is_weight(column: Column, players: Column) -> bool:
    """A few small numbers, such as ratings."""
    count = len(column.names)
    is_few = (
        count == 1 or 4 * count < len(players.names) or (count <= 10 and loops(column, players) > 0)
    )
    return is_few and min(column.numbers.values(), default=2) <= 1
