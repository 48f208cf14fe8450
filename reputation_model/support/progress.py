"""A progress bar with the time left, on standard error."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import progress
from rich.console import Console


@contextmanager
def progress_bar(
    label: str, total: int, done: float = 0, show: bool = True
) -> Iterator[Callable[[float], None]]:
    """Yields a function to call with each amount of work done."""
    console = Console(stderr=True)
    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TaskProgressColumn("{task.percentage:5.1f}%"),  # moves while long runs go on
        progress.TimeRemainingColumn(elapsed_when_finished=True),
    )
    bar = progress.Progress(*columns, console=console, disable=not show, speed_estimate_period=600)
    task = bar.add_task(label, total=total, completed=int(done))
    bar.update(task, completed=done)
    logged = time.monotonic()

    def advance(amount: float) -> None:
        nonlocal logged
        bar.advance(task, amount)
        is_log = not (console.is_terminal or console.is_jupyter)  # such as a cluster job's
        if show and is_log and time.monotonic() > logged + 15:
            logged = time.monotonic()
            console.print(bar.get_renderable())

    with bar:
        yield advance
        bar.update(task, completed=total)  # fractions may add up to a little less
