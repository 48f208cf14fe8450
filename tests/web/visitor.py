"""A stand-in for the browser, for tests of the pages' sessions."""

import json

from reputation_model.web.shell.tab import Tab
from reputation_model.web.shell.visit import Site
from tests.processes import wait_until


class Visitor:
    """Keeps the page's state, and what it is told to hold, as the browser does."""

    def __init__(self, query="", path="", site=None, kept=None, stored=None):
        self.site = site or Site()
        self.tab = Tab(self.site)
        self.stored = dict(stored or {})
        self.go(path, query, kept)

    def go(self, path, query="", kept=None):
        self.path, self.kept, self.state = path.strip("/"), dict(kept or {}), {"query": query}
        return self.send(
            "open_page", path=self.path, query=query, kept=self.kept, stored=self.stored
        )

    def send(self, command, /, times=1, **arguments):
        for _ in range(times):
            message = json.loads(json.dumps({"id": 1, "name": command, "with": arguments}))
            reply = json.loads(json.dumps(self.tab.handle(message), allow_nan=False))
            self.kept = patched(self.kept, reply.get("kept", {}))
            self.stored = patched(self.stored, reply.get("stored", {}))
            self.state |= reply | {"kept": self.kept, "stored": self.stored}
        return reply

    def finish(self):
        wait_until(lambda: not (self.state["job"] and self.send("poll")["job"]))
        return self

    def reloaded(self):
        return Visitor(self.state["query"], self.path, self.site, self.kept, self.stored).finish()


def patched(values, patch):
    return {key: value for key, value in (values | patch).items() if value is not None}
