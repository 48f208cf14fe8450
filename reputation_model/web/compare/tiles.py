"""Several runs side by side."""

from dataclasses import replace
from typing import Any

from ...charts.population import Canvas
from ...parameters import Parameters
from ...run import Run, output_rows, why_not_compiled
from ..parts import display, plots, trust, words
from ..parts.script import Script
from ..server.jobs import Work
from ..server.scheduler import within_a_frame


class Tiles:
    """Runs on one seed that move together. They are compiled, unless the model was edited."""

    def __init__(self, titled: dict[str, Parameters]) -> None:
        first = next(iter(titled.values()))
        engine = "agents" if why_not_compiled(first) else "compiled"
        self.runs = {title: Run(engine=engine, **vars(p)) for title, p in titled.items()}
        self.canvas = Canvas(first)

    @property
    def generation(self) -> int:
        return next(iter(self.runs.values())).generation

    def advance(self, generations: Any, end: int) -> None:
        for _ in within_a_frame(generations):
            if self.generation < end:
                for run in self.runs.values():
                    run.advance()

    def replay(self, script: Script) -> Work:
        """Do to each new run what the script did after its start."""
        plays = [replace(script, start=run.parameters).play(run) for run in self.runs.values()]
        for _ in zip(*plays, strict=True):
            yield self.generation / (script.generation or 1)

    def view(self) -> list[dict[str, Any]]:
        tiles = []
        for title, run in self.runs.items():
            p, state, outputs = run.parameters, run.state, output_rows(run)
            tiles.append(
                {
                    "title": title,
                    "help": words.rule(p.rule, p.context),
                    "frame": display.frame(self.canvas, state, p, outputs),
                    "approved": trust.free_riders_trusted(state, p),
                    "rows": plots.curve_rows(outputs, p.outputs, 80),
                }
            )
        return tiles
