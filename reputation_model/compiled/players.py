"""The players of a block, and the counts that are taken of them in each generation.

`players[player, field]` is a vector with a value for each lane. The fields from RECORD on belong to
the block's encoding of public records.
"""

import numpy as np

from ..support.jit import inlined, inner
from .simd import Rows, Vector, all_lanes, where

STRATEGY, GIVEN, RECEIVED, RECORD = range(4)

# The fields of `meetings[donor, field]`. A run that counts meetings has at most two strategies.
TURNS, TURNS_TO_SECOND, GIFTS_TO_SECOND = MEETING_FIELDS = range(3)

# A strategy's totals in a generation: its PLAYERS, what they have GIVEN and RECEIVED, and from
# MEETINGS on their MEETING_FIELDS.
PLAYERS, MEETINGS = 0, 3
TOTALS = MEETINGS + len(MEETING_FIELDS)


@inlined
def reset(players: Rows, meetings: Rows | None, population: int) -> None:
    """Start a generation with no gifts."""
    for player in range(population):
        players[player, GIVEN] = players[player, RECEIVED] = 0
        if meetings is not None:
            meetings[player, TURNS] = 0
            meetings[player, TURNS_TO_SECOND] = meetings[player, GIFTS_TO_SECOND] = 0


@inlined
def pay(players: Rows, meetings: Rows | None, donor: int, recipient: int, gives: Vector) -> None:
    """Count one turn. `gives` says in which lanes it was a gift."""
    players[donor, GIVEN] += gives
    players[recipient, RECEIVED] += gives
    if meetings is not None:
        is_second = players[recipient, STRATEGY]
        meetings[donor, TURNS] += 1
        meetings[donor, TURNS_TO_SECOND] += is_second
        meetings[donor, GIFTS_TO_SECOND] += is_second & gives


@inner
def count(players: Rows, population: int, strategies: int, counts: Rows, row: int) -> bool:
    """Write the gifts to `counts[row]`, and each strategy's players to the rows after it.

    Returns whether every lane has only one strategy left.
    """
    gifts = counts[row]
    for player in range(population):
        gifts += players[player, GIVEN]
    counts[row], is_fixed = gifts, gifts != gifts
    for strategy in range(strategies):
        heads = counts[row + 1 + strategy]
        for player in range(population):
            heads += players[player, STRATEGY] == strategy
        counts[row + 1 + strategy], is_fixed = heads, is_fixed | (heads == population)
    return all_lanes(is_fixed)


@inner
def add_totals(
    players: Rows, meetings: Rows | None, population: int, strategies: int, totals: Rows, row: int
) -> None:
    """Add up each strategy's TOTALS, in the rows from this one on."""
    for strategy in range(strategies):
        place = row + strategy
        for player in range(population):
            plays = players[player, STRATEGY] == strategy
            none = players[player, GIVEN] & 0
            totals[place, PLAYERS] += plays
            for field in (GIVEN, RECEIVED):
                totals[place, field] += where(plays, players[player, field], none)
            if meetings is not None:
                for field in (TURNS, TURNS_TO_SECOND, GIFTS_TO_SECOND):
                    totals[place, MEETINGS + field] += where(plays, meetings[player, field], none)


def meetings_in(totals: np.ndarray) -> np.ndarray:
    """Turn `totals[..., strategy, field]` into `State.meetings`, with the same leading axes."""
    totals = totals.astype(np.int64)
    in_all = totals[..., [MEETINGS + TURNS, GIVEN]]
    to_second = totals[..., [MEETINGS + TURNS_TO_SECOND, MEETINGS + GIFTS_TO_SECOND]]
    by_recipient = np.stack([in_all - to_second, to_second], axis=-1)
    return by_recipient.swapaxes(-2, -3)[..., : totals.shape[-2]]
