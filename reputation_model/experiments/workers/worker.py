"""What a worker does: play a task's runs for a few seconds, and return what they have produced."""

import bisect
import pickle
import threading
import time
from collections.abc import Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import cloudpickle
import numpy as np

from ...inputs.values import InputError, notices_to, notify
from ...parameters import Parameters
from ...run import Run, output_rows
from ...world.outputs import Outputs
from ..spec.axes import Cell
from ..spec.task import PICKLE, Saved, Schedule
from ..spec.user_classes import UserModel

if TYPE_CHECKING:
    from ...compiled.batch import Batch

SECONDS = 10.0  # between two checkpoints; up to four times that where a run is slow to set up
_MOST_NUMBERS = 500_000  # of time courses, in one chunk


class Chunk(NamedTuple):
    """What a job returns. Either `saved` or `sums` is set."""

    generation: int  # the generation that the runs have reached
    rows: np.ndarray  # `[lane, time, output]`: the new rows of their time courses
    saved: Saved | None = None  # unfinished runs
    sums: np.ndarray | None = None  # `[lane, half, output]`: the totals of finished runs
    notices: Sequence[str] = ()


class LaneError(Exception):
    """One of a job's runs has failed. The arguments are its lane, the generation and the reason."""


class Totals:
    """The sums of each output over the two halves of the averaged generations."""

    def __init__(self, lanes: int, outputs: int, saved: Saved | None = None) -> None:
        self.sums = np.array(saved["totals"]) if saved else np.zeros((lanes, 2, outputs))
        self.empty = np.array(saved["empty"]) if saved else np.zeros_like(self.sums)

    def add(self, half: int, values: np.ndarray) -> None:
        """Add `[lane, generation, output]` to the last outputs, as many as it has."""
        place = slice(None), half, slice(self.sums.shape[2] - values.shape[2], None)
        is_empty = np.isnan(values)
        self.empty[place] += is_empty.sum(axis=1)
        # One generation after another, so that rounding does not depend on where chunks end.
        terms = [self.sums[place][:, np.newaxis], np.where(is_empty, 0, values)]
        self.sums[place] = np.cumsum(np.concatenate(terms, axis=1), axis=1)[:, -1]

    def saved(self) -> Saved:
        return {"totals": self.sums, "empty": self.empty}

    def finished(self, generations: int) -> np.ndarray:
        """An empty generation counts as the mean of the others. If all are empty, NaN."""
        with np.errstate(invalid="ignore"):
            mean = self.sums.sum(axis=1) / (generations - self.empty.sum(axis=1))
            return self.sums + np.where(self.empty > 0, self.empty * mean[:, np.newaxis], 0)


@dataclass(frozen=True)
class Job:
    """A task as it is sent to a worker."""

    schedule: Schedule
    seconds: float
    outputs: Outputs

    def play(self, saved: Saved | None, stop: threading.Event | None = None) -> Chunk:
        """Play from the start or from `saved`, until the runs end or a checkpoint is due."""
        raise NotImplementedError

    @property
    def users_code(self) -> object:
        """The parts of the job that may depend on the user's modules."""
        return self.outputs

    def _deadline(self, started: float) -> float:
        """When a checkpoint is due. It is later if setting the runs up has taken long."""
        now = time.monotonic()
        return now + min(max(self.seconds, 10 * (now - started)), 4 * self.seconds)

    def _last_counts(self, counts: np.ndarray) -> Chunk:
        """The result of runs until fixation: the last `counts[lane, strategy]`, and no gifts."""
        sums = np.zeros((len(counts), 2, 1 + counts.shape[1]))
        sums[:, 0, 0], sums[:, 0, 1:] = np.nan, counts
        return Chunk(self.schedule.generations, np.empty(0), sums=sums)


@dataclass(frozen=True)
class CompiledJob(Job):
    """Many runs on one seed, each in a lane of the compiled engine."""

    points: list[Parameters]

    def play(self, saved: Saved | None, stop: threading.Event | None = None) -> Chunk:
        from ...compiled.batch import Batch  # Numba is slow to import

        started = time.monotonic()
        batch = Batch(self.points, saved, outputs=self.outputs)
        try:
            if self.schedule.until_fixation:
                return self._play_until_fixed(batch, self._deadline(started), stop)
            return self._play(batch, saved, self._deadline(started), stop)
        except InputError as error:  # from an output's function, and it names the generation
            raise LaneError(getattr(error, "point", 0), None, str(error)) from error

    def _play(
        self, batch: "Batch", saved: Saved | None, deadline: float, stop: threading.Event | None
    ) -> Chunk:
        from ...compiled.batch import counted

        marks, times = self.schedule.marks, self.schedule.times
        scale = np.array([counted(p) for p in self.points])
        shape = len(scale), scale.shape[1] + len(self.outputs.columns(self.points[0]))
        totals = Totals(*shape, saved)
        rows = [batch.first_rows()] if times and not saved else []

        def new_rows() -> np.ndarray:
            return np.reshape(rows, (len(rows), *shape)).swapaxes(0, 1)

        while (start := batch.generation) < marks[-1]:
            span = bisect.bisect_right(marks, start)  # 0 before the averaged generations
            end = marks[span]
            if times:  # a generation that is kept is played alone
                kept = start + times.step - start % times.step
                end = min(end, max(kept - 1, start + 1))
            unmeasured = ((counts, np.empty(0)) for counts in batch.run_to(end))
            for counts, values in batch.measure_to(end) if span or end in times else unmeasured:
                if span:
                    totals.sums[:, span - 1, : scale.shape[1]] += counts
                    totals.add(span - 1, values)
                if batch.generation in times:
                    rows.append(np.hstack([counts / scale, values[:, -1]]))
                is_full = len(rows) * shape[0] * shape[1] > _MOST_NUMBERS
                if (_is_due(deadline, stop) or is_full) and batch.generation < marks[-1]:
                    return Chunk(batch.generation, new_rows(), batch.saved() | totals.saved())
        return Chunk(batch.generation, new_rows(), sums=totals.finished(self.schedule.average_last))

    def _play_until_fixed(
        self, batch: "Batch", deadline: float, stop: threading.Event | None
    ) -> Chunk:
        for _ in batch.run_until_fixed(self.schedule.generations):
            if _is_due(deadline, stop) and batch.generation < self.schedule.generations:
                return Chunk(batch.generation, np.empty(0), batch.saved())
        kinds = len(self.points[0].strategies)
        counts = [np.bincount(lane, minlength=kinds) for lane in batch.strategies()]
        return self._last_counts(np.array(counts))


@dataclass(frozen=True)
class AgentJob(Job):
    """One run of the Mesa model."""

    model: UserModel
    keywords: Cell
    columns: tuple[str, ...]  # the columns of the run's table that are kept
    scale: np.ndarray  # what cooperation and each share are out of
    labels: Cell  # the numbers and words that the results give for its parameters

    @property
    def users_code(self) -> object:
        return self.outputs, self.model.classes, self.keywords

    def play(self, saved: Saved | None, stop: threading.Event | None = None) -> Chunk:
        started, generation = time.monotonic(), 0
        notices: list[str] = []
        try:
            with notices_to(notices.append):
                run = pickle.loads(saved[PICKLE].tobytes()) if saved else self._start()
                first = run.generation + 1 if saved else 0
                deadline, saved = self._deadline(started), None
                while not self._has_ended(run) and not saved:
                    generation = run.generation + 1
                    run.advance(1)
                    is_due = _is_due(deadline, stop) and not self._has_ended(run)
                    if is_due and not (saved := _pickled(run)):
                        deadline = float("inf")
        except CancelledError:
            raise
        except Exception as error:
            raise LaneError(0, generation, self.model.explained(error)) from error

        table = output_rows(run)[:, [run.columns.index(name) for name in self.columns]]
        times = self.schedule.times
        kept = times[bisect.bisect_left(times, first) : bisect.bisect_left(times, len(table))]
        rows = table[np.newaxis, list(kept)]
        if saved:
            return Chunk(run.generation, rows, saved, None, notices)
        # Shares become the whole numbers that they came from, as the compiled engine's are.
        counts = table[:, : len(self.scale)] * self.scale
        counts = np.where(abs(counts - counts.round()) < 1e-6, counts.round(), counts)
        if self.schedule.until_fixation:
            return self._last_counts(counts[-1:, 1:])._replace(notices=notices)
        table[:, : len(self.scale)] = counts
        totals, marks = Totals(1, len(self.columns)), self.schedule.marks
        for half in (0, 1):
            totals.add(half, table[np.newaxis, marks[half] + 1 : marks[half + 1] + 1])
        sums = totals.finished(self.schedule.average_last)
        return Chunk(run.generation, rows, None, sums, notices)

    def _start(self) -> Run:
        run = self.model.run(self.keywords, self.outputs)
        if not {*self.columns} <= {*run.columns}:
            raise InputError("The model has changed since Python started: start it again.")
        for name, label in self.labels.items():
            if getattr(run.parameters, name) != label:
                notify(
                    f"The model chooses another {name} in each run, and the results give only the "
                    "first seed's. Add a model reporter for it."
                )
        return run

    def _has_ended(self, run: Run) -> bool:
        shares = output_rows(run)[-1, 1 : 1 + len(run.parameters.strategies)]
        is_fixed = self.schedule.until_fixation and np.count_nonzero(shares) == 1
        return bool(is_fixed) or run.generation == self.schedule.generations


def _is_due(deadline: float, stop: threading.Event | None) -> bool:
    """Whether a checkpoint is due. If the sweep has been stopped, this ends the job."""
    if stop and stop.is_set():
        raise CancelledError
    return time.monotonic() >= deadline


def _pickled(run: Run) -> Saved | None:
    try:
        return {PICKLE: np.frombuffer(cloudpickle.dumps(run), np.uint8)}
    except (TypeError, pickle.PicklingError, RecursionError) as error:
        notify(f"This model gets no checkpoints: {error}.")
        return None
