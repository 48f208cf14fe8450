"""The Lab: one run, with every control."""

from collections.abc import Mapping
from dataclasses import replace

from ...inputs.values import PROBABILITY, Choice, InputError, Number, Whole, notify, read, shown
from ...paper.settings import FIGURES
from ...parameters import Parameters, effort
from ..parts import limits, words
from ..parts.address import Address, link_of
from ..parts.links import GENERATION, OPTIONS, Link, encoded, query_of
from ..parts.offer import offer_of
from ..parts.run_files import write_run
from ..parts.script import Edit, Script
from ..server.scheduler import within_a_frame
from ..shell.session import Reply, Session, Visit
from ..slow_motion.film import film
from . import files, mix, views
from .look import Look
from .recording import Recording


class Lab(Session):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self.offer = offer_of(visit.site.plugins)
        link = link_of(visit, self.offer, ("rewound", "generations", "engine", "outputs"))
        self.problem, self._to_replay = link.problem, [link]  # until the page first opens
        self.turbo = link.options.get("engine") == "compiled"
        self.look, self._why_agents = Look(), ""
        self._begin_at(link)
        self.look.restore(visit.kept, link.parameters.players)

    def opening(self) -> Reply:
        return super().opening() | (self._replay(self._to_replay.pop()) if self._to_replay else {})

    def on_cancel(self) -> Reply:
        """A replay that is stopped leaves the run where it has come to."""
        super().on_cancel()
        return self._resume()

    def on_step(self, generations: object = 1) -> Reply:
        recording = self.recording
        before = len(recording.strip), recording.is_rewound, recording.shown.parameters
        has_switched = self._switch_engine()  # the server may have become crowded, or quiet
        for _ in within_a_frame(generations):
            limits.limit_generations(recording.shown.state.generation)
            recording.step()
            if recording.run.generation == self.play_to:
                return self._finish_playing()
        is_as_before = before == (len(recording.strip), False, recording.shown.parameters)
        return self._frame() if is_as_before and not has_switched else self.view()

    def on_slow_motion(self) -> Reply:
        """Film the next generation, which the run itself has yet to play."""
        work = film(self.recording.run_as_shown(), self.look.player)
        reply = self.start(work, "Preparing slow motion", lambda made: {"film": made}, blocks=True)
        return reply | {"film": None}

    def on_reset(self) -> Reply:
        return self._begin(self._latest)

    def on_set(self, values: dict[str, object]) -> Reply:
        so_far, new = self.recording.so_far, self.offer.changed(self._latest, values)
        if (edit := so_far.edit_to(new)) is None:
            return self._begin(new)
        if self._why_agents and so_far.generation == 0:  # a model's __init__ may read any value
            return self._begin(replace(so_far, start=new.start))
        return self._edit(edit) if edit.values else self.view()

    def on_new_seed(self) -> Reply:
        return self.on_set({"seed": Parameters.of({}).seed})

    def on_figure(self, number: object) -> Reply:
        figure = FIGURES[read("figure", number, Whole(3, 5))]
        script = self.offer.script(figure | {"seed": self._latest.start.seed})
        return self._begin(replace(script, outputs=self.recording.script.outputs))

    def on_plot(self, outputs: str) -> Reply:
        """Play the same run again, to measure these outputs in its past too."""
        wanted = self.offer.check_outputs(read("outputs", outputs, OPTIONS["outputs"]))
        link = Link(replace(self.recording.script, outputs=wanted), self._position())
        return self._begin_at(link) | self._replay(link)

    def on_add(self, strategy: str) -> Reply:
        return self.on_set(mix.add(self._latest.start, strategy, self.offer))

    def on_remove(self, strategy: str) -> Reply:
        return self.on_set(mix.remove(self._latest.start, strategy))

    def on_share(self, strategy: str, amount: object, typed: list[str] | None = None) -> Reply:
        return self.on_set(mix.share(self._latest.start, strategy, amount, typed or ()))

    def on_count_players(self, on: bool) -> Reply:
        return self.on_set(mix.in_other_unit(self._latest.start, as_players=on))

    def on_network(self, name: str, content: str, columns: tuple[str, str] | None = None) -> Reply:
        network = files.uploaded_network(name, content, columns)
        return self._begin(self.offer.script({"topology": network}, self._latest))

    def on_open(self, name: str, content: str) -> Reply:
        link = files.uploaded_run(name, content, self.offer)
        return self._begin_at(link) | self._replay(link)

    def on_turbo(self, on: bool) -> Reply:
        if on and self._why_agents:
            raise InputError(self._why_agents)
        self.turbo = on
        return self._resume()

    def on_look(self, colour: object, panel: object) -> Reply:
        self.look.choose(colour, panel)
        return self.view()

    def on_scrub(self, generation: object) -> Reply:
        self.recording.show(read("generation", generation, GENERATION))
        return self.view()

    def on_point(self, x: object, y: object) -> Reply:
        self.look.player = self._near(x, y, 0)[0]
        return self._frame()

    def on_move(self, right: object, down: object) -> Reply:
        self.look.move(right, down, self.recording.script.start.players)
        return self._frame()

    def on_paint(self, points: list[tuple[float, float]], strategy: str, reach: object) -> Reply:
        if strategy not in (names := self.recording.script.start.names):
            raise InputError(f"Cannot paint {shown(strategy)}: it must be {Choice(names).allowed}.")
        reach = read("reach", reach, Number(0, 0.25))
        players = [player for x, y in points[:50] for player in self._near(x, y, reach)]
        return self._edit(Edit(paint=dict.fromkeys(players, strategy)))

    def on_download(self, kind: object) -> Reply:
        recording, kind = self.recording, read("kind", kind, Choice(("run", "csv", "png", "gif")))
        if kind == "gif":
            return self.start(files.gif(recording), "Making the GIF")
        if kind == "csv":
            return files.download(recording, kind, files.csv(recording))
        if kind == "run":
            query = f"{self._address.whole}&{encoded(self._position())}"
            return files.download(recording, "run.json", write_run(query, self._address.network))
        return files.download(recording, kind, files.picture(recording, self.look.colour))

    def view(self) -> Reply:
        p = self.recording.shown.parameters
        self._address = Address(self.recording.script, self.offer)
        if self.look.colour == "disagreement" and not p.is_private:
            self.look.colour = "strategy"
        reply = views.whole(self.recording, self.look, self.offer) | self._frame()
        return reply | {
            "turbo": self._engine == "compiled",
            "whyAgents": self._why_agents,
            "isClass": self.visit.site.is_class(),
            "mostBytes": files.MOST_BYTES,
            "playTo": self.play_to,
            "lacks": self._address.lacks,
            "carry": query_of(p),
            "kept": reply["kept"] | self._address.kept(),
        }

    def _frame(self) -> Reply:
        return views.frame(self.recording, self.look, self.offer) | {
            "query": self._query(self._address, self._position()),
            "kept": self.look.kept(),
        }

    def _position(self) -> dict[str, int]:
        now, latest = self.recording.shown.state.generation, self.recording.run.generation
        return {"at": latest} | ({"rewound": now} if now < latest else {})

    def _query(self, address: Address, position: Mapping[str, object]) -> str:
        options = {"engine": "compiled" if self.turbo else None, "generations": self.play_to}
        return address.query(**{**options, **position, "at": position["at"] or None})

    @property
    def _latest(self) -> Script:
        return self.recording.so_far.latest

    def _begin_at(self, link: Link) -> Reply:
        end = link.options.get("generations", 0)
        play_to = end if end > link.script.generation else None
        return self._begin(link.script, link.options.get("rewound"), play_to)

    def _replay(self, link: Link) -> Reply:
        """Start the replay. The browser gets the whole link now, in case that is cut short."""
        if not (end := link.script.generation):
            return {}
        address, label = Address(link.script, self.offer), f"Playing again, to generation {end:,}"
        return {
            "query": self._query(address, {"at": end, "rewound": link.options.get("rewound")}),
            "kept": self.look.kept() | address.kept(),
        } | self.start(self.recording.replay, label, lambda _: self._resume(), blocks=True)

    def _begin(self, script: Script, shown: int | None = None, play_to: int | None = None) -> Reply:
        why_agents = self.offer.why_agents(script.start)
        engine = self._engine_for(script.start, why_agents)
        # A replay is compiled even if the agents are to go on with it.
        first = "compiled" if script.generation and not why_agents else engine
        self.recording = Recording(script, self.offer, first, shown)
        self.play_to, self.look.player = play_to, None
        if why_agents not in ("", self._why_agents) and not self.offer.classes:
            notify(why_agents)
        self._engine, self._why_agents = engine, why_agents
        return self.view()

    def _edit(self, edit: Edit) -> Reply:
        self.recording.edit(edit)
        self.play_to, lacked = None, self._address.lacks
        reply = self._resume()
        if self._address.lacks and not lacked:
            notify("This run no longer fits in a link. To pass it on, use its file, under Save.")
        return reply

    def _resume(self) -> Reply:
        self._switch_engine()
        return self.view()

    def _switch_engine(self) -> bool:
        """Put the run on the engine that should play it now. Return whether that is another."""
        run = self.recording.run
        before, self._engine = run.engine, self._engine_for(run.parameters, self._why_agents)
        run.switch(self._engine)
        return self._engine != before

    def _engine_for(self, p: Parameters, why_agents: str) -> str:
        is_compiled = not why_agents and (self.turbo or self.visit.site.is_class())
        if not (why_agents or is_compiled) and effort(p) > limits.APP_TURBO_EFFORT:
            self.turbo = is_compiled = True
            notify("Turbo is on: this run is too large to watch on the Mesa agents.")
        return "compiled" if is_compiled else "agents"

    def _near(self, x: object, y: object, reach: float) -> list[int]:
        x, y = read("x", x, PROBABILITY), read("y", y, PROBABILITY)
        return self.recording.canvas.players_near(x, y, reach)

    def _finish_playing(self) -> Reply:
        last = max(1, self.recording.run.generation // 10)
        mean = words.percent(self.recording.run.table().cooperation.tail(last).mean(), 1)
        notify(f"In this run, cooperation over the last {last} generations was {mean}.")
        self.play_to = None
        return self.view() | {"finished": True}
