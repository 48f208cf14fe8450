"""Nine players, in slow motion."""

import functools
from typing import Any

from ...inputs.values import Whole, read
from ...run import Run
from ..shell.session import Reply
from ..slow_motion.film import film
from .activity import Activity, parameters

# Two turns each, and a seed that starts with three of each strategy.
P = parameters(
    size=3, periods=2, activation="shuffled", rule="image-scoring", intolerance=0.5, seed=151
)
GENERATIONS = 10


@functools.cache
def _film(after: int) -> Reply:
    run = Run(engine="agents", **vars(P))
    run.advance(after)
    work = film(run, names="ABCDEFGHJ")
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value


class Village(Activity):
    topic, title, view_name = "village", "A village in slow motion", "learn-village"

    def __init__(self, saved: dict[str, Any]) -> None:
        self.seek(saved.get("at", 0))

    def saved(self) -> dict[str, Any]:
        return {"at": self.at}

    def seek(self, moment: Any) -> None:
        self.at = read("moment", moment, Whole(0, GENERATIONS - 1))

    def view(self) -> Reply:
        return {"at": self.at, "film": _film(self.at), "hasNext": self.at + 1 < GENERATIONS}
