"""Pack runs into the kernel's blocks, and read them out again."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..inputs.networks.network import Network
from ..norms import ACTIONS as ACTION_NAMES
from ..norms import good_needed, verdicts
from ..parameters import Parameters
from ..world.state import State
from . import kernel
from .kernel import ACTIONS, GIVEN, RECEIVED, STATUS, World
from .vectors import width_of

# Runs that differ only in these consume the same draws from the same start, and can share a pass.
PER_LANE = ("rule", "benefit", "cost", "intolerance", "recency_weight", "noise", "inherit_memory")


def world_of(p: Parameters, network: Network) -> World:
    draws = p.activation == "shuffled", p.errors, p.mutation
    links = network.starts, network.neighbours, network.common_degree
    return World(p.seed, p.memory, p.periods, *draws, *links)


def norm_of(p: Parameters) -> tuple[int, ...]:
    bits = [
        kernel.LAST_GOOD * is_good + kernel.LAST_REFUSED * (action[0] == "D")
        for action, is_good in zip(ACTION_NAMES, verdicts(p.rule), strict=True)
    ]
    return *bits, *good_needed(p.memory, p.recency_weight, p.intolerance)


def terms_of(p: Parameters) -> tuple[float, ...]:
    return p.benefit, p.cost, p.noise, p.tie, p.inherit_memory, 0


def counted(p: Parameters) -> list[int]:
    """What the kernel's counts are out of: a generation's donations, then the players thrice."""
    return [p.players * p.periods, p.players, p.players, p.players]


def encode(state: State, p: Parameters) -> np.ndarray:
    """The population as `[player, field]`."""
    players = np.zeros((len(state.strategies), 4), np.int64)
    bits = np.array(norm_of(p))
    for action in state.memories.T:
        players[:, STATUS] = (players[:, STATUS] & kernel.VERDICTS) << 1 | bits[action]
        players[:, ACTIONS] = players[:, ACTIONS] << 2 | action
    players[:, STATUS] |= state.strategies
    return players


def decode(players: np.ndarray, p: Parameters, generation: int) -> State:
    strategies = (players[:, STATUS] & kernel.STRATEGY).astype(np.uint8)
    memories = np.empty((len(players), p.memory), np.uint8)
    for age in range(p.memory):
        memories[:, -1 - age] = players[:, ACTIONS] >> 2 * age & 0b11
    payoffs = p.benefit * players[:, RECEIVED] - p.cost * players[:, GIVEN]
    return State(generation, strategies, memories, payoffs)


def to_blocks(lanes: np.ndarray | Sequence, word: Any, dtype: Any = None) -> np.ndarray:
    """`[lane, ...]` as `[block, ..., lane]`. Spare lanes repeat the last."""
    lanes, width = np.asarray(lanes), width_of(word)
    spare = np.repeat(lanes[-1:], -len(lanes) % width, axis=0)
    source = np.moveaxis(np.concatenate([lanes, spare]).reshape(-1, width, *lanes.shape[1:]), 1, -1)

    size = source.size * np.dtype(dtype or word).itemsize
    raw = np.empty(size + 64, np.uint8)
    skip = -raw.ctypes.data % 64  # a vector that straddles two cache lines costs double
    blocks = raw[skip : skip + size].view(dtype or word).reshape(source.shape)
    blocks[:] = source
    return blocks


def from_blocks(blocks: np.ndarray, count: int) -> np.ndarray:
    return np.moveaxis(blocks, -1, 1).reshape(-1, *blocks.shape[1:-1])[:count]
