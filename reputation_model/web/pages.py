"""The Solara pages. Each gives its tab a session, and passes commands and replies between them.

The browser asks for each frame when it has drawn the last. So a slow machine gets fewer frames
instead of a backlog, Pause needs no server, and a closed tab costs nothing.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import solara

from .server.jobs import warm_up
from .server.offline import VEGA, configure_solara
from .shell.tab import PAGES, Tab

configure_solara()
warm_up()


@solara.component_vue("shell/Screen.vue", vuetify=False)
def Screen(components: dict, vega: str, opening: str, reply: str, event_command: Callable) -> None:
    """`opening` and `reply` are JSON text, which Vue has no need to watch in depth."""


def _views() -> dict[str, str]:
    paths = Path(__file__).parent.glob("*/*.vue")
    return {path.stem: path.read_text("utf-8") for path in paths if path.stem != "Screen"}


def _route(path: str) -> solara.Route:
    @solara.component
    def Page() -> None:
        query = solara.use_router().search or ""
        widget: Any = solara.use_ref(None)
        views = solara.use_memo(_views, [])
        tab = solara.use_memo(lambda: Tab(path, query), [])
        opening = solara.use_memo(lambda: json.dumps(tab.opening()), [])

        def answer(command: Any) -> None:
            # Straight to the widget: rendering the page again would cost more than the generation.
            widget.current.reply = json.dumps(tab.handle(command))

        def connect() -> Callable[[], None]:
            widget.current = solara.get_widget(screen)
            return tab.close

        screen = Screen(
            components=views, vega=VEGA, opening=opening, reply="", event_command=answer
        )
        solara.use_effect(connect, [])

    return solara.Route(path, component=Page, layout=_Bare)


@solara.component
def _Bare(children: list[solara.Element]) -> solara.Element:
    return solara.Div(children=children)


routes = [_route(path) for path in PAGES]
