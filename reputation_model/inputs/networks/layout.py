"""Which columns of a table hold the players: as the user chose, or as the table shows."""

import re

from ..tables import Row
from ..values import InputError, shown
from .choice import HEADINGS, Choice, Reference, advice
from .column_values import Column, loops, players_among
from .header import find_headings
from .headings import (
    Pair,
    holds_no_players,
    is_nomination,
    is_player,
    named_pair,
    normalise,
    numbered_groups,
    source_and_target,
)
from .rows import Table, cell_at, tie_strength

_KONECT = re.compile(r"(a?sym|bip) [\w-]+")  # its files start as '% sym unweighted' does
_NODE_LISTS = (["id", "label"], ["index", "name"])  # as Gephi and Netzschleuder head them


class Layout:
    """In each row, the player in column `first` is tied to those in the columns `others`.

    Columns are counted from 0. If `is_list`, a row lists any number of neighbours.
    """

    def __init__(self, table: Table, header: Row | None, body: list[Row], choice: Choice) -> None:
        self.table, self.header, self.body, self.choice = table, header, body, choice
        self.width = max(len(row.cells) for row in body)
        self.headings = find_headings(table, header, body, choice.players)
        konect = _KONECT.match("".join(table.comments()[:1]))
        self.konect = konect[1] if konect else ""
        self.first, *self.others = self._chosen() if choice.players else self._found()
        self.is_list = choice.is_range or len(self.others) > 1

    def alters_in(self, row: Row) -> list[str]:
        """Return the cells of a row that name the neighbours of its first player."""
        if not self.is_list:
            return [cell_at(row, self.others[0])]
        count = len(row.cells)
        cells = [row.cells[at] for at in self.others[:count] if at < count]
        return cells + row.cells[self.width :] if self.choice.is_open_range else cells

    def title(self, at: int) -> str:
        heading = self.headings[at] if at < len(self.headings) else ""
        return f"{at + 1} ({shown(heading)})" if heading else str(at + 1)

    def titles(self, places: list[int]) -> str:
        more = f" and {len(places) - 8:,} more" if places[8:] else ""
        return ", ".join(map(self.title, places[:8])) + more

    def place_of(self, column: Reference) -> int:
        places = list(range(max(self.width, len(self.headings))))
        if isinstance(column, int) and column <= len(places):
            return column - 1
        for spelling in (str, normalise) if isinstance(column, str) else ():
            spelt, wanted = list(map(spelling, self.headings)), spelling(str(column))
            if wanted in spelt:
                return spelt.index(wanted)
        raise self.table.builder.error(
            f"there is no column {shown(column)}. There are: {self.titles(places)}."
        )

    def neighbours_beyond(self, first: int, second: int) -> list[int]:
        """If each player has one row, return the further columns that hold players' names."""
        egos = Column(self.body, first)
        if not egos.is_unique or egos.kind not in ("whole", "words"):
            return []
        names = egos.names | Column(self.body, second).names
        later = (Column(self.body, at) for at in range(second + 1, min(self.width, second + 30)))
        return [each.at for each in later if each.names & names and self._may_be_players(each.at)]

    def _may_be_players(self, at: int) -> bool:
        return at >= len(self.headings) or not holds_no_players(self.headings, at)

    def _chosen(self) -> list[int]:
        first, second, *end = map(self.place_of, self.choice.players)
        if first == second:
            raise self.table.builder.error(f"both columns are column {self.title(first)}.")
        if not self.choice.is_range:
            return sorted((first, second))
        low, high = sorted((second, end[0] if end else max(second, self.width - 1)))
        tie = self.choice.condition and self.place_of(self.choice.condition[0])
        return [
            first,
            second,
            *(at for at in range(low, high + 1) if at not in (first, second, tie)),
        ]

    def _found(self) -> list[int]:
        headings = self.headings
        ends, named = source_and_target(headings), named_pair(headings)
        if ends and named == (0, 1) and min(ends) > 1 and headings[ends[0]].lower() == "from":
            raise self.ambiguity(self.body[0])  # 'from' and 'to' may be times
        if pair := ends or named or ((0, 1) if self.konect else None):
            return sorted(pair)
        comments = [re.split("[,;\t]", each)[:2] for each in self.table.comments()[-1:]]
        if any([*map(normalise, cells)] in _NODE_LISTS for cells in [headings[:2], *comments]):
            raise self.table.builder.error("this lists nodes, not edges. Give the file of edges.")

        places = list(range(max(2, self.width)))
        fit = list(filter(self._may_be_players, places))
        pair, is_clear = players_among(self.body, fit if fit[1:] else places, bool(self.header))
        is_matrix = self._is_matrix(pair)
        if not is_matrix and (nominations := self._nominations(list(pair) if is_clear else [])):
            return nominations
        is_clear &= bool(fit[1:]) or not places[2:]
        # Numbers in a further column may be weights, but words that name players cannot be.
        has_more = Column(self.body, pair[0]).kind == "words" and self.neighbours_beyond(*pair)
        if not is_clear or has_more or self._has_shape_of_lists() or is_matrix:
            widest = next(row for row in self.body if len(row.cells) == self.width)
            raise self.ambiguity(widest, pair)
        return list(pair)

    def _has_shape_of_lists(self) -> bool:
        """Whether there is no header, a row for each player, and three or more lengths of row."""
        lengths = {len(row.cells) for row in self.body}
        return not self.headings and len(lengths) > 2 and Column(self.body, 0).is_unique

    def _nominations(self, likely_pair: list[int]) -> list[int]:
        """Find a survey's columns: who answered, and then such as 'friend1' and 'friend2'."""
        groups = numbered_groups(self.headings)
        known = [places for stem, places in groups.items() if is_nomination(stem)]
        named = [at for at, heading in enumerate(self.headings[:100]) if is_player(heading)]
        for places in known or [each for each in groups.values() if each[0] in likely_pair[1:]]:
            nominees = [Column(self.body, at) for at in places]
            names = set().union(*(each.names for each in nominees))
            before = filter(self._may_be_players, range(min(places[0], 100)))
            after = (at for at in named if at > places[-1])
            egos = [Column(self.body, at) for at in (*before, *after)]
            egos = [each for each in egos if each.names & names]
            egos = [each for each in egos if each.at in named] or egos
            names_itself = egos and any(loops(egos[0], each) for each in nominees)
            if not egos or (names_itself and places == likely_pair):
                continue  # an edge list, perhaps with numbered rows
            if len(known) == len(egos) == 1 and not (names_itself and len(places) == 2):
                return [egos[0].at, *places]
            ranges = (f"{each[0] + 1}..{each[-1] + 1}" for each in (known or [places])[:3])
            options = " or ".join(advice(egos[0].at + 1, each) for each in ranges)
            raise self.table.builder.error(
                f"cannot tell who names whom. If column {self.title(egos[0].at)} names its "
                f"neighbours in several columns, {options}. If each row is one edge, "
                f"{advice(places[0] + 1, places[1] + 1)}."
            )
        return []

    def _is_matrix(self, pair: Pair) -> bool:
        """Whether the cells are entries of a matrix that is not a square one of players."""
        labels, one, other = (Column(self.body, at) for at in (0, *pair))
        cells = {cell for row in self.body for cell in row.cells[1:]}
        entries = set(map(tie_strength, cells)) if self.header and labels.is_unique else {None}
        has_gaps = labels.kind == "words" and self.width > 3 and 0 in entries
        is_labelled = self._may_be_players(0) or labels.kind == "words" or self.width > 3
        if (
            self.width > 2
            and is_labelled
            and None not in entries
            and (entries <= {0, 1} or has_gaps)
        ):
            return True
        has_labels = self.headings[:1] == [""] and labels.kind == "words"
        is_binary = one.names | other.names <= {"0", "1"} and len(self.body) + self.width > 5
        is_numeric = self.width > 2 and "words" not in (one.kind, other.kind)
        return is_numeric and (has_labels or is_binary or loops(one, other) > 0.5)

    def ambiguity(self, row: Row, pair: Pair = (0, 1)) -> InputError:
        """Return the error that lists each possible reading with the option that selects it."""
        first, second = (1, 2) if self._has_shape_of_lists() else (pair[0] + 1, pair[1] + 1)
        readings = [f"If each row is one edge, {advice(first, second)}, or to two others."]
        is_ragged = len({len(each.cells) for each in self.body}) > 1
        if self.table.separator == " " and Column(self.body, pair[0]).kind == "words":
            readings.insert(0, "If names contain spaces, put quotes around them.")
        if self._is_matrix(pair):
            readings = [
                "An adjacency matrix must be square, with the same players down and across. For "
                "other players across than down (a two-mode matrix), give it a first row and a "
                f"first column of names, and {advice(1, HEADINGS)}."
            ]
        elif not self.konect and (is_ragged or self.neighbours_beyond(*pair)):
            first = first if self.header else 1
            listed = advice(first, f"{second if self.header else 2}..")
            readings.insert(0, f"If each row is a player and then its neighbours, {listed}.")
        width = max(len(row.cells), self.width, len(self.headings))
        return self.table.builder.error(
            f"cannot tell which of {width:,} columns are the players in "
            f"{shown(' '.join(row.cells))}. {' '.join(readings)}",
            row.line,
        )
