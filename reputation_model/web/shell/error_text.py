"""Describe an exception in a user's model in one line, without showing visitors any folder."""

import sysconfig
import traceback
from pathlib import Path

_STANDARD_LIBRARY = sysconfig.get_path("stdlib")


def describe_error(error: BaseException) -> str:
    """Return the error with its file and line: the innermost that is not a library's."""
    if type(error).__name__ == "InputError":  # by name, as each reload makes a new class
        return str(error)
    frames, text = frames_of(error), str(error)
    file, line = ([frame for frame in frames if not is_library(frame[0])] or frames)[-1]
    if isinstance(error, SyntaxError):
        (file, line), text = frames[-1], error.msg
    elif isinstance(error, ImportError) and error.path:
        text = text.replace(f" ({error.path})", "")
    elif isinstance(error, OSError) and error.strerror:
        text = error.strerror
    return f"{Path(file).name}, line {line}: {type(error).__name__}: {text[:300]}"


def frames_of(error: BaseException) -> list[tuple[str, int | None]]:
    """Return the file and line of each frame of the traceback, the innermost last."""
    frames = [(each.filename, each.lineno) for each in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError) and error.filename:
        frames.append((error.filename, error.lineno))
    return frames


def is_library(file: str) -> bool:
    return (
        file.startswith(("<", _STANDARD_LIBRARY))
        or "site-packages" in file
        or "dist-packages" in file
    )
