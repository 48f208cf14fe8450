"""A run as files to take away."""

from typing import Any

from ...charts.film import animation
from ...charts.population import data_url
from ...support.saving import csv_text
from ..server.jobs import Work
from .recording import Recording


def csv(recording: Recording) -> bytes:
    table = recording.run.table()
    if edits := recording.script.edits:
        table["changed_after"] = table.generation.map({t: edit.label for t, edit in edits.items()})
    return csv_text(table).encode()


def gif(recording: Recording) -> Work:
    frames = {time: moment.state.strategies for time, moment in recording.moments.items()}

    def work() -> Work:
        yield 0
        return download(recording, "gif", animation(recording.canvas, frames))

    return work()


def download(recording: Recording, ending: str, content: bytes) -> dict[str, Any]:
    script = recording.script
    name = f"{script.start.rule}-seed-{script.start.seed}{'-changed' * bool(script.edits)}"
    url = data_url(content, "application/octet-stream")
    return {"download": {"name": f"{name}.{ending}", "url": url}}
