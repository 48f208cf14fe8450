"""A progress bar with the time left, on standard error."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import progress
from rich.console import Console


@contextmanager
def progress_bar(
    label: str, total: int, done: int = 0, show: bool = True
) -> Iterator[Callable[[int], None]]:
    """Yields a function to call with each amount of work done."""
    console = Console(stderr=True)
    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(elapsed_when_finished=True),
    )
    bar = progress.Progress(*columns, console=console, disable=not show, speed_estimate_period=600)
    task = bar.add_task(label, total=total, completed=done)
    logged = time.monotonic()

    def advance(amount: int) -> None:
        nonlocal logged
        bar.advance(task, amount)
        is_log = not (console.is_terminal or console.is_jupyter)  # such as a cluster job's
        if show and is_log and time.monotonic() > logged + 15:
            logged = time.monotonic()
            console.print(bar.get_renderable())

    with bar:
        yield advance
