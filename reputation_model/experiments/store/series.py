"""Time courses, kept on disk so that memory does not grow with them."""

import io
import math
import os
import tempfile
import weakref
import zlib
from collections.abc import Iterable
from pathlib import Path

import numpy as np

_NUMBER = np.dtype("<f8")


class Series:
    """A NumPy file of `[cell, run, time, output]`, filled in any order.

    The journal keeps each run's CRC-32, which tells later whether the file still holds that run.
    """

    def __init__(self, path: Path | None, shape: tuple[int, int, int, int]) -> None:
        if path is None:
            handle, name = tempfile.mkstemp(prefix="reputation-", suffix=".npy")
            os.close(handle)
            weakref.finalize(self, (path := Path(name)).unlink, missing_ok=True)
        self.path, self.shape = path, shape
        header = io.BytesIO()
        about = {"descr": _NUMBER.str, "fortran_order": False, "shape": shape}
        np.lib.format.write_array_header_1_0(header, about)
        self._header = header.getvalue()

    def prepare(self) -> None:
        """Make the file, or repair its header and its length."""
        self.path.touch()
        with self.path.open("r+b") as file:
            file.write(self._header)
            file.truncate(self._offset(math.prod(self.shape[:3])))

    def write(self, cells: Iterable[int], run: int, time: int, rows: np.ndarray) -> None:
        """Write the same rows for each of the cells, from this time on."""
        with self.path.open("r+b") as file:
            for cell in cells:
                file.seek(self._offset(self._row(cell, run) + time))
                file.write(rows.astype(_NUMBER).tobytes())

    def rows(self, start: int, count: int) -> np.ndarray:
        """Read `count` rows of outputs. Rows count through times, then runs, then cells."""
        outputs = self.shape[3]
        numbers = np.fromfile(self.path, _NUMBER, count * outputs, offset=self._offset(start))
        return numbers[: len(numbers) // outputs * outputs].reshape(-1, outputs)

    def of(self, cell: int, run: int) -> np.ndarray:
        return self.rows(self._row(cell, run), self.shape[2])

    def holds(self, cell: int, run: int, check: int, times: int | None = None) -> bool:
        return self.path.exists() and checksum(self.of(cell, run)[:times]) == check

    def _row(self, cell: int, run: int) -> int:
        return (int(cell) * self.shape[1] + int(run)) * self.shape[2]

    def _offset(self, row: int) -> int:
        return len(self._header) + row * self.shape[3] * _NUMBER.itemsize


def checksum(rows: np.ndarray, so_far: int = 0) -> int:
    return zlib.crc32(rows.astype(_NUMBER).tobytes(), so_far)
