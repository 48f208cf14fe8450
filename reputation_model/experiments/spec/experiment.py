"""An experiment: the values of each parameter, and how long and how often to run each cell.

A cell is one combination of values. Each cell is run once on each of the experiment's seeds.
"""

import functools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ...inputs import limits
from ...inputs.values import InputError, Whole, read, shown
from ...parameters import ABOUT, ENGINES, Parameters, as_text
from ...strategies import Declared
from ...support.digests import user_code_digest
from ...world.outputs import Outputs
from . import keys
from .axes import Cell, Columns, all_plain, combinations
from .limits import SERIES_ROWS
from .task import Schedule
from .user_classes import UserModel
from .values import ValueReader


class Played(NamedTuple):
    """What the model makes of an experiment. A subclass may set parameters, and add reporters."""

    cells: list[Parameters]
    reporters: tuple[str, ...] = ()


@dataclass(frozen=True)
class Experiment:
    """The cells are each of the `points`, if any, with each combination of the `values`."""

    values: Columns  # for each parameter and each own keyword that is not in `points`
    points: Columns
    generations: int
    average_last: int
    runs: int
    seed: int
    series_every: int | None
    engine: str | None
    model: UserModel
    outputs: Outputs
    output_digests: dict[str, str]  # of the functions, from before they have run
    roles: tuple[str, ...]
    until_fixation: bool
    given: frozenset[str] = field(compare=False)  # a user's model has its defaults for the rest

    @classmethod
    def of(
        cls, given: Mapping[str, Any], roles: Sequence[str] = (), until_fixation: bool = False
    ) -> "Experiment":
        """Check the keys of an experiment.

        Args:
            given: The keys, under their full names.
            roles: If given, each of the points has its own `strategies`, one for each role. Shares
                and the columns of results are then named after the roles.
            until_fixation: Whether a run ends as soon as one strategy is left. Its result is then
                its last shares, and `generations` is the most that it may take.
        """
        model = UserModel.of(given)
        optional = {"shares", "start", "average_last"} - model.keywords.keys()
        given = {name: it for name, it in given.items() if it is not None or name not in optional}
        reader = ValueReader(given, model, roles)
        values, points = reader.values_and_points()
        cells = count_cells(values, points)

        def setting(name: str, default: int, low: int, high: int) -> int:
            return read(name, given.get(name, default), Whole(low, high))

        generations = setting("generations", keys.GENERATIONS, 1, limits.GENERATIONS)
        average_last = setting("average_last", max(1, generations // 10), 1, generations)
        runs = setting("runs", keys.RUNS, 1, limits.ROWS // cells)
        every, engine = given.get("series_every"), given.get("engine")
        outputs = Outputs.of(None if "outputs" in model.keywords else given.get("outputs"))
        experiment = cls(
            values=values,
            points=points,
            generations=generations,
            average_last=1 if until_fixation else average_last,
            runs=runs,
            seed=setting("seed", keys.SEED, 0, limits.SEED - runs + 1),
            series_every=None if every is None else setting("series_every", 1, 1, generations),
            engine=None if engine is None else read("engine", engine, ENGINES),
            model=model,
            outputs=outputs,
            output_digests={n: user_code_digest(each) for n, each in outputs.functions.items()},
            roles=tuple(roles),
            until_fixation=until_fixation,
            given=reader.names,
        )
        experiment._check(cells, given)
        return experiment

    @property
    def schedule(self) -> Schedule:
        return Schedule(self.generations, self.average_last, self.series_every, self.until_fixation)

    def cells(self) -> list[Parameters]:
        """The cells as the paper's model takes them."""
        return self._cells

    def keywords(self) -> Iterator[Cell]:
        """For each cell, the keywords that the user gave. The model has defaults for the rest."""
        has_population = "population" in self.given - self.model.keywords.keys()
        for cell in combinations(self.values, self.points):
            keywords = {name: value for name, value in cell.items() if name in self.given}
            if has_population and cell["population"] and cell["size"] == Parameters.size:
                keywords.pop("size", None)  # a table of results has both columns
            yield keywords

    @functools.cached_property
    def played(self) -> Played:
        """A user's model is built once for each cell, so that it refuses a cell before any work."""
        if not self.model:
            return Played(self._cells)
        cells, first = [], None
        for keywords in self.keywords():
            try:
                run = self.model.run(keywords | {"seed": self.seed}, self.outputs)
            except InputError as error:
                name = self.name_of_run(keywords, self.seed)
                raise InputError(f"{name} failed in generation 0. {error}") from error
            cells.append(p := run.parameters)
            asked = (*p.outputs, *self.outputs.columns(p))
            reporters = tuple(name for name in run.columns if name not in asked)
            columns = reporters if self.roles else run.columns
            if (first := columns if first is None else first) != columns:
                raise InputError(
                    "The cells of a sweep must have the same outputs, and not both "
                    f"{shown(', '.join(first))} and {shown(', '.join(columns))}."
                )
        return Played(cells, () if self.until_fixation else reporters)

    @property
    def strategy_columns(self) -> tuple[str, ...]:
        return self.roles or self.played.cells[0].names

    @property
    def further_columns(self) -> tuple[str, ...]:
        """The columns of results after cooperation and the shares."""
        p = self.played.cells[0]
        if self.roles:
            roles = tuple(Declared(role, True) for role in self.roles)
            p = replace(p, strategies=roles, shares=(), start="")
        return *self.played.reporters, *self.outputs.columns(p)

    def name_of_run(self, keywords: Cell, seed: int) -> str:
        """How a message names one run."""
        labels = all_plain({name: [value] for name, value in keywords.items()})
        settings = [f"{name} {as_text(label)}" for name, (label,) in labels.items()]
        return f"The run with {', '.join([*settings, f'seed {seed}'])}"

    @functools.cached_property
    def _cells(self) -> list[Parameters]:
        own = self.model.keywords
        return [
            Parameters(**{n: value for n, value in each.items() if n in ABOUT and n not in own})
            for each in self.keywords()
        ]

    def _check(self, cells: int, given: Collection[str]) -> None:
        """Check what joins several keys."""
        if (rows := cells * self.runs * len(self.schedule.times)) > SERIES_ROWS:
            raise InputError(
                f"series_every cannot be {self.series_every} here: that makes {rows:,} rows, "
                f"and the limit is {SERIES_ROWS:,}."
            )
        conflicts = {
            "mutation": any((self.values | self.points)["mutation"]),
            "average_last": "average_last" in given,
            "series_every": self.series_every,
            "outputs": self.outputs,
        }
        for name, is_given in conflicts.items():
            if is_given and self.until_fixation:
                raise InputError(f"{name} is not for runs that end when one strategy is left.")
        if not self.model:  # a user's model is checked when it is built
            self.outputs.columns(self.cells()[0])


def count_cells(values: Columns, points: Columns) -> int:
    sizes = {"points": max(map(len, points.values()), default=1)}
    sizes |= {name: len(each) for name, each in values.items()}
    if (cells := math.prod(sizes.values())) > limits.CELLS:
        factors = " × ".join(f"{size:,} {name}" for name, size in sizes.items() if size > 1)
        raise InputError(f"{factors} make {cells:,} cells: the limit is {limits.CELLS:,}.")
    return cells
