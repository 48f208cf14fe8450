"""The app as Solara sees it: one component, which gives its tab a session and passes commands on.

The browser asks for each frame when it has drawn the last. So a slow machine gets fewer frames
instead of a backlog, Pause needs no server, and a closed tab costs nothing.
"""

import json
import os
import warnings
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qs

import solara

from ..parameters import as_text
from .learn import download
from .parts.offer import offer_of
from .server import addresses, files
from .server.lifecycle import preload_engines
from .server.solara_internals import is_being_served, require_internals
from .shell import limits
from .shell.page_list import PAGES
from .shell.plugins import Control, Plugins
from .shell.tab import Tab, all_commands
from .shell.visit import Client, Site

server = None  # in a test or a notebook
if is_being_served():
    require_internals()
    from .server.solara_patches import patch_solara

    titles = {path: page.title for path, page in PAGES.items()}
    server = patch_solara(titles, all_commands(), {download.NAME: download.respond})
    preload_engines()

_VIEWS = {name: text for name, text in files.views().items() if name != "Screen"}
_ABOUT = {
    "version": files.fingerprint(),
    "mostBytes": limits.MESSAGE_MB * 10**6,
    "pages": [
        {"path": page.path, "title": page.title, "takesSettings": page.takes_settings}
        for page in PAGES.values()
    ],
}


@solara.component_vue("shell/Screen.vue", vuetify=False)
def Screen(
    components: dict[str, str], about: dict[str, object], event_command: Callable[[dict], None]
) -> None:
    pass


def routes_for(plugins: Plugins) -> list[solara.Route]:
    """Return Solara's routes for all pages, with a Lab that plays these plugins."""
    first = vars(offer_of(plugins).first) | {"seed": None} | dict(plugins.values)
    texts = {
        name: as_text(v) if name == "strategies" else Control.text(v) for name, v in first.items()
    }
    about = _ABOUT | {"first": texts}

    @solara.component
    def Page() -> None:
        router = solara.use_router()
        search = router.search or ""
        if others := [each.path for each in router.routes if each.component is not Page]:
            warnings.warn(f"The app serves its own pages only, and not {others}.", stacklevel=1)
        widget: Any = solara.use_ref(None)
        tab = solara.use_memo(lambda: _tab(plugins, search), [])

        def answer(command: dict[str, Any]) -> None:
            # Sent as a message, because rendering again would cost more than a generation does.
            widget.current.send(_as_json(tab.handle(command)))

        def connect() -> Callable[[], None]:
            widget.current = solara.get_widget(screen)
            return tab.close

        screen = Screen(components=_VIEWS, about=about, event_command=answer)
        solara.use_effect(connect, [])

    return [
        solara.Route(path or "/", component=Page, layout=_EmptyLayout, label=page.title)
        for path, page in PAGES.items()
    ]


@solara.component
def _EmptyLayout(children: list[solara.Element]) -> solara.Element:
    return solara.Div(children=children)


def _tab(plugins: Plugins, search: str) -> Tab:
    prefix, shared = addresses.as_seen_from(parse_qs(search).get("root", [""])[0])

    def make(client: Client) -> Tab:
        return Tab(Site(plugins, _is_class, prefix, shared, client))

    return server.sockets.tab(solara.get_session_id(), make) if server else make(Client())


def _is_class() -> bool:
    """Whether the server has many visitors, so that the Lab should prefer the compiled engine."""
    is_shared = not addresses.is_loopback(addresses.listening_on())
    is_crowded = server and server.sockets.open_count > limits.TABS_BEFORE_A_CLASS
    return bool(os.environ.get(addresses.CLASS_MODE) or is_shared or is_crowded)


def _as_json(reply: dict[str, Any]) -> str:
    """Return the reply as JSON, with null for the NaN that a model's own reporter may give."""
    try:
        return json.dumps(reply, allow_nan=False, default=str)
    except ValueError:
        return json.dumps(json.loads(json.dumps(reply, default=str), parse_constant=lambda _: None))


routes = routes_for(Plugins())
