"""Random numbers that can be looked up by position: SplitMix64 (Steele, Lea and Flood, 2014).

These few integer operations are the same on every platform and library version, which NumPy's
`Generator` methods are not. Each function takes NumPy arrays in the Mesa model, and is compiled for
single numbers in the compiled engine, so the two read the very same draws.
"""

from typing import Any

import numpy as np
from numpy import uint64

# Each purpose has its own stream in each generation, so using one never shifts another.
STRATEGY, MEMORY, NETWORK, DONATION, ASSESSMENT, EXECUTION, OBSERVATION = range(7)
IMITATION, MUTATION, CHANCE, WITNESS, MESA = range(7, 12)
VERDICT, WITNESS_VERDICT, START, UPDATE = range(12, 16)

STEP = uint64(0x9E3779B97F4A7C15)  # word(key, n) is word(key + n × STEP, 0)


def word(key: Any, position: Any) -> Any:
    """The 64 random bits at a position in the stream that has this key."""
    bits = key + (uint64(position) + uint64(1)) * STEP
    bits = (bits ^ (bits >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> uint64(27))) * uint64(0x94D049BB133111EB)
    return bits ^ (bits >> uint64(31))


def stream(seed: Any, generation: int, purpose: int) -> Any:
    """The key of one purpose's stream in one generation of a seed's run."""
    return word(word(word(seed, 0), generation), purpose)


def words(seed: int, generation: int, purpose: int, count: int, start: int = 0) -> np.ndarray:
    """So many words of a stream, for NumPy."""
    with np.errstate(over="ignore"):  # the arithmetic is meant to wrap around
        key = stream(np.uint64(seed), generation, purpose)
        return word(key, np.arange(start, start + count, dtype=np.uint64))


def high(bits: Any) -> Any:
    """A word holds two independent draws of 32 bits. This is the first."""
    return bits >> uint64(32)


def low(bits: Any) -> Any:
    return bits & uint64(0xFFFFFFFF)


def below(draw: Any, count: Any) -> Any:
    """Turn a draw into one of 0, 1, …, count − 1."""
    return (draw * uint64(count)) >> uint64(32)


def chance(draw: Any) -> Any:
    """Turn a draw into a number strictly between 0 and 1."""
    return (draw + 0.5) / 4294967296.0


def shuffle(order: Any, swaps: Any) -> None:
    """Fill `order` with 0 … N − 1 at random, given a draw below i + 1 for each place i."""
    for place in range(len(order)):
        order[place] = order[swaps[place]]
        order[swaps[place]] = place
