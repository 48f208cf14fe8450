"""Replace Solara's routes, middleware and reloader with ours, in the server that loads the app.

That happens while app.py runs, and so before the server listens. Importing Solara's server patches
Python's threads, so this module is imported only in a server, after `require_internals`.
"""

import contextlib
import os
import sys
import threading
from collections.abc import Collection, Mapping
from types import SimpleNamespace
from typing import Any

from solara.server import kernel, patch, settings
from solara.server import starlette as solara_server
from solara.server.shell import SolaraDisplayPublisher
from starlette.datastructures import State
from starlette.middleware.exceptions import ExceptionMiddleware
from starlette.routing import Router, websocket_session

from ..shell import limits
from . import files, jobs
from .addresses import ALLOWED_HOSTS, allowed_hosts
from .origin_check import OriginCheck
from .reloading import Reloader
from .routes import Downloads, routes
from .sockets import Sockets


def patch_solara(
    titles: Mapping[str, str], commands: Collection[str], downloads: Downloads
) -> State:
    """Make the server answer only our pages (`titles`, by path), their `commands` and `downloads`.

    Return the state that outlasts a reload: the server's `sockets`, `worker` and `reloader`.
    """
    app, served = solara_server.app, files.served()
    settings.telemetry.mixpanel_enable = False
    _allow_open_files(8 * limits.TABS)
    sockets = Sockets(websocket_session(solara_server.kernel_connection), commands)
    router = Router(
        routes(titles, served, downloads, sockets),
        redirect_slashes=False,
        lifespan=solara_server.lifespan,
    )
    allowed = allowed_hosts(os.environ.get(ALLOWED_HOSTS, ""))
    app.router.routes.clear()
    app.middleware_stack = OriginCheck(
        ExceptionMiddleware(router), allowed, settings.main.root_path or ""
    )
    for file in served.values():
        threading.Thread(target=file.load, daemon=True).start()
    state = app.state
    if hasattr(state, "sockets"):  # a reload
        sockets.refusal = state.sockets.refusal
    else:
        state.reloader = Reloader(state) if settings.main.mode == "development" else None
        _remove_notebook_features()
    state.sockets, state.worker = sockets, jobs.worker
    return state


def _allow_open_files(count: int) -> None:
    """Raise the limit on open files: a tab takes four, and macOS allows only 256 by default."""
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= allowed < count:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (count, most))


def _remove_notebook_features() -> None:
    """Solara gives each tab what a notebook needs, which no page uses and which slows a class."""
    send = kernel.SessionWebsocket.send

    def send_all_but_status(self: Any, stream: Any, kind: Any, *args: Any, **options: Any) -> None:
        if kind != "status":  # "busy" and "idle", around each command
            send(self, stream, kind, *args, **options)

    vars(kernel)["SolaraInteractiveShell"] = _StubShell
    vars(patch)["mock"] = SimpleNamespace(MagicMock=_StubEvents)
    kernel.SessionWebsocket.send = send_all_but_status  # type: ignore[method-assign, assignment]
    settings.main.mode = "production"  # or Solara keeps a stack trace of every widget that closes


class _StubShell:
    """Replaces a whole IPython shell, which takes longer to make than a tab's run."""

    def __init__(self) -> None:
        self.display_pub = SolaraDisplayPublisher()
        self.set_parent = self.display_pub.set_parent

    def display_in_reacton_hook(self, message: object) -> object:
        """Solara asks for this whenever a tab starts a thread."""
        return message


class _StubEvents:
    """Replaces the mock that Solara makes for each message, which is half of a command's cost."""

    def trigger(self, *_: object) -> None:
        pass

    register = unregister = trigger
