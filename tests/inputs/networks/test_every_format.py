"""Random graphs, saved in every way, come back as the same run or are refused with the cause."""

import gzip
import random

import networkx as nx
import pytest
from pandas.testing import assert_frame_equal

from reputation_model import InputError, simulate
from reputation_model.inputs.networks.files import from_bytes, from_graph
from tests.inputs.networks.writers import HEADLESS, NAMELESS, PLAIN

pytestmark = pytest.mark.filterwarnings("ignore::reputation_model.inputs.values.InputNotice")
GRAPHS = 16
NAMINGS = [int, lambda n: n + 1, lambda n: 1000 + 7 * n, "Zoë{:03}".format]
SAVINGS = [
    str.encode,
    lambda text: gzip.compress(text.encode()),
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: text.rstrip().encode() + b" ",
]


def cases(write, label):
    """Sparse and dense graphs, some with players that have no neighbour, and each one's file."""
    rng = random.Random(label)
    for number in range(GRAPHS):
        players = rng.choice([4, 5, 8, 15, 40])
        edges = rng.randint(players - 1, min(4 * players, players * (players - 1) // 2))
        graph = nx.gnm_random_graph(players, edges, seed=rng)
        graph = nx.relabel_nodes(graph, NAMINGS[number % len(NAMINGS)])
        yield graph, rng.choice(SAVINGS)(write(graph, rng))


def named_edges(network):
    return {frozenset(network.names[end] for end in edge) for edge in network.edges().tolist()}


def assert_same(network, graph):
    assert named_edges(network) == {frozenset(map(str, edge)) for edge in graph.edges}
    assert network == from_graph(graph, "graph")


@pytest.mark.parametrize("label", PLAIN)
def test_a_plain_file_is_read_with_its_names(label):
    for graph, data in cases(PLAIN[label], label):
        assert_same(from_bytes(data, "net"), graph)


@pytest.mark.parametrize("label", NAMELESS)
def test_a_matrix_without_names_keeps_the_order_of_its_rows(label):
    for graph, data in cases(NAMELESS[label], label):
        assert from_bytes(data, "net") == from_graph(graph, "graph")


@pytest.mark.parametrize("label", HEADLESS)
def test_a_table_without_headings_is_read_or_asks_for_its_columns(label):
    write, columns = HEADLESS[label]
    refused = 0
    for graph, data in cases(write, label):
        try:
            network = from_bytes(data, "net")
        except InputError as error:
            refused += 1
            if "a header or an edge" in str(error):
                continue
            assert "option 'columns'" in str(error)
            network = from_bytes(data, "net", columns)
        assert_same(network, graph)
    assert refused <= GRAPHS // 4


@pytest.mark.slow
@pytest.mark.parametrize("label", [*PLAIN, *NAMELESS])
def test_a_file_gives_the_run_of_its_graph(label, tmp_path):
    graph, data = next(cases((PLAIN | NAMELESS)[label], label))
    (tmp_path / "net").write_bytes(data)
    run, expected = (
        simulate(3, topology=topology, periods=3, seed=1, engine="agents")
        for topology in (tmp_path / "net", graph)
    )
    assert_frame_equal(run, expected)


@pytest.mark.parametrize("label", [*PLAIN, *NAMELESS])
def test_a_damaged_file_is_read_or_refused_in_a_line(label):
    rng = random.Random(label)
    text = (PLAIN | NAMELESS)[label](nx.cycle_graph(4), rng)
    scraps = ["", *'\n\t ,;"[]<>#*-0x²', "99999999999", "1e999", "9" * 5000]
    for _ in range(40):
        start = rng.randrange(len(text))
        damaged = text[:start] + rng.choice(scraps) + text[start + rng.choice([0, 1, 5, 999]) :]
        try:
            network = from_bytes(damaged.encode(), "net")
        except InputError as error:
            assert str(error).startswith("net") and len(str(error)) < 400
        else:
            assert len(set(network.names)) == network.players <= 12
