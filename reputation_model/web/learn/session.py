"""The Learn page: one step of the lesson at a time."""

from dataclasses import asdict, replace
from typing import Any

from ...inputs.values import Whole, read
from ...norms import ACTIONS, RULES
from ...parameters import Parameters
from ..compare.session import Tiles
from ..parts import display
from ..parts.links import with_values
from ..shell.session import Reply, Session
from .lesson import FIRST_MEMORY, GENERATIONS, SEED, STEPS


class Learn(Session):
    def __init__(self, query: str) -> None:
        super().__init__(query)
        self.on_open(min(self.link.options.get("step", 1), len(STEPS)))

    def on_open(self, step: Any) -> Reply:
        self.number = read("step", step, Whole(1, len(STEPS)))
        self.step = STEPS[self.number - 1]
        self.parameters = Parameters.of(self.step.parameters | {"seed": SEED})
        self.memory = list(FIRST_MEMORY)
        return self.on_reset()

    def on_reset(self) -> Reply:
        titled = {title: replace(self.parameters, **own) for title, own in self.step.tiles.items()}
        self.tiles = Tiles(titled) if titled else None
        return self.view()

    def on_set(self, values: dict[str, Any]) -> Reply:
        """An experiment starts again, so that each outcome has one cause."""
        allowed = {name: value for name, value in values.items() if name == self.step.slider}
        self.parameters = with_values(self.parameters, allowed)
        return self.on_reset()

    def on_step(self, generations: Any = 1) -> Reply:
        if self.tiles and self.tiles.generation == GENERATIONS:
            return self.on_reset()
        if self.tiles:
            self.tiles.advance(generations, GENERATIONS)
        return self.view() | {"finished": not self.tiles or self.tiles.generation == GENERATIONS}

    def on_flip(self, place: Any) -> Reply:
        place = read("place", place, Whole(0, len(self.memory) - 1))
        self.memory[place] = ACTIONS[(ACTIONS.index(self.memory[place]) + 1) % len(ACTIONS)]
        return self.view()

    def view(self) -> Reply:
        rules = [] if self.tiles else [replace(self.parameters, rule=rule) for rule in RULES]
        return {
            "number": self.number,
            "titles": [step.title for step in STEPS],
            "step": asdict(self.step),
            "query": f"step={self.number}",
            "settings": display.settings(self.parameters),
            "tiles": self.tiles.view() if self.tiles else [],
            "judgements": [display.judgement(self.memory, p) for p in rules],
        }
