"""Files from surveys are read rightly, or the advice in the message leads to the right network."""

import random
import re

import networkx as nx
import pandas as pd
import pytest

from reputation_model import InputError
from reputation_model.inputs.networks.files import from_bytes, from_graph

ADVICE = re.compile(r"""set the option 'columns' to "(.+?)" and "(.+?)\"""")
PATH, TRIANGLE, COMPLETE = "a-b b-c", "a-b a-c b-c", "1-2 1-3 1-4 2-3 2-4 3-4"
FIVE = "1-2 1-3 1-4 2-3 3-4"


def summary_of(text, columns=None):
    return from_bytes(text.replace("⏎", "\n").encode(), "net", columns).summary


@pytest.mark.parametrize(
    ("text", "edges", "notice"),
    [
        ("ego,alter,tie⏎a,b,1⏎a,c,0⏎b,c,1", PATH, "no tie in column 3 ('tie'): 1"),
        ("ego,alter,tie⏎a,b,TRUE⏎a,c,FALSE⏎b,c,TRUE", PATH, "no tie"),
        ("ego;alter;Is friend⏎a;b;WAHR⏎a;c;FALSCH⏎b;c;WAHR", PATH, "no tie"),
        ("ego,alter,advice_tie⏎a,b,x⏎a,c,⏎b,c,x⏎c,a,NA", PATH, "no tie"),
        ("from;to;weight⏎a;b;0,5⏎a;c;0,0⏎b;c;", PATH, "no tie"),
        ("from,to,weight,tie⏎a,b,0,1⏎a,c,2,0⏎b,c,2,1", PATH, "no tie in column 4"),
        ("from,to,tie⏎a,b,⏎b,c,", PATH, ""),
        ("i,j,kin_tie,work_tie⏎a,b,1,0⏎a,c,0,0⏎b,c,0,2", PATH, "3 ('kin_tie'), 4 ('work_tie')"),
        ("ego,alter,tie⏎a,b,1⏎a,c,0⏎c,d,0", "a-b", "no neighbour left out: 2 ('c', 'd')"),
        ("id,friend1,friend2⏎1,2,3⏎2,3,4⏎3,4,1⏎4,1,2", COMPLETE, "with neighbours in 2"),
        ("Name,Friend 1,Friend 2⏎a,b,⏎b,NA,c⏎c,,", PATH, "with neighbours in 2"),
        ("name,1st choice,2nd choice⏎a,b,c⏎b,c", TRIANGLE, "have no row: 1 ('c')"),
        (",id,age,alter1,close1,alter2,close2⏎0,1,2,2,5,3,5⏎1,2,3,3,4,,⏎2,3,2", "1-2 1-3 2-3", ""),
        ("id,Nomination1,Nomination2⏎1,2,99⏎2,1,99", "1-2 1-99 2-99", "code for no answer"),
        ("note,friend2,friend1,name⏎x,c,b,a⏎,,c,b⏎,,,c", TRIANGLE, "column 4 ('name')"),
        ("id,friend_a,friend_b⏎1,2,3⏎2,3,⏎3,,", "1-2 1-3 2-3", "with neighbours in 2"),
        ("Name,First choice,Second choice⏎a,b,c⏎b,c,", TRIANGLE, "with neighbours in 2"),
        ("Name,Friend⏎a,b⏎b,c", PATH, ""),
        ("Class 5⏎,a,b,c⏎a,0,1,0⏎b,1,0,1⏎c,0,1,0", PATH, ""),
        ("c,b,a,name⏎0,1,0,a⏎1,0,1,b⏎0,1,0,c", PATH, ""),
        (",a,b,Total⏎a,0,1,1⏎b,1,0,1⏎Total,1,1,2", "a-b a-Total b-Total", "'Total' is read as"),
        ("from,to,link⏎a,b,a.html⏎b,c,", PATH, "any word"),
        ("0⏎5,0⏎0,2,0⏎3,0,0,0", "1-2 1-4 2-3", "adjacency matrix"),
        ("id,friend1,friend2⏎1,a,b⏎2,b,c", PATH, "columns 2 ('friend1') and 3"),
        ("friend1,friend2⏎1,2⏎2,3", "1-2 2-3", ""),
        ('source,target⏎"#x",a⏎a,b', "#x-a a-b", ""),
        ('source,target⏎"Room # 4",a # a remark', "a-Room # 4", ""),
        ("source,target⏎#x,a⏎a,b", "a-b", "Quote such names"),
        ('source,target,note⏎a,b,"two⏎⏎# lines"⏎b,c,', PATH, ""),
        ("# a⏎b 1.5⏎c 1.5⏎# b⏎c 1.5", TRIANGLE, "read as LGL"),
        ("# a⏎b⏎# b⏎c⏎# d", PATH, "left out: 1 ('d')"),
        ("# edges⏎1 2⏎2 3", "1-2 2-3", ""),
        ("# 1⏎2 5⏎# 2⏎3 5", "2-5 3-5", "If this is LGL, name it *.lgl"),
        ('*Vertices 3⏎*Arcs :1 "likes"⏎1 2⏎*Arcs :2 "hates"⏎2 3', "1-2 2-3", "('likes', 'hates')"),
        ("*Vertices 3⏎*Arcs⏎1: 1 2⏎2: 2 3", "1-2 2-3", "relations merged: 2"),
        ("*Vertices 2⏎*Matrix⏎0 1 0 0⏎*Matrix⏎0 0 1 0", "1-2", "relations merged: 2"),
        ("*Vertices 2⏎*Edges⏎1 2 -1", "1-2", "negative weight"),
        (",a,b,c⏎a,0,-1,0⏎b,-1,0,1⏎c,0,1,0", PATH, "negative weight"),
        ("a b {'weight': 0}⏎b c {'weight': 2}", PATH, "zero or negative weight"),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value -1 ] ]", "1-2", "neg"),
        ('<graphml><key id="w" attr.name="weight"/><graph><edge source="a" target="b">'
         '<data key="w">-2</data></edge></graph></graphml>', "a-b", "negative weight"),
    ],
)  # fmt: skip
def test_a_survey_file_is_read(edges_of, notices, text, edges, notice):
    assert edges_of(text) == edges
    assert notice in " ".join(notices)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1 2 3 4⏎2 3⏎3 4", [FIVE, "1-2 2-3 3-4"]),
        ("a,b,c⏎b,c⏎c,a", [TRIANGLE, TRIANGLE]),
        ("a,c,b,d⏎b,c⏎c⏎d", ["a-b a-c a-d b-c", "a-c b-c"]),
        ("0,2,1,3⏎1⏎2,3⏎3", ["0-1 0-2 0-3 2-3", "0-2 2-3"]),
        ("id,E1,E2⏎1,1,0⏎2,0,1⏎3,0,1⏎4,1,0", ["1-E1 2-E2 3-E2 4-E1"]),
        ("1 2 3 4⏎2 1 3 4⏎3 1 2 4⏎4 1 2 3", [COMPLETE, "1-2 1-3 1-4"]),
        ("id,Q1,Q2⏎1,2,3⏎2,3,4⏎3,4,1⏎4,1,2", [COMPLETE, "1-2 1-4 2-3 3-4"]),
        ("id,friend1,friend2,advisor1,advisor2⏎1,2,3,4,⏎2,3,,,⏎3,,,4,", [
            "1-2 1-3 2-3", "1-4 3-4", "2-3"]),
        (",ball,fair,play⏎a,1,1,0⏎b,0,0,1", ["a-ball a-fair b-play"]),
        ("name,E1,E2⏎a,1,0⏎b,1,1⏎c,0,1", ["a-E1 b-E1 b-E2 c-E2"]),
        ("id,E1,E2,E3⏎1,x,,⏎2,x,,x", ["1-E1 2-E1 2-E3"]),
        ("name,E1,E2,E3⏎a,3,0,2⏎b,4,5,0", ["a-E1 a-E3 b-E1 b-E2"]),
        ('"E1" "E2" "E3"⏎"a" 1 0 0⏎"b" 1 0 1', ["a-E1 b-E1 b-E3"]),
        (",a,b,c,d⏎a,0,5,0,0⏎b,5,0,2,0⏎c,0,2,0,1", [PATH, "a-b b-c c-d"]),
        ("name,a,b,c⏎a,0,1,0⏎b,1,0,1⏎c,0,1,0⏎d,1,0,0", [PATH, "a-b a-d b-c"]),
        ("from,to,weight⏎a,b,0⏎b,c,0", [PATH]),
        ("a,b,1⏎a,c,0⏎b,c,1", [PATH, TRIANGLE]),
        ("ego,alter,advice⏎a,a,0⏎a,b,1⏎a,c,0⏎b,c,1", [PATH, TRIANGLE]),
        ("100 1 2⏎120 3 4⏎140 1 4", ["1-2 1-4 3-4"]),
        ("giver,taker⏎a,b⏎b,c", [PATH]),
    ],
)  # fmt: skip
def test_each_advice_in_a_refusal_gives_its_reading(edges_of, text, readings):
    with pytest.raises(InputError) as error:
        edges_of(text)
    assert [edges_of(text, each) for each in ADVICE.findall(str(error.value))] == readings


@pytest.mark.parametrize(
    ("text", "edges", "readings"),
    [
        ("ego,alter,tie⏎a,b,1⏎a,c,0⏎b,c,1", PATH, [TRIANGLE]),
        ("ego,alter,sign⏎a,b,1⏎a,c,-1⏎b,c,1", TRIANGLE, [PATH]),
        ("ego,alter,tie⏎a,b,Y⏎a,c,N⏎b,c,Y", TRIANGLE, [PATH]),
        ("ego,alter,tie⏎a,c,no⏎a,b,yes⏎b,c,unsure", PATH, [TRIANGLE, "a-b"]),
        ("a b 1⏎b c 1⏎c d 0", "a-b b-c c-d", [PATH]),
        ("1,2,3⏎2,3⏎3,4", "1-2 2-3 3-4", ["1-2 1-3 2-3 3-4"]),
        ("id,best,next⏎1,2,3⏎2,3,4⏎3,4,1⏎4,1,2", "1-2 1-4 2-3 3-4", [COMPLETE]),
        ("id,E1,E2,E3⏎1,0,1,0⏎2,1,0,0⏎3,0,1,0", "1-2 2-3", ["1-E2 2-E1 3-E2"]),
        ("# a⏎b 1⏎# b⏎c 2", PATH, ["1-b 2-c"]),
    ],
)
def test_each_advice_in_a_notice_gives_its_reading(edges_of, notices, text, edges, readings):
    assert edges_of(text) == edges
    assert [edges_of(text, each) for each in ADVICE.findall(" ".join(notices))] == readings


@pytest.mark.parametrize(
    ("text", "advice", "edited", "columns", "edges"),
    [
        ("name,friends⏎1,2;3⏎2,3⏎3,", "a cell of its own", "name,friends⏎1,2,3⏎2,3⏎3,", (1, "2.."),
         "1-2 1-3 2-3"),
        ("A a B b⏎B b C c⏎C c A a", "quotes around them", '"A a" "B b"⏎"B b" "C c"⏎"C c" "A a"',
         None, "A a-B b A a-C c B b-C c"),
        ("0,1,1,0⏎1,0,0,1", "a first row and a first column", ",a,b,c,d⏎x,0,1,1,0⏎y,1,0,0,1",
         (1, "headings"), "a-y b-x c-x d-y"),
        ("1: 2 3⏎2: 3", "without brackets or colons", "1 2 3⏎2 3", (1, "2.."), "1-2 1-3 2-3"),
        ("v1 v2⏎v3 v4⏎v4 v5", "'source' and 'target' above", "source target⏎v1 v2⏎v3 v4⏎v4 v5",
         None, "v1-v2 v3-v4 v4-v5"),
        ("who,best,next⏎a,b,c⏎b,c,", "put # before it", "#who,best,next⏎a,b,c⏎b,c,", (1, "2.."),
         TRIANGLE),
    ],
)  # fmt: skip
def test_advice_to_edit_the_file_works(edges_of, text, advice, edited, columns, edges):
    with pytest.raises(InputError, match=advice):
        edges_of(text)
    assert edges_of(edited, columns) == edges


@pytest.mark.parametrize(
    ("text", "account"),
    [
        ("name,sex,a,b,c⏎a,f,0,1,0⏎b,m,1,0,1⏎c,m,0,1,0", "Columns not used: 1 ('sex')"),
        ("no,name,a,b,c⏎1,a,0,1,0⏎2,b,1,0,1⏎3,c,0,1,0", "Columns not used: 1 ('no')"),
        ("name,a,b,c,Remarks⏎a,0,1,0,ill⏎b,1,0,1,⏎c,0,1,0,", "Columns not used: 1 ('Remarks')"),
        ("Class 5⏎name,a,b,c⏎a,0,1,0⏎b,1,0,1⏎c,0,1,0⏎Total,1,2,1",
         "Lines: 1 above the header, 1 header, 3 of the matrix, 1 not used"),
    ],
)  # fmt: skip
def test_a_matrix_with_further_rows_or_columns(edges_of, text, account):
    with pytest.raises(InputError, match="only down or only across") as error:
        edges_of(text)
    columns = ADVICE.findall(str(error.value))[0]
    assert edges_of(text, columns) == PATH and account in summary_of(text, columns)


def test_a_matrix_without_names_is_not_read_by_its_headings(edges_of):
    with pytest.raises(InputError, match="a different name in each row"):
        edges_of("1 0 1⏎0 1 1⏎1 1 0⏎1 0 0", (1, "headings"))


def test_the_ending_settles_lgl_and_adjacency_lists(edges_of):
    assert edges_of("# 1⏎2 5⏎# 2⏎3 5", name="net.lgl") == "1-2 2-3"
    assert edges_of("1 2 3 4⏎2 3⏎3 4", name="net.adjlist") == FIVE


@pytest.mark.parametrize(
    ("columns", "edges"),
    [
        (("ego", "alter"), PATH),
        (("ego", "alter always"), TRIANGLE),
        ("ego,alter if kin_tie", "a-b"),
        ((1, "2 if wave=2"), "a-c b-c"),
        ((1, "alter if work_tie > 1"), "b-c"),
        (("ego", "alter..3"), "a-b a-c b-c"),
        (("ego", "who if any"), "a-b"),
    ],
)
def test_the_forms_of_the_option(edges_of, columns, edges):
    text = "ego,alter,who if any,kin_tie,work_tie,wave⏎a,b,b,1,1,1⏎a,c,,0,0,2⏎b,c,,0,2,2"
    assert edges_of(text, columns) == edges


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ((1, "2 if kin"), "no column 'kin'"),
        ((1, "2..9"), "no column 9"),
        ((1, "0.."), "no column '0..'"),
        ((1, "2 if 3 > many"), "> needs a number, not 'many'"),
        (("nobody", "headings"), "column 'nobody'"),
        ((1, "headings"), "line 2: 'b' in the matrix is not a number"),
    ],
)
def test_a_wrong_option_is_refused(edges_of, columns, cause):
    with pytest.raises(InputError, match=cause):
        edges_of("ego,alter,tie⏎a,b,1", columns)


def test_a_line_break_in_a_name_is_refused(edges_of):
    with pytest.raises(InputError, match="line 2: a name contains a line break"):
        edges_of('from,to⏎a,"b⏎b,c"')


def test_the_summary_accounts_for_every_column_and_line(notices):
    text = 'Class 5⏎ego,alter,tie,note,day⏎# wave 1⏎a,b,1,"x⏎y"⏎b,a,1⏎a,c,0⏎⏎d⏎b,b,1⏎'
    assert summary_of(text) == (
        "net: 2 players, 1 edge, 1 component; read as an edge list, from columns 1 ('ego') and "
        "2 ('alter'), where column 3 ('tie') marks a tie. Columns not used: 4 ('note'), 5 ('day'). "
        "Lines: 1 above the header, 1 header, 3 with ties, 1 marked as no tie, 1 without two "
        "players, 1 continuing a cell, 2 blank or comment. Duplicate edges dropped: 1. "
        "Self-loops dropped: 1. Players with no neighbour left out: 2 ('c', 'd')."
    )


def roster(graph):
    rows = [(a, b, int(graph.has_edge(a, b))) for a in graph for b in graph]
    return pd.DataFrame(rows, columns=["ego", "alter", "friend_tie"]).to_csv()


def nominations(graph):
    table = pd.DataFrame([dict(enumerate(graph[a])) for a in graph], list(graph))
    table = table.add_prefix("friend")
    return table.assign(friend99=None).to_csv(index_label="id")


@pytest.mark.parametrize("name", [int, lambda n: n + 101, "Zoë{}".format])
def test_random_graphs_as_surveys_record_them(name, notices):
    rng = random.Random(1)
    for players in (5, 8, 12, 30):
        graph = nx.relabel_nodes(nx.gnm_random_graph(players, 2 * players - 3, seed=rng), name)
        expected = from_graph(graph, "graph")
        for write in (roster, nominations):
            assert from_bytes(write(graph).encode(), "net") == expected
        for separator in " ,":
            data = "\n".join(nx.generate_adjlist(graph, separator)).encode()
            assert from_bytes(data, "net", (1, "2..")) == expected


@pytest.mark.parametrize(
    ("text", "released"),
    [
        ("ego,alter,tie\nAnn,Bo,TRUE\nAnn,Cy,FALSE\nBo,Cy,TRUE\nCy,Di,TRUE\n", "7eeee3a9afe4"),
        ("id,friend1,friend2\n1,2,3\n2,3,4\n3,4,1\n4,1,2\n", "a113aae95c26"),
        ("# a\nb 1.5\nc 1.5\n# b\nc 1.5\n", "577ecae34515"),
    ],
)
def test_an_older_folder_can_still_get_the_network_it_began_with(text, released, notices):
    """The fingerprints are those that commit 5886a08 stores in a folder's manifest."""
    assert not from_bytes(text.encode(), "net").fingerprint.startswith(released)
    assert "option 'columns'" in " ".join(notices)
    assert from_bytes(text.encode(), "net", (1, "2 always")).fingerprint.startswith(released)
