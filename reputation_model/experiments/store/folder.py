"""A result folder. docs/result-folders.md describes its files.

manifest.json says what the experiment is, journal.csv and series.npy hold the finished runs, and
checkpoints the unfinished. Every other file is derived from these.
"""

import itertools
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock
import pandas as pd

from ...inputs import limits
from ...inputs.values import InputError, notify, shown
from ...norms import ACTIONS
from ...support.csv_files import write_csv_in_parts
from ...support.locking import lock_at
from ...support.saving import write
from ..spec.experiment import Experiment
from ..workers.tasks import Task
from . import checkpoints, journal, manifest, refining
from .results import Results


class Folder:
    def __init__(self, path: str | os.PathLike) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"out cannot be {shown(path)}: it must be the path of a folder.")
        self.path = Path(path)
        self.manifest = self.path / "manifest.json"
        self.journal = self.path / "journal.csv"
        self.series = self.path / "series.npy"
        self._newer: list[str] = []  # parameters that did not exist when it was made

    @contextmanager
    def locked(self) -> Iterator[None]:
        if self.path.is_file():
            raise InputError(f"out cannot be {self.path}: it is a file, and must be a folder.")
        self.path.mkdir(parents=True, exist_ok=True)
        lock = lock_at(self.path / ".lock")
        try:
            held = lock.acquire(timeout=0.5)  # long enough to clear a dead holder's file
        except filelock.Timeout:
            is_system = Path(lock.lock_file).name == ".lock"
            advice = "" if is_system else f" If it has, delete {lock.lock_file}."
            raise InputError(
                f"{self.path} is in use by another process. Let it end.{advice}"
            ) from None
        with held:
            yield

    def resume(self, experiment: Experiment) -> tuple[Results, list[Task]]:
        """Start, go on with or refine an experiment. Nothing is written unless it belongs here.

        Returns the finished runs and the begun ones.
        """
        wanted = manifest.describe(experiment)
        self._complete_refining()
        if self.manifest.exists():
            results, begun = self._reopen(wanted)
        elif self.journal.exists() or (self.path / "runs.csv").exists():
            raise InputError(
                f"{self.path} holds results but no manifest.json to say of what. "
                "Restore that file, or choose another folder."
            )
        else:
            write(self.manifest, manifest.text_of(wanted))
            results, begun = Results(wanted, self.series), []
        journal.rewrite(self.journal, results)
        self._write_functions(experiment)
        return results, begun

    def record(self, results: Results, task: Task) -> None:
        """Keep what the task has done so far."""
        if task.saved:
            checkpoints.save(self.path, results, task)
        elif task.generation == results.schedule.generations:
            journal.append(self.journal, results, task.run, task.cells)
            checkpoints.remove(self.path, results, task)

    def finish(self, results: Results) -> None:
        journal.rewrite(self.journal, results)
        self._write_table("runs.csv", results.runs_in_parts(as_text=True))
        self._write_table("summary.csv", [results.summary()])
        if results.series:
            self._write_table("series.csv", results.time_courses_in_parts(as_text=True))
        for leftovers in (checkpoints.PATTERN, f".{checkpoints.PATTERN}.draft"):
            for path in self.path.glob(leftovers):
                path.unlink()

    def read(self) -> Results:
        """The results of a finished experiment."""
        if not self.manifest.exists():
            raise InputError(f"{self.path} is not a result folder: it has no manifest.json.")
        results = Results(manifest.load(self.manifest)[0], self.series)
        if not _next(self.manifest).exists():
            journal.read(self.journal, results)
        if not results.done.all():
            raise InputError(
                f"{self.path} has only {results.done.sum():,} of its {results.done.size:,} runs. "
                "Repeat the command that made it, to add the rest."
            )
        return results

    def _reopen(self, wanted: manifest.Description) -> tuple[Results, list[Task]]:
        stored, self._newer = manifest.load(self.manifest)
        refining.check_same_model(self.path, stored, wanted)
        if stored["exact_ties"]:
            wanted = wanted | {"exact_ties": True}
            notify(
                f"{self.path} was started when a score within 1e-12 of H0 was no tie, and one of "
                "its cells has such an H0. All its runs keep that reading. For today's, choose "
                "another folder."
            )
        old = Results(stored, self.series)
        journal.read(self.journal, old)
        tasks = checkpoints.load(self.path, old)
        if stored == wanted:
            return old, tasks

        begun, new = old.done.copy(), Results(wanted, _next(self.series))
        for task in tasks:
            begun[task.cells, task.run] = True
        refining.check_nothing_is_dropped(self.path, old, new, begun)
        if new.series:
            new.series.prepare()
        refining.carry_over(old, new, begun)
        journal.rewrite(_next(self.journal), new)
        write(_next(self.manifest), manifest.text_of(wanted))
        self._complete_refining()
        self._newer = []
        if new.series:
            new.series.path = self.series
        return new, checkpoints.load(self.path, new) if tasks else []

    def _complete_refining(self) -> None:
        """Refining renumbers the cells, so three files change together, even across a kill.

        Their successors count from the moment that the manifest's is whole.
        """
        is_decided = _next(self.manifest).exists()
        for path in (self.journal, self.series, self.manifest):
            if is_decided and _next(path).exists():
                _next(path).replace(path)
            _next(path).unlink(missing_ok=True)

    def _write_table(self, name: str, parts: Iterable[pd.DataFrame]) -> None:
        """An old folder that is only resumed keeps its columns."""
        write_csv_in_parts(self.path / name, (part.drop(columns=self._newer) for part in parts))

    def _write_functions(self, experiment: Experiment) -> None:
        cells = experiment.played.cells
        functions = manifest.functions_of(cells[0])
        memories = sorted({p.memory for p in cells if p.memory <= limits.TABLE_MEMORY})

        def table(memory: int) -> pd.DataFrame:
            records = list(map(" ".join, itertools.product(ACTIONS, repeat=memory)))
            chances = pd.DataFrame({each.name: each.table(memory) for each in functions})
            chances.insert(0, "records", records)
            return chances.assign(memory=memory)[["memory", *chances]]

        if functions and memories:
            write_csv_in_parts(self.path / "strategies.csv", map(table, memories))


def _next(path: Path) -> Path:
    return path.with_name(f".{path.name}.next")
