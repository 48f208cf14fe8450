"""What an experiment has found so far, and the tables that follow from it."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ..world.state import OUTPUTS

TREND = 0.01  # the least change, between the halves of the averaged generations, that is a trend


class Results:
    """Whole-number totals, so that nothing depends on the order in which they arrive."""

    def __init__(self, description: dict[str, Any]) -> None:
        self.description = description  # see Experiment.describe
        values = description["values"]
        self.axes = [name for name in values if len(values[name]) > 1]
        shape = math.prod(map(len, values.values())), description["runs"]
        self.done = np.zeros(shape, bool)
        self.sums = np.zeros((*shape, 2, len(OUTPUTS)), np.int64)  # [cell, run, half, output]

    def add(self, run: int, cells: list[int], sums: np.ndarray) -> None:
        self.sums[cells, run] = sums
        self.done[cells, run] = True

    def runs(self) -> pd.DataFrame:
        return pd.concat(self.runs_in_parts(), ignore_index=True)

    def runs_in_parts(self) -> Iterator[pd.DataFrame]:
        """A row for each run, a few thousand at a time."""
        cells, runs = self.cells(), self.description["runs"]
        scale = self._scale(cells) * self.description["average_last"]
        step = max(1, 5_000 // runs)
        for start in range(0, len(cells), step):
            part = slice(start, start + step)
            table = cells.loc[cells.index[part].repeat(runs)]
            table["seed"] = self.description["seed"] + np.arange(len(table)) % runs
            table[list(OUTPUTS)] = (self.sums[part].sum(axis=2) / scale[part]).reshape(-1, 4)
            yield table

    def summary(self) -> pd.DataFrame:
        """A row for each cell: means, 95% confidence intervals, and whether it still trends."""
        table, window = self.cells(), self.description["average_last"]
        scale = self._scale(table)
        means, margins = mean_and_margin(self.sums.sum(axis=2) / (scale * window), axis=1)
        table["runs"] = self.description["runs"]
        for name, mean, margin in zip(OUTPUTS, means.T, margins.T, strict=True):
            table[name] = mean
            table[f"{name}_low"] = np.clip(mean - margin, 0, 1)
            table[f"{name}_high"] = np.clip(mean + margin, 0, 1)

        table["trending"] = False
        if late := window // 2:
            changes = (self.sums[:, :, 1] / late - self.sums[:, :, 0] / (window - late)) / scale
            change, margin = mean_and_margin(changes, axis=1)
            table["trending"] = (abs(change) > np.fmax(TREND, margin)).any(axis=1)
        return table

    def cells(self) -> pd.DataFrame:
        values = self.description["values"]
        return pd.DataFrame(itertools.product(*values.values()), columns=list(values))

    def _scale(self, cells: pd.DataFrame) -> np.ndarray:
        """`[cell, any run, output]`: donations in a generation, then the players three times."""
        own = {name: each["players"] for name, each in self.description["networks"].items()}
        players = cells["topology"].map(own).fillna(cells["size"] ** 2).to_numpy(float)
        return np.column_stack([players * cells["periods"], *[players] * 3])[:, np.newaxis]


def mean_and_margin(samples: np.ndarray, axis: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """The mean, and half its 95% confidence interval by Student's t (NaN for one sample)."""
    from scipy.special import stdtrit

    count, mean = samples.shape[axis], samples.mean(axis=axis)
    if count == 1:
        return mean, mean * np.nan
    return mean, stdtrit(count - 1, 0.975) * samples.std(axis=axis, ddof=1) / math.sqrt(count)
