"""Checkpoints: each task that has begun and not ended is saved as a file of plain arrays."""

import hashlib
import hmac
import secrets
import zipfile
from collections import defaultdict
from pathlib import Path

import numpy as np

from ...inputs.values import notify
from ...support.cache import cache_folder
from ...support.saving import replacing
from ..package_code import loaded_code
from ..spec.task import PICKLE, Saved, Task
from .results import Results

PATTERN = "checkpoint-*.npz"
_SAVED = "saved_"


def save(folder: Path, results: Results, task: Task) -> None:
    """Cells are stored as their keys, which stay the same when the experiment is refined."""
    assert task.saved
    keys = [results.keys[cell] for lane in task.lanes for cell in lane]
    arrays = {
        "code": loaded_code(),
        "progress": [task.run, task.generation],
        "keys": keys,
        "lanes": [len(lane) for lane in task.lanes],
        "checks": task.checks,
        "signature": _signature(task.saved),
        **{_SAVED + name: array for name, array in task.saved.items()},
    }
    with replacing(_path(folder, results, task)) as file:
        np.savez(file, **arrays)  # type: ignore[arg-type]


def remove(folder: Path, results: Results, task: Task) -> None:
    if any(folder.glob(f"checkpoint-{task.run}-*.npz")):  # the keys are slow to compute
        _path(folder, results, task).unlink(missing_ok=True)


def load(folder: Path, results: Results) -> list[Task]:
    paths, tasks, unusable = sorted(folder.glob(PATTERN)), [], 0
    places = defaultdict(list)
    for cell, key in enumerate(results.keys if paths else ()):
        places[key].append(cell)
    for path in paths:
        try:
            with np.load(path, allow_pickle=False) as file:
                task = _task(dict(file), results, dict(places))
        except (zipfile.BadZipFile, ValueError, LookupError, EOFError, OSError, RuntimeError):
            unusable += 1
            continue
        if not results.done[task.cells, task.run].all():
            tasks.append(task)
    if unusable:
        notify(
            f"Unfinished runs start again, since {unusable} of {len(paths)} checkpoints are "
            "damaged, were made by other code, or are pickles that another user made."
        )
    return tasks


def _task(arrays: Saved, results: Results, places: dict[str, list[int]]) -> Task:
    run, generation = arrays["progress"].tolist()
    saved = {k.removeprefix(_SAVED): v for k, v in arrays.items() if k.startswith(_SAVED)}
    lanes = [
        [cell for key in dict.fromkeys(keys.tolist()) for cell in places[key]]
        for keys in np.split(arrays["keys"], np.cumsum(arrays["lanes"])[:-1])
    ]
    checks, series = arrays["checks"].tolist(), results.series
    times = generation // results.schedule.times.step + 1
    if (
        str(arrays["code"]) != loaded_code()
        or not hmac.compare_digest(str(arrays["signature"]), _signature(saved))
        or run >= results.description.runs
    ):
        raise ValueError
    for lane, check in zip(lanes, checks, strict=True):
        if series and not all(series.holds(cell, run, check, times) for cell in lane):
            raise ValueError
    return Task(run, lanes, generation, saved, checks)


def _path(folder: Path, results: Results, task: Task) -> Path:
    return folder / f"checkpoint-{task.run}-{results.keys[task.lanes[0][0]]}.npz"


def _signature(saved: Saved) -> str:
    """Loading a pickle runs code, so pickles are signed, and only this user's are loaded."""
    if PICKLE not in saved:
        return ""
    path = cache_folder() / "checkpoints.key"
    if not path.exists() or not path.stat().st_size:
        path.touch(0o600)
        path.write_bytes(secrets.token_bytes(32))
    return hmac.new(path.read_bytes(), saved[PICKLE].tobytes(), hashlib.sha256).hexdigest()
