"""What an experiment has found so far, and the tables that follow from it."""

import functools
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from .description import Description
from .series import Series

TREND = 0.01  # the least change, between the halves of the averaged generations, that is a trend
_ROWS_AT_ONCE = 5_000


class Results:
    """Holds each run's totals, so that no table depends on the order in which runs finish.

    The totals of gifts and of players are whole numbers. Time courses go to `series_file`, or to
    a temporary file.
    """

    def __init__(self, description: Description, series_file: Path | None = None) -> None:
        self.description, self.schedule = description, description.schedule
        changed = {f"played_{n}": column for n, column in description.changed_by_model.items()}
        self._cells = description.cell_table().assign(**changed)
        self.shares = ["cooperation", *description.strategies]
        self.outputs = [*self.shares, *description.outputs]
        given = description.points | description.values
        self.axes = [name for name in given if len(set(given[name])) > 1]

        shape = len(self._cells), description.runs
        self.done = np.zeros(shape, bool)  # [cell, run]
        self.sums = np.zeros((*shape, 2, len(self.outputs)))  # [cell, run, half, output]
        self.checks = np.zeros(shape, np.int64)  # the CRC-32 of each time course
        times = len(self.schedule.times)
        self.series = Series(series_file, (*shape, times, len(self.outputs))) if times else None

    def add(self, run: int, cells: list[int], sums: np.ndarray, check: int = 0) -> None:
        self.sums[cells, run], self.checks[cells, run], self.done[cells, run] = sums, check, True

    def cells(self) -> pd.DataFrame:
        """A row for each cell, with its parameters."""
        return self._cells.copy()

    @functools.cached_property
    def keys(self) -> list[str]:
        return self.description.cell_keys()

    @functools.cached_property
    def scale(self) -> np.ndarray:
        """`[cell, 1, output]`: what a generation's total is out of. Further outputs have 1."""
        scale = np.ones((len(self._cells), 1, len(self.outputs)))
        scale[:, 0, : len(self.shares)] = np.array(self.description.players)[:, np.newaxis]
        scale[:, 0, 0] *= self._cells.get("played_periods", self._cells["periods"]).to_numpy()
        return scale

    def means(self) -> np.ndarray:
        """`[cell, run, output]`: the mean over the averaged generations, or NaN if it is empty."""
        return self.sums.sum(axis=2) / (self.scale * self.schedule.average_last)

    def runs(self) -> pd.DataFrame:
        return self._with_origin(pd.concat(self.runs_in_parts(), ignore_index=True))

    def runs_in_parts(self, as_text: bool = False) -> Iterator[pd.DataFrame]:
        """A row for each finished run, a few thousand at a time."""
        means, done = self.means().reshape(-1, len(self.outputs)), self.done.ravel()
        for rows, table in self._parts(1, as_text):
            yield _beside(table, dict(zip(self.outputs, means[rows].T, strict=True)))[done[rows]]

    def time_courses(self) -> pd.DataFrame:
        return self._with_origin(pd.concat(self.time_courses_in_parts(), ignore_index=True))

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
            sums, scale = self.sums[..., : len(self.shares)], self.scale[..., : len(self.shares)]
            changes = (sums[:, :, 1] / late - sums[:, :, 0] / (window - late)) / scale
            change, margin = mean_and_margin(changes, axis=1)
            trending = (abs(change) > np.fmax(TREND, margin)).any(axis=1)
        columns = {"runs": self.description.runs, **self._intervals(self.means())}
        return self._with_origin(_beside(self._cells, columns | {"trending": trending}))

    def mean_curves(self, cells: int, times: np.ndarray) -> pd.DataFrame:
        """Like `summary`, for the first `cells` cells, at these places in their time courses."""
        assert self.series
        runs = range(self.description.runs)
        parts = []
        for cell in range(cells):
            samples = np.stack([self.series.of(cell, run)[times] for run in runs], axis=1)
            columns = {"generation": times * self.schedule.times.step} | self._intervals(samples)
            parts.append(_beside(self._cells.iloc[[cell] * len(times)], columns))
        return pd.concat(parts, ignore_index=True)

    def count_column(self, output: str) -> str:
        """The summary's column that says how many runs an output's mean is of."""
        name = f"{output}_runs"
        while name in self.outputs or name in self._cells:
            name += "_"
        return name

    def _parts(self, each: int, as_text: bool) -> Iterator[tuple[np.ndarray, pd.DataFrame]]:
        """Yield row numbers, with their parameters and seeds, where a run has `each` rows."""
        # Text is written to a file much faster than numbers are.
        cells = self._cells.map(str, na_action="ignore") if as_text else self._cells
        runs, count = self.description.runs, self.done.size * each
        for start in range(0, count, _ROWS_AT_ONCE):
            rows = np.arange(start, min(start + _ROWS_AT_ONCE, count))
            seeds = self.description.seed + rows // each % runs
            yield rows, _beside(cells.iloc[rows // each // runs], {"seed": seeds})

    def _intervals(self, samples: np.ndarray) -> dict[str, np.ndarray]:
        """The summary's columns for each output, from `[row, run, output]`."""
        columns: dict[str, np.ndarray] = {}
        means, margins = mean_and_margin(samples, axis=1)
        counts = np.count_nonzero(~np.isnan(samples), axis=1)
        for place, name in enumerate(self.outputs):
            mean, margin, count = means[:, place], margins[:, place], counts[:, place]
            ends = (0, 1) if name in self.shares else (-np.inf, np.inf)
            low, high = np.clip([mean - margin, mean + margin], *ends)
            columns |= {name: mean, f"{name}_low": low, f"{name}_high": high}
            if name not in self.shares or (count < self.description.runs).any():
                columns[self.count_column(name)] = count
        return columns

    def _with_origin(self, table: pd.DataFrame) -> pd.DataFrame:
        """Charts read this, to draw the theory's curve and to notice tables of two models."""
        names = ("generations", "average_last", "model")
        table.attrs["experiment"] = {name: getattr(self.description, name) for name in names}
        return table


def mean_and_margin(samples: np.ndarray, axis: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """The mean, and half its 95% confidence interval by Student's t. Both skip NaN.

    The mean of no samples is NaN, and so is the margin of fewer than two.
    """
    from scipy.special import stdtrit

    is_there = ~np.isnan(samples)
    count = is_there.sum(axis=axis)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = np.where(is_there, samples, 0).sum(axis=axis) / count
        squares = np.where(is_there, samples - np.expand_dims(mean, axis), 0) ** 2
        deviation = np.sqrt(squares.sum(axis=axis) / (count - 1))
        counts, places = np.unique(count, return_inverse=True)  # the quantile is slow to compute
        quantile = stdtrit(counts - 1, 0.975)[places].reshape(np.shape(count))
        return mean, quantile * deviation / np.sqrt(count)


def _beside(table: pd.DataFrame, columns: dict) -> pd.DataFrame:
    more = pd.DataFrame(columns, index=range(len(table)))
    return pd.concat([table.reset_index(drop=True), more], axis=1)
