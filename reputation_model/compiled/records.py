"""Records and norms as bits: norms.py for the compiled engine.

A whole record has two bits for each action, its place in ACTIONS, and the newest is lowest.
A norm is all that matters of a rule, w and H0, in 16 bits: one for each of ACTIONS that is good,
and then six for each number of `good_needed`.
"""

from typing import Any

import numpy as np

from ..norms import good_needed, verdicts
from ..parameters import Parameters
from ..strategies import Strategy, Unconditional
from ..support.jit import inlined
from .simd import count_ones, where

AFTER_BAD, AFTER_GOOD = 4, 10  # where those numbers begin


def whole(memories: np.ndarray, word: Any) -> np.ndarray:
    """`memories[row, M]` as whole records."""
    records = np.zeros(len(memories), word)
    for action in memories.T:
        records = records << 2 | action.astype(word)
    return records


def memories_in(records: np.ndarray, memory: int) -> np.ndarray:
    memories = np.empty((len(records), memory), np.uint8)
    for age in range(memory):
        memories[:, -1 - age] = records >> 2 * age & 0b11
    return memories


@inlined
def appended(record: Any, is_refusal: Any, second_is_d: Any, all_bits: Any) -> Any:
    action = (record & 0 | second_is_d) << 1 | is_refusal
    return (record << 2 & all_bits) + action


def norms_of(strategy: Strategy, p: Parameters) -> tuple[int, int]:
    """The norm by which such a player gives, and the one by which it sees a second letter as C."""

    def norm(rule: str, after_bad: int, after_good: int) -> int:
        goods = sum(is_good << action for action, is_good in enumerate(verdicts(rule)))
        return goods | after_bad << AFTER_BAD | after_good << AFTER_GOOD

    def judging(rule: str, intolerance: float) -> int:
        return norm(rule, *good_needed(p.memory, p.recency_weight, intolerance))

    never = p.memory + 1
    gives = second = judging(*strategy.judged_by(p))
    if isinstance(strategy, Unconditional):
        gives = norm("GGGG", never, 0 if strategy.gives else never)
    if p.context == "last-action":
        second = norm("image-scoring", never, 0)
    elif not p.is_private:
        second = judging(p.rule, p.intolerance)
    return gives, second


@inlined
def unpacked(norm: Any, all_bits: Any) -> tuple:
    """A norm as `approves` takes it: for a good action, the lower bit of each place in a record."""
    each = all_bits & 0x5555555555555555
    goods = (
        each * (norm & 1),
        each * (norm >> 1 & 1),
        each * (norm >> 2 & 1),
        each * (norm >> 3 & 1),
    )
    return (*goods, norm >> AFTER_BAD & 63, norm >> AFTER_GOOD)


@inlined
def approves(record: Any, norm: tuple) -> Any:
    """Whether a whole record scores above H0. `x ^ bit & (x ^ y)` is y where the bit is set."""
    cc, dc, cd, dd, after_bad, after_good = norm
    if_second_c, if_second_d = cc ^ record & (cc ^ dc), cd ^ record & (cd ^ dd)
    good = if_second_c ^ record >> 1 & (if_second_c ^ if_second_d)
    return count_ones(good) >= where(good & 1 != 0, after_good, after_bad)


def approved(norm: int, memory: int) -> np.ndarray:
    """`approves` for all 4^M records at once."""
    is_good = good = (norm >> np.arange(4) & 1).astype(np.uint8)
    for _ in range(memory - 1):
        good = np.add.outer(good, is_good).ravel()
    return (good.reshape(-1, 4) >= np.take(unpacked(norm, 0)[4:], is_good)).ravel()
