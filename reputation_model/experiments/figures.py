"""A result folder's figures: one for each output, and one for its time course."""

import re
from pathlib import Path

from ..inputs import limits
from ..inputs.values import notify
from .store.results import Results

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # of Windows
_MOST_POINTS = 20_000


def draw(results: Results, folder: Path) -> None:
    """As PNG and SVG."""
    from ..charts import mean_curves, phase_diagram, save
    from ..charts.series import thinned

    outputs, axes, cells = results.outputs, results.axes or None, len(results.done)
    titles = [*outputs, *(f"series-{name}" for name in outputs if results.series)]
    files = [(folder / f"{stem}.png", folder / f"{stem}.svg") for stem in file_stems(titles)]
    if cells > limits.DRAWN_CELLS:
        notify(f"No figures are drawn for more than {limits.DRAWN_CELLS:,} cells.")
        for path in (path for pair in files for path in pair):
            path.unlink(missing_ok=True)  # of the cells before refining
        return
    summary = results.summary()
    for output, paths in zip(outputs, files, strict=False):
        save(phase_diagram(summary, output, axes), *paths)
    if results.series:
        if cells > limits.DRAWN_CURVES:
            notify(f"Only the first {limits.DRAWN_CURVES} of {cells:,} time courses are drawn.")
        cells = min(cells, limits.DRAWN_CURVES)
        times = thinned(len(results.schedule.times), min(1000, _MOST_POINTS // cells))
        curves = results.mean_curves(cells, times)
        for output, paths in zip(outputs, files[len(outputs) :], strict=True):
            save(mean_curves(curves, output, axes), *paths)


def file_stems(names: list[str]) -> list[str]:
    """Safe on every system, and different even where letter case does not count."""
    stems: dict[str, str] = {}
    for name in names:
        stem = re.sub(r"[^\w@.-]|^[.-]", "_", name)[:60] or "_"
        stem = f"_{stem}" if _DEVICES.fullmatch(stem) else stem
        while stem.casefold() in stems:
            stem += "_"
        stems[stem.casefold()] = stem
    return list(stems.values())
