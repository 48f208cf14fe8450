"""The base class of every page's session: the visit that it was built from, and its job."""

from collections.abc import Callable
from typing import Any, TypeVar

from ...inputs.values import notify
from ..parts import display
from ..server import jobs
from .commands import Reply
from .visit import Visit

__all__ = ["Reply", "Session", "Visit"]

T = TypeVar("T")


class Session:
    """Each method `on_<name>` is a command that the page may send, and nothing else is."""

    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self.problem = ""  # what was wrong with the visit; the page shows it when it opens
        self.job: jobs.Job | None = None

    def view(self) -> Reply:
        """Return the whole state of the page."""
        raise NotImplementedError

    def opening(self) -> Reply:
        """Return the first reply to a tab that opens this page, or returns to it."""
        view = self.view()
        problem, self.problem = self.problem, ""
        return {"words": display.vocabulary(), "error": problem} | view

    def start(
        self,
        work: jobs.Work[T],
        label: str = "",
        then: Callable[[T], Reply] | None = None,
        blocks: bool = False,
    ) -> Reply:
        """Queue long work, in place of any job that this session has.

        The work's result is the reply to a later `poll`, or `then` turns it into one. With a
        `label` the page shows its progress. If it `blocks`, other commands wait until it ends.
        """
        self._cancel_job()
        self._then: Callable[[Any], Reply] | None = then
        self._job_options: Reply = {"label": label, "blocks": blocks}
        self.job = jobs.submit(work)
        return {"job": self.job_view()}

    def job_view(self) -> Reply | None:
        if not self.job:
            return None
        return {
            "progress": self.job.progress,
            "pause": jobs.worker.poll_seconds,
        } | self._job_options

    def on_poll(self) -> Reply:
        if not (self.job and self.job.outcome.done()):
            return {}
        job, self.job = self.job, None
        for notice in job.notices:
            notify(notice)
        return self._then(job.outcome.result()) if self._then else job.outcome.result()

    def on_cancel(self) -> Reply:
        self._cancel_job()
        return {}

    def close(self) -> None:
        """Stop any work, because the tab has left this page."""
        self._cancel_job()

    def _cancel_job(self) -> None:
        if self.job:
            self.job.cancel(waits=self._job_options["blocks"])
            self.job = None
