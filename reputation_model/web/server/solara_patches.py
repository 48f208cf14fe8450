"""Puts our door, routes and gate in the place of Solara's, in the server that loads the app.

That happens while app.py runs, and so before the server listens.
"""

import contextlib
import os
import sys
import threading
from collections.abc import Collection, Mapping

import solara.server.settings as settings
from starlette.datastructures import State
from starlette.middleware.exceptions import ExceptionMiddleware
from starlette.routing import Router, websocket_session

from ..shell import limits
from . import files, jobs
from .addresses import ALLOWED_HOSTS, allowed_hosts
from .origin_check import Door
from .routes import routes
from .sockets import Gate


def take_over(titles: Mapping[str, str], commands: Collection[str]) -> State | None:
    """Returns what outlasts a reload: the server's `gate`, `worker` and `reloader`.

    Or None when no server is running this, as in a test or a notebook.
    """
    server = sys.modules.get("solara.server.starlette")
    if not server or not server.appmod.apps:
        return None
    from .reloading import Reloader  # only now: importing Solara's server patches Python's threads
    from .trimming import trim_solara

    settings.telemetry.mixpanel_enable = False
    _allow_open_files(8 * limits.TABS)
    gate, served = Gate(websocket_session(server.kernel_connection), commands), files.served()
    inside = Router(routes(titles, served, gate), redirect_slashes=False, lifespan=server.lifespan)
    allowed = allowed_hosts(os.environ.get(ALLOWED_HOSTS, ""))
    server.app.router.routes.clear()
    server.app.middleware_stack = Door(
        ExceptionMiddleware(inside), allowed, settings.main.root_path or ""
    )
    for file in served.values():
        threading.Thread(target=file.load, daemon=True).start()
    state = server.app.state
    if hasattr(state, "gate"):
        gate.refusal = state.gate.refusal
    else:
        state.reloader = Reloader(state) if settings.main.mode == "development" else None
        trim_solara()
    state.gate, state.worker = gate, jobs.worker
    return state


def _allow_open_files(count: int) -> None:
    """A tab takes four, and macOS allows 256 unless it is asked."""
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= allowed < count:
            resource.setrlimit(resource.RLIMIT_NOFILE, (count, most))
