"""`reputation lesson`: write the lesson as one HTML file."""

from pathlib import Path

from ..inputs.values import InputError
from ..support.progress import progress_bar
from ..support.saving import replacing


def lesson(out: Path = Path("lesson.html")) -> None:
    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--out cannot be {out}: it must be a file that ends in .html.")
    try:
        with replacing(out) as file:  # before the work, so that a bad folder is refused at once
            size = file.write(_export())
    except OSError as error:
        if not error.strerror:  # it has a message of its own
            raise
        raise InputError(
            f"Cannot write to {out}: {error.strerror}. "
            "--out must be a file in a folder that you may write to."
        ) from None
    print(f"The lesson is in {out} ({size / 1e6:.1f} MB). Any browser opens it, with no network.")


def _export() -> bytes:
    from ..web.learn.export import export
    from ..web.learn.sharing import finish

    work, done = export(), 0.0
    with progress_bar("Recording the lesson", 100) as advance:

        def show(share: float) -> None:
            nonlocal done
            advance(100 * max(share - done, 0))
            done = max(share, done)

        return finish(work, show)
