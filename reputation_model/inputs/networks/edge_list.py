"""An edge list as people save it: which two columns hold the players, and then its rows."""

import re
from collections.abc import Sequence

from .. import limits
from ..values import InputError, shown
from .draft import Draft
from .header import check_first_edge, find_header, find_headings
from .headings import Chosen, Pair, holds_no_players, named_pair, plain, stated_pair
from .matrices import read_matrix
from .rows import MISSING, SEPARATORS, Row, Table
from .shapes import Column, loops, players_among

_KONECT = re.compile(r"(a?sym|bip) [\w-]+")  # its files start as '% sym unweighted' does
_NODE_LISTS = (["id", "label"], ["index", "name"])  # as Gephi and Netzschleuder head them


def read_table(text: str, draft: Draft, chosen: Chosen) -> None:
    """An adjacency matrix, or else an edge list."""
    if text.count("\n") > limits.EDGES + 1000:  # at once, and not after reading millions of them
        raise draft.too_large()
    table = Table(text, draft)
    if not table.top:
        return
    if not chosen and not stated_pair(table.top[0].cells) and read_matrix(table, draft):
        return
    if all(re.fullmatch(r"[(\[][^)\]]*+|.*:", row.cells[0]) for row in table.top):
        raise draft.refusal("give two names a line, without brackets or colons.", table.top[0].line)
    header = find_header(table, chosen)
    body = [
        row
        for row in table.top
        if not header or (row.line > header.line and row.cells != header.cells)
    ]
    if body:
        _EdgeList(table, header, body, chosen).read()


class _EdgeList:
    def __init__(self, table: Table, header: Row | None, body: list[Row], chosen: Chosen) -> None:
        self.table, self.draft, self.chosen = table, table.draft, chosen
        self.header, self.body = header, body
        self.width = max(len(row.cells) for row in body)
        self.headings = find_headings(table, header, body, chosen)
        konect = _KONECT.match("".join(table.comments()[:1]))
        self.konect = konect[1] if konect else ""

    def read(self) -> None:
        draft = self.draft
        pair = sorted(self._chosen() if self.chosen else self._found())
        one, other = (Column(self.body, at) for at in pair)
        are_numbers = one.kind == other.kind == "whole"
        if are_numbers and not (self.headings or self.chosen or self.konect):
            check_first_edge(self.table, one, other)
        self._note_strays(one, other, MISSING if are_numbers else set())

        used = f"columns {self._title(one.at)} and {self._title(other.at)}"
        draft.read_as = f"an edge list, from {used}"
        if self.width > 2 and not self.chosen:
            draft.notices.append(
                f"the players are in {used}; columns other than these, such as weights or "
                "times, are ignored. The option 'columns' chooses two others."
            )
        sides = "", ""
        if self.konect == "bip" and one.names & other.names:
            sides = "left ", "right "
            draft.notices.append("each column numbers its own players: 'left 1' is not 'right 1'.")
        self._take_rows(pair, sides, are_numbers)

    def _note_strays(self, one: Column, other: Column, gaps: set[str]) -> None:
        """A word among numbers may be a footer, and NA among words a gap."""
        numbers = one.numbers | other.numbers
        rows = zip(one.cells, other.cells, strict=True)
        words = {cell for ends in rows if all(ends) for cell in ends} - set(numbers)
        words = {word for word in words if word.lower() not in gaps}
        strays = words if len(words) <= 2 < len(numbers) else words & {"NA", "NaN", "NULL"}
        for word in sorted(strays):
            self.draft.notices.append(f"{shown(word)} is read as a player's name.")
        if len(set(numbers.values())) < len(numbers) and max(numbers.values()) < 2**53:
            self.draft.notices.append("numbers spelt in two ways, as 7 and 07, are two players.")
        if any(word.startswith(("#", "%")) for word in words):
            self.draft.notices.append("rows that start with # or % are comments, not edges.")

    def _take_rows(self, pair: list[int], sides: tuple[str, str], are_numbers: bool) -> None:
        draft, header = self.draft, self.header
        missing, halves = MISSING if are_numbers else {""}, []
        for row in self.table.rows():
            if header and row.line < header.line:
                draft.notices.append(f"line {row.line}, above the header, is ignored.")
            elif not header or row.cells != header.cells:
                one, other = (row.cells[at] if at < len(row.cells) else "" for at in pair)
                self._check(row, one, other, are_numbers)
                if one.lower() not in missing and other.lower() not in missing:
                    draft.add_edge(sides[0] + one, sides[1] + other)
                    continue
                halves.append(row.line)
                for name in (one, other):
                    if name.lower() not in missing:
                        draft.add_node(name)
        if halves:
            draft.notices.append(
                f"rows without two players: {len(halves):,}, first on line {halves[0]}."
            )

    def _check(self, row: Row, one: str, other: str, are_numbers: bool) -> None:
        count, separator = len(row.cells), self.table.separator
        if count == 1 and re.search(r"[\t;,|]|\d \d", row.cells[0]):
            raise self.draft.refusal(
                f"{shown(row.cells[0])} is one name, but an edge needs two, separated here by "
                f"{SEPARATORS[separator]}.",
                row.line,
            )
        if separator == "," and other.isdigit() and re.fullmatch(r"\S++\s++\S++\s++\d++", one):
            raise self.draft.refusal(
                "is the comma a separator or a decimal comma? Use a decimal point.", row.line
            )
        # Rows of many lengths are names with spaces, or lists of neighbours.
        usual = len(self.headings if self.header and not self.chosen else self.body[0].cells)
        if separator == " ":
            is_known = are_numbers and (self.chosen or self.konect)
            is_odd = not is_known and count != max(2, usual) and (count > 1 or self.width > 2)
        else:
            most = usual if self.header else max(3, usual, len(self.headings))
            is_odd = not (self.chosen or self.konect) and count > most
        if is_odd:
            raise self._doubt(row)

    def _chosen(self) -> Pair:
        plains, places = [plain(heading) for heading in self.headings], []
        for each in self.chosen:
            if isinstance(each, int) and each <= self.width:
                places.append(each - 1)
            elif isinstance(each, str) and each in self.headings:
                places.append(self.headings.index(each))
            elif isinstance(each, str) and plain(each) in plains:
                places.append(plains.index(plain(each)))
            else:
                known = ", ".join(map(self._title, range(min(self.width, 12))))
                raise self.draft.refusal(f"there is no column {shown(each)}. There are: {known}.")
        if places[0] == places[1]:
            raise self.draft.refusal(f"both columns are column {self._title(places[0])}.")
        return places[0], places[1]

    def _found(self) -> Pair:
        headings = self.headings
        stated, named = stated_pair(headings), named_pair(headings)
        if stated and named == (0, 1) and min(stated) > 1 and plain(headings[stated[0]]) == "from":
            raise self._doubt(self.body[0])  # 'from' and 'to' may be times
        if pair := stated or named or ((0, 1) if self.konect else None):
            return pair
        comments = [re.split("[,;\t]", each)[:2] for each in self.table.comments()[-1:]]
        if any([*map(plain, cells)] in _NODE_LISTS for cells in [headings[:2], *comments]):
            raise self.draft.refusal("this lists nodes, not edges. Give the file of the edges.")

        places = list(range(max(2, self.width)))
        fit = [at for at in places if at >= len(headings) or not holds_no_players(headings, at)]
        pair, is_plain = players_among(self.body, fit if fit[1:] else places, bool(self.header))
        if not is_plain or (places[2:] and not fit[1:]) or self._is_oblong_matrix(pair):
            raise self._doubt(next(row for row in self.body if len(row.cells) == self.width), pair)
        return pair

    def _is_oblong_matrix(self, pair: Sequence[int]) -> bool:
        one, other = (Column(self.body, at) for at in pair)
        has_labels = self.headings[:1] == [""] and Column(self.body, 0).kind == "words"
        is_binary = one.names | other.names <= {"0", "1"} and len(self.body) > 2
        is_numeric = self.width > 2 and "words" not in (one.kind, other.kind)
        return is_numeric and (has_labels or is_binary or loops(one, other) > 0.5)

    def _title(self, at: int) -> str:
        heading = self.headings[at] if at < len(self.headings) else ""
        return f"{at + 1} ({shown(heading)})" if heading else str(at + 1)

    def _doubt(self, row: Row, likely: Sequence[int] = (0, 1)) -> InputError:
        width = max(len(row.cells), self.width, len(self.headings))
        if self.table.separator == " " and Column(self.body, likely[0]).kind == "words":
            advice = " Give one edge a line, and quote names with spaces."
        elif self._is_oblong_matrix(likely):
            advice = " An adjacency matrix must be square, with the same players down and across."
        else:
            advice = " Give one edge a line." * (len({len(each.cells) for each in self.body}) > 1)
        return self.draft.refusal(
            f"cannot tell which of {width:,} columns are the two players in "
            f"{shown(' '.join(row.cells))}. Choose them with the option 'columns' (as "
            f"{likely[0] + 1},{likely[1] + 1}), or head them 'source' and 'target'.{advice}",
            row.line,
        )
