"""Write CSV that is the same on every platform, and that a spreadsheet shows as it was meant."""

import codecs
import csv
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from .saving import replacing

if TYPE_CHECKING:
    import pandas as pd

_FORMULA = re.compile(r"[=+@\t\r＝＋－＠]|-(?!(\d+\.?\d*(e[-+]?\d+)?|inf)\Z)")


def csv_bytes(table: "pd.DataFrame", quote_text: bool = False) -> bytes:
    """A table as a CSV file, without its index. `quote_text` puts all text in quotes."""
    text = _text(table, True, csv.QUOTE_NONNUMERIC if quote_text else csv.QUOTE_MINIMAL)
    return _byte_order_mark(text) + text.encode()


def write_csv(path: Path, table: "pd.DataFrame") -> None:
    write_csv_in_parts(path, [table])


def write_csv_in_parts(path: Path, parts: Iterable["pd.DataFrame"], names: str = "") -> None:
    """Write a table that is too large for memory. `names` is any text that later parts hold."""
    with replacing(path, spare=path.with_stem(f"{path.stem}.unsaved")) as file:
        for number, part in enumerate(parts):
            text = _text(part, header=number == 0)
            file.write((b"" if number else _byte_order_mark(text + names)) + text.encode())


def not_a_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def _byte_order_mark(text: str) -> bytes:
    """Excel reads UTF-8 only after this mark. Some other readers trip on it, so ASCII has none."""
    return b"" if text.isascii() else codecs.BOM_UTF8


def _text(table: "pd.DataFrame", header: bool, quoting: int = csv.QUOTE_MINIMAL) -> str:
    table = table.copy(deep=False)
    for place, kind in enumerate(table.dtypes):
        if kind.kind == "O":
            column = table.iloc[:, place]
            if any(isinstance(each, str) and _FORMULA.match(each) for each in column.unique()):
                safe = [not_a_formula(each) if isinstance(each, str) else each for each in column]
                table.isetitem(place, safe)
    titles = [not_a_formula(str(title)) for title in table.columns]
    return table.to_csv(index=False, header=header and titles, lineterminator="\n", quoting=quoting)
