"""Write files whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO


@contextmanager
def replacing(path: Path, spare: Path | None = None) -> Iterator[BinaryIO]:
    """Open a draft that takes the place of `path` once it is whole.

    A crash or a full disk leaves the old file. If another program has locked the old file, the
    new one is kept as `spare`, until a later call succeeds.
    """
    if path.exists() and not path.is_file():  # such as /dev/stdout, which must not be replaced
        with path.open("wb") as stream:
            yield stream
        return
    target = path.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.draft")
    try:
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        try:
            draft.replace(target)
        except PermissionError as error:
            if spare and _moved(draft, spare):
                raise in_use(path, f". The new version is in {spare.name}") from error
            raise in_use(path) from error
    except OSError as error:
        if error.filename == str(draft):  # name the user's file, not the draft
            error.filename = str(path)
        raise
    finally:
        with suppress(OSError):
            draft.unlink()
    if spare:
        with suppress(OSError):
            spare.unlink()


def write(path: Path, content: str | bytes) -> None:
    with replacing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def in_use(path: Path, more: str = "") -> PermissionError:
    """The error for an existing file that cannot be written. Windows locks a file that is open."""
    return PermissionError(
        f"Cannot write {path}: it is probably open in Excel or another program, or is read-only. "
        f"Close it and try again{more}"
    )


def _moved(path: Path, target: Path) -> bool:
    with suppress(OSError):
        return bool(path.replace(target))
    return False
