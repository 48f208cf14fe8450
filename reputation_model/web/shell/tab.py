"""One browser tab: the page that it shows, and the sessions of pages that it may return to."""

from typing import Any

from ...inputs.values import InputError, notify, unknown
from ..server.scheduler import TimeShare
from . import limits
from .browser_storage import BrowserStorage
from .commands import Reply, call, commands_of, reply_or_error
from .page_list import PAGES, Page
from .session import Session
from .visit import Site, Visit


class _OpenPage:
    """A page's session, with a record of what the browser stores for it."""

    def __init__(self, page: Page, visit: Visit) -> None:
        self.page, self.query = page, visit.query
        self.kept = BrowserStorage(visit.kept, limits.KEPT_MB)
        self.stored = BrowserStorage(visit.stored, limits.STORED_MB)
        self.session = page.session(visit)

    def matches(self, visit: Visit) -> bool:
        """Whether this session is in the state from which `visit` would build a new one."""
        return self.query == visit.query and self.kept == BrowserStorage(visit.kept, limits.KEPT_MB)

    def record(self, reply: Reply) -> Reply:
        """Record what a reply changes in the browser, and return it without what is unchanged."""
        self.query = reply.get("query", self.query)
        stores = {"kept": self.kept, "stored": self.stored}
        return reply | {name: stores[name].update(reply[name]) for name in stores if name in reply}


class Tab:
    """Handles the command `open_page`, and passes every other to the open page's session."""

    def __init__(self, site: Site) -> None:
        self._site, self._time_share = site, TimeShare()
        self._open: _OpenPage | None = None
        self._suspended: dict[str, _OpenPage] = {}

    @property
    def session(self) -> Session | None:
        return self._open.session if self._open else None

    def handle(self, command: dict[str, Any]) -> Reply:
        """Run a command, `{"id": ..., "name": ..., "with": {...}}`, and return its reply."""
        with self._time_share.command():
            reply = reply_or_error(
                lambda: self._run(command.get("name", ""), command.get("with", {}))
            )
        job = self.session.job_view() if self.session else None
        return reply | {"id": command.get("id"), "job": job}

    def on_open_page(
        self, path: str, query: str, kept: dict[str, object], stored: dict[str, object]
    ) -> Reply:
        if path not in PAGES:
            raise unknown("page", path, PAGES)
        self.close()
        stores, reason = {"kept": kept, "stored": stored}, ""
        lost: dict[str, dict[str, None]] = {}  # as patches that delete each key
        while True:  # if the stored values are unusable, drop `kept`, then `stored`
            try:
                visit = Visit(query, stores["kept"], stores["stored"], self._site)
                reply = self._show(PAGES[path], visit)
                break
            except Exception as error:
                if not (name := next(filter(stores.get, stores), "")):
                    raise  # the browser's values were not the cause
                lost[name], stores[name] = dict.fromkeys(stores[name]), {}
                if isinstance(error, InputError) and not reason:
                    reason = f" {error}"
        if lost:
            notify(f"What this browser saved of the page is unusable, so it starts afresh.{reason}")
        return reply | {name: patch | reply.get(name, {}) for name, patch in lost.items()}

    def close(self) -> None:
        """Leave the open page. The tab may open another, or the same again."""
        if left := self._open:
            if left.page.keeps_session and not left.session.job:
                self._suspended[left.page.path] = left
            self._open = None
            left.session.close()

    def _run(self, name: str, arguments: dict[str, object]) -> Reply:
        if not self._open or name == "open_page":
            return call(self, name, arguments)
        job = self._open.session.job_view()
        if job and job["blocks"] and name not in ("poll", "cancel"):
            raise InputError("This page is busy. Wait for it, or press Stop.")
        return self._open.record(call(self._open.session, name, arguments))

    def _show(self, page: Page, visit: Visit) -> Reply:
        opened = self._suspended.pop(page.path, None)
        if not (opened and opened.matches(visit)):
            opened = _OpenPage(page, visit)
        try:
            reply = opened.record(opened.session.opening())
        except Exception:
            opened.session.close()
            raise
        self._open = opened
        return {"page": page.session.__name__, "notice": "", "pollEvery": None} | reply


def all_commands() -> set[str]:
    """Return the names of the commands that any page may send."""
    kinds = [Tab, *(page.session for page in PAGES.values())]
    return {name for kind in kinds for name in commands_of(kind)}
