"""A result folder, format version 1.

`manifest.json` says what the experiment is. `journal.csv` holds each finished run, as whole numbers
with a checksum, so a torn or damaged line is noticed and simply run again. Every other file is
derived from these two.
"""

import json
import os
import platform
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

import filelock
import numpy as np

from ..inputs.text import read_text
from ..inputs.values import InputError, shown
from ..support.saving import csv_text, replacing, write
from ..world.state import OUTPUTS
from .experiment import SETTINGS, Experiment
from .results import Results

FORMAT_VERSION = 1
_PACKAGES = ("reputation-model", "mesa", "numba", "numpy", "pandas")
_TOTALS = [f"{half}_{name}" for half in ("early", "late") for name in ("gifts", *OUTPUTS[1:])]


class Folder:
    def __init__(self, path: str | os.PathLike) -> None:
        self.path = Path(path)
        self.manifest = self.path / "manifest.json"
        self.journal = self.path / "journal.csv"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """The system holds the lock, so it ends with the process however that ends."""
        if self.path.is_file():
            raise InputError(f"out cannot be {self.path}: it is a file, and must be a folder.")
        self.path.mkdir(parents=True, exist_ok=True)
        try:
            lock = filelock.FileLock(self.path / ".lock").acquire(blocking=False)
        except filelock.Timeout:
            raise InputError(f"{self.path} is in use by another process. Let it end.") from None
        with lock:
            yield

    def resume(self, experiment: Experiment) -> Results:
        """Start or go on with an experiment. Nothing is written unless it belongs here."""
        wanted = experiment.describe()
        stored = self._description() if self.manifest.exists() else None
        if stored:
            self._check_same(stored, wanted)
        elif self.journal.exists() or (self.path / "runs.csv").exists():
            raise InputError(
                f"{self.path} holds results but no manifest.json to say of what. "
                "Restore that file, or choose another folder."
            )
        results = self._read_journal(wanted)
        if stored != wanted:
            versions = {"python": platform.python_version()} | {p: version(p) for p in _PACKAGES}
            manifest = {
                "format_version": FORMAT_VERSION,
                "experiment": wanted,
                "versions": versions,
            }
            write(self.manifest, json.dumps(manifest, indent=1) + "\n")
        self._rewrite_journal(results)
        return results

    def record(self, run: int, cells: list[int], sums: np.ndarray) -> None:
        with self.journal.open("ab") as file:
            file.write(b"".join(_lines(run, cells, sums)))

    def finish(self, results: Results) -> None:
        self._rewrite_journal(results)
        with replacing(self.path / "runs.csv") as file:
            for number, part in enumerate(results.runs_in_parts()):
                file.write(csv_text(part, header=number == 0).encode())
        write(self.path / "summary.csv", csv_text(results.summary()))

    def read(self) -> Results:
        """The results of a finished experiment."""
        if not self.manifest.exists():
            raise InputError(f"{self.path} is not a result folder: it has no manifest.json.")
        results = self._read_journal(self._description())
        if not results.done.all():
            raise InputError(
                f"{self.path} has only {results.done.sum():,} of its {results.done.size:,} runs. "
                "Repeat the command that made it, to add the rest."
            )
        return results

    def _description(self) -> dict[str, Any]:
        try:
            manifest = json.loads(read_text(self.manifest, 100))
            found, stored = manifest["format_version"], manifest["experiment"]
            if found == FORMAT_VERSION:
                # Through Experiment, to check it and to add the defaults of any newer parameter.
                # Stand-ins take the place of the user's networks, whose files may be gone.
                names = stored["values"]["topology"]
                settings = {name: stored[name] for name in SETTINGS}
                stand_in = {"topology": "moore", "size": 3}
                checked = Experiment.of(stored["values"] | settings | stand_in).describe()
                checked["values"] |= {"topology": names, "size": stored["values"]["size"]}
                return checked | {"networks": dict(stored["networks"])}
        except (ValueError, LookupError, TypeError):
            raise InputError(
                f"{self.manifest} is damaged. Restore that file, or choose another folder."
            ) from None
        raise InputError(
            f"{self.path} has format version {shown(found)}, and this release reads version "
            f"{FORMAT_VERSION}. Upgrade reputation-model."
        )

    def _check_same(self, stored: dict[str, Any], wanted: dict[str, Any]) -> None:
        old, new = stored["values"] | stored, wanted["values"] | wanted
        for name in [*wanted["values"], *SETTINGS]:
            if name != "runs" and old[name] != new[name]:
                raise InputError(
                    f"{self.path} holds another experiment, with {name} {shown(old[name])} and not "
                    f"{shown(new[name])}. Choose another folder."
                )
        for name, network in wanted["networks"].items():
            if stored["networks"].get(name) != network:
                raise InputError(
                    f"The network {name} has changed since {self.path} was started. "
                    "Restore it, or choose another folder."
                )
        if wanted["runs"] < stored["runs"]:
            begun = np.flatnonzero(self._read_journal(stored).done.any(axis=0))
            if len(begun) and begun[-1] >= wanted["runs"]:
                raise InputError(
                    f"runs cannot be {wanted['runs']}: {self.path} already holds {begun[-1] + 1}. "
                    "Ask for at least that many, or choose another folder."
                )

    def _read_journal(self, description: dict[str, Any]) -> Results:
        results = Results(description)
        cells, runs = results.done.shape
        if self.journal.exists():
            with self.journal.open("rb") as file:
                for line in file:
                    numbers, _, checksum = line.strip().rpartition(b",")
                    if numbers and checksum == b"%d" % zlib.crc32(numbers):
                        cell, run, *sums = map(int, numbers.split(b","))
                        if cell < cells and run < runs:
                            results.add(run, [cell], np.reshape(sums, (2, -1)))
        return results

    def _rewrite_journal(self, results: Results) -> None:
        """In order and without damaged lines, so a resumed folder ends the same as an unbroken."""
        with replacing(self.journal) as file:
            file.write(",".join(["cell", "run", *_TOTALS, "crc32\n"]).encode())
            for run, done in enumerate(results.done.T):
                file.writelines(_lines(run, np.flatnonzero(done), results.sums[done, run]))


def _lines(run: int, cells: Iterable[int], sums: np.ndarray) -> Iterator[bytes]:
    for cell, totals in zip(cells, sums, strict=True):
        numbers = ",".join(map(str, [cell, run, *totals.ravel().tolist()])).encode()
        yield b"%s,%d\n" % (numbers, zlib.crc32(numbers))
