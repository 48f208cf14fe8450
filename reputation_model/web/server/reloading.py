"""Under `solara run app.py`, a saved file takes effect in the page.

Solara's own reloader misses the modules that are imported late, and leaves old and new classes
mixed. Here every tab is sent away, all of the package and of the user's code is loaded again, and
the tabs come back by themselves, as after a restart. Until that succeeds the old guards stand.
"""

import contextlib
import gc
import importlib.util
import sys
import threading
import time
import traceback
from pathlib import Path
from typing import Any

from solara.server import app as solara_app
from solara.server import reload as solara_reload

from ..shell.error_text import describe_error, frames_of, is_library
from . import files

PACKAGE = Path(__file__).parents[2]
PAUSE_SECONDS = 0.4
RELOADING = "A file was saved: loading the app again…"


class Reloader:
    """One for the life of a server. `state` has that server's present `gate` and `worker`."""

    def __init__(self, state: Any) -> None:
        self._state, self._script = state, solara_app.apps["__default__"]
        self.also: set[Path] = set()  # files that are no modules
        self._versions: dict[Path, tuple[int, int] | None] = {}
        self._modules_seen, self._loaded_at = 0, time.time_ns()
        theirs = solara_reload.reloader
        theirs.watcher.close()
        theirs.watcher, theirs.on_change = solara_reload.WatcherDummy([], print), None
        threading.Thread(target=self._watch, name="reloader", daemon=True).start()

    def _watch(self) -> None:
        while True:
            time.sleep(PAUSE_SECONDS)
            if self._script._initialized and (saved := self._saved()):
                time.sleep(PAUSE_SECONDS / 4)  # an editor may write in several steps
                self._reload(saved | self._saved())

    def _saved(self) -> set[Path]:
        if self._modules_seen != len(sys.modules):
            self._modules_seen = len(sys.modules)
            self.also |= {self._script.path, *PACKAGE.glob("**/[!.]*.py"), *files.own_files()}
            self.also |= set(_own_modules().values())
        old, self._versions = self._versions, {path: _version(path) for path in set(self.also)}
        return {
            path
            for path, version in self._versions.items()
            if (old[path] != version if path in old else version and version[0] > self._loaded_at)
        }

    def _reload(self, saved: set[Path]) -> None:
        self._send_tabs_away()
        self._modules_seen, self._loaded_at = 0, time.time_ns()
        for name in _own_modules():
            sys.modules.pop(name, None)
        for path in saved:  # Python takes two saves of one length within a second for the same
            with contextlib.suppress(OSError):
                Path(importlib.util.cache_from_source(str(path))).unlink()
        importlib.invalidate_caches()
        gc.unfreeze()
        try:
            importlib.import_module(f"{PACKAGE.name}.model")
            self._script.init()
        except (Exception, SystemExit) as error:
            self.report(error)
        if self._state.gate.refusal == RELOADING:
            self._state.gate.refusal = None
            print(f"Loaded {', '.join(sorted(path.name for path in saved))}.", flush=True)

    def report(self, error: BaseException) -> None:
        """Show what is wrong in every tab, until the next save."""
        self.also |= {Path(file) for file, _ in frames_of(error) if not is_library(file)}
        self.also |= set(self._script.directory.glob("[!.]*.py"))
        if type(error).__name__ != "InputError":  # by name: there is one for each load
            traceback.print_exception(error, limit=-3)
        problem = (
            f"The app cannot load. {describe_error(error)}\n"
            "Correct that and save: it goes on by itself."
        )
        print(problem, file=sys.stderr, flush=True)
        self._state.gate.shut(problem)

    def _send_tabs_away(self) -> None:
        """And wait a little for their commands, which may import modules as they go."""
        self._state.gate.shut(RELOADING)
        self._state.worker.stop(seconds=20)
        deadline = time.monotonic() + 5
        while self._state.gate.working and time.monotonic() < deadline:
            time.sleep(0.02)


def _own_modules() -> dict[str, Path]:
    """The package's, wherever it is installed, and the user's."""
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
