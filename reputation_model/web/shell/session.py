"""What every page's session has: the visit that it was built from, and queued work."""

from collections.abc import Callable
from typing import Any

from ...inputs.values import notify
from ..parts import display
from ..server import jobs
from .commands import Reply
from .visit import Visit

__all__ = ["Reply", "Session", "Visit"]


class Session:
    """Each method `on_<name>` is a command that the page may send, and nothing else is."""

    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self.problem = ""  # with the visit; the page opens with it
        self.job: jobs.Job | None = None

    def view(self) -> Reply:
        """All that this page shows."""
        raise NotImplementedError

    def opening(self) -> Reply:
        view = self.view()
        problem, self.problem = self.problem, ""
        return {"words": display.vocabulary(), "error": problem} | view

    def start(
        self,
        work: jobs.Work,
        label: str = "",
        then: Callable[[Any], Reply] | None = None,
        blocks: bool = False,
    ) -> Reply:
        """A tab has one job at a time. Its result is a reply, or `then` makes one of it.

        With a label the page shows its progress. While it `blocks`, other commands wait.
        """
        self._drop_job()
        self._then = then
        self._about_job: Reply = {"label": label, "blocks": blocks}
        self.job = jobs.submit(work)
        return {"job": self.job_view()}

    def job_view(self) -> Reply | None:
        if not self.job:
            return None
        return {"progress": self.job.progress, "pause": jobs.worker.poll_seconds} | self._about_job

    def on_poll(self) -> Reply:
        if not (self.job and self.job.outcome.done()):
            return {}
        job, self.job = self.job, None
        for notice in job.notices:
            notify(notice)
        return self._then(job.outcome.result()) if self._then else job.outcome.result()

    def on_cancel(self) -> Reply:
        self._drop_job()
        return {}

    def close(self) -> None:
        """The tab has left this page."""
        self._drop_job()

    def _drop_job(self) -> None:
        if self.job:
            self.job.cancel(waits=self._about_job["blocks"])
            self.job = None
