"""Three ways to keep public records in a block. Each is the fastest for some runs, and all agree.

Each is a named tuple with the same methods. `pack` turns actions into the players' fields from
RECORD on, and `of` makes the tuple for a block. Compiled code calls four more:

- `prepare(shared, players)`, before each generation.
- `fetch(players, donor, recipient)` prefetches what a later turn will read.
- `assess(players, donor, recipient, draw)` returns whether the donor means to give, whether it can
  misjudge, and the standings: whether the recipient is bad, and whether the donor is.
- `remember(players, donor, refused, standings, is_marked)` adds an action to the donor's record.
"""

from ...support.jit import inline_methods
from .planes import Planes
from .tables import Tables
from .verdicts import Verdicts

__all__ = ["Encoding", "Planes", "Tables", "Verdicts"]

Encoding = Verdicts | Tables | Planes

inline_methods(Verdicts, "prepare", "fetch", "assess", "remember")
