"""The lesson's file as a download. One job makes it for the whole class, and it stays in memory."""

import asyncio
import threading

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from ...inputs.values import InputError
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


async def respond(request: Request) -> Response:
    """Answer a request for the file, as soon as it is made."""
    try:
        # The shield keeps a visitor who leaves from cancelling the job for everyone.
        content = await asyncio.shield(asyncio.wrap_future(export_job().outcome))
    except InputError as error:
        return PlainTextResponse(str(error), 409)
    headers = {"Content-Disposition": f'attachment; filename="{NAME}"', "Cache-Control": "no-cache"}
    return Response(content, headers=headers, media_type="text/html")
