"""The static files that the server sends. No request names a path on disk, and none writes."""

import contextlib
import gzip
import hashlib
import subprocess
import sys
import threading
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from starlette.requests import Request
from starlette.responses import Response

from ...inputs.values import InputError
from ...support.cache import cache_folder
from ...support.saving import write
from .vue import vue_script

WEB = Path(__file__).parents[1]
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_BUNDLING = "import sys, vl_convert as v; sys.stdout.buffer.write(v.javascript_bundle().encode())"


class File:
    """A file that is read once and served from memory, so the cache may be deleted at any time."""

    def __init__(self, name: str, read: Callable[[], bytes]) -> None:
        self._media_type = MEDIA_TYPES[Path(name).suffix]
        self._read, self._lock = read, threading.Lock()
        self._gzipped = self._digest = b""

    def load(self) -> None:
        with self._lock:
            if not self._gzipped:
                self._gzipped = gzip.compress(self._read(), 5, mtime=0)
                self._digest = hashlib.sha256(self._gzipped).digest()[:12]

    def response(self, request: Request) -> Response:
        self.load()
        tag = f'W/"{self._digest.hex()}"'
        # A browser asks for the icon whenever the address changes, which is every few frames.
        caching = "max-age=86400" if self._media_type == MEDIA_TYPES[".svg"] else "no-cache"
        headers = {"ETag": tag, "Cache-Control": caching, "Vary": "Accept-Encoding"}
        if request.headers.get("if-none-match") == tag:
            return Response(status_code=304, headers=headers)
        if "gzip" in request.headers.get("accept-encoding", ""):
            return Response(
                self._gzipped, 200, headers | {"Content-Encoding": "gzip"}, self._media_type
            )
        return Response(gzip.decompress(self._gzipped), 200, headers, self._media_type)


def served() -> dict[str, File]:
    """Return the files under /static/, by name."""
    own = {path.name: path.read_bytes for path in own_files() if path.suffix in (".js", ".svg")}
    made = {"app.css": _styles, "vue.js": lambda: vue_script().encode(), "vega.js": _vega}
    return {name: File(name, read) for name, read in (own | made).items()}


def own_files() -> list[Path]:
    """Return the package's files that reach a browser, without editors' hidden files."""
    endings = (".vue", ".css", ".js", ".svg", ".html")
    return sorted(path for path in WEB.glob("*/[!.]*") if path.suffix in endings)


def views() -> dict[str, str]:
    """Return the source of each Vue component, by name."""
    return {path.stem: path.read_text("utf-8") for path in own_files() if path.suffix == ".vue"}


def fingerprint() -> str:
    """Return a digest of `own_files`. A page that reconnects and finds another one reloads."""
    return hashlib.sha256(b"".join(path.read_bytes() for path in own_files())).hexdigest()[:16]


def _styles() -> bytes:
    sheets = [path for path in own_files() if path.suffix == ".css"]
    sheets.sort(key=lambda path: (path.parent.name != "shell", path.parent.name != "parts"))
    return b"\n".join(path.read_bytes() for path in sheets)


def _vega() -> bytes:
    """Return the chart library, which is taken from vl-convert once and then cached."""
    path = cache_folder() / "assets" / f"vega-{version('vl-convert-python')}.js"
    try:
        return path.read_bytes()
    except OSError:
        # This runs in its own process, because it takes seconds and holds the GIL meanwhile.
        bundle = subprocess.check_output([sys.executable, "-P", "-c", _BUNDLING])
    with contextlib.suppress(OSError, InputError):
        write(path, bundle)
    return bundle
