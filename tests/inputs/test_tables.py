import csv
import io

import pytest

from reputation_model import InputError
from reputation_model.inputs.tables import SEPARATORS, find_separator, read_rows
from reputation_model.inputs.text import decode


def rows_of(text, is_heading=None):
    return list(read_rows(text, "file", find_separator(text, "file", is_heading)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("separator", SEPARATORS)
def test_what_the_csv_module_writes_is_read_back(separator, encoding):
    table = [["Zoë", "b"], ["1", 'two\n\n# "lines"'], ["#N/A", "x;y, z"], ["3", "4"]]
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(table)
    rows = rows_of(decode(file.getvalue().encode(encoding), "file", 1))
    assert rows == list(zip([1, 2, 5, 6], table, strict=True))


def test_comments_and_blank_rows_are_skipped_but_a_quoted_name_is_not():
    text = 'sep=,\n# a 5" disk\n"# saved, by Excel",,\n,,\n"#x", a ,,\n'
    assert rows_of(text) == [(5, ["#x", "a"])]


def test_known_headings_decide_the_separator():
    is_heading = {"benefit", "cost"}.__contains__
    assert rows_of("benefit\n1,5\n2,5", is_heading)[1].cells == ["1,5"]
    assert rows_of("One; two\nbenefit,cost\n1,5", is_heading)[2].cells == ["1", "5"]


@pytest.mark.parametrize("text", ['1,2\n"2,3\n3,4', '1,2\n"2,3\n"3,4', '1,2\n2,3"\n3,4"'])
def test_a_stray_quotation_mark_does_not_swallow_rows(text):
    with pytest.raises(InputError, match="file, line 2: a quotation mark is not closed"):
        rows_of(text)
