"""Under `solara run app.py`, a saved file takes effect in the page.

Solara's own reloader misses the modules that are imported late, and leaves old and new classes
mixed. Here every tab is disconnected, the whole package and the user's code are loaded again, and
the tabs reconnect, as after a restart. Until the load succeeds, the old routes and checks stay.
"""

import contextlib
import gc
import importlib.util
import sys
import threading
import time
import traceback
from pathlib import Path

from solara.server import app as solara_app
from solara.server import reload as solara_reload
from starlette.datastructures import State

from ..shell.error_text import describe_error, frames_of, is_library
from . import files

PACKAGE = Path(__file__).parents[2]
PAUSE_SECONDS = 0.4
RELOADING = "A file was saved: loading the app again…"


class Reloader:
    """Watches files for the life of a server. `state` has its current `sockets` and `worker`."""

    def __init__(self, state: State) -> None:
        self._state, self._script = state, solara_app.apps["__default__"]
        self.watched: set[Path] = set()
        self._versions: dict[Path, tuple[int, int] | None] = {}
        self._modules_seen, self._loaded_at = 0, time.time_ns()
        solaras = solara_reload.reloader
        solaras.watcher.close()
        solaras.watcher, solaras.on_change = solara_reload.WatcherDummy([], print), None
        threading.Thread(target=self._watch, name="reloader", daemon=True).start()

    def _watch(self) -> None:
        while True:
            time.sleep(PAUSE_SECONDS)
            if self._script._initialized and (saved := self._saved()):
                time.sleep(PAUSE_SECONDS / 4)  # an editor may write in several steps
                self._reload(saved | self._saved())

    def _saved(self) -> set[Path]:
        """Return the watched files that have changed since the last call."""
        if self._modules_seen != len(sys.modules):
            self._modules_seen = len(sys.modules)
            self.watched |= {self._script.path, *PACKAGE.glob("**/[!.]*.py"), *files.own_files()}
            self.watched |= set(_own_modules().values())
        old, self._versions = self._versions, {path: _version(path) for path in set(self.watched)}
        return {
            path
            for path, version in self._versions.items()
            if (old[path] != version if path in old else version and version[0] > self._loaded_at)
        }

    def _reload(self, saved: set[Path]) -> None:
        self._disconnect_tabs()
        self._modules_seen, self._loaded_at = 0, time.time_ns()
        for name in _own_modules():
            sys.modules.pop(name, None)
        for path in saved:  # a cached .pyc misses a second save of equal length within a second
            with contextlib.suppress(OSError):
                Path(importlib.util.cache_from_source(str(path))).unlink()
        importlib.invalidate_caches()
        gc.unfreeze()
        try:
            importlib.import_module(f"{PACKAGE.name}.model")
            self._script.init()
        except (Exception, SystemExit) as error:
            self.report(error)
        if self._state.sockets.refusal == RELOADING:
            self._state.sockets.refusal = None
            print(f"Loaded {', '.join(sorted(path.name for path in saved))}.", flush=True)

    def report(self, error: BaseException) -> None:
        """Show what is wrong in every tab, until the next save."""
        self.watched |= {Path(file) for file, _ in frames_of(error) if not is_library(file)}
        self.watched |= set(self._script.directory.glob("[!.]*.py"))
        if type(error).__name__ != "InputError":  # by name, as each load makes a new class
            traceback.print_exception(error, limit=-3)
        problem = (
            f"The app cannot load. {describe_error(error)}\n"
            "Correct that and save, and the app loads again."
        )
        print(problem, file=sys.stderr, flush=True)
        self._state.sockets.refuse_all(problem)

    def _disconnect_tabs(self) -> None:
        """Close all sockets, and wait a little for running commands, which may import modules."""
        self._state.sockets.refuse_all(RELOADING)
        self._state.worker.stop(seconds=20)
        deadline = time.monotonic() + 5
        while self._state.sockets.threads and time.monotonic() < deadline:
            time.sleep(0.02)


def _own_modules() -> dict[str, Path]:
    """Return the files of the package's loaded modules and of the user's, by module name."""
    found = {}
    for name, module in sys.modules.copy().items():
        file = getattr(module, "__dict__", {}).get("__file__") or ""
        is_users = name not in solara_reload.reloader.ignore_modules and not is_library(file)
        if file.endswith(".py") and (is_users or name.partition(".")[0] == PACKAGE.name):
            found[name] = Path(file)
    return found


def _version(path: Path) -> tuple[int, int] | None:
    with contextlib.suppress(OSError):
        return (about := path.stat()).st_mtime_ns, about.st_size
    return None
