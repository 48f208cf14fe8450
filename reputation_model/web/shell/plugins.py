"""What app.py plugs into the Lab."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...inputs.values import Reader
from ...parameters import as_text


@dataclass(frozen=True)
class Control:
    """A slider or other input in the Lab, which sets one keyword of the model."""

    name: str
    label: str
    kind: str  # slider, select, checkbox or text
    reader: Reader
    low: float | None = None
    high: float | None = None
    step: float | None = None
    options: tuple[str, ...] = ()

    @staticmethod
    def text(value: object) -> str:
        """Return a value as it is written in a link."""
        if isinstance(value, tuple) and not all(isinstance(each, float) for each in value):
            return str(value)
        return getattr(value, "__name__", None) or as_text(value)

    def view(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "reader"}


@dataclass(frozen=True)
class Plugins:
    """The arguments of `make_app`, checked. It is false if nothing was plugged in."""

    model_class: type | None = None
    player_class: type | None = None
    values: Mapping[str, Any] = field(default_factory=dict)  # the keywords of the first run
    controls: tuple[Control, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.model_class or self.player_class or self.values)
