"""What a worker does: play a task's runs for a few seconds, and hand back all that it has."""

import bisect
import pickle
import threading
import time
from collections.abc import Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any, NamedTuple

import cloudpickle
import numpy as np

from ...inputs.values import InputError, notices_to, notify
from ...parameters import Parameters
from ...world.draws import first_state
from ..spec.experiment import Schedule
from ..spec.user_classes import UserModel

SECONDS = 10.0  # between two checkpoints; up to four times that where a run is slow to set up
_MOST_NUMBERS = 500_000  # of time courses, in one chunk
PICKLE = "pickle"  # the name under which a run on the agents is saved

Saved = dict[str, np.ndarray]


class Chunk(NamedTuple):
    generation: int  # that the runs have reached
    rows: np.ndarray  # `[lane, time, output]`: what their time courses have gained
    saved: Saved | None = None  # to go on from, or else:
    sums: np.ndarray | None = None  # `[lane, half, output]`, at the end
    notices: Sequence[str] = ()


@dataclass(frozen=True)
class Job:
    schedule: Schedule
    seconds: float

    def play(self, saved: Saved | None, stop: threading.Event | None = None) -> Chunk:
        raise NotImplementedError

    def _deadline(self, started: float) -> float:
        """To be called once the runs are set up, which should take a tenth of the time at most."""
        now = time.monotonic()
        return now + min(max(self.seconds, 10 * (now - started)), 4 * self.seconds)


@dataclass(frozen=True)
class CompiledJob(Job):
    """Many points on one seed."""

    points: list[Parameters]

    def play(self, saved: Saved | None, stop: threading.Event | None = None) -> Chunk:
        from ...compiled.batch import Batch, counted

        started, marks, times = time.monotonic(), self.schedule.marks, self.schedule.times
        scale = np.array([counted(p) for p in self.points])
        batch = Batch(self.points, saved)
        sums = np.array(saved["totals"]) if saved else np.zeros((len(scale), 2, scale.shape[1]))
        rows = [self._first_rows()] if times and not saved else []
        deadline = self._deadline(started)

        def gained() -> np.ndarray:
            return np.reshape(rows, (len(rows), *scale.shape)).swapaxes(0, 1)

        while (start := batch.generation) < marks[-1]:
            span = bisect.bisect_right(marks, start)
            end = marks[span]
            if times:  # a generation that is kept is played alone
                kept = start + times.step - start % times.step
                end = min(end, max(kept - 1, start + 1))
            for counts in batch.run_to(end):
                if span:
                    sums[:, span - 1] += counts
                if batch.generation in times:
                    rows.append(counts / scale)
                if stop and stop.is_set():
                    raise CancelledError
                is_due = time.monotonic() >= deadline or len(rows) * scale.size > _MOST_NUMBERS
                if is_due and batch.generation < marks[-1]:
                    return Chunk(batch.generation, gained(), batch.saved() | {"totals": sums})
        return Chunk(batch.generation, gained(), sums=sums)

    def _first_rows(self) -> np.ndarray:
        rows = {}
        for shares, p in {p.shares: p for p in self.points}.items():
            counts = np.bincount(first_state(p).strategies, minlength=len(shares))
            rows[shares] = [np.nan, *counts / p.players]
        return np.array([rows[p.shares] for p in self.points])


@dataclass(frozen=True)
class AgentJob(Job):
    """One run of the Mesa model."""

    model: UserModel
    keywords: dict[str, Any]
    outputs: tuple[str, ...]
    counted: list[float]  # what cooperation and each share are out of

    def play(self, saved: Saved | None, stop: threading.Event | None = None) -> Chunk:
        started = time.monotonic()
        notices: list[str] = []
        with self.model.blamed(), notices_to(notices.append):
            run = pickle.loads(saved[PICKLE].tobytes()) if saved else self.model.run(self.keywords)
            if run.columns != self.outputs:
                raise InputError("The model has changed since Python started: start it again.")
            first = run.generation + 1 if saved else 0
            deadline, saved = self._deadline(started), None
            while run.generation < self.schedule.generations and not saved:
                run.advance(1)
                if stop and stop.is_set():
                    raise CancelledError
                if time.monotonic() >= deadline and run.generation < self.schedule.generations:
                    try:
                        saved = {PICKLE: np.frombuffer(cloudpickle.dumps(run), np.uint8)}
                    except (TypeError, pickle.PicklingError, RecursionError) as error:
                        notify(f"This model gets no checkpoints: {error}.")
                        deadline = float("inf")

        table = run.table().to_numpy(float)[:, 1:]
        times = self.schedule.times
        kept = times[bisect.bisect_left(times, first) : bisect.bisect_left(times, len(table))]
        rows = table[np.newaxis, list(kept)]
        return Chunk(run.generation, rows, saved, None if saved else self._sums(table), notices)

    def _sums(self, table: np.ndarray) -> np.ndarray:
        """Shares become the whole numbers that they came from, as the compiled engine's are."""
        counts = table[:, : len(self.counted)] * self.counted
        counts = np.where(abs(counts - counts.round()) < 1e-6, counts.round(), counts)
        table = np.column_stack([counts, table[:, len(self.counted) :]])
        start, middle, end = (mark + 1 for mark in self.schedule.marks)
        return np.array([[table[start:middle].sum(axis=0), table[middle:end].sum(axis=0)]])
