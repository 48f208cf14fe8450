"""journal.csv: a line for each finished run, with a checksum, so a torn line is run again."""

import csv
import io
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from ...inputs.values import InputError, number_text
from ...support.saving import replacing
from .results import Results


def append(path: Path, results: Results, run: int, cells: list[int]) -> None:
    with path.open("ab") as file:
        file.write(b"".join(_lines(results, run, cells)))


def rewrite(path: Path, results: Results) -> None:
    """In order and without damaged lines, so a resumed folder ends the same as an unbroken."""
    names = ["gifts", *results.outputs[1:]]
    totals = [f"{half}_{name}" for half in ("early", "late") for name in names]
    header = io.StringIO()
    checks = ["series_crc32"] * bool(results.series) + ["crc32"]
    csv.writer(header, lineterminator="\n").writerow(["cell", "run", *totals, *checks])
    with replacing(path) as file:
        file.write(header.getvalue().encode())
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
