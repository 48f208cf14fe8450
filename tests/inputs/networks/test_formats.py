"""The formats that are no tables, and the limits of all."""

import gzip
import io
import tarfile
import tracemalloc

import pytest

from reputation_model import InputError
from reputation_model.inputs import limits
from reputation_model.inputs.networks.files import from_bytes, read_network
from reputation_model.inputs.values import InputNotice

MARKET = "%%MatrixMarket matrix "
EDGE = '<edge source="a" target="b"/>'
KEY = '<key id="k" attr.name="name"/>'
NAMED = '<node id="{}"><data key="k">{}</data></node>'.format


def graphml(inside, keys=""):
    return f"<graphml>{keys}<graph>{inside}</graph></graphml>"


@pytest.mark.parametrize(
    ("text", "edges", "notice"),
    [
        (graphml(f'<node id="c"><graph>{EDGE}</graph></node>'), "a-b", "left out: 1 ('c')"),
        (graphml(f'{EDGE}</graph><graph><edge source="c" target="d"/>'), "a-b", "first of 2"),
        (graphml('<edge source="a" target="b" directed="true"/>'), "a-b", "direction"),
        (graphml(NAMED("a", "Zoë") + NAMED("b", "A &amp; B") + EDGE, KEY), "Zoë-A & B", ""),
        ('<gexf><graph><nodes><node id="a" label="X"/><node id="b" label="X"/></nodes>'
         f"<edges>{EDGE}</edges></graph></gexf>", "a-b", "labels repeat"),
        ('graph [ node [ id 1 label "a [⏎b" ] node [ id 2 label "Zo&#235;" ] # edge [⏎'
         "edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]", "a [ b-Zoë", "duplicate"),
        ("*Vertices 4⏎*Arcs⏎1 2⏎*Edges :2 \"kin\"⏎2 3", "1-2 2-3", "left out: 1 ('4')"),
        ('*Vertices 3⏎1 "A"⏎2 "A"⏎3 "B"⏎*Arcslist⏎1 2 3', "1-2 1-3", "labels repeat"),
        ('% two kinds⏎*vertices 3 1⏎1 "Ann Lee" 0.1 0.2⏎*matrix⏎1 1', "2-Ann Lee 3-Ann Lee", ""),
        ("*Network a⏎*Vertices 2⏎*Edges⏎1 2⏎*Partition b⏎*Vertices 2⏎1⏎2", "1-2", "first network"),
        (MARKET + "coordinate pattern symmetric⏎3 3 2⏎2 1⏎3 1 ", "1-2 1-3", ""),
        (MARKET + "coordinate real general⏎3 3 2⏎2 1 0.5⏎3 1 0", "1-2", "left out: 1 ('3')"),
        (MARKET + "array real skew-symmetric⏎3 3⏎1⏎0⏎-2", "1-2 2-3", "weights"),
    ],
)  # fmt: skip
def test_what_other_tools_write(edges_of, notices, text, edges, notice):
    assert edges_of(text) == edges
    assert notice in " ".join(notices) if notice else not notices


def test_matrix_market_without_its_banner(edges_of):
    assert edges_of("3 3 2⏎2 1⏎3 1", name="net.mtx") == "1-2 1-3"


def test_xml_may_declare_a_legacy_code_page():
    text = '<?xml version="1.0" encoding="ISO-8859-1"?>' + graphml(EDGE.replace('"b"', '"Zoë"'))
    for code in ("latin-1", "utf-8"):
        assert from_bytes(text.encode(code), "net").names == ("a", "Zoë")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE g [<!ENTITY a "aa">]>' + graphml(EDGE + "&a;"), "defines entities"),
        ("<html><body>Not found</body></html>", "'html', not GraphML or GEXF"),
        (graphml('⏎<edge source="a"/>'), "line 2: this edge has no target"),
        (graphml("<hyperedge/>"), "hyperedge"),
        (graphml("<a>" * 1000), "nested"),
        ("graph [ edge [ source 1 target 2 ] ]", "GML: edge #0 has undefined source"),
        ("graph [ " + "a [ " * 5000, "not readable GML"),
        ("graph [ node 1 ]", "not readable GML"),
        ("*Vertices 2⏎*Edges⏎1 3", "line 3: '3' is not the number of a vertex"),
        ("*Vertices 2⏎*Matrix⏎0 1 1", "3 entries, not 2 × 2"),
        ("*Vertices 2⏎*Events⏎TI 1", "'.Events' is not read"),
        (MARKET + "coordinate pattern general⏎3 4 1⏎1 2", "3 × 4, but must be square"),
        (MARKET + "coordinate pattern general⏎3 3 2⏎1 2", "2 entries are declared, but .* 1"),
        (MARKET + "coordinate pattern general⏎3 3 1⏎0 2", "line 3: a row and a column from 1 to 3"),
        (MARKET + "coordinate real general⏎3 3 1⏎2 1 1x", "'1x' in the matrix is not a number"),
        (MARKET + "array real general⏎0 0⏎1", "0 entries are declared"),
        ('{"nodes": [], "links": []}', "JSON is not read"),
        ("graph {⏎a -- b⏎}", "DOT is not read"),
    ],
    ids=lambda each: each[:40],
)  # fmt: skip
def test_a_bad_file_is_refused_with_its_cause(edges_of, text, cause):
    with pytest.raises(InputError, match=cause):
        edges_of(text)


def test_columns_are_refused_where_there_are_none(edges_of):
    with pytest.raises(InputError, match="no columns to choose"):
        edges_of(graphml(EDGE), (1, 2))


def test_a_missing_file_a_broken_gzip_and_an_archive(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*absent"):
        read_network(tmp_path / "absent")
    with pytest.raises(InputError, match="unfinished gzip"):
        from_bytes(gzip.compress(b"1 2\n2 3\n")[:-6], "net.gz")
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("out.net"))
    with pytest.raises(InputError, match="an archive"):
        from_bytes(packed.getvalue(), "net.tar.gz")


@pytest.mark.parametrize(
    "data",
    [
        b"*Vertices 1000001\n*Edges\n1 2",
        f"{MARKET}coordinate pattern general\n9 9 {10**12}\n1 2".encode(),
        f"{MARKET}array real general\n{10**30} {10**30}\n1".encode(),
        gzip.compress(b"1 2\n" * 250_000) * 50,
    ],
    ids=["Pajek", "entries", "rows", "gzip"],
)
def test_a_size_past_the_limits_is_refused_before_it_is_allocated(data):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="too large"):
            from_bytes(data, "net", most_megabytes=1)
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def test_a_matrix_of_blanks_takes_memory_as_its_file_does():
    names = [f"n{number}" for number in range(2000)]
    data = "\n".join([",".join(["", *names]), *(f"{name},1" for name in names)]).encode()
    tracemalloc.start()
    try:
        with pytest.warns(InputNotice):
            assert from_bytes(data, "net").players == 2000
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def test_the_limits_count_players_and_different_edges(monkeypatch, notices):
    triangle = b"1 2\n2 3\n3 1\n"
    assert from_bytes(triangle * 9, "net", most_players=3, most_edges=3).players == 3
    for limit in ({"most_players": 2}, {"most_edges": 2}):
        with pytest.raises(InputError, match=r"too large: the limits are .*\b2 "):
            from_bytes(triangle, "net", **limit)
    monkeypatch.setattr(limits, "EDGES", 3)
    for copies in (3, 1000):
        with pytest.raises(InputError, match="too large"):
            from_bytes(triangle * copies, "net")
