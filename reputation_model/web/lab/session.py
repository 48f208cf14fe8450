"""The Lab: one run, with every control."""

import base64
import os
from dataclasses import replace
from typing import Any

from ... import theory
from ...charts.population import Canvas, data_url, png
from ...charts.times import PAPER_TIMES
from ...charts.triangle import arrow_rows, path_rows
from ...inputs.networks.files import from_text
from ...inputs.text import decode
from ...inputs.values import Choice, Flag, InputError, Number, Whole, notify, read
from ...norms import STRATEGIES
from ...paper.settings import FIGURES
from ...parameters import ABOUT, PROBABILITY, Parameters
from ...run import output_rows
from ..parts import display, limits
from ..parts.links import query_of, with_values, within_limits
from ..server.turns import within_a_frame
from ..shell import CLASS_MODE
from ..shell.session import Reply, Session
from . import exports
from .recording import Recording

PANELS = Choice(("curves", "simplex", "player", "paint", "save", "more"))


class Lab(Session):
    def __init__(self, query: str) -> None:
        super().__init__(query)
        self.is_class = bool(os.environ.get(CLASS_MODE))
        self.turbo = self.is_class or self.link.options.get("engine") == "compiled"
        self.colour, self.panel = "strategy", "curves"
        self.selected: int | None = None
        self._begin(self.link.parameters)
        self.replay_to: int | None = self.link.options.get("generations")

    @property
    def parameters(self) -> Parameters:
        return self.recording.shown.parameters

    def on_step(self, generations: Any = 1) -> Reply:
        strip_before, was_at_the_end = len(self.recording.strip), self._is_at_the_end()
        for _ in within_a_frame(generations):
            if self.recording.shown.state.generation >= limits.APP_GENERATIONS:
                raise InputError(f"The app stops at generation {limits.APP_GENERATIONS:,}.")
            self.recording.step()
            if self.recording.run.generation == self.replay_to:
                return self._end_of_replay()
        return (
            self._frame()
            if was_at_the_end and strip_before == len(self.recording.strip)
            else self.view()
        )

    def on_reset(self) -> Reply:
        return self._begin(self.parameters)

    def on_set(self, values: dict[str, Any]) -> Reply:
        old, new = vars(self.parameters), with_values(self.parameters, values)
        changes = {name: value for name, value in vars(new).items() if value != old[name]}
        if not all(ABOUT[name].live for name in changes):
            return self._begin(new)
        if changes:
            self.recording.change(changes)
            self.recording.run.switch(self._engine_for(new))
            self.replay_to = None
        return self.view()

    def on_new_seed(self) -> Reply:
        return self._begin(Parameters.of(vars(self.parameters) | {"seed": None}))

    def on_figure(self, number: Any) -> Reply:
        figure = FIGURES[read("figure", number, Whole(3, 5))]
        return self._begin(Parameters.of(figure | {"seed": self.parameters.seed}))

    def on_network(self, name: str, content: str) -> Reply:
        name = " ".join(str(name).split())[:60] or "network"
        network = from_text(
            decode(base64.b64decode(content), name, limits.APP_NETWORK_FILE_MB), name
        )
        if network.players > limits.APP_SIZE**2 or len(network.neighbours) > 2 * limits.APP_EDGES:
            raise InputError(
                f"{name} is too large for the app: the limits are {limits.APP_SIZE**2:,} players "
                f"and {limits.APP_EDGES:,} edges."
            )
        return self._begin(within_limits(replace(self.parameters, topology=network)))

    def on_turbo(self, on: Any) -> Reply:
        self.turbo = read("turbo", on, Flag()) or self.is_class
        self.recording.run.switch(self._engine_for(self.parameters))
        return self.view()

    def on_look(self, colour: Any, panel: Any) -> Reply:
        self.colour = read("colour", colour, Choice(("strategy", "reputation", "payoff")))
        self.panel = read("panel", panel, PANELS)
        return self.view()

    def on_scrub(self, generation: Any) -> Reply:
        self.recording.show(read("generation", generation, Whole(0, limits.APP_GENERATIONS)))
        return self.view()

    def on_point(self, x: Any, y: Any) -> Reply:
        self.selected = self._near(x, y, 0)[0]
        return self._frame()

    def on_move(self, right: Any, down: Any) -> Reply:
        """The keyboard's way to point."""
        players, one = self.parameters.players, Whole(-1, 1)
        row = round(players**0.5)
        step = read("right", right, one) + read("down", down, one) * row
        start = row // 2 * (row + 1) if self.selected is None else self.selected
        self.selected = (start + step) % players
        return self._frame()

    def on_paint(self, points: list, strategy: Any, reach: Any) -> Reply:
        reach = read("reach", reach, Number(0, 0.25))
        players = [player for x, y in points[:50] for player in self._near(x, y, reach)]
        self.recording.paint(players, read("strategy", strategy, Choice(STRATEGIES)))
        self.replay_to = None
        return self.view()

    def on_download(self, kind: Any) -> Reply:
        kind = read("kind", kind, Choice(("csv", "png", "gif")))
        if kind == "gif":
            return self.start(exports.gif(self.recording, self.canvas))
        if kind == "csv":
            return exports.download(self.recording, kind, exports.csv(self.recording))
        image, _ = display.picture(self.canvas, *self.recording.shown, self.colour, at_least=1000)
        return exports.download(self.recording, kind, png(image))

    def view(self) -> Reply:
        p, strip = self.parameters, self.recording.strip
        for time in strip:
            if time not in self._thumbnails or self._thumbnails[time][0] is not strip[time]:
                self._thumbnails[time] = strip[time], data_url(png(self.canvas.image(strip[time])))
        reply = {
            "settings": display.settings(p),
            "query": query_of(p),
            "turbo": self.recording.run.engine == "compiled",
            "look": {"colour": self.colour, "panel": self.panel},
            "isClass": self.is_class,
            "mostBytes": limits.APP_NETWORK_FILE_MB * 1_000_000,
            "replayTo": self.replay_to,
            "strip": [[t, self._thumbnails[t][1] if t in strip else None] for t in PAPER_TIMES],
        }
        if self.panel == "simplex":
            reply["arrows"] = arrow_rows(theory.flow(approximation="finite-memory", **vars(p)))
        return reply | self._frame()

    def _frame(self) -> Reply:
        """What changes with every generation."""
        recording, outputs = self.recording, output_rows(self.recording.run)
        reply: Reply = {
            "frame": display.frame(self.canvas, *recording.shown, outputs, self.colour),
            "latest": recording.run.generation,
            "player": None,
        }
        if self.selected is not None:
            reply["player"] = display.player(self.canvas, *recording.shown, self.selected)
        now = recording.shown.state.generation
        if self.panel == "curves":
            labels = {time: exports.label(edit) for time, edit in recording.edits.items()}
            reply["curves"] = {
                "rows": display.curve_rows(outputs, 160),
                "marks": display.marks(labels, recording.run.generation),
                "cursor": [] if self._is_at_the_end() else [{"generation": now}],
            }
        elif self.panel == "simplex":
            reply["path"] = path_rows("This run", recording.run.table()[: now + 1], 160)
        elif self.panel == "save":
            reply["code"] = {
                "python": exports.python(recording),
                "command": exports.command(recording),
                "caveat": exports.caveat(recording),
            }
        return reply

    def _begin(self, p: Parameters) -> Reply:
        self.recording, self.canvas = Recording(p, self._engine_for(p)), Canvas(p)
        self.selected = self.replay_to = None
        self._thumbnails: dict[int, tuple[Any, str]] = {}
        return self.view()

    def _engine_for(self, p: Parameters) -> str:
        if not self.turbo and p.players * p.periods > limits.APP_AGENT_DONATIONS:
            self.turbo = True
            notify("Turbo is on: this run is too large to watch on the Mesa agents.")
        return "compiled" if self.turbo else "agents"

    def _near(self, x: Any, y: Any, reach: float) -> list[int]:
        return self.canvas.players_near(read("x", x, PROBABILITY), read("y", y, PROBABILITY), reach)

    def _is_at_the_end(self) -> bool:
        return self.recording.shown.state.generation == self.recording.run.generation

    def _end_of_replay(self) -> Reply:
        last = max(1, self.recording.run.generation // 10)
        mean = self.recording.run.table().cooperation.tail(last).mean()
        notify(f"In this run, cooperation over the last {last} generations was {mean:.1%}.")
        self.replay_to = None
        return self.view() | {"finished": True}
