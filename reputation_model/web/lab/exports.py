"""Ways to take a run away. Each carries what was changed midway, or says that it does not."""

import shlex
import textwrap
from collections import defaultdict
from typing import Any

from ...charts.film import animation
from ...charts.population import Canvas, data_url
from ...parameters import ABOUT, as_text
from ...support.saving import csv_text
from ..server.jobs import Work
from .recording import Edit, Recording


def python(recording: Recording) -> str:
    """A program that repeats the run exactly, with its changes and its paint."""
    lines = [
        "from reputation_model import Run",
        "",
        f"run = Run({_keywords(recording.start.unusual())})",
    ]
    now = 0
    for generation, edit in [*recording.edits.items(), (recording.run.generation, Edit())]:
        if generation > now:
            lines.append(f"run.advance({generation - now})")
        now = generation
        if edit.values:
            lines.append(f"run.change({_keywords(edit.values)})")
        painted = defaultdict(list)
        for player, strategy in sorted(edit.paint.items()):
            painted[strategy].append(player)
        for strategy, players in painted.items():
            lines += textwrap.wrap(
                f"run.paint({players}, {strategy!r})", 88, subsequent_indent="    "
            )
    return "\n".join([*lines, "print(run.table())"])


def command(recording: Recording) -> str:
    """The run from its start, without any changes."""
    values = recording.start.unusual() | {"generations": recording.run.generation}
    words = [
        word for name, v in values.items() for word in (f"--{name.replace('_', '-')}", as_text(v))
    ]
    return shlex.join(["reputation", "run", *words, "--out", "run.csv"])


def caveat(recording: Recording) -> str:
    notes = []
    if recording.edits:
        notes.append(
            "This run was changed by hand. The Python repeats it exactly, and the CSV lists the "
            "changes. The command and the link do not carry them: the command has the settings "
            "that the run began with, and the link has the present ones."
        )
    if not isinstance(recording.start.topology, str):
        notes.append("The link leaves your network out. The command and the Python need its file.")
    return " ".join(notes)


def label(edit: Edit) -> str:
    values = [f"{ABOUT[name].symbol or name} = {as_text(v)}" for name, v in edit.values.items()]
    return ", ".join(values + ["paint"] * bool(edit.paint))


def csv(recording: Recording) -> bytes:
    table = recording.run.table()
    if recording.edits:
        labels = {generation: label(edit) for generation, edit in recording.edits.items()}
        table["changed_after"] = table.generation.map(labels)
    return csv_text(table).encode()


def gif(recording: Recording, canvas: Canvas) -> Work:
    frames = {time: moment.state.strategies for time, moment in recording.moments.items()}

    def work() -> Work:
        yield 0
        return download(recording, "gif", animation(canvas, frames))

    return work()


def download(recording: Recording, ending: str, content: bytes) -> dict[str, Any]:
    name = f"{recording.start.rule}-seed-{recording.start.seed}{'-changed' * bool(recording.edits)}"
    return {
        "download": {
            "name": f"{name}.{ending}",
            "url": data_url(content, "application/octet-stream"),
        }
    }


def _keywords(values: dict[str, Any]) -> str:
    plain = {n: v if isinstance(v, int | float | tuple) else str(v) for n, v in values.items()}
    return ", ".join(f"{name}={value!r}" for name, value in plain.items())
