"""The `reputation` command."""

import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from ..inputs.values import InputError, InputNotice
from .arguments import parse_arguments


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a legacy console lacks × and ρ
            stream.reconfigure(errors="replace")
    resumes = ""
    try:
        name, options = parse_arguments(arguments)
        if name in ("sweep", "reproduce"):
            resumes = " Finished runs are saved: the same command resumes."
        from . import commands  # only now, so that --help stays quick

        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            getattr(commands, name)(**options)
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    except OSError as error:
        where = f": {error.filename}" if error.filename else ""
        print(f"Error: {error.strerror or error}{where}.{resumes}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(f"Stopped.{resumes}", file=sys.stderr, flush=True)
        os._exit(130)  # without waiting for threads that are deep in compiled code
    return 0


def _show_warning(message: Any, category: type[Warning], *details: Any, **more: Any) -> None:
    print(f"{'Note' if category is InputNotice else 'Warning'}: {message}", file=sys.stderr)
