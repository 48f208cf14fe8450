import networkx as nx
import pytest
from pandas.testing import assert_frame_equal

from reputation_model import InputError, simulate
from reputation_model.inputs.values import InputNotice
from reputation_model.parameters import parse

CLEAN = "1,2\n2,3\n3,1\n3,10\n"
EDGES = [[0, 1], [0, 2], [1, 2], [2, 3]]
pytestmark = pytest.mark.filterwarnings("error::reputation_model.inputs.values.InputNotice")


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "net.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return parse("topology", path).edges().tolist()

    return load


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.replace(",", separator) for separator in [",", ";", "\t", " ", "   ", ", ", " ; "]),
        *(CLEAN.replace("\n", end) for end in ["\r\n", "\r", "\n\n", ",\n", "\n,\n", "\r\r\n"]),
        *(
            CLEAN.encode(code)
            for code in ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"]
        ),
        *(f"{top}\n{CLEAN}" for top in ["Source,Target", "giver,taker", "# a, b", "% c", "sep=,"]),
        "3,10\n1,3\n3,2\n2,1",
        '"1","2"\n2.0,3 # friends\n3,1\n3,10\n',
        "1 2 {}\n2 3 {}\n3 1 {}\n3 10 {}\n",
        "Ann Lee,Bo\nBo,Çelik\nÇelik,Ann Lee\nÇelik,Émile\n",
        'node_a node_b\n"Ann, Lee" Bo\nBo Cy\nCy "Ann, Lee"\nCy Di\n',
        "a,b\nb,c\nc,a\nc,d\n",
    ],
)
def test_edge_lists_as_people_save_them(load, content):
    assert load(content) == EDGES


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        (CLEAN + "2,1\n1,2\n", "duplicate edges dropped: 2"),
        (CLEAN + "2,2\n", "self-loops dropped: 1"),
        (CLEAN.replace("\n", ",0.5\n"), "weights"),
        (CLEAN.replace("\n", ",N/A\n"), "weights"),
        (CLEAN.replace(",", ";").replace("\n", ";0,5\n"), "weights"),
        ("id,target,source\n7,1,2\n8,2,3\n9,3,1\n6,3,10\n", "columns other than"),
        ("Our class\nfrom,to\n" + CLEAN, "line 1, above the header"),
    ],
)
def test_what_is_dropped_gets_a_notice(load, content, notice):
    with pytest.warns(InputNotice, match=notice):
        assert load(content) == EDGES


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "4;5\n", "line 5.*commas"),
        ("1 2 3\n2 3\n", "line 2: cannot tell which"),
        ("0,1,1,0\n1,0,0,1\n", "line 1: cannot tell which"),
        ("Ann Lee Bo\nBo Ann Lee\n", "line 1: cannot tell which"),
        ("1 2 0,5\n2 3 0,5\n", "line 1.*comma"),
        ("giver,taker\nAnn,Bo\nBo,Cy\n", "line 1: is 'giver taker' a header or an edge"),
        ("Ann,Bo\nBo,Zoë\n".encode("cp1252"), "line 2: this is not UTF-8"),
        ('1,2\n"2,3\n', "line 2: a quotation mark"),
        ("# nothing\n", "no edges"),
        ("1," * 200_000, "line 1: too long"),
        ("<graphml><graph>", "not readable GraphML"),
        (b"PK\x03\x04\0\0", "not a text file"),
    ],
    ids=lambda each: str(each)[:30],
)
def test_an_ambiguous_file_is_refused_with_its_cause(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


def test_a_graph_and_its_files_give_the_same_run(tmp_path):
    graph = nx.Graph(nx.karate_club_graph().edges())
    nx.write_graphml(graph, tmp_path / "club.graphml")
    nx.write_edgelist(graph, tmp_path / "club.txt")
    expected = simulate(5, topology=graph, seed=1, engine="agents")
    for name in ("club.graphml", "club.txt"):
        assert_frame_equal(simulate(5, topology=str(tmp_path / name), seed=1), expected)
    graph.add_node("loner")
    with pytest.warns(InputNotice, match=r"no neighbour left out: 1 \('loner'\)"):
        assert_frame_equal(simulate(5, topology=graph, seed=1), expected)
