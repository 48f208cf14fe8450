"""Vue, which the pages are written in, taken from the installed ipyvue."""

import json
import re
from importlib.metadata import distribution
from pathlib import Path

BUNDLE = "ipyvue/nbextension/index.js"
LICENCES = "ipyvue/labextension/static/third-party-licenses.json"

# The bundle is an AMD module for Jupyter, which sets `window.Vue` as it loads. It extends classes
# of the modules that it asks for, so each of those is replaced by an object full of empty classes.
# Without an `importShim` it would load a script from a blob, which the content policy forbids.
_LOADER = """\
window.importShim = { addImportMap() {} };
const emptyClasses = new Proxy({}, { get: () => class {} });
const standIn = (name) => (name === "module" ? {} : emptyClasses);
const define = (names, load) => load(...names.map(standIn));
"""


def vue_script() -> str:
    """Return JavaScript that sets the global `Vue`, with its template compiler.

    The script starts with the licences of what it holds. It loads nothing else, and it may be
    written into a `<script>` element as it is.
    """
    bundle = re.sub(r"(?m)^(//# sourceMappingURL=|/\*! For license ).*$", "", _read(BUNDLE))
    script = f"/*!\n{_licences()}\n*/\n(() => {{\n{_LOADER}{bundle}\n}})();\n"
    return re.sub(r"(?i)<(?=/script|!--)", r"\\x3C", script)  # these occur only in strings


def _licences() -> str:
    """Return ipyvue's licence, and the licences and notices of the packages that it bundles."""
    files = distribution("ipyvue").files or []
    own = [path.read_text("utf-8") for path in files if path.name == "LICENSE"]
    packages = json.loads(_read(LICENCES))["packages"]
    names = {each["extractedText"]: each["name"] for each in packages}  # Vue's parts share a text
    bundled = [f"{name}:\n{text}" for text, name in names.items()]
    parts = ["ipyvue:", *own, *bundled, _read(f"{BUNDLE}.LICENSE.txt")]
    return re.sub(r"/\*+!?|\*+/", "", "\n".join(parts))


def _read(name: str) -> str:
    return Path(str(distribution("ipyvue").locate_file(name))).read_text("utf-8")
