"""Play a model's `step` in slices. It takes seconds on a large lattice, and a job must not."""

import _thread
import contextvars
import time
from collections.abc import Iterable, Iterator
from queue import SimpleQueue
from typing import TYPE_CHECKING

from ..server.jobs import Work

if TYPE_CHECKING:
    from ...mesa_engine.draws import Draws
    from ...model import ReputationModel

SLICE_SECONDS = 0.04


def step_in_slices(model: "ReputationModel") -> Work[None]:
    """The step runs in a thread of its own, but only while this generator is being asked."""
    goes_on: SimpleQueue[bool] = SimpleQueue()
    progress: SimpleQueue[float | BaseException | None] = SimpleQueue()
    deal, total = model.deal, model.parameters.periods * len(model.players)

    def paced(pairs: Iterable[tuple]) -> Iterator[tuple]:
        began = time.monotonic()
        for count, pair in enumerate(pairs):
            yield pair
            if count % 256 == 0 and time.monotonic() - began >= SLICE_SECONDS:
                progress.put(count / total)
                if not goes_on.get():
                    raise SystemExit
                began = time.monotonic()

    def paced_deal() -> "Draws":
        turns = (draws := deal()).turns
        draws.turns = lambda: paced(turns())  # type: ignore[method-assign]
        return draws

    def step() -> None:
        try:
            model.step()
            progress.put(None)
        except BaseException as error:  # raised again below
            progress.put(error)

    model.deal = paced_deal  # type: ignore[method-assign]
    # Not threading.Thread, which Solara ties to the kernel of a tab that may have closed.
    _thread.start_new_thread(contextvars.copy_context().run, (step,))
    try:
        while isinstance(latest := progress.get(), float):
            yield latest
            goes_on.put(True)
    finally:
        goes_on.put(False)
    if latest:
        raise latest
