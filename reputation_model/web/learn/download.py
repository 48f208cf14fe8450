"""The lesson's file as a download. One job makes it for the whole class, and it stays in memory."""

import threading

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from ..server import jobs
from .export import export

NAME = "lesson.html"

_job: jobs.Job | None = None
_lock = threading.Lock()


def export_job() -> jobs.Job:
    """Return the job that makes the file. It is started on first use, and again after a failure."""
    global _job
    with _lock:
        if not _job or (_job.outcome.done() and _job.outcome.exception()):
            _job = jobs.submit(export())
        return _job


def respond(request: Request) -> Response:
    """Send the file if it has been made. A request never starts the work."""
    if not (_job and _job.outcome.done()) or _job.outcome.exception():
        return PlainTextResponse("Press Download on the Learn page, which makes this file.", 404)
    headers = {"Content-Disposition": f'attachment; filename="{NAME}"', "Cache-Control": "no-cache"}
    return Response(_job.outcome.result(), headers=headers, media_type="text/html")
