"""A result folder. docs/result-folders.md describes its files.

manifest.json says what the experiment is, journal.csv and series.npy hold the finished runs, and
checkpoints hold the unfinished runs. The tables and figures are made from these.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import filelock
import pandas as pd

from ...inputs.values import InputError, shown
from ...support.csv_files import write_csv_in_parts
from ...support.locking import lock_at
from ...support.saving import in_use
from ..spec.experiment import Experiment
from ..spec.task import Task
from . import checkpoints, given_tables, journal, manifest, migrations, refining
from .description import Description, describe
from .results import Results


class Folder:
    def __init__(self, path: str | os.PathLike) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"out cannot be {shown(path)}: it must be the path of a folder.")
        self.path = Path(path)
        self.manifest = self.path / "manifest.json"
        self.journal = self.path / "journal.csv"
        self.series = self.path / "series.npy"
        self.runs = self.path / "runs.csv"
        self._unchanged: manifest.Manifest | None = None  # if the folder is only resumed

    @contextmanager
    def locked(self) -> Iterator[None]:
        if self.path.is_file():
            raise InputError(f"out cannot be {self.path}: it is a file, and must be a folder.")
        self.path.mkdir(parents=True, exist_ok=True)
        lock = lock_at(self.path / ".lock")
        try:
            held = lock.acquire(timeout=0.5)  # long enough to clear the lock of a dead process
        except filelock.Timeout:
            is_system = Path(lock.lock_file).name == ".lock"
            advice = "" if is_system else f" If it has, delete {lock.lock_file}."
            raise InputError(
                f"{self.path} is in use by another process. Let it end.{advice}"
            ) from None
        with held:
            yield

    def resume(self, experiment: Experiment) -> tuple[Results, list[Task]]:
        """Start, resume or refine an experiment. Nothing is written unless it belongs here.

        Returns the finished runs, and the tasks that have begun.
        """
        wanted = describe(experiment)
        self._complete_refining()
        if self.manifest.exists():
            results, begun = self._reopen(wanted)
        elif self.journal.exists() or self.runs.exists():
            raise InputError(
                f"{self.path} holds results but no manifest.json that describes them. "
                "Restore that file, or choose another folder."
            )
        else:
            manifest.save(self.manifest, wanted)
            results, begun = Results(wanted, self.series), []
        journal.rewrite(self.journal, results)
        given_tables.write(self.path, experiment.played.cells)
        return results, begun

    def record(self, results: Results, task: Task) -> None:
        """Keep what the task has done so far."""
        if task.saved:
            checkpoints.save(self.path, results, task)
        else:
            journal.append(self.journal, results, task.run, task.cells)
            checkpoints.remove(self.path, results, task)

    def write_runs(self, results: Results) -> None:
        """Write runs.csv, with the runs that have finished."""
        self._write_table(self.runs, results, results.runs_in_parts(as_text=True))

    def finish(self, results: Results) -> None:
        """Write the tables of a finished experiment."""
        journal.rewrite(self.journal, results)
        for leftovers in (checkpoints.PATTERN, f".{checkpoints.PATTERN}.draft"):
            for path in self.path.glob(leftovers):
                path.unlink()
        self.write_runs(results)
        version = self._unchanged.format_version if self._unchanged else manifest.FORMAT_VERSION
        summary = migrations.summary_in_format(results, version)
        self._write_table(self.path / "summary.csv", results, [summary])
        if results.series:
            parts = results.time_courses_in_parts(as_text=True)
            self._write_table(self.path / "series.csv", results, parts)

    def read(self) -> Results:
        """Return the results of a finished experiment."""
        if not self.manifest.exists():
            raise InputError(f"{self.path} is not a result folder: it has no manifest.json.")
        results = Results(manifest.load(self.manifest).description, self.series)
        if not _next(self.manifest).exists():
            journal.read(self.journal, results)
        if not results.done.all():
            raise InputError(
                f"{self.path} has only {results.done.sum():,} of its {results.done.size:,} runs. "
                "Repeat the command that made it, to add the rest."
            )
        return results

    def _reopen(self, wanted: Description) -> tuple[Results, list[Task]]:
        found = manifest.load(self.manifest)
        stored = migrations.with_todays_edit(found.description, wanted)
        refining.check_same_model(self.path, stored, wanted)
        wanted = migrations.with_stored_ties(self.path, stored, wanted)
        old = Results(stored, self.series)
        journal.read(self.journal, old)
        tasks = checkpoints.load(self.path, old)
        if stored == wanted:
            self._unchanged = found
            return old, tasks

        begun, new = old.done.copy(), Results(wanted, _next(self.series))
        for task in tasks:
            begun[task.cells, task.run] = True
        refining.check_nothing_is_dropped(self.path, old, new, begun)
        if new.series:
            new.series.prepare()
        refining.carry_over(old, new, begun)
        journal.rewrite(_next(self.journal), new)
        manifest.save(_next(self.manifest), wanted)
        self._complete_refining()
        if new.series:
            new.series.path = self.series
        return new, checkpoints.load(self.path, new) if tasks else []

    def _complete_refining(self) -> None:
        """Refining renumbers the cells, so three files must change together, even across a kill.

        Their next versions are written first. They count once the next manifest exists.
        """
        is_decided = _next(self.manifest).exists()
        for path in (self.journal, self.series, self.manifest):
            if is_decided and _next(path).exists():
                try:
                    _next(path).replace(path)
                except PermissionError as error:
                    raise in_use(path) from error
            _next(path).unlink(missing_ok=True)

    def _write_table(self, path: Path, results: Results, parts: Iterable[pd.DataFrame]) -> None:
        """A folder that is only resumed gets no columns for parameters that are newer than it."""
        newer, cells = self._unchanged.newer if self._unchanged else [], results.cells()
        names = "".join(str(each) for name in cells for each in cells[name].unique())
        write_csv_in_parts(path, (part.drop(columns=newer) for part in parts), names)


def _next(path: Path) -> Path:
    return path.with_name(f".{path.name}.next")
