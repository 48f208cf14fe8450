"""Find the two columns of players from their values, where no heading or option names them.

Two columns of players draw on the same names, and are seldom equal within a row. Times and row
numbers rise, and run past the players' numbers. Weights are fractions, or a few small numbers.

These rules stay so that files are read as before. Add no more: ask the user for `columns`.
"""

import itertools
import math
import operator
import re
from collections import Counter
from collections.abc import Sequence

from ..tables import Row
from .headings import Pair
from .rows import MISSING, cell_at, number_in

_MOST_COLUMNS = 30
_ENOUGH_ROWS = 10  # in fewer, weights often look like players by chance


class Column:
    def __init__(self, rows: Sequence[Row], at: int) -> None:
        self.at = at
        self.cells = [cell_at(row, at) for row in rows]
        self.names = {cell for cell in set(self.cells) if cell.lower() not in MISSING}
        numbers = {name: number_in(name) for name in self.names}
        self.numbers = {name: number for name, number in numbers.items() if number is not None}
        words = self.names - set(self.numbers)
        if not any(char.isalnum() for name in self.names for char in name):
            self.kind = "signs"  # such as -> between two players
        elif all(re.match(r"\d{1,4}[-/.]\d\d?[-/.]\d\d|\d\d?:\d\d", name) for name in self.names):
            self.kind = "dates"
        elif len(words) > 3 or len(self.numbers) < 3 * len(words):  # not just a stray or two
            self.kind = "words"
        else:
            is_whole = all(number >= 0 and number.is_integer() for number in self.numbers.values())
            self.kind = "whole" if is_whole else "fractions"

    @property
    def is_sorted(self) -> bool:
        values = [self.numbers[cell] for cell in self.cells if cell in self.numbers]
        return len(self.names) > 1 and sorted(values) in (values, values[::-1])

    @property
    def is_unique(self) -> bool:
        return len(self.names) == len(self.cells)

    @property
    def counts_rows(self) -> bool:
        return (
            self.is_unique
            and len(self.cells) > 2
            and min(self.numbers.values(), default=0) <= 1
            and self.is_sorted
        )


def overlap(one: Column, other: Column) -> float:
    """Return the share of the two columns' names that are in both."""
    return len(one.names & other.names) / max(1, len(one.names | other.names))


def loops(one: Column, other: Column) -> float:
    """Return the share of rows in which the two columns are equal."""
    return sum(map(operator.eq, one.cells, other.cells)) / len(one.cells)


def players_among(rows: Sequence[Row], places: list[int], has_header: bool) -> tuple[Pair, bool]:
    """Return the likeliest two of these columns, and whether the choice is clear."""
    rows = [row for row in rows if row.cells[1:]] or rows  # without titles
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
    is_clear = all(2 * overlap(*pair) < overlap(*best) for pair in others)
    if best != (first, second) and first.kind == second.kind == best[0].kind == "whole":
        # The first two could be players as well, unless the first is a clock or counts the rows.
        is_clock = _is_time(first, *best) or (first.is_sorted and len(rows) >= _ENOUGH_ROWS)
        is_clear &= first not in best and is_clock
    if has_header and best[0].at > second.at:  # they may describe the players of the first two
        is_clear &= overlap(first, second) == 0 and first.is_sorted
    return (best[0].at, best[1].at), is_clear and len(places) <= _MOST_COLUMNS


def _could_be_players(one: Column, other: Column) -> bool:
    if one.kind != other.kind or one.kind not in ("whole", "words") or loops(one, other) > 0.2:
        return False
    # Words are not shared by chance, as small numbers are.
    return overlap(one, other) >= (0.2 if one.kind == "whole" else 1e-9)


def _of_three(first: Column, second: Column, third: Column) -> tuple[Pair, bool]:
    """Take three columns for player, player and weight, unless their values rule that out."""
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
    if second.kind != third.kind or third.names == {"1"}:
        return usual, True
    if len(first.names) < 2:
        return _with_constant_first(first, second, third)
    return _time_or_weight(first, second, third)


def _with_constant_first(first: Column, second: Column, third: Column) -> tuple[Pair, bool]:
    """The first column never changes: the hub of a star, or a mark such as a year or an 'e'."""
    usual, later = (first.at, second.at), (second.at, third.at)
    are_players = overlap(second, third) >= 0.3 and not loops(second, third)
    if len(second.names) < len(second.cells):  # a star has each spoke once
        return (later, not _is_weight(third, second)) if are_players else (usual, False)
    highest = max(second.numbers.values(), default=math.inf)
    is_no_player = first.kind != second.kind or max(first.numbers.values(), default=0) > 2 * highest
    return (later, False) if are_players and is_no_player else (usual, True)


def _time_or_weight(first: Column, second: Column, third: Column) -> tuple[Pair, bool]:
    """Tell (time, player, player) from (player, player, weight) when the kinds are alike."""
    usual, later = (first.at, second.at), (second.at, third.at)
    is_long = len(first.cells) >= _ENOUGH_ROWS
    has_no_loops, is_weight = not loops(second, third), _is_weight(third, second)
    if _is_time(first, second, third):
        return later, has_no_loops and not is_weight and overlap(second, third) >= 0.3
    if is_weight or loops(second, third) > 0.05:
        return usual, True

    # The first column may yet count rows or steps, in numbers that players have too.
    alike = _likeness if is_long else overlap
    shared, shared_later = alike(first, second), alike(second, third)
    if first.counts_rows and has_no_loops:
        if shared_later >= 0.5 and 2 * shared <= shared_later:
            return later, is_long or shared_later == 1
        if loops(first, second) or (len(second.names) > 1 and not overlap(first, second)):
            return later, False
    if shared_later < 0.5:
        return usual, True
    if is_long:
        # A weighted list gives each pair once, and hardly has self-loops.
        repeats = len(set(zip(first.cells, second.cells, strict=True))) < len(first.cells)
        is_odd = loops(first, second) > 0 or (repeats and first.is_sorted and not third.is_sorted)
        is_apart = 2 * shared < shared_later and len(second.names) < len(second.cells)
        if is_apart or (is_odd and has_no_loops and shared_later >= 0.8 * shared):
            return later, first.is_sorted and has_no_loops and _loops_by_chance(second, third) >= 7
    elif first.is_sorted and has_no_loops and shared_later > shared and loops(first, second):
        return later, False
    return usual, True


def _is_time(column: Column, one: Column, other: Column) -> bool:
    """Whether the column is far larger than the players, or alone has steps of 10 or more."""
    if not column.kind == one.kind == "whole":
        return False
    times, players = [*column.numbers.values()], [*one.numbers.values(), *other.numbers.values()]
    if column.is_sorted and min(times) > 1000 * max(players):
        return True
    step = math.gcd(*(int(time - times[0]) for time in times))
    has_own_step = step >= 10 and any((number - times[0]) % step for number in one.numbers.values())
    return has_own_step and len(times) > 2 and (column.is_sorted or len(times) >= _ENOUGH_ROWS)


def _is_weight(column: Column, players: Column) -> bool:
    """Whether the column has only a few small numbers, such as ratings."""
    count = len(column.names)
    is_few = 4 * count < len(players.names) or (count <= 10 and loops(column, players) > 0)
    return is_few and min(column.numbers.values(), default=2) <= 1


def _likeness(one: Column, other: Column) -> float:
    """Return the overlap of names or of ranges, since a sparse network repeats few names."""
    if not one.kind == other.kind == "whole":
        return overlap(one, other)
    lows, highs = (
        sorted(end(each.numbers.values()) for each in (one, other)) for end in (min, max)
    )
    return max(overlap(one, other), (highs[0] - lows[1] + 1) / (highs[1] - lows[0] + 1))


def _loops_by_chance(one: Column, other: Column) -> float:
    """Return the expected number of equal rows. If it is 7, having none has a chance of 0.001."""
    counts = Counter(one.cells)
    return sum(counts[cell] for cell in other.cells) / len(one.cells)
