"""The server's account of what the browser holds, so that nothing large is sent twice."""

import json
from typing import Any

from ...inputs.values import InputError, notify


class Held:
    def __init__(self, values: dict[str, Any], most_megabytes: float) -> None:
        self._most = most_megabytes
        self._marks = {key: _mark(key, value) for key, value in values.items()}
        self._is_full = False
        if not self._fits(self._marks):
            raise InputError(f"It is over {most_megabytes} MB.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Held) and self._marks == other._marks

    def changes(self, patch: dict[str, Any]) -> dict[str, Any]:
        """What the browser must be sent of this patch, in which None deletes."""
        new = {key: _mark(key, value) for key, value in patch.items() if value is not None}
        marks = {key: mark for key, mark in self._marks.items() if key not in patch} | new
        was_full, self._is_full = self._is_full, not self._fits(marks)
        if self._is_full:
            if not was_full:
                notify(
                    f"This is over the {self._most} MB that a browser keeps: "
                    "a reload would lose what you do from here on."
                )
            return {}
        old, self._marks = self._marks, marks
        return {key: value for key, value in patch.items() if old.get(key) != marks.get(key)}

    def _fits(self, marks: dict[str, tuple[int, int]]) -> bool:
        return sum(size for size, _ in marks.values()) <= self._most * 1e6


def _mark(key: str, value: Any) -> tuple[int, int]:
    text = json.dumps([key, value], separators=(",", ":"))
    return len(text), hash(text)
