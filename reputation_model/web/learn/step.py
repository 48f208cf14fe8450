"""What every step of the lesson provides."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...parameters import Parameters
from ..server.jobs import Work

Data = Mapping[str, object]  # it goes to the browser as JSON

# The whole lesson plays with these, so that from step to step only one thing changes.
COMMON: Data = {"benefit": 4, "cost": 1, "memory": 5, "seed": 1}
NOT_BY_SCORE = "The edited model does not go by the score."
UNANSWERED = -1


def parameters(**settings: object) -> Parameters:
    return Parameters.of({**COMMON, **settings})


class Field(NamedTuple):
    """A whole number, or a list of them, that the browser keeps for a step."""

    first: int | Sequence[int]  # its value before the student acts
    most: int  # the browser goes back to `first` if it finds anything out of range


class Exercise(NamedTuple):
    """A step's question on the worksheet."""

    question: str
    choices: Sequence[str] = ()  # to tick
    background: Sequence[str] = ()  # paragraphs
    follow_up: str = ""  # to answer in writing, after the choices


class Step:
    """A step has one or more places, such as those of its slider, and a content for each."""

    topic: str  # its name in a link
    title: str
    view: str  # the Vue component that shows a content
    places = 1
    first_place = 0

    def fields(self) -> dict[str, Field]:
        """Return what the browser keeps for this step, apart from its place."""
        return {}

    def content(self, place: int) -> Work[Data]:
        """Play everything that the view can show at this place."""
        raise NotImplementedError

    def exercise(self) -> Exercise:
        raise NotImplementedError

    def solution(self) -> Work[list[str]]:
        """Work out the teacher's answer to the exercise, as paragraphs."""
        raise NotImplementedError
