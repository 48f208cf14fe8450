"""A step's content as short text, which `unpacked` in LearnPage.vue reads.

Lattices are most of the lesson's file. Compressed as they stand they would take nearly twice the
room, so their squares are first sorted by the shades of four earlier squares that predict them
well. Each group then consists mostly of one shade, which compresses far better.
"""

import base64
import json
import math
import zlib

import numpy as np

from .step import Data

SHADES = 3
FIRST_CHARACTER = 40  # the 81 characters from here on are all printable


def pack(content: Data) -> str:
    """Return the content as JSON that is compressed and then put in base64.

    The `lattices` of the content's `worlds` are arrays of one shape. Each is replaced by its
    number, and they are stored together after the content.
    """
    runs: list[np.ndarray] = []

    def number_of(run: np.ndarray) -> int:
        runs.append(run)
        return len(runs) - 1

    text = json.dumps(content, allow_nan=False, separators=(",", ":"), default=number_of)
    lattices = json.dumps(_sorted_squares(np.array(runs)) if runs else None)
    compressor = zlib.compressobj(9, strategy=zlib.Z_FILTERED)
    packed = compressor.compress(f"[{text},".encode()) + compressor.flush(zlib.Z_BLOCK)
    packed += compressor.compress(f"{lattices}]".encode()) + compressor.flush()
    return base64.b64encode(packed).decode()


def _sorted_squares(runs: np.ndarray) -> Data:
    """Sort the squares of `[run, frame, player]` into groups, and write four to a character."""
    _, frames, players = runs.shape
    squares = runs.ravel()
    # The square to the left, the one above, and the same square a frame and a run earlier.
    distances = [1, math.isqrt(players), players, frames * players]
    groups = np.zeros_like(squares)
    for distance in distances:
        groups = SHADES * groups + np.pad(squares, (distance, 0))[: len(squares)]
    ordered = np.pad(squares[np.argsort(groups, kind="stable")], (0, -len(squares) % 4))
    characters = FIRST_CHARACTER + ordered.reshape(-1, 4) @ SHADES ** np.arange(4)
    return {
        "distances": distances,
        "counts": np.bincount(groups).tolist(),
        "text": characters.astype(np.uint8).tobytes().decode(),
    }
