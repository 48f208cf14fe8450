"""The private parts of Solara that the server replaces, and the refusal to start without them.

Solara's own routes and messages let any visitor run code. So if they cannot be replaced, the
process ends before it listens.
"""

import os
import pkgutil
import sys
from importlib.metadata import version
from typing import NoReturn

from .vue import vue_script

TESTED = "solara==1.64.1 ipyvue==3.1.1"  # the newest that pyproject.toml allows
INTERNALS = (
    "solara.server.app:apps",
    "solara.server.app:AppScript.init",
    "solara.server.kernel:SessionWebsocket.send",
    "solara.server.kernel:SolaraInteractiveShell",
    "solara.server.patch:mock",
    "solara.server.reload:WatcherDummy",
    "solara.server.reload:reloader.ignore_modules",
    "solara.server.reload:reloader.on_change",
    "solara.server.reload:reloader.watcher.close",
    "solara.server.settings:main.mode",
    "solara.server.settings:main.root_path",
    "solara.server.settings:telemetry.mixpanel_enable",
    "solara.server.shell:SolaraDisplayPublisher.set_parent",
    "solara.server.starlette:app.middleware_stack",
    "solara.server.starlette:app.router.routes",
    "solara.server.starlette:kernel_connection",
    "solara.server.starlette:lifespan",
)
SCRIPT_ATTRIBUTES = ("_initialized", "directory", "path")  # of Solara's object for app.py


def is_being_served() -> bool:
    """Whether a server is loading the app, and not a test or a notebook.

    The second sign uses nothing private, so it holds in a Solara that has moved its modules.
    """
    has_apps = getattr(sys.modules.get("solara.server.app"), "apps", None)
    return bool(has_apps or (os.environ.get("SOLARA_APP") and "uvicorn" in sys.modules))


def require_internals() -> None:
    """End the process with the reason, unless the server can be guarded and can show its pages."""
    if missing := _missing():
        _refuse_to_start(
            f"Solara {version('solara')} with ipyvue {version('ipyvue')} lacks {missing[0]}, "
            f"which the app needs to run safely. These versions work: pip install {TESTED}"
        )
    if pkgutil.resolve_name("solara.server.starlette:app.middleware_stack") is None:
        _refuse_to_start(  # Starlette builds that stack when the app is first called
            "It cannot guard itself inside another Starlette or Flask server. "
            "Start it with `solara run app.py` or `reputation app`, and put a proxy in front."
        )


def _missing() -> list[str]:
    missing = []
    for name in INTERNALS:
        try:
            pkgutil.resolve_name(name)
        except (ImportError, AttributeError):
            missing.append(name.replace(":", "."))
    if missing:
        return missing
    script = pkgutil.resolve_name("solara.server.app:apps").get("__default__")
    missing = [f"AppScript.{name}" for name in SCRIPT_ATTRIBUTES if not hasattr(script, name)]
    try:
        has_vue = "window.Vue=" in vue_script()
    except OSError:
        has_vue = False
    return missing + ["a copy of Vue"] * (not has_vue)


def _refuse_to_start(reason: str) -> NoReturn:
    print(f"The app will not start. {reason}", file=sys.stderr, flush=True)
    os._exit(1)  # an exception could be caught by a server that then goes on without the guards
