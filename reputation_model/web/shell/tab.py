"""One browser tab: the page that it shows, and the Lab that it may come back to."""

from typing import Any

from ...inputs.values import Choice, notices_to, read
from ..compare.session import Compare
from ..lab.session import Lab
from ..learn.session import Learn
from ..parts.links import query_of
from ..phase_map.session import PhaseMap
from ..server.tidying import tidy_soon
from ..server.turns import Turns
from .session import Reply, Session, obey

PAGES: dict[str, type[Session]] = {
    "/": Lab,
    "learn": Learn,
    "compare": Compare,
    "phase-map": PhaseMap,
}


class Tab:
    """Changes pages without loading the whole app again. All else goes to the open page."""

    def __init__(self, path: str, query: str) -> None:
        self.turns = Turns()
        notices: list[str] = []
        with self.turns.take(), notices_to(notices.append):
            self.page = PAGES[path](query)
        self.notice = " ".join(notices)
        self.lab = self.page if isinstance(self.page, Lab) else None

    def opening(self) -> Reply:
        notice, self.notice = self.notice, ""
        return {"page": type(self.page).__name__, "notice": notice} | self.page.opening()

    def handle(self, command: dict[str, Any]) -> Reply:
        with self.turns.take():
            return obey(self if command.get("name") == "go" else self.page, command)

    def on_go(self, path: Any, query: Any) -> Reply:
        kind = PAGES[read("path", str(path).strip("/") or "/", Choice(tuple(PAGES)))]
        self.page.close()
        if kind is Lab and self.lab and query == query_of(self.lab.parameters):
            self.page = self.lab
        else:
            self.page = kind(str(query))
        if isinstance(self.page, Lab):
            self.lab = self.page
        return self.opening()

    def close(self) -> None:
        self.page.close()
        del self.page, self.lab  # even if something still holds this tab
        tidy_soon()
