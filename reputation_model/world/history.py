"""What has been done to a run, so that it can tell its own states from those of other runs."""

import hashlib
import zlib

import numpy as np

from ..parameters import ABOUT, Parameters


class History:
    """Runs with equal histories up to a generation have equal states there."""

    def __init__(
        self, p: Parameters, classes: tuple[type | None, ...] = (), own: object = ()
    ) -> None:
        fixed = {name: value for name, value in vars(p).items() if not ABOUT[name].live}
        fixed["strategies"], fixed["topology"] = (
            p.names,
            getattr(p.topology, "fingerprint", p.topology),
        )
        names = [each.__qualname__ for each in classes if each]
        self._start = _digest(fixed, names, own)
        self._events: list[tuple[int, str]] = []  # by the generation after which each happened
        self._played: Parameters | None = None
        self._paint = ""  # a digest of the strategies, if they were painted in this generation
        self._painted: set[str] = set()  # the origins of all states that this run has painted

    def origin(self, generation: int, cooperation: float) -> str:
        """The `State.origin` of the run's state now."""
        return self._lineage(generation, cooperation) + self._paint

    def note_paint(self, generation: int, cooperation: float, strategies: np.ndarray) -> None:
        self._paint = f"+{zlib.crc32(strategies.tobytes()):08x}"
        self._painted.add(self.origin(generation, cooperation))

    def note_advance(self, generation: int, p: Parameters) -> None:
        """The run goes on from this generation with these parameters."""
        if self._paint:
            self._events.append((generation, self._paint))
        if p is not self._played and p != self._played:
            self._events.append((generation, _live(p)))
        self._played, self._paint = p, ""

    def has(self, origin: str, generation: int, cooperation: float) -> bool:
        """Whether a state with this origin is one of the run's own."""
        lineage, plus, _ = origin.partition("+")
        is_unpainted_or_ours = not plus or origin in self._painted
        return lineage == self._lineage(generation, cooperation) and is_unpainted_or_ours

    def rewind(self, origin: str, generation: int) -> None:
        self._events = [event for event in self._events if event[0] < generation]
        self._played, self._paint = None, "".join(origin.partition("+")[1:])

    def _lineage(self, generation: int, cooperation: float) -> str:
        events, last = [], ""
        for when, event in self._events:
            if when < generation and event != last:
                events.append((when, event))
                last = last if event.startswith("+") else event
        return _digest(self._start, events, generation, float(cooperation))


def _live(p: Parameters) -> str:
    return _digest([value for name, value in vars(p).items() if ABOUT[name].live])


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]
