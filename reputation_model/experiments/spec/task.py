"""A schedule says how long a run is. A task is some runs that are played together."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

Saved = dict[str, np.ndarray]  # the state of unfinished runs, from which an engine resumes
PICKLE = "pickle"  # the key under which a run on the agents is saved


class Schedule(NamedTuple):
    """How long a run is, and what is kept of it."""

    generations: int
    average_last: int
    series_every: int | None
    until_fixation: bool = False  # whether it ends as soon as one strategy is left

    @property
    def marks(self) -> list[int]:
        """The averaged generations' start, middle and end. Their two halves show a trend."""
        end = self.generations
        return [end - self.average_last, end - self.average_last // 2, end]

    @property
    def times(self) -> range:
        """The generations of the time course."""
        return range(0, self.generations + 1, self.series_every) if self.series_every else range(0)


@dataclass
class Task:
    """Some cells on one seed, and how far they have come."""

    run: int  # the seed is the experiment's seed plus this
    lanes: list[list[int]]  # each lane is played once, for cells that give the very same run
    generation: int = 0
    saved: Saved | None = None
    checks: list[int] = field(default_factory=list)  # the CRC-32 of each lane's time course so far

    @property
    def cells(self) -> list[int]:
        return [cell for lane in self.lanes for cell in lane]
