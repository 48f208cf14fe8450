"""Two ways to keep private records in a block. Both agree with mesa_engine/turns.py.

`Single` plays one run, and `Bits` up to 64. Each is a named tuple with the same methods. `of` makes
it for a block, `start` fills in the first records, `actions` reads a lane's records back, and the
array `stored` has all that a checkpoint needs. `turns.play` calls four more, in compiled code:

- `prepare(shared, players)`, before each generation.
- `decide(players, turn)` returns whether the donor's norm gives, and whether it can misjudge.
- `numbers(turn)` returns `number_of` the donor's record of the recipient, and of its own memory.
- `witness(turn, gives, seems_to_refuse, is_marked)` adds the act to all records of the donor. The
  last two arguments are for the donor's own memory.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from ...parameters import Parameters
from ...support.jit import inline_methods
from .bits import LANES, Bits, bytes_of_block
from .single import Single
from .turns import Functions, play

__all__ = [
    "Functions",
    "Opinions",
    "Single",
    "load",
    "most_points",
    "opinions_of",
    "play",
    "saved",
    "widths",
]

Opinions = Single | Bits

_BYTES = 200_000_000  # of a batch's blocks. To save a checkpoint takes as much again, twice.
_BLOCKS = 8  # in a batch

inline_methods(Single, "decide", "numbers", "witness")


def most_points(points: Sequence[Parameters], keeps_actions: bool) -> int:
    """How many of these points to put in a batch, so that its memory stays bounded."""
    return LANES * min(_BLOCKS, _BYTES // bytes_of_block(points, keeps_actions)) or 1


def widths(points: Sequence[Parameters]) -> list[int]:
    """Of the blocks that hold these points. A few runs are faster one by one."""
    if len(points) < 2 + points[0].memory // 2:
        return [1] * len(points)
    return [LANES] * -(-len(points) // LANES)


def opinions_of(points: Sequence[Parameters], width: int, keeps_actions: bool) -> Opinions | None:
    """A block's records, yet to be started or loaded. Public records have None."""
    if not points[0].is_private:
        return None
    return Single.of(points[0]) if width == 1 else Bits.of(points, keeps_actions)


def saved(blocks: Sequence[Opinions]) -> dict[str, np.ndarray]:
    """A checkpoint's arrays for the records of these blocks."""
    return {f"records_{number}": each.stored.copy() for number, each in enumerate(blocks)}


def load(blocks: Sequence[Opinions], checkpoint: Mapping[str, np.ndarray]) -> None:
    """The reverse of `saved`. An older checkpoint has one run, as each record's `number_of`."""
    for number, each in enumerate(blocks):
        if "records" in checkpoint:
            numbers = np.append(checkpoint["records"][0], checkpoint["population"][0, :, 1])
            each.stored[0, : len(numbers)] = numbers
        else:
            each.stored[:] = checkpoint[f"records_{number}"]
