"""An experiment: the values of each parameter, and how long and how often to run each cell."""

import functools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...inputs import limits
from ...inputs.values import InputError, Whole, read, shown
from ...parameters import ABOUT, ENGINES, Parameters
from .axes import combinations
from .limits import SERIES_ROWS
from .user_classes import UserModel
from .values import Reading


class Schedule(NamedTuple):
    """What is kept of a run."""

    generations: int
    average_last: int
    series_every: int | None

    @property
    def marks(self) -> list[int]:
        """The averaged generations, in two halves so that a trend shows."""
        end = self.generations
        return [end - self.average_last, end - self.average_last // 2, end]

    @property
    def times(self) -> range:
        """The generations of the time course."""
        return range(0, self.generations + 1, self.series_every) if self.series_every else range(0)


class Played(NamedTuple):
    """What the model makes of an experiment. A subclass may set parameters, and add outputs."""

    cells: list[Parameters]
    outputs: tuple[str, ...]


@dataclass(frozen=True)
class Experiment:
    """The cells are each of the `points`, if any, with each combination of the `values`."""

    values: dict[str, list]  # for each parameter and each own keyword that is not in `points`
    points: dict[str, list]
    generations: int
    average_last: int
    runs: int
    seed: int
    series_every: int | None
    engine: str | None
    model: UserModel
    given: frozenset[str] = field(compare=False)  # an own model has its defaults for the rest

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Experiment":
        model = UserModel.of(given)
        reading = Reading(given, model)
        values, points = reading.values_and_points()
        cells = count_cells(values, points)

        def setting(name: str, default: int, low: int, high: int) -> int:
            return read(name, given.get(name, default), Whole(low, high))

        generations = setting("generations", 2000, 1, limits.GENERATIONS)
        runs = setting("runs", 20, 1, limits.ROWS // cells)
        every, engine = given.get("series_every"), given.get("engine")
        experiment = cls(
            values,
            points,
            generations,
            setting("average_last", max(1, generations // 10), 1, generations),
            runs,
            setting("seed", 1, 0, limits.SEED - runs + 1),
            None if every is None else setting("series_every", 1, 1, generations),
            None if engine is None else read("engine", engine, ENGINES),
            model,
            reading.names,
        )
        if (rows := cells * runs * len(experiment.schedule.times)) > SERIES_ROWS:
            raise InputError(
                f"series_every cannot be {experiment.series_every} here: that makes {rows:,} rows, "
                f"and the limit is {SERIES_ROWS:,}."
            )
        if not model:
            experiment.cells()  # checks the limits that join several parameters
        return experiment

    @property
    def schedule(self) -> Schedule:
        return Schedule(self.generations, self.average_last, self.series_every)

    def cells(self) -> list[Parameters]:
        """As the paper's model takes them."""
        return self._cells

    def keywords(self) -> Iterator[dict[str, Any]]:
        """For each cell, what an own model is given."""
        for cell in combinations(self.values, self.points):
            yield {name: value for name, value in cell.items() if name in self.given}

    @functools.cached_property
    def played(self) -> Played:
        """An own model is built once for each cell, so that it refuses a cell before any work."""
        if not self.model:
            return Played(self._cells, self._cells[0].outputs)
        cells, outputs = [], None
        for keywords in self.keywords():
            run = self.model.run(keywords | {"seed": self.seed})
            if (outputs := outputs or run.columns) != run.columns:
                raise InputError(
                    "The cells of a sweep must have the same outputs, and not both "
                    f"{shown(', '.join(outputs))} and {shown(', '.join(run.columns))}."
                )
            cells.append(run.parameters)
        return Played(cells, run.columns)

    @functools.cached_property
    def _cells(self) -> list[Parameters]:
        return [
            Parameters(**{name: value for name, value in cell.items() if name in ABOUT})
            for cell in combinations(self.values, self.points)
        ]


def count_cells(values: Mapping[str, list], points: Mapping[str, list]) -> int:
    sizes = {"points": max(map(len, points.values()), default=1)}
    sizes |= {name: len(each) for name, each in values.items()}
    if (cells := math.prod(sizes.values())) > limits.CELLS:
        factors = " × ".join(f"{size:,} {name}" for name, size in sizes.items() if size > 1)
        raise InputError(f"{factors} make {cells:,} cells: the limit is {limits.CELLS:,}.")
    return cells
