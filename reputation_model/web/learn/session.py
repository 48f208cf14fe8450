"""The Learn page: one step at a time, always on the built-in model, whatever app.py plugs in."""

import time
from typing import Any
from urllib.parse import parse_qsl

from ...compiled import fidelity
from ...inputs.values import Choice, InputError, Whole, read, shown
from ..shell.commands import conform
from ..shell.session import Reply, Session, Visit
from .activity import Activity
from .encounter import Encounter
from .experiment import Experiment
from .judging import FourJudges, OwnRule
from .lattice_steps import EXPERIMENTS
from .summary import Summary
from .village import Village

STEPS = (Encounter, Village, EXPERIMENTS[0], OwnRule, FourJudges, *EXPERIMENTS[1:])
TOPICS = Choice((*(step.topic for step in STEPS), Summary.topic))
# What the links ?step=1 to ?step=7 open.
NUMBERED = ("crowd", "score", "choosy", "strict", "punishers", "standing", "stern")
PATIENCE = 0.5  # seconds of playing within a command, before the rest becomes a job


class Learn(Session):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._restore(visit.kept)
        self.topic = Encounter.topic
        try:
            self._follow(visit.query)
        except InputError as error:
            self.problem = f"{error} The page leaves that part of the link out."

    def opening(self) -> Reply:
        job = self._play()
        return super().opening() | job

    def on_open(self, topic: Any) -> Reply:
        self.topic = read("topic", topic, TOPICS)
        return self._show()

    def on_choose(self, choice: Any) -> Reply:
        self.activity.choose(choice)
        return self._show()

    def on_seek(self, moment: Any, topic: str | None = None) -> Reply:
        """With its topic, a frame that is asked for too late does not play the next step."""
        if topic in (None, self.topic):
            self.activity.seek(moment)
        return self._show()

    def on_slide(self, place: Any) -> Reply:
        self.activity.slide(place)
        return self._show()

    def on_flip(self, place: Any) -> Reply:
        self.activity.flip(place)
        return self._show()

    def on_start_again(self) -> Reply:
        self._restore({})
        return self.on_open(Encounter.topic)

    def on_cancel(self) -> Reply:
        return super().on_cancel() | self.view()

    @property
    def activity(self) -> Activity:
        return self.activities[self.topic]

    def view(self) -> Reply:
        edited = ", ".join(fidelity.edited())
        return {
            "topic": self.topic,
            "steps": [
                {"topic": each.topic, "title": each.title, "view": each.view_name}
                for each in self.activities.values()
            ],
            "step": self.activity.view(),
            "caveat": edited
            and f"{edited} was edited. The lesson plays that model, and leaves out its reasons.",
            "query": f"topic={self.topic}",
            "kept": {topic: each.saved() or None for topic, each in self.activities.items()},
        }

    def _restore(self, kept: dict[str, Any]) -> None:
        steps: list[Activity] = [
            step(conform(step.topic, kept.get(step.topic, {}), dict)) for step in STEPS
        ]
        steps.append(Summary([each for each in steps if isinstance(each, Experiment)]))
        self.activities = {each.topic: each for each in steps}

    def _follow(self, query: str) -> None:
        pairs = parse_qsl(query, keep_blank_values=True)
        name, text = next((pair for pair in pairs if pair[0] in ("topic", "step")), ("", ""))
        if name == "topic":
            self.topic = read(name, text, TOPICS)
        elif name == "step":
            self.topic = NUMBERED[min(read(name, text, Whole(1, 99)), len(NUMBERED)) - 1]
        if name:
            pairs.remove((name, text))
        if pairs:
            raise InputError(f"A link to the lesson takes one topic, and not {shown(pairs[0][0])}.")

    def _show(self) -> Reply:
        job = self._play()
        return self.view() | job

    def _play(self) -> Reply:
        work, deadline = self.activity.work(), time.monotonic() + PATIENCE
        if all(time.monotonic() < deadline for _ in work):
            return {}
        return self.start(work, "Playing the model", lambda _: self.view(), blocks=True)
