"""The players of a block, and the counts that are taken of them in each generation.

`players[player, field]` is a vector with a value for each lane. The fields from RECORD on belong to
the block's encoding of public records.
"""

from ..support.jit import inlined
from .simd import Rows, Vector

STRATEGY, GIVEN, RECEIVED, RECORD = range(4)

# The fields of `meetings[donor, field]`. A run that counts meetings has at most two strategies.
TURNS, TURNS_TO_SECOND, GIFTS_TO_SECOND = MEETING_FIELDS = range(3)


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
