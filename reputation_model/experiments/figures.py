"""A result folder's figures: for each output a diagram, and perhaps curves and time courses."""

import re
from pathlib import Path

from ..inputs import limits
from ..inputs.values import notify
from .store.results import Results

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # of Windows
_MOST_POINTS = 20_000


def draw(results: Results, folder: Path) -> None:
    """Write the figures as PNG and SVG, and remove any that a refined sweep no longer has."""
    from ..charts import lines, mean_curves, phase_diagram, save, tables
    from ..charts.line_chart import suits_lines, suits_log
    from ..charts.series import thinned

    outputs, axes, cells = results.outputs, results.axes or None, len(results.done)
    kinds = ("", "series-", "lines-") if results.series else ("", "lines-")
    figures = [(kind, output) for kind in kinds for output in outputs]
    stems = file_stems([kind + output for kind, output in figures])
    files = {
        figure: (folder / f"{stem}.png", folder / f"{stem}.svg")
        for figure, stem in zip(figures, stems, strict=True)
    }
    if cells > limits.DRAWN_CELLS:
        notify(f"No figures are drawn for more than {limits.DRAWN_CELLS:,} cells.")
    else:
        summary = results.summary()
        varying = tables.axes_of(summary, outputs[0], axes)
        varying, points = tables.with_points_as_one(summary, varying)
        if points:  # a chart shows the points as one axis only if it chooses its own axes
            axes = None
        x, *others = tables.ranked(varying)
        has_lines, log = suits_lines(varying), suits_log(varying[x])
        for output in outputs:
            if has_lines:
                chart = lines(summary, output, x, *others[:1], log=log)
                save(chart, *files.pop(("lines-" if others else "", output)))
            if others or not has_lines:
                save(phase_diagram(summary, output, axes), *files.pop(("", output)))
        if results.series:
            if cells > limits.DRAWN_CURVES:
                notify(f"Only the first {limits.DRAWN_CURVES} of {cells:,} time courses are drawn.")
            cells = min(cells, limits.DRAWN_CURVES)
            times = thinned(len(results.schedule.times), min(1000, _MOST_POINTS // cells))
            curves = results.mean_curves(cells, times)
            for output in outputs:
                save(mean_curves(curves, output, axes), *files.pop(("series-", output)))
    for path in (path for pair in files.values() for path in pair):
        path.unlink(missing_ok=True)


def file_stems(names: list[str]) -> list[str]:
    """File names that are safe on every system, and differ even if letter case is ignored."""
    stems: dict[str, str] = {}
    for name in names:
        stem = re.sub(r"[^\w@.-]|^[.-]", "_", name)[:60] or "_"
        stem = f"_{stem}" if _DEVICES.fullmatch(stem) else stem
        while stem.casefold() in stems:
            stem += "_"
        stems[stem.casefold()] = stem
    return list(stems.values())
