"""One design against the house. A whole class asks at once, so trials are small and shared."""

import threading
from dataclasses import replace

from ..server.jobs import Work
from .contest import Contest
from .scores import Score
from .worlds import Settings

SIZE, SEEDS = 30, 10

_results: dict[str, list[Score]] = {}  # there are only 128 strategies for each set of rules
_playing = threading.Lock()


def trial(settings: Settings, strategy: str) -> Contest:
    return replace(Contest.of(settings | {"seeds": SEEDS}, [strategy], 0), size=SIZE)


def ranking(contest: Contest) -> Work[list[Score]]:
    """Play trials one at a time, so that the first student does not wait for the whole class."""
    key = repr(contest)
    while key not in _results:
        if not _playing.acquire(blocking=False):
            yield 0.0
            continue
        try:
            scores = yield from contest.ranking()
        finally:
            _playing.release()
        if len(_results) >= 1_000:
            _results.clear()
        _results[key] = scores
    return _results[key]
