"""Refining: adding cells or runs to a folder. Check that it is allowed, and keep the old runs."""

from pathlib import Path

import numpy as np
import pandas as pd

from ...inputs.values import InputError, shown
from ..spec.axes import POINT
from ..spec.keys import SETTINGS
from .description import Description
from .results import Results


def check_same_model(folder: Path, stored: Description, wanted: Description) -> None:
    """Everything must agree, except the cells and the number of runs."""
    if _purpose(stored) != _purpose(wanted):
        raise InputError(
            f"{folder} holds {_purpose(stored)}, and not {_purpose(wanted)}. Choose another folder."
        )
    if stored.is_invasion and not stored.until_fixation and stored.schedule != wanted.schedule:
        raise InputError(
            f"{folder} holds runs with another burn_in or measured. Choose another folder."
        )
    for kind in sorted(stored.model.keys() | wanted.model.keys()):
        old, new = stored.model.get(kind), wanted.model.get(kind)
        if old and new and old["name"] == new["name"] and old != new:
            title = "edit of" if kind == "edit" else kind.replace("_", " ")
            raise _changed(f"The {title} {old['name']}", folder)
        if old != new:
            before, now = (each["name"] if each else "none" for each in (old, new))
            raise InputError(
                f"{folder} holds runs of another model. Its {kind}: {before}. Yours: {now}. "
                "Choose another folder."
            )
    for name in ("strategies", "until_fixation", "outputs", *SETTINGS):
        if name != "runs" and getattr(stored, name) != getattr(wanted, name):
            raise _another(folder, name, getattr(stored, name), getattr(wanted, name))
    for name, digests in stored.functions.items():
        today = wanted.functions.get(name)
        if not today or any(today.get(memory, it) != it for memory, it in digests.items()):
            raise _changed(f"The strategy {name}", folder)
    for name in stored.outputs:
        if stored.output_functions.get(name) != wanted.output_functions.get(name):
            raise _changed(f"The output {name}", folder)


def check_nothing_is_dropped(folder: Path, old: Results, new: Results, begun: np.ndarray) -> None:
    """`begun[cell, run]` says which runs of the old experiment are finished or begun."""
    kept = set(new.keys)
    for cell in np.flatnonzero(begun.any(axis=1)).tolist():
        if old.keys[cell] not in kept:
            raise _missing(folder, old, new, cell)
    runs, held = new.description.runs, 1 + np.flatnonzero(begun.any(axis=0)).max(initial=-1)
    if runs < held:
        raise InputError(
            f"runs cannot be {runs}: {folder} already holds {held}. "
            "Ask for at least that many, or choose another folder."
        )


def carry_over(old: Results, new: Results, begun: np.ndarray) -> None:
    """Copy the runs to where their cells stand now."""
    places = {key: cell for cell, key in enumerate(old.keys) if begun[cell].any()}
    runs = slice(min(old.description.runs, new.description.runs))
    for cell, key in enumerate(new.keys):
        if (before := places.get(key)) is None:
            continue
        new.done[cell, runs] = old.done[before, runs]
        new.sums[cell, runs] = old.sums[before, runs]
        new.checks[cell, runs] = old.checks[before, runs]
        if new.series and old.series:
            for run in np.flatnonzero(begun[before]).tolist():
                new.series.write([cell], run, 0, old.series.of(before, run))


def _purpose(description: Description) -> str:
    if not description.is_invasion:
        return "a sweep"
    return f"an invasion analysis by {'simulation' if description.until_fixation else 'formula'}"


def _missing(folder: Path, old: Results, new: Results, cell: int) -> InputError:
    row, cells = old.cells().iloc[cell], new.cells()
    networks = [each.description.networks.get(row.topology) for each in (old, new)]
    if all(networks) and networks[0] != networks[1]:
        return InputError(
            f"The network {row.topology} has changed since {folder} was started, or is now read "
            "from other columns. Restore it, choose its columns, or choose another folder."
        )
    advice = "Nothing stored is dropped: keep it and add to it, or choose another folder."
    for name, value in row.items():
        values = cells[name].unique().tolist() if name in cells else []
        if name != POINT and not pd.Series(values).isin([value]).any():  # NaN is among NaN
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
