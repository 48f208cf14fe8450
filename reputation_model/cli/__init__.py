"""The `reputation` command."""

import os
import sys
import threading
from collections.abc import Sequence

from ..experiments.notices import each_notice_once
from ..inputs.values import InputError, notices_to
from .arguments import parse_arguments


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a legacy console lacks × and ρ
            stream.reconfigure(errors="replace")
    resumes = ""
    try:
        with notices_to(lambda text: print(f"Note: {text}", file=sys.stderr)), each_notice_once():
            name, options = parse_arguments(arguments)
            if name in ("sweep", "invasion", "reproduce") and "out" in options:
                resumes = " The work so far is saved: the same command resumes."
            from . import commands  # only now, so that --help stays quick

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
        if any(thread.name.startswith("ThreadPoolExecutor") for thread in threading.enumerate()):
            os._exit(130)  # do not wait for threads that are running compiled code
        return 130
    return 0
