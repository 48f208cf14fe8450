"""What an experiment has found so far, and the tables that follow from it."""

import functools
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ..spec.experiment import Schedule
from .manifest import Description, cell_keys, cell_table
from .series import Series

TREND = 0.01  # the least change, between the halves of the averaged generations, that is a trend
_ROWS_AT_ONCE = 5_000


class Results:
    """Each run's totals, so that nothing depends on the order in which they arrive.

    Gifts and players are whole numbers. Time courses go to `series_file`, or to a temporary one.
    """

    def __init__(self, description: Description, series_file: Path | None = None) -> None:
        self.description, self._cells = description, cell_table(description)
        self.schedule = Schedule(*(description[name] for name in Schedule._fields))
        self.shares = ["cooperation", *description["strategies"]]
        self.outputs = [*self.shares, *description["reporters"]]
        given = description["points"] | description["values"]
        self.axes = [name for name in given if len(set(given[name])) > 1]

        shape = len(self._cells), description["runs"]
        self.done = np.zeros(shape, bool)
        self.sums = np.zeros((*shape, 2, len(self.outputs)))  # [cell, run, half, output]
        self.checks = np.zeros(shape, np.int64)  # of the time courses
        times = len(self.schedule.times)
        self.series = Series(series_file, (*shape, times, len(self.outputs))) if times else None

    def add(self, run: int, cells: list[int], sums: np.ndarray, check: int = 0) -> None:
        self.sums[cells, run], self.checks[cells, run], self.done[cells, run] = sums, check, True

    def cells(self) -> pd.DataFrame:
        return self._cells.copy()

    @functools.cached_property
    def keys(self) -> list[str]:
        return cell_keys(self.description, self._cells)

    def runs(self) -> pd.DataFrame:
        return pd.concat(self.runs_in_parts(), ignore_index=True)

    def runs_in_parts(self, as_text: bool = False) -> Iterator[pd.DataFrame]:
        """A row for each run, a few thousand at a time."""
        means = self._means().reshape(-1, len(self.outputs))
        for rows, table in self._parts(1, as_text):
            yield _beside(table, dict(zip(self.outputs, means[rows].T, strict=True)))

    def time_courses(self) -> pd.DataFrame:
        return pd.concat(self.time_courses_in_parts(), ignore_index=True)

    def time_courses_in_parts(self, as_text: bool = False) -> Iterator[pd.DataFrame]:
        """A row for each run and each generation that was kept."""
        assert self.series
        times = self.schedule.times
        for rows, table in self._parts(len(times), as_text):
            numbers = self.series.rows(int(rows[0]), len(rows))
            outputs = dict(zip(self.outputs, numbers.T, strict=True))
            yield _beside(table, {"generation": rows % len(times) * times.step} | outputs)

    def summary(self) -> pd.DataFrame:
        """A row for each cell: means, 95% confidence intervals, and whether it still trends."""
        window, trending = self.schedule.average_last, np.zeros(len(self.done), bool)
        if late := window // 2:
            changes = self.sums[:, :, 1] / late - self.sums[:, :, 0] / (window - late)
            changes = (changes / self.scale)[..., : len(self.shares)]
            change, margin = mean_and_margin(changes, axis=1)
            trending = (abs(change) > np.fmax(TREND, margin)).any(axis=1)
        runs = {"runs": self.description["runs"]}
        return _beside(self._cells, runs | self._intervals(self._means()) | {"trending": trending})

    def mean_curves(self, cells: int, times: np.ndarray) -> pd.DataFrame:
        """Like `summary`, for so many first cells at these places in their time courses."""
        assert self.series
        parts = []
        for cell in range(cells):
            runs = [self.series.of(cell, run)[times] for run in range(self.description["runs"])]
            columns = {"generation": times * self.schedule.times.step}
            columns |= self._intervals(np.stack(runs, axis=1))
            parts.append(_beside(self._cells.iloc[[cell] * len(times)], columns))
        return pd.concat(parts, ignore_index=True)

    def _parts(self, each: int, as_text: bool) -> Iterator[tuple[np.ndarray, pd.DataFrame]]:
        """Row numbers, with their parameters and seeds, where each run has so many rows."""
        cells = self._cells.map(str) if as_text else self._cells  # text is written much faster
        runs, count = self.description["runs"], self.done.size * each
        for start in range(0, count, _ROWS_AT_ONCE):
            rows = np.arange(start, min(start + _ROWS_AT_ONCE, count))
            seeds = self.description["seed"] + rows // each % runs
            yield rows, _beside(cells.iloc[rows // each // runs], {"seed": seeds})

    def _means(self) -> np.ndarray:
        return self.sums.sum(axis=2) / (self.scale * self.schedule.average_last)

    def _intervals(self, samples: np.ndarray) -> dict[str, np.ndarray]:
        """From `[row, run, output]`."""
        columns: dict[str, np.ndarray] = {}
        means, margins = mean_and_margin(samples, axis=1)
        for name, mean, margin in zip(self.outputs, means.T, margins.T, strict=True):
            ends = (0, 1) if name in self.shares else (-np.inf, np.inf)
            low, high = np.clip([mean - margin, mean + margin], *ends)
            columns |= {name: mean, f"{name}_low": low, f"{name}_high": high}
        return columns

    @functools.cached_property
    def scale(self) -> np.ndarray:
        """`[cell, any run, output]`: a generation's donations, the players, and 1 for reporters."""
        cells = self._cells
        own = {name: each["players"] for name, each in self.description["networks"].items()}
        players = cells["topology"].map(own).fillna(cells["size"] ** 2).to_numpy(float)
        scale = np.ones((len(cells), 1, len(self.outputs)))
        scale[:, 0, : len(self.shares)] = players[:, np.newaxis]
        scale[:, 0, 0] *= cells["periods"].to_numpy()
        return scale


def mean_and_margin(samples: np.ndarray, axis: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """The mean, and half its 95% confidence interval by Student's t (NaN for one sample)."""
    from scipy.special import stdtrit

    count, mean = samples.shape[axis], samples.mean(axis=axis)
    if count == 1:
        return mean, mean * np.nan
    return mean, stdtrit(count - 1, 0.975) * samples.std(axis=axis, ddof=1) / math.sqrt(count)


def _beside(table: pd.DataFrame, columns: dict) -> pd.DataFrame:
    more = pd.DataFrame(columns, index=range(len(table)))
    return pd.concat([table.reset_index(drop=True), more], axis=1)
