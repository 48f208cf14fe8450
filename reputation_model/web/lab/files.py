"""The files that a visitor brings to the Lab, and those that it takes away."""

import base64

from ...charts.frames import animation, labelled
from ...charts.population import data_url, png
from ...inputs.networks.files import from_bytes
from ...inputs.networks.network import Network
from ...inputs.values import InputError
from ...support.csv_files import csv_bytes
from ..parts import display, limits
from ..parts.links import Link
from ..parts.offer import Offer
from ..parts.run_files import file_name, read_run
from ..server.jobs import Work
from ..shell.session import Reply
from .recording import Recording

MOST_BYTES = {"network": limits.APP_NETWORK_FILE_MB * 10**6, "run": limits.APP_RUN_FILE_MB * 10**6}


def uploaded_network(name: str, content: str, columns: tuple[str, str] | None) -> Network:
    return from_bytes(
        _bytes_of(content),
        file_name(name),
        columns,
        most_megabytes=limits.APP_NETWORK_FILE_MB,
        most_players=limits.APP_SIZE**2,
        most_edges=limits.APP_EDGES,
    )


def uploaded_run(name: str, content: str, offer: Offer) -> Link:
    return read_run(_bytes_of(content), file_name(name), offer)


def picture(recording: Recording, colour: str) -> bytes:
    state, p = recording.shown
    if colour == "strategy":
        return png(*labelled(recording.canvas, {state.generation: state.strategies}, 700))
    return png(display.picture(recording.canvas, state, p, colour, at_least=1000)[0])


def csv(recording: Recording) -> bytes:
    table = recording.run.table()
    if edits := recording.script.edits:
        table["changed_after"] = table.generation.map({t: edit.label for t, edit in edits.items()})
    return csv_bytes(table)


def gif(recording: Recording) -> Work[Reply]:
    frames = {time: moment.state.strategies for time, moment in recording.moments.items()}

    def work() -> Work[Reply]:
        yield 0
        return download(recording, "gif", animation(recording.canvas, frames))

    return work()


def download(recording: Recording, ending: str, content: bytes) -> Reply:
    script = recording.script
    name = f"{script.start.rule}-seed-{script.start.seed}{'-changed' * bool(script.edits)}"
    url = data_url(content, "application/octet-stream")
    return {"download": {"name": f"{name}.{ending}", "url": url}}


def _bytes_of(content: str) -> bytes:
    try:
        return base64.b64decode(content, validate=True)
    except ValueError:
        raise InputError("The file did not arrive whole. Choose it again.") from None
