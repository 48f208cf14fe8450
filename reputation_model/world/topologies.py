"""The built-in topologies.

The random ones use the run's own draws, not networkx's generators, so that a seed gives the same
network whatever is installed.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from ..inputs.networks.network import Network
from ..parameters import LATTICES, Parameters
from ..support import splitmix


def network_of(p: Parameters) -> Network:
    if isinstance(p.topology, Network):
        return p.topology
    if p.topology in LATTICES:
        edges = _torus(p.size, moore=p.topology == "moore")
    elif p.topology == "ring":
        edges = _ring(p.players, p.degree)
    elif p.topology == "small-world":
        edges = _small_world(p.players, p.degree, p.rewiring, _luck(p.seed))
    elif p.topology == "scale-free":
        edges = _scale_free(p.players, p.degree // 2, _luck(p.seed))
    else:
        edges = np.empty((0, 2))  # well-mixed
    return Network.from_edges(p.topology, p.players, edges)


def links_of(p: Parameters) -> tuple[np.ndarray, np.ndarray]:
    """A Network's `starts` and `neighbours`, spelt out for a well-mixed population too."""
    if p.topology != "well-mixed":
        network = network_of(p)
        return network.starts, network.neighbours
    everyone = np.arange(p.players, dtype=np.uint32)
    others = everyone[:-1] + (everyone[:-1] >= everyone[:, np.newaxis])
    return np.arange(p.players + 1) * (p.players - 1), others.ravel()


def _torus(size: int, moore: bool) -> np.ndarray:
    grid = np.arange(size * size).reshape(size, size)
    steps = [(0, 1), (1, 0), (1, 1), (1, -1)] if moore else [(0, 1), (1, 0)]
    pairs = [np.stack([grid, np.roll(grid, step, axis=(0, 1))], axis=-1) for step in steps]
    return np.reshape(pairs, (-1, 2))


def _ring(players: int, degree: int) -> np.ndarray:
    one = np.arange(players)
    steps = range(1, degree // 2 + 1)
    return np.concatenate([np.column_stack([one, (one + step) % players]) for step in steps])


def _small_world(players: int, degree: int, rewiring: float, luck: Iterator[float]) -> np.ndarray:
    """Watts and Strogatz (1998): move the far end of some edges of a ring to a random stranger."""
    edges = _ring(players, degree).tolist()
    known = [{player} for player in range(players)]
    for one, other in edges:
        known[one].add(other)
        known[other].add(one)
    for edge in edges:
        one, old = edge
        if next(luck) < rewiring and len(known[one]) < players:
            while (new := int(next(luck) * players)) in known[one]:
                pass
            known[one] ^= {old, new}
            known[old].remove(one)
            known[new].add(one)
            edge[1] = new
    return np.array(edges)


def _scale_free(players: int, links: int, luck: Iterator[float]) -> np.ndarray:
    """Barabási and Albert (1999): newcomers link to players in proportion to their degree."""
    ends = [end for edge in itertools.combinations(range(links + 1), 2) for end in edge]
    for newcomer in range(links + 1, players):
        chosen: set[int] = set()
        while len(chosen) < links:
            chosen.add(ends[int(next(luck) * len(ends))])
        for other in sorted(chosen):
            ends += newcomer, other
    return np.reshape(ends, (-1, 2))


def _luck(seed: int) -> Iterator[float]:
    for start in itertools.count(step=4096):
        bits = splitmix.words(seed, 0, splitmix.NETWORK, 4096, start)
        yield from splitmix.chance(splitmix.high(bits)).tolist()
