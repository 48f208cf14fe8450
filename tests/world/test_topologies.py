import networkx as nx
import numpy as np
import pytest

from reputation_model.parameters import Parameters
from reputation_model.world.topologies import network_of


def network(**parameters):
    return network_of(Parameters.of({"size": 30, "seed": 1} | parameters))


def graph(**parameters):
    return nx.Graph(network(**parameters).edges().tolist())


@pytest.mark.parametrize(("topology", "degree"), [("moore", 8), ("von-neumann", 4), ("ring", 6)])
@pytest.mark.parametrize("size", [3, 30])
def test_regular_topologies(topology, degree, size):
    assert set(dict(graph(topology=topology, degree=6, size=size).degree).values()) == {degree}


def test_rewiring_keeps_the_edges_and_breaks_up_the_ring():
    ring, world = graph(topology="ring"), graph(topology="small-world", rewiring=0.2)
    assert world.number_of_edges() == ring.number_of_edges() == 3600
    assert len(nx.difference(world, ring).edges) / 3600 == pytest.approx(0.2, abs=0.02)
    assert network(topology="small-world", rewiring=0) == network(topology="ring")
    assert graph(topology="small-world", rewiring=1, size=3).number_of_edges() == 36


def test_scale_free_networks_have_hubs():
    degrees = np.diff(network(topology="scale-free").starts)
    assert (
        degrees.mean() == pytest.approx(8, abs=0.05) and degrees.min() == 4 and degrees.max() > 60
    )


@pytest.mark.parametrize("topology", ["small-world", "scale-free"])
def test_generated_networks_follow_from_the_seed(topology):
    assert network(topology=topology) == network(topology=topology)
    assert network(topology=topology) != network(topology=topology, seed=2)


def test_well_mixed_has_no_edges_to_store():
    assert network(topology="well-mixed", size=1000).neighbours.size == 0
