"""An experiment: the values of each parameter, and how long and how often to run each cell."""

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..inputs import limits
from ..inputs.values import InputError, Number, Whole, read, shown, slug, unknown
from ..norms import exact
from ..parameters import ABOUT, DEFAULTS, SYMBOLS, Parameters, as_text, parse

AXES = [name for name in ABOUT if name != "seed"]
SETTINGS = {
    "generations": "Generations in a run. Default: 2000.",
    "average_last": "How many last generations to average. Default: the last tenth.",
    "runs": "Runs of each cell. Default: 20.",
    "seed": "Run k uses seed + k, from k = 0. Default: 1.",
}


@dataclass(frozen=True)
class Experiment:
    values: dict[str, list]  # for each of AXES. Cells are their product, the last varying fastest.
    generations: int
    average_last: int
    runs: int
    seed: int

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Experiment":
        for name in given:
            if name not in AXES and name not in SETTINGS:
                raise unknown("key", name, [*AXES, *SETTINGS], SYMBOLS.get(name))
        values = {name: _values(name, given.get(name, DEFAULTS[name])) for name in AXES}
        cells = math.prod(map(len, values.values()))
        if cells > limits.CELLS:
            sizes = " × ".join(f"{len(v):,} {name}" for name, v in values.items() if len(v) > 1)
            raise InputError(f"{sizes} make {cells:,} cells: the limit is {limits.CELLS:,}.")

        def setting(name: str, default: int, low: int, high: int) -> int:
            return read(name, given.get(name, default), Whole(low, high))

        generations = setting("generations", 2000, 1, limits.GENERATIONS)
        average_last = setting("average_last", max(1, generations // 10), 1, generations)
        runs = setting("runs", 20, 1, limits.ROWS // cells)
        seed = setting("seed", 1, 0, limits.SEED - runs + 1)
        values["topology"] = _named_apart(values["topology"])
        experiment = cls(values, generations, average_last, runs, seed)
        experiment.cells()  # checks the limits that join several parameters
        return experiment

    def cells(self) -> list[Parameters]:
        combinations = itertools.product(*self.values.values())
        return [Parameters(**dict(zip(self.values, each, strict=True))) for each in combinations]

    @property
    def marks(self) -> list[int]:
        """The averaged generations, in two halves so that a trend shows."""
        end = self.generations
        return [end - self.average_last, end - self.average_last // 2, end]

    def describe(self) -> dict[str, Any]:
        """As plain data. A user's network appears as its name, its size and its fingerprint."""
        own = [each for each in self.values["topology"] if not isinstance(each, str)]
        return {
            "values": {name: list(map(plain, values)) for name, values in self.values.items()},
            "networks": {plain(n): {"players": n.players, "sha256": n.fingerprint} for n in own},
            **{name: getattr(self, name) for name in SETTINGS},
        }


def plain(value: Any) -> Any:
    """A parameter's value as JSON and CSV hold it."""
    if isinstance(value, int | float):
        return value
    text = as_text(value)
    return text if text[0].isalnum() else f"'{text}"  # a spreadsheet would run '=…' as a formula


def _values(name: str, given: Any) -> list:
    if isinstance(given, Mapping) and name != "shares":
        values = _range(name, given)
    elif isinstance(given, str | Mapping) or not isinstance(given, Iterable) or _is_graph(given):
        values = [given]
    else:
        values = list(itertools.islice(given, limits.CELLS + 1))
        if name == "shares" and values and all(map(_is_one_share, values)):
            values = [values]
    if not values:
        raise InputError(f"{name} cannot be an empty list: give it at least one value.")
    if len(values) > limits.CELLS:
        raise InputError(f"{name} has too many values: the limit is {limits.CELLS:,} cells.")
    return list(dict.fromkeys(parse(name, value) for value in values))


def _range(name: str, given: Mapping) -> list:
    """Both ends included, in exact decimal steps: 0.3, not 0.30000000000000004."""
    parts = {slug(str(key)): value for key, value in given.items()}
    if set(parts) != {"from", "to", "step"}:
        raise InputError(f"{name} cannot be {shown(given)}: a range has from, to and step.")
    first, last, step = (
        exact(read(f"{name}'s {key}", parts[key], Number(-(10**9), 10**9)))
        for key in ("from", "to", "step")
    )
    steps = (last - first) / step if step else Fraction(-1)
    if steps < 0:
        raise InputError(
            f"{name}'s step cannot be {shown(parts['step'])}: "
            f"it must lead from {shown(parts['from'])} to {shown(parts['to'])}."
        )
    return [float(first + step * n) for n in range(min(int(steps), limits.CELLS) + 1)]


def _is_graph(value: Any) -> bool:
    return hasattr(value, "edges")


def _is_one_share(value: Any) -> bool:
    if isinstance(value, str):
        return len(value.replace(",", " ").split()) == 1
    return not isinstance(value, Iterable)


def _named_apart(topologies: list) -> list:
    names = [str(each) for each in topologies]
    return [
        replace(each, name=f"{each} ({number})")
        if names.count(str(each)) > 1 and not isinstance(each, str)
        else each
        for number, each in enumerate(topologies, start=1)
    ]
