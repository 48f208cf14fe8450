"""The steps in their order, and all that a browser is given of them."""

from ...world import edit_detection
from ..server.jobs import Work
from .encounter import Encounter
from .judging import FourJudges, OwnRule
from .lattice_steps import EXPERIMENTS
from .packing import pack
from .sandbox import Sandbox
from .sharing import in_turn, shared
from .step import Data, Field, Step
from .summary import Summary
from .village import Village

SOURCE = "After Xia, Gracia-Lázaro and Moreno, Chaos 30, 063122 (2020)."
STEPS = (
    Encounter(),
    Village(),
    EXPERIMENTS[0],
    OwnRule(),
    FourJudges(),
    *EXPERIMENTS[1:],
    Summary(),
    Sandbox(),
)


class Solutions(Step):
    """The teacher's answers to the worksheet, which a browser loads like a step's content."""

    topic = "solutions"

    def content(self, place: int) -> Work[Data]:
        return {"solutions": (yield from in_turn([step.solution() for step in STEPS]))}


LOADABLE = {step.topic: step for step in (*STEPS, Solutions())}


def outline() -> Data:
    """Return what LearnPage.vue needs before it loads any content. Nothing is played for it."""
    edited = ", ".join(edit_detection.edited())
    caveat = f"{edited} was edited. The lesson plays that model, and leaves out its reasons."
    steps = [_outline(step) for step in STEPS]
    return {"steps": steps, "caveat": caveat if edited else "", "source": SOURCE}


@shared
def part(topic: str, place: int) -> Work[str]:
    """Return a step's content at one place, packed for a browser."""
    return pack((yield from LOADABLE[topic].content(place)))


def _outline(step: Step) -> Data:
    fields = {"place": Field(step.first_place, step.places - 1)} | step.fields()
    return {
        "topic": step.topic,
        "title": step.title,
        "view": step.view,
        "fields": {name: field._asdict() for name, field in fields.items()},
        "exercise": step.exercise()._asdict(),
    }
