"""The lesson's sliders. Each has only a few places, so that every one can be played beforehand."""

from collections.abc import Callable
from typing import NamedTuple

from ...parameters import Parameters
from ..parts import words
from ..parts.words import number
from .step import Data


class Slider(NamedTuple):
    name: str  # of the parameter
    label: str
    values: tuple[float, ...]
    text: Callable[[float], str]
    meaning: Callable[[Parameters], str]

    def place_of(self, p: Parameters) -> int:
        return self.values.index(getattr(p, self.name))

    def moved(self, p: Parameters, place: int) -> Parameters:
        return p.changed({self.name: self.values[place]})

    def data(self, p: Parameters) -> Data:
        """Return the slider for LearnSlider.vue."""
        return {
            "name": self.name,
            "label": self.label,
            "texts": [self.text(value) for value in self.values],
            "place": self.place_of(p),
            "meaning": self.meaning(p),
        }


BENEFIT = Slider(
    "benefit", "A gift is worth", tuple(range(1, 13)), number, lambda p: f"It costs {p.cost:g}."
)
INTOLERANCE = Slider(
    "intolerance",
    "Score to beat, H0",
    tuple(tenths / 10 for tenths in range(11)),
    number,
    words.threshold,
)
MISTAKES = Slider(
    "observation_error",
    "Acts seen wrongly",
    (0, 0.01, 0.02, 0.05, 0.1, 0.2),
    words.percent,
    lambda _: "A gift is taken for a refusal, or the reverse.",
)
