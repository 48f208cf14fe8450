"""Several runs side by side."""

from dataclasses import replace

from ...charts.labels import title_of
from ...charts.population import Canvas
from ...parameters import Parameters
from ...run import Run, output_rows, why_not_compiled
from ..parts import display, plots, trust, words
from ..parts.script import Script
from ..server.jobs import Work
from ..server.scheduler import within_a_frame


class Tiles:
    """Runs on one seed that move together. They are compiled, unless the model was edited."""

    def __init__(self, settings: list[Parameters]) -> None:
        engine = "agents" if why_not_compiled(settings[0]) else "compiled"
        self.runs = [Run(engine=engine, **vars(p)) for p in settings]
        self.canvas = Canvas(settings[0])

    @property
    def generation(self) -> int:
        return self.runs[0].generation

    def advance(self, generations: object, end: int) -> None:
        for _ in within_a_frame(generations):
            if self.generation < end:
                for run in self.runs:
                    run.advance()

    def replay(self, script: Script) -> Work[None]:
        """Do to each new run what the script did after its start."""
        plays = [replace(script, start=run.parameters).play(run) for run in self.runs]
        for _ in zip(*plays, strict=True):
            yield self.generation / (script.generation or 1)

    def view(self) -> list[dict[str, object]]:
        tiles: list[dict[str, object]] = []
        for run in self.runs:
            p, state, outputs = run.parameters, run.state, output_rows(run)
            trusted = trust.free_riders_trusted(state, p)
            tiles.append(
                {
                    "title": title_of(p.rule),
                    "help": words.rule(p.rule, p.context),
                    "frame": display.frame(self.canvas, state, p, outputs),
                    "freeRidersTrusted": "none left" if trusted is None else words.percent(trusted),
                    "rows": plots.curve_rows(outputs, p.outputs, 80),
                }
            )
        return tiles
