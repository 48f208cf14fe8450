"""A user's subclasses in a sweep or a command: loading them, and reading their own keywords."""

import ast
import contextlib
import traceback
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...inputs import code
from ...inputs.values import Flag, InputError, read
from ...support.digests import is_library, user_code_digest
from .axes import is_range, is_single, listed
from .keys import CLASSES

if TYPE_CHECKING:
    from ...run import Run
    from ...world.outputs import Outputs


@dataclass(frozen=True)
class UserModel:
    """What differs from the paper's model: subclasses, or edits of the model's source."""

    classes: dict[str, Any]  # under the keys player_class and model_class
    edits: list[str]  # the names of the edited files and of the replaced methods
    described: dict[str, dict[str, str]]  # a name and a digest for each class, and for the edits

    @classmethod
    def of(cls, given: Mapping[str, object]) -> "UserModel":
        """Find the classes among the keys. One that is given as mine.py:Taxed is loaded."""
        from ...world import edit_detection

        classes = {
            name: code.load(each) if isinstance(each, str) else each
            for name in CLASSES
            if (each := given.get(name)) is not None
        }
        # The digests are taken now, before the code has run and perhaps changed its own data.
        parts = {kind: (getattr(each, "__name__", ""), each) for kind, each in classes.items()}
        if edits := edit_detection.edited():
            files = {name: it for name, it in edit_detection.digests().items() if name in edits}
            parts["edit"] = ", ".join(edits), (files, edit_detection.patches())
        described = {k: {"name": n, "sha256": user_code_digest(it)} for k, (n, it) in parts.items()}
        return cls(classes, edits, described)

    def __bool__(self) -> bool:
        return bool(self.classes or self.edits)

    @property
    def keywords(self) -> dict[str, Any]:
        """The model's own keywords, with their defaults."""
        if not self:
            return {}
        from ...mesa_engine.subclasses import own_keywords
        from ...model import ReputationModel

        model_class = self.classes.get("model_class", ReputationModel)
        return own_keywords(model_class) if isinstance(model_class, type) else {}

    @property
    def patches(self) -> list[str]:
        """The edits that a script has made as it ran. Only this process has them."""
        return [name for name in self.edits if not name.endswith(".py")]

    def run(self, keywords: Mapping[str, Any], outputs: "Outputs | None" = None) -> "Run":
        """Start a run on the agents. It refuses a parameter that the model does not pass on."""
        from ...run import Run

        more: dict[str, Any] = {"outputs": outputs} if outputs else {}
        with self.short_errors():
            return Run(engine="agents", **self.classes, **keywords, **more)

    @contextlib.contextmanager
    def short_errors(self) -> Iterator[None]:
        """Turn an exception in the user's code into an InputError that says where it was."""
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            if not self.classes and not _users_place(error):
                raise
            raise InputError(self.explained(error)) from error

    def explained(self, error: Exception) -> str:
        """An exception as one line, with its place in the user's code."""
        if isinstance(error, InputError):
            return str(error)
        names = " with ".join(each.__name__ for each in self.classes.values()) or "The model"
        return f"{names} failed{_users_place(error)}. {code.described(error)}"


def _users_place(error: Exception) -> str:
    """The last line of the user's code in a traceback, as ' in mine.py, line 5', or ''."""
    # `__file__` comes first, since code that was sent to a worker has lost its file's name.
    places = [
        (Path(frame.f_globals.get("__file__") or frame.f_code.co_filename), line)
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    users = [f" in {file.name}, line {line}" for file, line in places if not is_library(file)]
    return users[-1] if users else ""


def own_values(name: str, given: object, default: object) -> list:
    """Like `listed`. If the default is itself a list, an array or a dict, then so is one value."""
    if isinstance(given, Mapping) and not is_range(given):
        return [given]
    values = listed(name, given)
    if not is_single(default) and all(map(_is_an_item, values)):
        return [given]
    if is_range(given) and not isinstance(default, float) and all(v.is_integer() for v in values):
        return list(map(int, values))
    return values


def own_value(name: str, value: Any, default: object) -> object:
    """NumPy's numbers become Python's, and text becomes the kind of value that the default is."""
    if getattr(value, "ndim", None) == 0:
        value = float(str(value)) if value.dtype.kind == "f" else value.item()
    if isinstance(value, str) and not isinstance(default, str):
        value = read(name, value, Flag() if isinstance(default, bool) else _Literal(default))
    return float(value) if isinstance(default, float) and type(value) is int else value


def _is_an_item(value: object) -> bool:
    return is_single(value) and not (isinstance(value, str) and value.startswith(("[", "(")))


class _Literal:
    """Reads text as a Python literal. Other text stays text, unless the default is a number."""

    allowed = "a number, as its default is"

    def __init__(self, default: object) -> None:
        self.is_number = isinstance(default, int | float)

    def parse(self, value: str) -> object:
        for kind in (int, float):
            with contextlib.suppress(ValueError):
                return kind(value)
        if self.is_number:
            raise ValueError
        try:
            return ast.literal_eval(value.title() if value.lower() in ("true", "false") else value)
        except (ValueError, SyntaxError, MemoryError, RecursionError):
            return value
