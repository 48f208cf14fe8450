"""Several runs side by side: the Compare page, and the lesson's experiments."""

from dataclasses import replace
from typing import Any

from ...charts.population import Canvas
from ...charts.style import title_of
from ...inputs.values import InputError
from ...norms import RULES
from ...parameters import ABOUT, Parameters
from ...run import Run, output_rows
from ..lab import exports
from ..lab.recording import Edit
from ..parts import display, limits
from ..parts.links import query_of, with_values
from ..server.turns import within_a_frame
from ..shell.session import Reply, Session


class Tiles:
    """Runs on one seed that move together, on the compiled engine."""

    def __init__(self, titled: dict[str, Parameters]) -> None:
        self.runs = {title: Run(**vars(p)) for title, p in titled.items()}
        self.canvas = Canvas(next(iter(titled.values())))
        self.generation = 0

    def advance(self, generations: Any, end: int) -> None:
        for _ in within_a_frame(generations):
            if self.generation < end:
                self.generation += 1
                for run in self.runs.values():
                    run.advance()

    def view(self) -> list[Reply]:
        tiles = []
        for title, run in self.runs.items():
            outputs = output_rows(run)
            tiles.append(
                {
                    "title": title,
                    "help": display.RULE_WORDS[run.parameters.rule],
                    "frame": display.frame(self.canvas, run.state, run.parameters, outputs),
                    "approved": display.defectors_approved(run.state, run.parameters),
                    "rows": display.curve_rows(outputs, 80),
                }
            )
        return tiles


class Compare(Session):
    def __init__(self, query: str) -> None:
        super().__init__(query)
        self.parameters = self.link.parameters
        self.on_reset()

    def on_step(self, generations: Any = 1) -> Reply:
        if self.tiles.generation >= limits.APP_GENERATIONS:
            raise InputError(f"The app stops at generation {limits.APP_GENERATIONS:,}.")
        self.tiles.advance(generations, limits.APP_GENERATIONS)
        return self.view()

    def on_reset(self) -> Reply:
        self.tiles = Tiles({title_of(rule): replace(self.parameters, rule=rule) for rule in RULES})
        self.labels: dict[int, str] = {}
        return self.view()

    def on_set(self, values: dict[str, Any]) -> Reply:
        old, self.parameters = vars(self.parameters), with_values(self.parameters, values)
        changes = {name: v for name, v in vars(self.parameters).items() if v != old[name]}
        if "rule" in changes or not all(ABOUT[name].live for name in changes):
            return self.on_reset()
        for run in self.tiles.runs.values():
            run.change(**changes)
        if changes and self.tiles.generation:
            self.labels[self.tiles.generation] = exports.label(Edit(changes))
        return self.view()

    def on_new_seed(self) -> Reply:
        return self.on_set({"seed": Parameters.of({}).seed})

    def view(self) -> Reply:
        return {
            "settings": display.settings(self.parameters),
            "query": query_of(self.parameters),
            "tiles": self.tiles.view(),
            "marks": display.marks(self.labels, self.tiles.generation),
        }
