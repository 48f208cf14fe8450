"""One design against the house. A whole class asks at once, so trials are small and shared."""

import threading
from dataclasses import replace
from typing import Any

from ..server.jobs import Work
from .contest import Contest, Score

SIZE, SEEDS = 30, 10

_known: dict[str, list[Score]] = {}  # there are only 128 strategies for each set of rules
_playing = threading.Lock()


def trial(settings: dict[str, Any], strategy: str) -> Contest:
    return replace(Contest.of(settings | {"seeds": SEEDS}, [strategy], 0), size=SIZE)


def ranking(contest: Contest) -> Work:
    """One at a time: side by side all would end last, and would crowd out a room's own ranking."""
    key = repr(contest)
    while key not in _known:
        if not _playing.acquire(blocking=False):
            yield 0.0
            continue
        try:
            scores = yield from contest.ranking()
        finally:
            _playing.release()
        if len(_known) >= 1_000:
            _known.clear()
        _known[key] = scores
    return _known[key]
