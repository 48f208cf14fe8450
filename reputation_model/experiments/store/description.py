"""An experiment as plain data: all that is needed to read its results, without the user's code."""

import hashlib
from dataclasses import dataclass

import pandas as pd

from ...inputs.values import InputError, notify
from ...parameters import Parameters
from ...strategies import Declared, Discriminator, Function, Strategy, Unconditional
from ...support.digests import data_digest, user_code_digest
from ..spec.axes import POINT, Columns, all_plain, combinations, plain
from ..spec.experiment import Experiment
from ..spec.keys import AXES
from ..spec.task import Schedule


@dataclass(frozen=True)
class Description:
    """Values appear as their labels, and the user's networks and code as names and digests."""

    values: Columns
    points: Columns
    own_keywords: list[str]  # the names in `values` and `points` that are not parameters
    set_by_model: Columns  # for each cell, the values that the model chose where none was given
    changed_by_model: Columns  # for each cell, the values that it played in place of given ones
    players: list[int]  # for each cell, or one number for all
    networks: dict[str, dict[str, int | str]]
    strategies: list[str]
    outputs: list[str]  # the columns after cooperation and the shares
    functions: dict[str, dict[str, str]]  # for each of the user's strategies, a digest by memory
    output_functions: dict[str, str]
    model: dict[str, dict[str, str]]
    generations: int
    average_last: int
    runs: int
    seed: int
    series_every: int | None
    until_fixation: bool
    exact_ties: bool = False  # see migrations.py

    @property
    def schedule(self) -> Schedule:
        return Schedule(self.generations, self.average_last, self.series_every, self.until_fixation)

    @property
    def is_invasion(self) -> bool:
        """Whether the runs are for an invasion analysis. No sweep varies `strategies`."""
        return "strategies" in self.points and "strategies" not in self.own_keywords

    def cell_table(self) -> pd.DataFrame:
        """A row for each cell, with its parameters and the model's own keywords."""
        columns = [*[POINT] * bool(self.points), *self.points, *self.values]
        rows = (cell.values() for cell in combinations(self.values, self.points))
        table = pd.DataFrame(rows, columns=columns).assign(**self.set_by_model)
        if "population" in table and "population" not in self.own_keywords:
            table["population"] = pd.to_numeric(table["population"])  # None becomes NaN
        return table

    def cell_keys(self) -> list[str]:
        """What identifies each cell, wherever it stands and whatever its network is called."""
        cells = self.cell_table()
        networks = {name: each["sha256"] for name, each in self.networks.items()}
        cells["topology"] = cells.topology.replace(networks)
        rows = zip(*(cells[name].tolist() for name in sorted({*cells} - {POINT})), strict=True)
        return [data_digest(list(map(_as_float, row)))[:24] for row in rows]


def describe(experiment: Experiment) -> Description:
    cells, own = experiment.played.cells, list(experiment.model.keywords)
    strategies, outputs = list(experiment.strategy_columns), list(experiment.further_columns)
    if both := {*experiment.given, *own, POINT} & {*strategies, *outputs}:
        raise InputError(f"An output cannot be named {min(both)}, as another column is. Rename it.")
    # If an output has the name of a parameter that is not given, that parameter gets no column.
    values = {n: each for n, each in experiment.values.items() if n not in (*strategies, *outputs)}
    asked = (experiment.values | experiment.points)["topology"]
    networks = [n for n in {*asked, *(p.topology for p in cells)} if not isinstance(n, str)]
    set_by_model, changed_by_model = _played_otherwise(experiment, values)
    return Description(
        values=all_plain(values, own),
        points=all_plain(experiment.points, own),
        own_keywords=sorted(own),
        set_by_model=all_plain(set_by_model),
        changed_by_model=all_plain(changed_by_model),
        players=one_if_equal([p.players for p in cells]),
        networks={
            str(plain(each)): {"players": each.players, "sha256": each.fingerprint}
            for each in sorted(networks, key=str)
        },
        strategies=strategies,
        outputs=outputs,
        functions={
            strategy.name: {str(memory): _digest(strategy, memory) for memory in memories}
            for strategy, memories in users_strategies(cells)
        },
        output_functions=experiment.output_digests,
        model=experiment.model.described,
        runs=experiment.runs,
        seed=experiment.seed,
        **experiment.schedule._asdict(),
    )


def users_strategies(cells: list[Parameters]) -> list[tuple[Strategy, list[int]]]:
    """The user's functions and subclasses of Strategy, each with the memories that it plays at."""
    found: dict[str, tuple[Strategy, set[int]]] = {}
    for p in {(id(p.strategies), p.memory): p for p in cells}.values():
        for each in p.strategies:
            if type(each) not in (Unconditional, Discriminator, Declared):
                found.setdefault(each.name, (each, set()))[1].add(p.memory)
    return [(strategy, sorted(memories)) for strategy, memories in found.values()]


def one_if_equal(numbers: list[int]) -> list[int]:
    return numbers[:1] if len(set(numbers)) == 1 else numbers


def _played_otherwise(experiment: Experiment, values: Columns) -> tuple[Columns, Columns]:
    """The parameters that are not played as asked: those that were not given, then the given."""
    # Of the paper's model, only the default of `start` depends on other parameters.
    names = {*values, *experiment.points} - experiment.model.keywords.keys()
    names &= {*AXES} if experiment.model else {"start"}
    asked = list(combinations(experiment.values, experiment.points))
    not_given, given = {}, {}
    for name in sorted(names, key=AXES.index):
        played = [getattr(p, name) for p in experiment.played.cells]
        if name in ("strategies", "shares") and experiment.roles:
            continue  # a player class may add strategies that have no players
        if played == [cell[name] for cell in asked]:
            continue
        if name in experiment.given:
            given[name] = played
            notify(f"The model changes the {name} that it is given: see the column played_{name}.")
        else:
            not_given[name] = played
    return not_given, given


def _as_float(label: object) -> object:
    """A whole number becomes a float, if none of it is lost, so that 2 and 2.0 are one cell."""
    return float(label) if isinstance(label, int) and abs(label) < 2**53 else label


def _digest(strategy: Strategy, memory: int) -> str:
    """A function counts as its table of answers, if it has one. All else counts as its code."""
    if not isinstance(strategy, Function):
        return user_code_digest(strategy)
    if memory > strategy.table_memory:
        return user_code_digest(strategy.function)
    return hashlib.sha256(strategy.table(memory).astype("<f8").tobytes()).hexdigest()
