"""The server's record of what a browser stores for a page, so that nothing large is sent twice."""

import json
from collections.abc import Mapping
from typing import NamedTuple

from ...inputs.values import InputError, notify


class _Summary(NamedTuple):
    size: int  # of a key and its value as JSON
    digest: int


class BrowserStorage:
    """The size and a digest of each value in one of the browser's stores, `kept` or `stored`."""

    def __init__(self, values: Mapping[str, object], most_megabytes: float) -> None:
        self._most_megabytes = most_megabytes
        self._summaries = _summarise(values)
        self._is_full = False
        if not self._fits(self._summaries):
            raise InputError(f"It is over {most_megabytes} MB.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BrowserStorage) and self._summaries == other._summaries

    def update(self, patch: Mapping[str, object]) -> dict[str, object]:
        """Record a patch, in which None deletes a key. Return the part that the browser lacks."""
        old = self._summaries
        new = {key: summary for key, summary in old.items() if key not in patch}
        new |= _summarise({key: value for key, value in patch.items() if value is not None})
        was_full, self._is_full = self._is_full, not self._fits(new)
        if self._is_full:
            if not was_full:
                notify(
                    f"This is over the {self._most_megabytes} MB that a browser keeps: "
                    "a reload would lose what you do from here on."
                )
            return {}
        self._summaries = new
        return {key: value for key, value in patch.items() if old.get(key) != new.get(key)}

    def _fits(self, summaries: Mapping[str, _Summary]) -> bool:
        return sum(each.size for each in summaries.values()) <= self._most_megabytes * 1e6


def _summarise(values: Mapping[str, object]) -> dict[str, _Summary]:
    texts = {key: json.dumps([key, value], separators=(",", ":")) for key, value in values.items()}
    return {key: _Summary(len(text), hash(text)) for key, text in texts.items()}
