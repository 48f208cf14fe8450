"""One browser tab: the page that it shows, and those that it may come back to."""

from typing import Any

from ...inputs.values import InputError, notify, unknown
from ..server.scheduler import TimeShare
from . import limits
from .browser_storage import Held
from .commands import Reply, answer, call, commands_of
from .page_list import PAGES, Page
from .session import Session
from .visit import Site, Visit


class _Open:
    """A page's session, with what the browser holds of it."""

    def __init__(self, page: Page, visit: Visit) -> None:
        self.page, self.query = page, visit.query
        self.kept = Held(visit.kept, limits.KEPT_MB)
        self.stored = Held(visit.stored, limits.STORED_MB)
        self.session = page.session(visit)

    def is_at(self, visit: Visit) -> bool:
        return self.query == visit.query and self.kept == Held(visit.kept, limits.KEPT_MB)

    def sent(self, reply: Reply) -> Reply:
        self.query = reply.get("query", self.query)
        held = {"kept": self.kept, "stored": self.stored}
        return reply | {name: held[name].changes(reply[name]) for name in held if name in reply}


class Tab:
    """Changes pages without loading the whole app again. All else goes to the open page."""

    def __init__(self, site: Site) -> None:
        self._site, self._time_share = site, TimeShare()
        self._open: _Open | None = None
        self._waiting: dict[str, _Open] = {}

    @property
    def session(self) -> Session | None:
        return self._open.session if self._open else None

    def handle(self, command: dict[str, Any]) -> Reply:
        with self._time_share.command():
            reply = answer(lambda: self._obey(command.get("name"), command.get("with")))
        job = self.session.job_view() if self.session else None
        return reply | {"id": command.get("id"), "job": job}

    def on_open_page(
        self, path: str, query: str, kept: dict[str, Any], stored: dict[str, Any]
    ) -> Reply:
        if path not in PAGES:
            raise unknown("page", path, PAGES)
        self.close()
        held, reason = {"kept": kept, "stored": stored}, ""
        lost: dict[str, dict[str, None]] = {}  # as patches that delete each key
        while True:  # whatever was held, the page opens
            try:
                visit = Visit(query, held["kept"], held["stored"], self._site)
                reply = self._show(PAGES[path], visit)
                break
            except Exception as error:
                if not (name := next(filter(held.get, held), "")):
                    raise  # the fault is not the browser's
                lost[name], held[name] = dict.fromkeys(held[name]), {}
                reason = reason or f" {error}" * isinstance(error, InputError)
        if lost:
            notify(f"What this browser kept of the page is of no use, so it starts afresh.{reason}")
        return reply | {name: patch | reply.get(name, {}) for name, patch in lost.items()}

    def close(self) -> None:
        """Leave the open page. The tab may open another, or the same again."""
        if left := self._open:
            if left.page.waits and not left.session.job:
                self._waiting[left.page.path] = left
            self._open = None
            left.session.close()

    def _obey(self, name: Any, arguments: Any) -> Reply:
        if not self._open or name == "open_page":
            return call(self, name, arguments)
        job = self._open.session.job_view()
        if job and job["blocks"] and name not in ("poll", "cancel"):
            raise InputError("This page is busy. Wait for it, or press Stop.")
        return self._open.sent(call(self._open.session, name, arguments))

    def _show(self, page: Page, visit: Visit) -> Reply:
        opened = self._waiting.pop(page.path, None)
        if not (opened and opened.is_at(visit)):
            opened = _Open(page, visit)
        try:
            reply = opened.sent(opened.session.opening())
        except Exception:
            opened.session.close()
            raise
        self._open = opened
        return {"page": page.session.__name__, "notice": "", "pollEvery": None} | reply


def all_commands() -> set[str]:
    kinds = [Tab, *(page.session for page in PAGES.values())]
    return {name for kind in kinds for name in commands_of(kind)}
