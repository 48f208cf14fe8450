"""Reading `start`: the name of a way to start, or each player's strategy."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from . import limits
from .values import Choice, InputError, shown, slug

STARTS = ("random", "exact", "stripes", "block")


class Picture(tuple[str, ...]):
    """The name of each player's strategy, row after row."""

    shape: tuple[int, ...] = ()  # as the user gave it, until it has been checked

    def __str__(self) -> str:
        return f"as given for {len(self):,} players"

    def fitted(self, players: int, names: Sequence[str]) -> "Picture":
        """Check it against a run's players and strategies, and spell the names as the run does."""
        if len(self) != players or len(set(self.shape)) > 1:
            shape = " × ".join(f"{side:,}" for side in self.shape or [len(self)])
            raise InputError(
                f"start cannot have {shape} names with {players:,} players: it must have one for "
                "each, as a list or as `size` rows of `size` names. Set size or population to fit."
            )
        known = {slug(name): name for name in names}
        spellings = {name: known.get(slug(name), "") for name in dict.fromkeys(self)}
        for name, spelling in spellings.items():
            if not spelling:
                raise InputError(
                    f"start cannot hold {shown(name)}: each name must be one of {', '.join(names)}."
                )
        if not self.shape and all(name == spelling for name, spelling in spellings.items()):
            return self  # the cells of a sweep share one
        return Picture(map(spellings.__getitem__, self))


class StartReader:
    allowed = (
        f"one of {', '.join(STARTS)}, or in Python a list or an L × L array of strategies' names"
    )

    def parse(self, value: Any) -> str | Picture:
        if isinstance(value, str):
            return Choice(STARTS).parse(value)
        if isinstance(value, Picture):
            return value
        if isinstance(value, Mapping | set) or not 0 < len(value) <= limits.PLAYERS:
            raise ValueError
        items = list(value.to_numpy() if hasattr(value, "to_numpy") else value)
        shape: tuple[int, ...] = (len(items),)
        if all(isinstance(row, Iterable) and not isinstance(row, str) for row in items):
            if len(lengths := {len(row) for row in items}) > 1:
                raise InputError("start cannot have rows of different lengths: it must be square.")
            shape, items = (len(items), *lengths), [name for row in items for name in row]
        picture = Picture(getattr(name, "__name__", None) or str(name) for name in items)
        picture.shape = shape
        return picture
