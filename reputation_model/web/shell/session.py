"""What all pages share: the link that opened them, commands, messages, and queued work."""

import inspect
from typing import Any

from ...inputs.values import InputError, notices_to, shown
from ..parts import display
from ..parts.links import read_link
from ..server import jobs

Reply = dict[str, Any]  # the parts of the page's state that have changed


class Session:
    def __init__(self, query: str) -> None:
        self.link = read_link(query)
        self.job: jobs.Job | None = None

    def view(self) -> Reply:
        """All that this page shows."""
        raise NotImplementedError

    def opening(self) -> Reply:
        return {
            "words": display.vocabulary(),
            "error": self.link.problem,
            "job": None,
        } | self.view()

    def start(self, work: jobs.Work) -> Reply:
        """A tab has one job at a time. Its result is a reply."""
        self.close()
        self.job = jobs.submit(work)
        return self.on_poll()

    def on_poll(self) -> Reply:
        if self.job and not self.job.outcome.done():
            return {"job": {"progress": self.job.progress}}
        job, self.job = self.job, None
        return {"job": None} | (job.outcome.result() if job else {})

    def on_cancel(self) -> Reply:
        self.close()
        return {"job": None}

    def close(self) -> None:
        if self.job:
            self.job.cancel()
            self.job = None


def obey(target: Any, command: dict[str, Any]) -> Reply:
    """The command `{"name": "step", "with": {...}}` calls `target.on_step(...)`."""
    notices: list[str] = []
    try:
        try:
            handler = getattr(target, f"on_{command['name']}")
            inspect.signature(handler).bind(**command["with"])
        except (AttributeError, KeyError, TypeError):
            raise InputError(f"This page has no command {shown(command)}.") from None
        with notices_to(notices.append):
            reply = handler(**command["with"])
    except InputError as error:
        reply = {"error": str(error), "failed": True}
    if notices:
        reply["notice"] = " ".join(notices)
    return reply | {"id": command.get("id")}
