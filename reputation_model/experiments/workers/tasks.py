"""Cut an experiment into tasks, and keep the workers busy with them."""

import itertools
import math
import re
from collections import defaultdict, deque
from collections.abc import Iterator
from concurrent import futures
from dataclasses import dataclass, field, replace

import numpy as np

from ...inputs import limits
from ...inputs.values import notify
from ...run import choose_engine, why_not_compiled
from ..spec.experiment import Experiment
from ..store import migrate_format1
from ..store.results import Results
from ..store.series import checked
from . import worker
from .pools import Pool
from .worker import Chunk, Job, Saved


@dataclass
class Task:
    run: int
    lanes: list[list[int]]  # each has the cells that are one and the same model
    generation: int = 0
    saved: Saved | None = None
    checks: list[int] = field(default_factory=list)  # of each lane's time course so far

    @property
    def cells(self) -> list[int]:
        return [cell for lane in self.lanes for cell in lane]


def choose_engines(experiment: Experiment) -> list[bool]:
    """For each cell, whether the agents play it. Says why, or refuses the compiled engine."""
    classes, cells = experiment.model.classes, experiment.played.cells
    # All else that the choice depends on is the same throughout a sweep.
    by_memory = {p.memory: p for p in cells}
    slow = {memory: p for memory, p in by_memory.items() if why_not_compiled(p, **classes)}
    choose_engine(next(iter(slow.values()), cells[0]), experiment.engine, **classes)
    every = bool(experiment.model) or experiment.engine == "agents"
    on_agents = [every or p.memory in slow for p in cells]
    for p in itertools.compress(cells, on_agents):
        p.limit_records(limits.AGENT_RECORDS, " on the agents")
    return on_agents


class Work:
    """The runs that `results` lack. How they are cut into tasks changes no result."""

    def __init__(
        self, experiment: Experiment, on_agents: list[bool], results: Results, begun: list[Task]
    ) -> None:
        self.experiment, self.on_agents, self.results = experiment, on_agents, results
        self.cells = experiment.played.cells
        if results.description["exact_ties"]:
            self.cells = list(map(migrate_format1.read_exactly, self.cells))
        self.keywords = list(experiment.keywords()) if experiment.model else None
        self.begun = [task for task in begun if self._fits(task)]
        if len(self.begun) < len(begun):
            notify("Unfinished runs start again, since they were begun on the other engine.")

    def perform(self, pool: Pool) -> Iterator[tuple[Task, float]]:
        """Yield a task after each chunk that it plays, and how many runs' worth that was."""
        waiting, fresh, kinds = deque(self.begun), self._plan(pool.size()), set()
        running: dict[futures.Future, Task] = {}
        while True:
            for _ in range(2 * pool.size() - len(running)):
                if not (task := waiting.popleft() if waiting else next(fresh, None)):
                    break
                running[pool.submit(self._job(task), task.saved)] = task
            if not running:
                return
            # With a timeout, because on Windows an endless wait cannot be interrupted.
            for future in futures.wait(running, 0.2, futures.FIRST_COMPLETED).done:
                task, chunk = running.pop(future), future.result()
                for notice in chunk.notices:  # each run may say the same with other numbers
                    if (kind := re.sub(r"\d", "", notice)) not in kinds:
                        kinds.add(kind)
                        notify(notice)
                gain = self._worth(task, chunk.generation - task.generation)
                self._take(task, chunk)
                yield task, gain
                if task.saved:
                    waiting.append(task)

    @property
    def progress(self) -> float:
        begun = sum(self._worth(task, task.generation) for task in self.begun)
        return int(self.results.done.sum()) + begun

    def _worth(self, task: Task, generations: int) -> float:
        lacking = np.count_nonzero(~self.results.done[task.cells, task.run])
        return lacking * generations / self.experiment.generations

    def _take(self, task: Task, chunk: Chunk) -> None:
        task.checks = task.checks or [0] * len(task.lanes)
        if series := self.results.series:
            time = task.generation // self.results.schedule.times.step + 1 if task.saved else 0
            for place, (lane, rows) in enumerate(zip(task.lanes, chunk.rows, strict=True)):
                series.write(lane, task.run, time, rows)
                task.checks[place] = checked(rows, task.checks[place])
        task.generation, task.saved = chunk.generation, chunk.saved
        if chunk.sums is not None:
            for lane, sums, check in zip(task.lanes, chunk.sums, task.checks, strict=True):
                self.results.add(task.run, lane, sums, check)

    def _fits(self, task: Task) -> bool:
        """A checkpoint goes on with the engine that made it."""
        return (worker.PICKLE in (task.saved or ())) == self.on_agents[task.lanes[0][0]]

    def _job(self, task: Task) -> Job:
        experiment, first = self.experiment, task.lanes[0][0]
        common, seed = (experiment.schedule, worker.SECONDS), experiment.seed + task.run
        if not self.on_agents[first]:
            points = [replace(self.cells[lane[0]], seed=seed) for lane in task.lanes]
            return worker.CompiledJob(*common, points)
        p = self.cells[first]
        keywords = (self.keywords[first] if self.keywords else vars(p)) | {"seed": seed}
        counted = self.results.scale[first, 0, : len(p.outputs)].tolist()
        outputs = experiment.played.outputs
        return worker.AgentJob(*common, experiment.model, keywords, outputs, counted)

    def _plan(self, workers: int) -> Iterator[Task]:
        taken = self.results.done.copy()
        for task in self.begun:
            taken[task.cells, task.run] = True
        alone, passes = self._lanes(np.flatnonzero(~taken.all(axis=1)).tolist())
        runs = np.flatnonzero(~taken.all(axis=0)).tolist()
        parts = math.ceil(workers / max(1, len(runs) * len(passes)))  # so that nobody stands idle

        def lacking(lanes: list[list[int]], run: int) -> list[list[int]]:
            cut = ([cell for cell in lane if not taken[cell, run]] for lane in lanes)
            return list(filter(None, cut))

        for run in runs:
            yield from (Task(run, [lane]) for lane in lacking(alone, run))
            for lanes in filter(None, (lacking(each, run) for each in passes)):
                from ...compiled.batch import BLOCK, most_points

                share = BLOCK * math.ceil(len(lanes) / parts / BLOCK)
                size = min(most_points([self.cells[lane[0]] for lane in lanes]), share)
                for start in range(0, len(lanes), size):
                    yield Task(run, lanes[start : start + size])

    def _lanes(self, cells: list[int]) -> tuple[list[list[int]], list[list[list[int]]]]:
        """Those on the agents, and for each pass over the draws, those that can share it."""
        alone: dict[str, list[int]] = defaultdict(list)
        passes: dict[tuple, dict[tuple, list[int]]] = defaultdict(lambda: defaultdict(list))
        for cell in cells:
            if self.on_agents[cell]:
                alone[self.results.keys[cell]].append(cell)
            else:
                from ...compiled.batch import lane_key, pass_key  # Numba is slow to import

                passes[pass_key(self.cells[cell])][lane_key(self.cells[cell])].append(cell)
        return list(alone.values()), [list(lanes.values()) for lanes in passes.values()]
