"""Read the rows of an edge list, or of a list of each player's neighbours."""

import re
from collections import Counter

from .. import limits
from ..tables import SEPARATORS, Row
from ..values import shown
from .builder import NetworkBuilder, some_of
from .choice import MATRIX_CHOICES, Choice, Reference, advice
from .column_values import Column
from .header import check_first_edge, find_header
from .headings import named_pair, source_and_target
from .layout import Layout
from .matrices import read_labelled_matrix, read_matrix
from .rows import MISSING, Table, cell_at, number_in
from .ties import TieFilter


def read_table(text: str, builder: NetworkBuilder, columns: tuple[Reference, ...]) -> None:
    """Read a matrix, an edge list or lists of neighbours, whichever the table is."""
    if text.count("\n") > limits.EDGES + 1000:  # at once, and not after reading millions of them
        raise builder.too_large()
    table = Table(text, builder)
    if not (rows := table.first_rows):
        return
    if columns and columns[1] in MATRIX_CHOICES and columns[1] not in rows[0].cells:
        read_labelled_matrix(table, *columns)
        return
    if not columns and not source_and_target(rows[0].cells) and read_matrix(table):
        return
    if all(re.fullmatch(r"[(\[][^)\]]*+|.*:", row.cells[0]) for row in rows):
        raise builder.error("give the names without brackets or colons.", rows[0].line)
    choice = Choice.of(columns, (cell for row in rows[:10] for cell in row.cells))
    if header := find_header(table, choice.players):
        rows = [row for row in rows if row.line > header.line and row.cells != header.cells]
    if rows:
        _RowReader(Layout(table, header, rows, choice)).read()


class _RowReader:
    """An ego is the first player in a row, and an alter is a player to whom the row ties it."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.table, self.builder = layout, layout.table, layout.table.builder
        self.is_chosen = bool(layout.choice.players)
        self.egos = Column(layout.body, layout.first)
        self.alters = Column(layout.body, layout.others[0])
        self.are_numbers = self.egos.kind == self.alters.kind == "whole"
        self.missing = MISSING if self.are_numbers or layout.is_list else {""}
        self.row_lengths: set[int] = set()

    def read(self) -> None:
        layout, ties = self.layout, TieFilter(self.layout)
        if self.are_numbers and not (layout.headings or self.is_chosen or layout.konect):
            check_first_edge(self.table, self.egos, self.alters)
        self._check_names()
        lines = self._add_rows(ties)
        self._report_columns(ties)
        self.builder.details.append(self.table.count_lines(lines))
        ties.report(lines["with ties"], lines["marked as no tie"])

    def _report_columns(self, ties: TieFilter) -> None:
        layout, builder = self.layout, self.builder
        first, others = layout.title(layout.first), layout.titles(layout.others)
        if layout.is_list:
            kind, used = "lists of neighbours", f"column {first}, with neighbours in {others}"
        else:
            kind, used = "an edge list", f"columns {first} and {others}"
        builder.read_as = f"{kind}, from {used}{ties.describe()}"
        width = layout.width if layout.choice.is_open_range else max(self.row_lengths)
        width = max(width, len(layout.headings) if layout.header else 0)
        if unused := sorted({*range(width)} - {layout.first, *layout.others, *ties.columns}):
            builder.details.append(f"Columns not used: {layout.titles(unused)}")
            used += "; columns other than these, such as weights or times, are ignored"
        if layout.width > 2 and not self.is_chosen:
            builder.notices.append(
                f"the players are in {used}. The option 'columns' chooses others."
            )
        if layout.is_list or layout.konect or named_pair(layout.headings):
            return
        if more := layout.neighbours_beyond(layout.first, layout.others[0]):
            option = advice(layout.first + 1, f"{layout.others[0] + 1}..{more[-1] + 1}")
            builder.notices.append(
                f"if column {layout.titles(more)} names neighbours too, {option}."
            )

    def _check_names(self) -> None:
        """Look for cells that may be no player: a footer, a code for no answer, several names."""
        layout, notices, egos = self.layout, self.builder.notices, self.egos
        rows = ([cell_at(row, layout.first), *layout.alters_in(row)] for row in layout.body)
        names = {cell for cells in rows if cells[0] and any(cells[1:]) for cell in cells}
        names = {name for name in names if name.lower() not in self.missing}
        outsiders = sorted(names - egos.names)
        for cell in [] if layout.choice.keeps_every_row else outsiders:
            parts = re.split(r"[\s;,|]+" if egos.kind == "whole" else r" ?[;,|] ?", cell)
            if parts[1:] and egos.names.issuperset(parts):
                first, second = layout.first + 1, layout.others[0] + 1
                raise self.builder.error(
                    f"{shown(cell)} names several players. Give each a cell of its own, and "
                    f"{advice(first, f'{second}..')}. If it is one name, "
                    f"{advice(first, f'{second} always')}."
                )
        if layout.is_list and layout.header and outsiders:
            notices.append(
                f"players who are named but have no row: {some_of(outsiders)}. "
                "If one is a code for no answer, empty its cells."
            )
        numbers = egos.numbers | self.alters.numbers
        words = {name for name in names - set(numbers) if number_in(name) is None}
        strays = words if len(words) <= 2 < len(numbers) else words & {"NA", "NaN", "NULL"}
        notices += (f"{shown(word)} is read as a player's name." for word in sorted(strays))
        if len(set(numbers.values())) < len(numbers) and max(numbers.values()) < 2**53:
            notices.append("numbers spelt in two ways, as 7 and 07, are two players.")
        like_a_row = rf"\n[#%]\w++{re.escape(self.table.separator)}"
        has_tags = any(name.startswith(("#", "%")) for name in names)
        if (layout.header or has_tags) and re.search(like_a_row, self.table.text):
            notices.append("rows that start with # or % are comments, not edges. Quote such names.")

    def _add_rows(self, ties: TieFilter) -> Counter[str]:
        """Add every row to the network, and return how many rows there are of each kind."""
        layout, builder, header = self.layout, self.builder, self.layout.header
        left = right = ""
        if layout.konect == "bip" and self.egos.names & self.alters.names:
            left, right = "left ", "right "
            builder.notices.append(
                "each column numbers its own players: 'left 1' is not 'right 1'."
            )
        lines: Counter[str] = Counter()
        first_incomplete = 0
        for row in self.table.rows():
            if header and row.line < header.line:
                builder.notices.append(f"line {row.line}, above the header, is ignored.")
                lines["above the header"] += 1
                continue
            if header and row.cells == header.cells:
                lines["header"] += 1
                continue
            ego, alters = cell_at(row, layout.first), layout.alters_in(row)
            self._check_row(row, ego, "".join(alters))
            egos = [] if ego.lower() in self.missing else [left + ego]
            alters = [right + cell for cell in alters if cell.lower() not in self.missing]
            if egos and alters and ties.keeps(row):
                lines["with ties"] += 1
                for alter in alters:
                    builder.add_edge(egos[0], alter)
                continue
            lines["marked as no tie" if egos and alters else "without two players"] += 1
            if not (egos and (alters or layout.is_list)):
                first_incomplete = first_incomplete or row.line
            for name in egos + alters:
                builder.add_node(name)
        if first_incomplete:
            builder.notices.append(
                f"rows without two players: {lines['without two players']:,}, "
                f"first on line {first_incomplete}."
            )
        return lines

    def _check_row(self, row: Row, ego: str, alters: str) -> None:
        count, separator = len(row.cells), self.table.separator
        if count == 1 and re.search(r"[\t;,|]|\d \d", row.cells[0]):
            raise self.builder.error(
                f"{shown(row.cells[0])} is one name, but an edge needs two, separated here by "
                f"{SEPARATORS[separator]}.",
                row.line,
            )
        if "\n" in ego or "\n" in alters:
            raise self.builder.error("a name contains a line break. Check the quotes.", row.line)
        may_be_decimal = separator == "," and " " in ego and alters.isdigit()
        if may_be_decimal and re.fullmatch(r"\S++\s++\S++\s++\d++", ego):
            raise self.builder.error(
                "is the comma a separator or a decimal comma? Use a decimal point.", row.line
            )
        if count not in self.row_lengths and self._is_odd_length(count):
            raise self.layout.ambiguity(row)
        self.row_lengths.add(count)

    def _is_odd_length(self, count: int) -> bool:
        """Rows of different lengths may be names with spaces, or lists of neighbours."""
        layout, is_known = self.layout, self.is_chosen or bool(self.layout.konect)
        usual = len(
            layout.headings if layout.header and not self.is_chosen else layout.body[0].cells
        )
        if self.table.separator != " " or layout.is_list:
            most = usual if layout.header else max(3, usual, len(layout.headings))
            return count > most and not is_known
        differs = count != max(2, usual) and (count > 1 or layout.width > 2)
        return differs and not (self.are_numbers and is_known)
