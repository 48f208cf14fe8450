"""A column that holds no players is not taken for one."""

import random

import networkx as nx
import numpy as np
import pytest

from reputation_model import InputError
from reputation_model.inputs.networks import rows
from reputation_model.inputs.networks.files import from_bytes, from_graph, read_network

TRIANGLE, SQUARE = "1-2 1-3 2-3", "a-b a-d b-c c-d"


@pytest.mark.parametrize(
    ("text", "edges", "notice"),
    [
        ("100 1 2⏎120 2 3⏎140 1 3", TRIANGLE, "columns 2 and 3"),
        ("t,i,j⏎1,1,2⏎2,2,3⏎3,1,3", TRIANGLE, "columns 2 ('i') and 3 ('j')"),
        ("id,node1,node2⏎1,1,2⏎2,2,3⏎3,1,3", TRIANGLE, "columns 2 ('node1') and 3"),
        ('"","V1","V2"⏎"1",7,8⏎"2",8,9⏎"3",9,7', "7-8 7-9 8-9", "columns 2 ('V1') and 3"),
        ('"","V1","V2"⏎"1",7,8⏎"2",8,9', "7-8 8-9", "columns 2 ('V1') and 3"),
        (",0,1⏎0,7,8⏎1,8,9", "7-8 8-9", "columns 2 ('0') and 3"),
        ("0,7,8⏎1,8,9⏎2,9,7", "7-8 7-9 8-9", "columns 2 and 3"),
        ("# weight, source, target⏎5,1,2⏎7,2,3", "1-2 2-3", "columns 2 ('source') and 3"),
        ("% source to target⏎1 2 5⏎2 3 7", "1-2 2-3", "columns 1 and 2"),
        ("2020-01-01 10:00,1,2⏎2020-01-01 10:01,2,3", "1-2 2-3", "columns 2 and 3"),
        ("a,age,b⏎Ann,11,Bo⏎Bo,12,Cy", "Ann-Bo Bo-Cy", "columns 1 ('a') and 3"),
        ("Ann,Bo,friend⏎Bo,Cy,foe", "Ann-Bo Bo-Cy", "columns 1 and 2"),
        ("1 2 3⏎2 3 1⏎3 1 2", TRIANGLE, "columns 1 and 2"),
        ("0 1 2⏎0 2 3⏎0 3 1", "0-1 0-2 0-3", "columns 1 and 2"),
        ("2020 1 2⏎2020 2 3⏎2020 1 3", TRIANGLE, "columns 2 and 3"),
        ("wave,a,b⏎1,1,2⏎1,2,3⏎1,1,3", TRIANGLE, "columns 2 ('a') and 3"),
        ("0,1,2⏎Ann,Bo,5⏎Bo,Cy,7", "Ann-Bo Bo-Cy", "columns 1 ('0') and 2"),
        ("1.000000e+00 1.000000e+01 5.0e-01⏎10.00 2.000000 0.7", "1-10 2-10", "columns 1 and 2"),
        ("s,t,capacity⏎1,2,9⏎2,3,8", "1-2 2-3", "columns 1 ('s') and 2"),
        ("id,friend,since⏎1,2,2001⏎2,3,2002⏎3,1,2001", TRIANGLE, "columns 1 ('id') and 2"),
        ("% bip unweighted⏎1 1⏎2 1", "left 1-right 1 left 2-right 1", "its own players"),
        ("1 2⏎2 3⏎4 4", "1-2 2-3", "no neighbour left out: 1 ('4')"),
        ("Ann,Bo⏎Bo,Cy⏎Di,⏎Ed", "Ann-Bo Bo-Cy", "no neighbour left out: 2 ('Di', 'Ed')"),
        ("from,to⏎1,2⏎2,NA⏎3,1", "1-2 1-3", "without two players: 1, first on line 3"),
        ("1,2⏎2,3⏎Total,2", "1-2 2-3 2-Total", "'Total' is read as a player's name"),
        ("Ann,#tag⏎#tag,Bo⏎Bo,Ann", "#tag-Ann Ann-Bo", "are comments, not edges"),
        ("Ward 3⏎⏎100,1,2⏎120,2,3⏎140,1,3", TRIANGLE, "columns 2 and 3"),
        ("100,1,2⏎about 110,1,2⏎120,2,3⏎140,1,3", TRIANGLE, "columns 2 and 3"),
        ("1,2⏎2,01", "01-2 1-2", "spelt in two ways"),
        ("0,1⏎7,8⏎8,9", "0-1 7-8 8-9", "pandas' header"),
        ("a,b,c,d⏎0,1,0,1⏎1,0,1,0⏎0,1,0,1⏎1,0,1,0", SQUARE, "read as an adjacency matrix"),
        ("a 0 1 0 1⏎b 1 0 1 0⏎c 0 1 0 1⏎d 1 0 1 0", SQUARE, "read as an adjacency matrix"),
        (";a;b;c;d⏎a;;2,5;;1⏎b;;NA;1⏎c;;;;1⏎d", SQUARE, "weights are ignored"),
        (",a,b,c⏎a,0,1,1⏎b,1,0,0⏎c,0,0,0", "a-b a-c", "direction of edges"),
    ],
)
def test_what_the_header_or_the_shape_makes_plain_is_read(edges_of, notices, text, edges, notice):
    assert edges_of(text) == edges
    assert notice in " ".join(notices)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("100 1 2⏎120 3 4⏎140 1 4", 'line 1: cannot tell which of 3 .* to "2" and "3"'),
        ("id,a,b⏎1,1,2⏎2,2,3⏎3,3,1⏎4,1,4", "cannot tell which of 3"),
        ("time,giver,weight⏎20,Ann,1⏎40,Bo,2", "cannot tell which of 3"),
        ("3,4,5,31200⏎3,1,3,31220⏎2,1,4,31220", "cannot tell which of 4"),
        ("e 1 2⏎e 2 3⏎e 3 1", "cannot tell which of 3"),
        ("2020 1 2⏎2020 2 3⏎2020 3 1", "cannot tell which of 3"),
        ("2020 1 7⏎2020 2 8⏎2020 1 9", "cannot tell which of 3"),
        ("Ann 2⏎Bo {}⏎Cy {}⏎Bo 0⏎Cy 0", "line 2: a multiline adjacency list"),
        ("id1,id2,from,to⏎1,2,100,120⏎2,3,120,140", "cannot tell which of 4"),
        ("1 2 3 4⏎2 1 3 4⏎3 1 2 4⏎4 1 2 3", "cannot tell which of 4"),
        ("a;b⏎b;c;d⏎e⏎f;a;g;h", "a player and then its neighbours"),
        ("Ann Lee Bo Kim⏎Bo Kim Cy Wu⏎Cy Wu Ann Lee", "put quotes around them"),
        (",a,b,c,d⏎a,0,5,3,1⏎b,5,0,2,7⏎c,3,2,0,1", "only down or only across: 1 .'d'"),
        (",ball,fair,play⏎a,1,1,0⏎b,1,0,1⏎c,1,1,1", "same players down and across"),
        ("(1, 2)⏎(2, 3)", "without brackets"),
        ("v1 v2⏎v3 v4⏎v4 v5", "a header or an edge"),
        ("12 11⏎" + "".join(f"{n} {n + 1}⏎" for n in range(11)), "the size of the network or"),
        ("Id,Label⏎1,Ann⏎2,Bo", "lists nodes, not edges"),
        ("1 1⏎2 2", "no edges between two players"),
    ],
)
def test_doubt_is_refused_with_its_cause_and_no_notice(edges_of, notices, text, cause):
    with pytest.raises(InputError, match=cause):
        edges_of(text)
    assert not notices


@pytest.mark.parametrize("columns", [(2, 4), [4, 2], "2,4", "2 4", ["Who", 4], "who,with whom"])
@pytest.mark.parametrize("mark", ["", "# "])
def test_the_user_chooses_the_columns(edges_of, notices, columns, mark):
    text = mark + "source,who,target,With whom⏎7,1,8,2⏎8,2,9,3⏎9,3,7,1"
    assert edges_of(text, columns) == TRIANGLE and not notices


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ((1, 4), r"no column 4. There are: 1 \('t'\), 2 \('i'\), 3 \('j'\)"),
        (("i", "k"), "no column 'k'"),
        (("i", 2), "both columns are column 2"),
        *((bad, "columns cannot be") for bad in [(0, 1), (1, 1), [1], "", 2, (1.5, 2), (True, 2)]),
    ],
)
def test_wrong_columns_are_refused(edges_of, columns, cause):
    with pytest.raises(InputError, match=cause):
        edges_of("t,i,j⏎1,1,2⏎2,2,3", columns)


def test_a_gap_among_numbers_is_not_called_a_player(edges_of, notices):
    assert edges_of("1,2⏎2,NA⏎3,1") == "1-2 1-3"
    assert notices == ["net: rows without two players: 1, first on line 2."]


def test_the_report_says_what_was_read(tmp_path, notices):
    (tmp_path / "ward.csv").write_text("t,i,j\n1,10,9\n2,9,10\n3,9,8\n4,1,2\n")
    network = read_network(tmp_path / "ward.csv", ["i", 3])
    assert repr(network) == network.summary == (
        "ward.csv: 5 players, 3 edges, 2 components; "
        "read as an edge list, from columns 2 ('i') and 3 ('j'). Columns not used: 1 ('t'). "
        "Lines: 1 header, 4 with ties. Duplicate edges dropped: 1."
    )  # fmt: skip
    assert (str(network), network.columns) == ("ward.csv", ("i", "3"))
    assert network.names == ("1", "2", "8", "9", "10")


@pytest.mark.parametrize("clock", [lambda n: 20 * (n // 3), lambda n: n, lambda n: n // 500])
def test_a_contact_list_of_101_people_has_101_players(clock, notices):
    rng = random.Random(1)
    contacts = [rng.sample(range(1, 102), 2) for _ in range(3000)]
    text = "".join(f"{clock(n)} {a} {b}\n" for n, (a, b) in enumerate(contacts))
    assert from_bytes(text.encode(), "net") == from_graph(nx.Graph(contacts), "graph")


@pytest.mark.parametrize("heaviest", [1, 5, 30, 1000])
@pytest.mark.parametrize("size", [4, 12, 30])
def test_weighted_lists_in_the_order_that_programs_write_them(size, heaviest, notices):
    rng = random.Random(size)
    graphs = [nx.cycle_graph(size), nx.star_graph(size), nx.complete_graph(size)]
    graphs += [nx.balanced_tree(2, size // 5 + 1), nx.barabasi_albert_graph(size, 2, seed=1)]
    for graph in graphs:
        text = "".join(f"{a} {b} {rng.randint(1, heaviest)}\n" for a, b in graph.edges)
        assert from_bytes(text.encode(), "net") == from_graph(graph, "graph")


@pytest.mark.parametrize("form", ["%.18e", "%f", "%.2f", "%d"])
@pytest.mark.parametrize("wave", [[], [1], [2020]])
def test_an_array_as_numpy_saves_it(tmp_path, form, wave, notices):
    graph = nx.karate_club_graph()
    np.savetxt(tmp_path / "club.txt", [[*wave, *edge] for edge in graph.edges], form)
    network, expected = read_network(tmp_path / "club.txt"), from_graph(graph, "graph")
    assert (network, network.names) == (expected, expected.names)


def test_rows_past_those_that_decide_the_columns_are_read(monkeypatch, notices):
    monkeypatch.setattr(rows, "_FIRST_CELLS", 500)
    graph = nx.gnm_random_graph(120, 600, seed=1)
    for text in (nx.to_pandas_edgelist(graph).to_csv(), nx.to_pandas_adjacency(graph).to_csv()):
        assert from_bytes(text.encode(), "net") == from_graph(graph, "graph")
