"""Whether an experiment may go on in a folder that holds another, and with which of its runs."""

from pathlib import Path

import numpy as np

from ...inputs.values import InputError, shown
from ..spec.keys import SETTINGS
from .manifest import Description
from .results import Results


def check_same_model(folder: Path, stored: Description, wanted: Description) -> None:
    """All but the cells and the number of runs must agree."""
    for kind in sorted(stored["model"].keys() | wanted["model"].keys()):
        old, new = (each["model"].get(kind) for each in (stored, wanted))
        if old and new and old["name"] == new["name"] and old != new:
            raise _changed(
                f"The {kind.replace('_', ' ')} {'of ' * (kind == 'edit')}{old['name']}", folder
            )
        if old != new:
            before, now = (each["name"] if each else "none" for each in (old, new))
            raise InputError(
                f"{folder} holds runs of another model. Its {kind}: {before}. Yours: {now}. "
                "Choose another folder."
            )
    for name in ("strategies", "reporters", *SETTINGS):
        if name != "runs" and stored[name] != wanted[name]:
            raise _another(folder, name, stored[name], wanted[name])
    for name in stored["functions"].keys() | wanted["functions"].keys():
        old, new = (each["functions"].get(name) for each in (stored, wanted))
        if not old or not new or any(new.get(memory, it) != it for memory, it in old.items()):
            raise _changed(f"The strategy {name}", folder)


def check_nothing_is_dropped(folder: Path, old: Results, new: Results, begun: np.ndarray) -> None:
    """`begun[cell, run]` is what the folder has of the old experiment."""
    kept = set(new.keys)
    for cell in np.flatnonzero(begun.any(axis=1)).tolist():
        if old.keys[cell] not in kept:
            raise _missing(folder, old, new, cell)
    runs, held = new.description["runs"], 1 + np.flatnonzero(begun.any(axis=0)).max(initial=-1)
    if runs < held:
        raise InputError(
            f"runs cannot be {runs}: {folder} already holds {held}. "
            "Ask for at least that many, or choose another folder."
        )


def carry_over(old: Results, new: Results, begun: np.ndarray) -> None:
    """Copy the runs to where their cells stand now."""
    places = {key: cell for cell, key in enumerate(old.keys) if begun[cell].any()}
    runs = slice(min(old.description["runs"], new.description["runs"]))
    for cell, key in enumerate(new.keys):
        if (before := places.get(key)) is None:
            continue
        for ours, theirs in ((new.done, old.done), (new.sums, old.sums), (new.checks, old.checks)):
            ours[cell, runs] = theirs[before, runs]
        if new.series and old.series:
            for run in np.flatnonzero(begun[before]).tolist():
                new.series.write([cell], run, 0, old.series.of(before, run))


def _missing(folder: Path, old: Results, new: Results, cell: int) -> InputError:
    row, cells = old.cells().iloc[cell], new.cells()
    networks = [each.description["networks"].get(row.topology) for each in (old, new)]
    if all(networks) and networks[0] != networks[1]:
        return InputError(
            f"The network {row.topology} has changed since {folder} was started, or is now read "
            "from other columns. Restore it, choose its columns, or choose another folder."
        )
    advice = "Nothing stored is dropped: keep it and add to it, or choose another folder."
    for name, value in row.items():
        values = cells[name].unique().tolist() if name in cells else []
        if value not in values and name != "point":
            return _another(folder, str(name), value, values, advice)
    point = ", ".join(f"{name} {row[name]}" for name in old.axes)
    return InputError(f"{folder} holds another experiment, with {shown(point)}. {advice}")


def _another(
    folder: Path, name: str, old: object, new: object, advice: str = "Choose another folder."
) -> InputError:
    return InputError(
        f"{folder} holds another experiment, with {name} {shown(old)} and not {shown(new)}. "
        + advice
    )


def _changed(what: str, folder: Path) -> InputError:
    return InputError(
        f"{what} has changed since {folder} was started. Restore it, or choose another folder."
    )
