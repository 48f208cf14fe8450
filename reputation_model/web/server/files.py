"""The few files that a browser may have. No request names a path on disk, and none writes."""

import contextlib
import gzip
import hashlib
import subprocess
import sys
import threading
from collections.abc import Callable
from importlib.metadata import distribution, version
from pathlib import Path

from starlette.requests import Request
from starlette.responses import Response

from ...inputs.values import InputError
from ...support.cache import cache_folder
from ...support.saving import write

WEB = Path(__file__).parents[1]
FRONT_END = "@widgetti/solara-vuetify3-app@5.1.1/dist/solara-vuetify-app8.min.js"  # holds Vue
KINDS = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_BUNDLING = "import sys, vl_convert as v; sys.stdout.buffer.write(v.javascript_bundle().encode())"


class File:
    """Read once and then served from memory, so that the cache may be deleted at any time."""

    def __init__(self, name: str, read: Callable[[], bytes]) -> None:
        self._kind = KINDS[Path(name).suffix]
        self._read, self._lock = read, threading.Lock()
        self._packed = self._tag = b""

    def load(self) -> None:
        with self._lock:
            if not self._packed:
                self._packed = gzip.compress(self._read(), 5, mtime=0)
                self._tag = hashlib.sha256(self._packed).digest()[:12]

    def response(self, request: Request) -> Response:
        self.load()
        tag = f'W/"{self._tag.hex()}"'
        # A browser asks for the icon whenever the address changes, so with every few frames.
        caching = "max-age=86400" if self._kind == KINDS[".svg"] else "no-cache"
        headers = {"ETag": tag, "Cache-Control": caching, "Vary": "Accept-Encoding"}
        if request.headers.get("if-none-match") == tag:
            return Response(status_code=304, headers=headers)
        if "gzip" in request.headers.get("accept-encoding", ""):
            return Response(self._packed, 200, headers | {"Content-Encoding": "gzip"}, self._kind)
        return Response(gzip.decompress(self._packed), 200, headers, self._kind)


def served() -> dict[str, File]:
    own = {path.name: path.read_bytes for path in own_files() if path.suffix in (".js", ".svg")}
    made = {"app.css": _styles, "solara.js": _front_end, "vega.js": _vega}
    return {name: File(name, read) for name, read in (own | made).items()}


def own_files() -> list[Path]:
    """All of ours that reach a browser. Editors keep hidden files beside them."""
    endings = (".vue", ".css", ".js", ".svg", ".html")
    return sorted(path for path in WEB.glob("*/[!.]*") if path.suffix in endings)


def views() -> dict[str, str]:
    return {path.stem: path.read_text("utf-8") for path in own_files() if path.suffix == ".vue"}


def fingerprint() -> str:
    """A page that comes back to a server with other files loads again."""
    return hashlib.sha256(b"".join(path.read_bytes() for path in own_files())).hexdigest()[:16]


def _styles() -> bytes:
    sheets = [path for path in own_files() if path.suffix == ".css"]
    sheets.sort(key=lambda path: (path.parent.name != "shell", path.parent.name != "parts"))
    return b"\n".join(path.read_bytes() for path in sheets)


def _front_end() -> bytes:
    package = distribution("solara-assets")
    (path,) = (each for each in package.files or [] if each.as_posix().endswith(FRONT_END))
    return Path(str(package.locate_file(path))).read_bytes()


def _vega() -> bytes:
    """The chart library comes out of vl-convert, once."""
    path = cache_folder() / "assets" / f"vega-{version('vl-convert-python')}.js"
    try:
        return path.read_bytes()
    except OSError:
        # In a process of its own: it takes seconds, and lets no other thread run meanwhile.
        bundle = subprocess.check_output([sys.executable, "-P", "-c", _BUNDLING])
    with contextlib.suppress(OSError, InputError):
        write(path, bundle)
    return bundle
