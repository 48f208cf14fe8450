"""A user's subclasses in a sweep or a command: loading them, and reading their own keywords."""

import ast
import contextlib
import operator
import sys
import traceback
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...inputs import code
from ...inputs.values import Flag, InputError, read
from ...support.digests import is_library, user_code_digest
from .axes import is_range, is_single, listed
from .keys import CLASSES

if TYPE_CHECKING:
    from ...run import Run


@dataclass(frozen=True)
class UserModel:
    """What differs from the paper's model: subclasses, or edits of the model's source."""

    classes: dict[str, Any]
    edits: list[str]
    described: dict[str, dict[str, str]]  # a name and a digest for each class, and for the edits

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "UserModel":
        """A class that is given as text, as mine.py:Taxed, is loaded."""
        from ...compiled.fidelity import edited, fingerprint

        classes = {name: given[name] for name in CLASSES if given.get(name) is not None}
        for name, each in classes.items():
            classes[name] = code.load(each) if isinstance(each, str) else each
        # At once, before the code has run and perhaps changed its own data.
        model = cls(classes, edited(), {})
        parts = {kind: (getattr(each, "__name__", ""), each) for kind, each in classes.items()}
        if model.edits:
            parts["edit"] = ", ".join(model.edits), (fingerprint(), model.patches)
        described = {
            kind: {"name": n, "sha256": user_code_digest(it)} for kind, (n, it) in parts.items()
        }
        return replace(model, described=described)

    def __bool__(self) -> bool:
        return bool(self.classes or self.edits)

    @property
    def keywords(self) -> dict[str, Any]:
        """The model's own, with their defaults."""
        if not self:
            return {}
        from ...model import ReputationModel
        from ...world.subclasses import own_keywords

        model_class = self.classes.get("model_class", ReputationModel)
        return own_keywords(model_class) if isinstance(model_class, type) else {}

    @property
    def patches(self) -> dict[str, Any]:
        """Methods that a script has replaced. Only this process has them."""
        package = sys.modules[__name__.partition(".")[0]]
        names = [name for name in self.edits if not name.endswith(".py")]
        return {name: operator.attrgetter(name)(package) for name in names}

    def run(self, keywords: Mapping[str, Any]) -> "Run":
        from ...run import Run

        with self.blamed():
            return Run(engine="agents", **self.classes, **keywords)

    @contextlib.contextmanager
    def blamed(self) -> Iterator[None]:
        """Turn a fault in the user's classes into one line that says where it is."""
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            if not self.classes:
                raise
            # By the module's file: code that was sent to a worker has lost its own file's name.
            places = [
                (Path(frame.f_globals.get("__file__") or frame.f_code.co_filename), line)
                for frame, line in traceback.walk_tb(error.__traceback__)
            ]
            own = [f" in {file.name}, line {line}" for file, line in places if not is_library(file)]
            where = own[-1] if own else ""
            names = " with ".join(each.__name__ for each in self.classes.values())
            raise InputError(f"{names} failed{where}. {code.described(error)}") from error


def own_values(name: str, given: Any, default: Any) -> list:
    """As for a parameter. If the default is itself a list, an array or a dict, so is one value."""
    if isinstance(given, Mapping) and not is_range(given):
        return [given]
    values = listed(name, given)
    if not is_single(default) and all(map(_is_an_item, values)):
        return [given]
    if is_range(given) and not isinstance(default, float) and all(v.is_integer() for v in values):
        return list(map(int, values))
    return values


def own_value(name: str, value: Any, default: Any) -> Any:
    """NumPy's numbers become Python's, and text becomes the kind of value that the default is."""
    if getattr(value, "ndim", None) == 0:
        value = float(str(value)) if value.dtype.kind == "f" else value.item()
    if isinstance(value, str) and not isinstance(default, str):
        value = read(name, value, Flag() if isinstance(default, bool) else _Literal(default))
    return float(value) if isinstance(default, float) and type(value) is int else value


def _is_an_item(value: Any) -> bool:
    return is_single(value) and not (isinstance(value, str) and value.startswith(("[", "(")))


class _Literal:
    allowed = "a number, as its default is"

    def __init__(self, default: Any) -> None:
        self.is_number = isinstance(default, int | float)

    def parse(self, value: str) -> Any:
        for kind in (int, float):
            with contextlib.suppress(ValueError):
                return kind(value)
        if self.is_number:
            raise ValueError
        try:
            return ast.literal_eval(value.title() if value.lower() in ("true", "false") else value)
        except (ValueError, SyntaxError, MemoryError, RecursionError):
            return value
