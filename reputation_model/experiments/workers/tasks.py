"""Divide an experiment into tasks, and keep the workers busy with them."""

import itertools
import math
import re
from collections import defaultdict, deque
from collections.abc import Iterator
from concurrent import futures
from dataclasses import replace

import numpy as np
import pandas as pd

from ...engines import choose_engine, why_not_compiled
from ...inputs import limits
from ...inputs.values import InputError, notify
from ...parameters import DEFAULTS, Parameters
from ..spec.experiment import Experiment
from ..spec.task import PICKLE, Task
from ..store import migrations
from ..store.results import Results
from ..store.series import checksum
from . import worker
from .pools import Pool
from .worker import Chunk, Job, LaneError

Lanes = list[list[int]]  # as in a Task


class RunFailed(InputError):
    """One run of a sweep has failed. `runs` is the table of those that had finished."""

    runs: pd.DataFrame


def choose_engines(experiment: Experiment) -> list[bool]:
    """For each cell, whether the agents play it. Says why, or refuses the compiled engine."""
    classes, cells = experiment.model.classes, experiment.played.cells
    if experiment.model or experiment.engine == "agents":
        on_agents = [True] * len(cells)
    else:
        kinds = list(map(_kind, cells))  # `why_not_compiled` is slow, so ask once for each kind
        examples = dict(zip(kinds, cells, strict=True))
        declined = {kind for kind, p in examples.items() if why_not_compiled(p)}
        on_agents = [kind in declined for kind in kinds]
    choose_engine(cells[on_agents.index(any(on_agents))], experiment.engine, **classes)
    for p in itertools.compress(cells, on_agents):
        p.limit_records(limits.AGENT_RECORDS, " on the agents")
    return on_agents


def _kind(p: Parameters) -> tuple:
    """A cell's parameters, with each float replaced by whether it is the default."""
    return tuple(
        value == DEFAULTS[name] if type(value) is float else value
        for name, value in vars(p).items()
    )


class TaskQueue:
    """The runs that `results` lack. How they are divided into tasks changes no result."""

    def __init__(
        self, experiment: Experiment, on_agents: list[bool], results: Results, begun: list[Task]
    ) -> None:
        self.experiment, self.on_agents, self.results = experiment, on_agents, results
        self.cells = experiment.played.cells
        if results.description.exact_ties:
            self.cells = list(map(migrations.read_exactly, self.cells))
        self.keywords = list(experiment.keywords()) if experiment.model else None
        self.begun = [
            task for task in begun if (PICKLE in (task.saved or ())) == on_agents[task.cells[0]]
        ]
        if len(self.begun) < len(begun):
            notify("Unfinished runs start again, since they were begun on the other engine.")
        self._notices: set[str] = set()

    @property
    def progress(self) -> float:
        """How many runs are finished, with a fraction for each one that has begun."""
        begun = sum(self._in_runs(task, task.generation) for task in self.begun)
        return int(self.results.done.sum()) + begun

    def perform(self, pool: Pool) -> Iterator[tuple[Task, float]]:
        """Yield a task after each chunk that it plays, with the progress that this made."""
        waiting, fresh = deque(self.begun), self._plan(pool.size())
        running: dict[futures.Future, Task] = {}
        while True:
            for _ in range(2 * pool.size() - len(running)):
                if not (task := waiting.popleft() if waiting else next(fresh, None)):
                    break
                running[pool.submit(self._job(task), task.saved)] = task
            if not running:
                return
            # With a timeout, because on Windows an endless wait cannot be interrupted.
            done = futures.wait(running, 0.2, futures.FIRST_COMPLETED).done
            for future in sorted(done, key=lambda each: bool(each.exception())):  # failures last
                task = running.pop(future)
                try:
                    chunk = future.result()
                except LaneError as error:
                    raise self._failure(task, *error.args) from error.__cause__
                gain = self._in_runs(task, chunk.generation - task.generation)
                self._store(task, chunk)
                yield task, gain
                if task.saved:
                    waiting.append(task)

    def _in_runs(self, task: Task, generations: int) -> float:
        lacking = np.count_nonzero(~self.results.done[task.cells, task.run])
        return lacking * generations / self.experiment.generations

    def _store(self, task: Task, chunk: Chunk) -> None:
        for notice in chunk.notices:  # each run may say the same with other numbers
            if (kind := re.sub(r"\d", "", notice)) not in self._notices:
                self._notices.add(kind)
                notify(notice)
        task.checks = task.checks or [0] * len(task.lanes)
        if series := self.results.series:
            time = task.generation // self.results.schedule.times.step + 1 if task.saved else 0
            for place, (lane, rows) in enumerate(zip(task.lanes, chunk.rows, strict=True)):
                series.write(lane, task.run, time, rows)
                task.checks[place] = checksum(rows, task.checks[place])
        task.generation, task.saved = chunk.generation, chunk.saved
        if chunk.sums is not None:
            for lane, sums, check in zip(task.lanes, chunk.sums, task.checks, strict=True):
                self.results.add(task.run, lane, sums, check)

    def _failure(self, task: Task, lane: int, generation: int | None, reason: str) -> RunFailed:
        keywords = next(itertools.islice(self.experiment.keywords(), task.lanes[lane][0], None))
        name = self.experiment.name_of_run(keywords, self.experiment.seed + task.run)
        when = "" if generation is None else f" in generation {generation}"
        return RunFailed(f"{name} failed{when}. {reason}")

    def _job(self, task: Task) -> Job:
        experiment, first, seed = self.experiment, task.cells[0], self.experiment.seed + task.run
        common = experiment.schedule, worker.SECONDS, experiment.outputs
        if not self.on_agents[first]:
            points = [replace(self.cells[lane[0]], seed=seed) for lane in task.lanes]
            return worker.CompiledJob(*common, points)
        p, shares = self.cells[first], len(self.results.shares)
        keywords = (self.keywords[first] if self.keywords else vars(p)) | {"seed": seed}
        # A player class may add strategies that an invasion's pair has no columns for.
        measured = replace(p, strategies=p.strategies[: shares - 1], shares=(), start="")
        further = (*experiment.played.reporters, *experiment.outputs.columns(measured))
        scale = self.results.scale[first, 0, :shares]
        labels = {n: v for n, v in vars(p).items() if isinstance(v, int | float | str)}
        columns, labels = (*p.outputs[:shares], *further), labels | {"seed": seed}
        return worker.AgentJob(*common, experiment.model, keywords, columns, scale, labels)

    def _plan(self, workers: int) -> Iterator[Task]:
        """Yield the tasks that have not begun, seed by seed."""
        taken = self.results.done.copy()
        for task in self.begun:
            taken[task.cells, task.run] = True
        alone, passes = self._lanes(np.flatnonzero(~taken.all(axis=1)).tolist())
        runs = np.flatnonzero(~taken.all(axis=0)).tolist()
        parts = math.ceil(workers / max(1, len(runs) * len(passes)))  # so that no worker is idle

        def lacking(lanes: Lanes, run: int) -> Lanes:
            cells = ([cell for cell in lane if not taken[cell, run]] for lane in lanes)
            return list(filter(None, cells))

        for run in runs:
            yield from (Task(run, [lane]) for lane in lacking(alone, run))
            for lanes in filter(None, (lacking(each, run) for each in passes)):
                from ...compiled.batch import BLOCK, most_points

                points = [self.cells[lane[0]] for lane in lanes]
                share = BLOCK * math.ceil(len(lanes) / parts / BLOCK)
                size = min(most_points(points, self.experiment.outputs), share)
                for start in range(0, len(lanes), size):
                    yield Task(run, lanes[start : start + size])

    def _lanes(self, cells: list[int]) -> tuple[Lanes, list[Lanes]]:
        """Return the lanes on the agents, and the compiled lanes of each pass over the draws."""
        alone: dict[str, list[int]] = defaultdict(list)
        passes: dict[tuple, dict[tuple, list[int]]] = defaultdict(lambda: defaultdict(list))
        for cell in cells:
            if self.on_agents[cell]:
                alone[self.results.keys[cell]].append(cell)
            else:
                from ...compiled.batch import lane_key, pass_key  # Numba is slow to import

                p = self.cells[cell]
                passes[pass_key(p)][lane_key(p, self.experiment.outputs)].append(cell)
        return list(alone.values()), [list(lanes.values()) for lanes in passes.values()]
