import codecs
import io
from pathlib import Path

import pandas as pd
import pytest

from reputation_model.support.csv_files import csv_bytes, write_csv, write_csv_in_parts


def test_only_a_table_with_letters_outside_ascii_gets_a_byte_order_mark():
    assert csv_bytes(pd.DataFrame({"a": ["b"], "c": [0.1]})) == b"a,c\nb,0.1\n"
    for table in (pd.DataFrame({"größe": [1]}), pd.DataFrame({"name": ["Zoë"]})):
        assert csv_bytes(table).startswith(codecs.BOM_UTF8)
        assert pd.read_csv(io.BytesIO(csv_bytes(table))).equals(table)


def test_the_mark_stands_once_though_only_a_later_part_needs_it(tmp_path):
    parts = [pd.DataFrame({"name": [name]}) for name in ("a", "é", "ü")]
    write_csv_in_parts(tmp_path / "t.csv", parts, names="éü")
    assert (tmp_path / "t.csv").read_bytes() == "name\na\né\nü\n".encode("utf-8-sig")


def test_text_is_never_a_formula_and_numbers_stay_numbers():
    table = pd.DataFrame({"@a": ["=1+1", "-1+A1", "-1.5e-07", "'=x"], "b": [-1, 2, 3, 4]})
    assert csv_bytes(table) == b"'@a,b\n'=1+1,-1\n'-1+A1,2\n-1.5e-07,3\n'=x,4\n"
    assert table["@a"][0] == "=1+1"
    assert csv_bytes(table.head(1), quote_text=True) == b'"\'@a","b"\n"\'=1+1",-1\n'


def test_a_file_that_is_open_in_excel_is_named_and_both_versions_are_kept(tmp_path, monkeypatch):
    path, replace = tmp_path / "runs.csv", Path.replace
    path.write_text("old")

    def as_on_windows(draft, target):
        if target == path:
            raise PermissionError(13, "Access is denied", str(draft), 5, str(target))
        return replace(draft, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_on_windows)
        with pytest.raises(PermissionError, match=r"runs\.csv: .* open in Excel") as error:
            write_csv(path, pd.DataFrame({"a": [1]}))
    assert ".draft" not in str(error.value) and "runs.unsaved.csv" in str(error.value)
    files = {each.name: each.read_text() for each in tmp_path.iterdir()}
    assert files == {"runs.csv": "old", "runs.unsaved.csv": "a\n1\n"}
    write_csv(path, pd.DataFrame({"a": [1]}))
    assert list(tmp_path.iterdir()) == [path]


def test_no_error_names_the_draft(tmp_path):
    with pytest.raises(OSError, match="x\\.csv'") as error:
        write_csv(tmp_path / f"{'x' * 250}.csv", pd.DataFrame({"a": [1]}))
    assert ".draft" not in str(error.value)
