"""journal.csv: a line for each finished run. Each has a checksum, so a damaged one is run again."""

import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ...inputs.values import InputError, number_text
from ...support.csv_files import csv_bytes
from ...support.saving import in_use, replacing
from .results import Results


def append(path: Path, results: Results, run: int, cells: list[int]) -> None:
    try:
        with path.open("ab") as file:
            file.write(b"".join(_lines(results, run, cells)))
    except PermissionError as error:
        raise in_use(path) from error


def rewrite(path: Path, results: Results) -> None:
    """Sort the lines and drop damaged ones, so that resuming leaves no trace in the file."""
    names = ["gifts", *results.outputs[1:]]
    totals = [f"{half}_{name}" for half in ("early", "late") for name in names]
    checks = ["series_crc32"] * bool(results.series) + ["crc32"]
    with replacing(path) as file:
        file.write(csv_bytes(pd.DataFrame(columns=["cell", "run", *totals, *checks])))
        for run, done in enumerate(results.done.T):
            file.writelines(_lines(results, run, np.flatnonzero(done).tolist()))


def read(path: Path, results: Results) -> None:
    """Add the runs whose lines, and whose time courses if there are any, are whole."""
    if not path.exists():
        return
    (cells, runs), series = results.done.shape, results.series
    with path.open("rb") as file:
        for line in file:
            text, _, checksum = line.strip().rpartition(b",")
            if not text or checksum != b"%d" % zlib.crc32(text):
                continue
            numbers = list(map(float, text.split(b",")))
            check = int(numbers.pop()) if series else 0
            cell, run, sums = int(numbers[0]), int(numbers[1]), numbers[2:]
            if cell >= cells or run >= runs or len(sums) != 2 * len(results.outputs):
                raise InputError(
                    f"{path} has runs that manifest.json does not describe. "
                    "Restore the latest manifest, or choose another folder."
                )
            if not series or series.holds(cell, run, check):
                results.add(run, [cell], np.reshape(sums, (2, -1)), check)


def _lines(results: Results, run: int, cells: Iterable[int]) -> Iterator[bytes]:
    for cell in cells:
        numbers = [cell, run, *results.sums[cell, run].ravel().tolist()]
        numbers += [int(results.checks[cell, run])] * bool(results.series)
        text = ",".join(map(number_text, numbers)).encode()
        yield b"%s,%d\n" % (text, zlib.crc32(text))
