"""Readers for single values. Each takes a Python value or its text, and says what it allows."""

import difflib
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from types import FrameType
from typing import Any, Protocol


class InputError(ValueError):
    """Input that cannot be used. The message names the field, the value and what is allowed."""


class InputNotice(UserWarning):
    """Input that was used, but not all of it."""


_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def notify(message: str) -> None:
    """Tell the user something. In a script it is a warning that points to the user's own line."""
    if listener := _listener.get():
        listener(message)
    else:
        warnings.warn(message, InputNotice, stacklevel=users_frame()[1])


def users_frame() -> tuple[FrameType, int]:
    """The innermost frame outside this package and Mesa, and its `stacklevel` for the caller."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and is_our_module(frame.f_globals.get("__name__", "")):
        frame, level = frame.f_back, level + 1
    return frame, level


def is_our_module(name: str) -> bool:
    """Whether a module belongs to this package or to Mesa."""
    return name.partition(".")[0] in (__name__.partition(".")[0], "mesa")


@contextmanager
def notices_to(listener: Callable[[str], None]) -> Iterator[None]:
    """Send this thread's notices to a function, where Python would show them as warnings."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


class Reader(Protocol):
    @property
    def allowed(self) -> str:
        """What this reader accepts, as the end of 'it must be …'."""

    def parse(self, value: Any) -> Any:
        """Return the clean value, or raise ValueError."""


def read(name: str, value: Any, reader: Reader) -> Any:
    """Return the clean value of the field `name`, or raise InputError."""
    if getattr(value, "shape", None) == () and hasattr(value, "flat"):
        value = value.flat[0]  # np.array(2.0), as a NumPy scalar
    try:
        return reader.parse(value)
    except InputError:
        raise
    except (ValueError, TypeError, ArithmeticError):
        message = f"{name} cannot be {shown(value)}: it must be {reader.allowed}."
        if isinstance(value, str) and re.fullmatch(r"\s*-?\d+,\d+\s*", value):
            message += " Write decimals with a point, and no thousands separator."
        raise InputError(message) from None


def shown(value: object) -> str:
    """A value as an error message quotes it: on one line, and short."""
    if isinstance(value, int) and value.bit_length() > 200:
        return "so large"
    text = " ".join((repr(value) if isinstance(value, str) else str(value)).split())
    return text if len(text) <= 60 else text[:57] + "..."


def slug(text: str) -> str:
    """'Stern Judging' and 'stern_judging' both become 'stern-judging'."""
    return re.sub(r"[\s_-]+", "-", text.strip().lower())


def has_names(value: Any) -> bool:
    """A dict, or a pandas Series whose labels are text and not positions."""
    is_series = hasattr(value, "items") and getattr(value, "ndim", 0) == 1
    return isinstance(value, Mapping) or (is_series and any(type(k) is str for k in value.index))


def unknown(kind: str, name: object, known: Iterable[str], meant: str | None = None) -> InputError:
    """The error for a misspelt name, with what was `meant` or else the nearest known name."""
    known = list(dict.fromkeys(known))
    nearest = [meant] if meant else difflib.get_close_matches(str(name)[:60].lower(), known, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return InputError(f"Unknown {kind} {shown(name)}.{hint} Allowed: {', '.join(known)}.")


@dataclass(frozen=True)
class Number:
    low: float
    high: float

    @property
    def allowed(self) -> str:
        return f"a number from {self.low:,} to {self.high:,}"

    def parse(self, value: object) -> float:
        number = float(str(value))  # as text, a float32 0.3 stays 0.3, and True is refused
        if not self.low <= number <= self.high:
            raise ValueError
        return number + 0.0  # never -0.0


PROBABILITY = Number(0, 1)


@dataclass(frozen=True)
class Whole:
    low: int
    high: int

    @property
    def allowed(self) -> str:
        return f"a whole number from {self.low:,} to {self.high:,}"

    def parse(self, value: Any) -> int:
        if isinstance(value, str):
            # Not "2.000": in much of the world that is two thousand.
            value = int(value.strip().removesuffix(".0"))
        if isinstance(value, bool) or value != int(value) or not self.low <= value <= self.high:
            raise ValueError
        return int(value)


@dataclass(frozen=True)
class Choice:
    options: tuple[str, ...]

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(self.options)

    def parse(self, value: object) -> str:
        if not isinstance(value, str) or slug(value) not in self.options:
            raise ValueError
        return slug(value)


class Flag:
    allowed = "true or false"

    def parse(self, value: object) -> bool:
        words = ("false", "true", "no", "yes", "off", "on", "0", "1")
        return words.index(str(value).strip().lower()) % 2 == 1


@dataclass(frozen=True)
class Shares:
    """A number for each name, in their order or by name. Names that are left out get 0.

    Probabilities are returned as floats, and numbers of players as ints.
    """

    names: tuple[str, ...]
    optional: int = 0  # how many of the last names a list may leave out

    @property
    def allowed(self) -> str:
        names = ", ".join(self.names[:8]) + ", …" * (len(self.names) > 8)
        return (
            "probabilities that add up to 1, or whole numbers of players: one for each strategy "
            f"({names}), or some by name (as {self.names[0]}=1)"
        )

    def parse(self, value: Any) -> tuple[float, ...]:
        if isinstance(value, str):
            value = re.split(r"\s*,\s*|\s+", re.sub(r"\s*=\s*", "=", value.strip("()[] ")))
            if all("=" in each for each in value):
                value = self._by_name(each.split("=") for each in value)
        elif has_names(value):
            value = self._by_name(value.items())
        if len(value) not in (len(self.names), len(self.names) - self.optional):
            raise ValueError
        shares = tuple(map(self._share, value)) + (0.0,) * (len(self.names) - len(value))
        if sum(shares) > 1 and all(share.is_integer() for share in shares):
            return tuple(map(int, shares))
        if abs(sum(shares) - 1) > 0.011 or max(shares) > 1:  # 0.33 three times will do
            raise ValueError
        return shares

    def _by_name(self, pairs: Iterable) -> list:
        listed = [(slug(getattr(name, "__name__", str(name))), share) for name, share in pairs]
        named = dict(listed)
        if len(named) < len(listed) or not named.keys() <= set(map(slug, self.names)):
            raise ValueError
        return [named.get(slug(name), 0) for name in self.names]

    @staticmethod
    def _share(share: object) -> float:
        top, slash, bottom = str(share).partition("/")
        return Number(0, 1e15).parse(int(top) / int(bottom) if slash else share)


def number_text(number: float) -> str:
    """The shortest text that reads back as this number: 9.0 is '9'."""
    return repr(number).removesuffix(".0")
