"""Charts as files, with no browser and no internet."""

import os
from pathlib import Path

from ..inputs.values import Choice, read
from ..support.saving import write
from .style import Chart


def format_of(path: Path) -> str:
    return read(f"The ending of {path.name}", path.suffix[1:], Choice(("png", "svg", "pdf")))


def save(chart: Chart, *paths: str | os.PathLike) -> None:
    """Write a chart to one or more files.

    Args:
        chart: Any Altair chart that holds its own data.
        *paths: The files to write. Each ends in .png, .svg or .pdf, which chooses its format.

    Returns:
        Nothing.
    """
    import vl_convert

    formats = {Path(path): format_of(Path(path)) for path in paths}
    svg = vl_convert.vegalite_to_svg(chart.to_dict(validate=False), allowed_base_urls=[])
    for path, kind in formats.items():
        if kind == "png":
            write(path, vl_convert.svg_to_png(svg, ppi=192))
        else:
            write(path, vl_convert.svg_to_pdf(svg) if kind == "pdf" else svg)
