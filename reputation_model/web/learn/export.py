"""The lesson as one HTML file, which needs no server and no network."""

import html
import json
from importlib.metadata import distribution
from pathlib import Path
from string import Template
from urllib.parse import quote

from ...inputs.values import InputError
from ..server.jobs import Work
from ..server.vue import vue_script
from . import lesson
from .sandbox import why_not_recorded
from .sharing import in_turn

WEB = Path(__file__).parents[1]
STANDALONE = WEB / "learn/standalone"
FOLDERS = (WEB / "slow_motion", WEB / "learn", STANDALONE)  # the file has their views and styles
COMMON_STYLES = (WEB / "shell/shell.css", WEB / "parts/parts.css")


def export() -> Work[bytes]:
    """Return the work of playing the whole lesson and writing its file.

    An edited model is refused at once, since its sandbox cannot be recorded.
    """
    if obstacle := why_not_recorded():
        raise InputError(f"The lesson's file cannot be made. {obstacle}")
    return _export()


def _export() -> Work[bytes]:
    names = [(topic, n) for topic, step in lesson.LOADABLE.items() for n in range(step.places)]
    parts = yield from in_turn([lesson.part(*name) for name in names])
    first, *others = (
        f'<script type="text/plain" id="part-{topic}-{place}">{packed}</script>'
        for (topic, place), packed in zip(names, parts, strict=True)
    )
    package = distribution("reputation-model")
    licences = [path.read_text("utf-8") for path in package.files or [] if path.name == "LICENSE"]
    settings = {
        "lesson": lesson.outline(),
        "version": package.version,
        "views": {path.stem: path.read_text("utf-8") for path in _files(".vue")},
    }
    page = Template((STANDALONE / "lesson.html").read_text("utf-8")).substitute(
        licence=html.escape("\n".join(licences), quote=False),
        icon=quote((WEB / "static/favicon.svg").read_text("utf-8")),
        styles="\n".join(path.read_text("utf-8") for path in (*COMMON_STYLES, *_files(".css"))),
        settings=json.dumps(settings).replace("<", "\\u003c"),
        vue=vue_script(),
        start=(STANDALONE / "start.js").read_text("utf-8"),
        first_part=first,
        other_parts="\n".join(others),
    )
    return page.encode()


def _files(ending: str) -> list[Path]:
    return [path for folder in FOLDERS for path in sorted(folder.glob(f"[!.]*{ending}"))]
