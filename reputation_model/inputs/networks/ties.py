"""Whether a row is a tie. Surveys list pairs that have none, and mark them with 0 or FALSE."""

from collections import Counter

from ..tables import Row
from ..values import shown
from .choice import advice
from .column_values import Column
from .headings import may_mark_ties, tie_columns
from .layout import Layout
from .rows import MISSING, cell_at, number_in, tie_strength


class TieFilter:
    """`columns` decide which rows are ties. Zeros in the other columns only get a notice."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.builder, choice = layout, layout.table.builder, layout.choice
        self.columns: list[int] = []
        self.test = self.value = ""
        self.blank_is_tie = False
        self.word = ""  # in a column of ties, such as 'kin', which says neither yes nor no
        self.watched: list[int] = []
        self.zeros: Counter[int] = Counter()
        self.negatives: Counter[int] = Counter()
        if choice.condition:
            column, self.test, self.value = choice.condition
            self.columns = [layout.place_of(column)]
            if self.test == ">" and number_in(self.value) is None:
                raise self.builder.error(f"> needs a number, not {shown(self.value)}.")
        elif not (choice.keeps_every_row or layout.is_list):
            unused = set(range(min(layout.width, 100))) - {layout.first, *layout.others}
            filled = [at for at in sorted(unused) if any(cell_at(row, at) for row in layout.body)]
            self.columns, self.blank_is_tie = tie_columns(layout.headings, filled)
            cells = (cell_at(row, at) for at in self.columns[:1] for row in layout.body)
            self.word = next((cell for cell in cells if tie_strength(cell) is None), "")
            self.blank_is_tie |= bool(self.word)
            self.watched = [at for at in filled if may_mark_ties(layout.headings, at, layout.first)]

    def keeps(self, row: Row) -> bool:
        if self.columns and not any(self._is_tie(cell_at(row, at)) for at in self.columns):
            return False
        for at in self.watched:
            cell = cell_at(row, at)
            if (
                cell[:1] not in "123456789"
                and cell.lower() not in MISSING
                and cell not in ("-", ".")
            ):
                strength = tie_strength(cell)
                self.zeros[at] += strength == 0
                self.negatives[at] += (strength or 0) < 0
        return True

    def describe(self) -> str:
        if not self.columns:
            return ""
        meaning = f"{self.test} {self.value}" if self.test else "marks a tie"
        return f", where column {' or '.join(map(self.layout.title, self.columns[:8]))} {meaning}"

    def report(self, rows_kept: int, rows_left_out: int) -> None:
        """Give notice of every value that may mean 'no tie', with the option that settles it."""
        layout, notices = self.layout, self.builder.notices
        if rows_left_out and not rows_kept:
            raise self.builder.error(
                f"no row is a tie{self.describe()}. To keep every row, {self._advice('always')}."
            )
        if rows_left_out and not layout.choice.condition:
            notices.append(
                f"rows left out, since they mark no tie in column {layout.titles(self.columns)}: "
                f"{rows_left_out:,}. To keep them, {self._advice('always')}."
            )
        for at, count in (+self.zeros).most_common(1):
            cause = f"rows with 0 or FALSE in column {layout.title(at)}"
            settle = f"If they are no ties, {self._advice(f'if {at + 1}')}."
            is_mark = count > 1 or len(Column(layout.body, at).names) == 2
            if is_mark and not self.columns and self._lists_every_pair():
                raise self.builder.error(
                    f"every pair of players is listed, and there are {cause}. {settle} "
                    f"If they are ties, {self._advice('always')}."
                )
            notices.append(f"{cause} are read as edges: {count:,}. {settle}")
        for at, count in (+self.negatives).most_common(1):
            notices.append(
                f"rows with a negative value in column {layout.title(at)} are read as edges: "
                f"{count:,}. To leave them out, {self._advice(f'if {at + 1} > 0')}."
            )
        if self.word:
            at = self.columns[0]
            cells = (cell_at(row, at) for row in layout.body)
            tie = next(cell for cell in cells if tie_strength(cell) != 0)[:60]
            notices.append(
                f"any word in column {layout.title(at)}, such as {shown(self.word)}, is read as a "
                f"tie. To keep only {shown(tie)}, {self._advice(f'if {at + 1} = {tie}')}."
            )

    def _is_tie(self, cell: str) -> bool:
        if self.test == "=":
            return cell.lower() == self.value.lower()
        if self.test == ">":
            return (number := number_in(cell)) is not None and number > (number_in(self.value) or 0)
        return tie_strength(cell) != 0 or (self.blank_is_tie and cell.lower() in MISSING)

    def _lists_every_pair(self) -> bool:
        layout = self.layout
        pairs = {
            (cell_at(row, layout.first), cell_at(row, layout.others[0])) for row in layout.body
        }
        players = len(set().union(*pairs))
        edges = len({frozenset(pair) for pair in pairs if pair[0] != pair[1]})
        return len(pairs) == len(layout.body) and 2 * edges == players * (players - 1)

    def _advice(self, ending: str) -> str:
        return advice(self.layout.first + 1, f"{self.layout.others[0] + 1} {ending}")
