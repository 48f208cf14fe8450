"""A step on the lattice, where the student predicts, watches, and reads why."""

from collections.abc import Callable, Mapping
from typing import ClassVar, NamedTuple

from ...charts.labels import title_of
from ...parameters import Parameters
from ...run import why_not_compiled
from ...world import edit_detection
from ..parts import words
from ..parts.words import number
from ..server.jobs import Work
from .questions import Question
from .recordings import Recording, record, record_later
from .sharing import between, in_turn
from .sliders import Slider
from .step import UNANSWERED, Data, Exercise, Field, Step, parameters
from .worlds import has_judges, table, world

LONG_RUN = 1000  # generations. If the answer is another by then, the step says so.


class Clue(NamedTuple):
    """A sentence that quotes the tables at one generation. If a cell is empty, it is left out."""

    generation: int
    text: str
    cells: tuple[tuple[int, str, str], ...]  # each is a world, a row and a column


class Reason(NamedTuple):
    """An explanation in words, which is given only if the run bears it out."""

    text: str
    holds: Callable[..., bool]  # from each world's recording


class Result(NamedTuple):
    answer: int
    evidence: str
    reason: str
    later: str = ""


class Experiment(Step):
    """Each place of the slider is an experiment of its own, with a prediction of its own."""

    view = "learn-experiment"

    story: str  # may name the parameters, as {p.benefit:g}, and {trust} and {slider}
    question: Question
    settings: ClassVar[Data] = {}
    worlds: ClassVar[Mapping[str, Data]] = {"": {}}  # each one's title, and how it differs
    generations = 40
    slider: Slider
    suggested: float  # another value of the slider that is worth trying
    clues: tuple[Clue, ...]
    reasons: tuple[Reason, ...]  # the first that holds is given
    takeaway: str  # the reason at the slider's first place, in a few words
    shows_opinions = False  # in place of strategies

    def __init__(self) -> None:
        self.first = parameters(**self.settings)
        self.places, self.first_place = len(self.slider.values), self.slider.place_of(self.first)
        self.asked = self.question.text.format(generation=self.generations)

    def fields(self) -> dict[str, Field]:
        return {
            "at": Field(0, self.generations),
            "guesses": Field([UNANSWERED] * self.places, len(self.question.choices) - 1),
            "ended": Field([0] * self.places, 1),
        }

    def points(self, place: int) -> list[Parameters]:
        """Return the parameters of each world."""
        p = self.slider.moved(self.first, place)
        return [Parameters.of({**vars(p), **differences}) for differences in self.worlds.values()]

    def recordings(self, place: int) -> Work[list[Recording]]:
        points = self.points(place)
        return in_turn([record(p, self.generations, self.shows_opinions) for p in points])

    def content(self, place: int) -> Work[Data]:
        recordings = yield from between(self.recordings(place), 0, 0.5)
        result = yield from between(self._checked_result(place), 0.5, 1)
        p, points = self.slider.moved(self.first, place), self.points(place)
        return {
            "story": self._story(place),
            "setting": self._setting(place),
            "question": self.asked,
            "choices": self.question.choices,
            "faces": words.strategies(self.question.faces),
            "worlds": [
                {"title": title, **world(point, frames, self.shows_opinions)}
                for title, point, frames in zip(self.titles(), points, recordings, strict=True)
            ],
            "clues": self._clues(points, recordings),
            "result": result._asdict(),
            "slider": self.slider.data(p),
            "label": f"{self.slider.label}: {self.slider.text(self.slider.values[place])}",
            "suggested": self.slider.values.index(self.suggested),
        }

    def exercise(self) -> Exercise:
        background = [self._story(self.first_place), self._setting(self.first_place)]
        titles = dict(zip(self.worlds, self.titles(), strict=True))
        choices = [titles.get(choice, choice) for choice in self.question.choices]
        follow_up = "Tick your prediction, and then watch. What happened, and why?"
        return Exercise(self.asked, choices, background, follow_up)

    def solution(self) -> Work[list[str]]:
        result = yield from self._checked_result(self.first_place)
        choice = self.question.choices[result.answer]
        return [f"{choice}. {result.evidence} {result.later}".strip(), result.reason]

    def result(self, recordings: list[Recording]) -> Result:
        choice, fact = self.question.answer(*(frames[-1] for frames in recordings))
        reasons = () if edit_detection.edited() else self.reasons  # they explain the unedited model
        reason = next((each.text for each in reasons if each.holds(*recordings)), "")
        return Result(choice, f"At generation {self.generations}, {fact}.", reason)

    def titles(self) -> list[str]:
        return [
            f"{title}: H0 = {differences['intolerance']}" if "intolerance" in differences else title
            for title, differences in self.worlds.items()
        ]

    def _checked_result(self, place: int) -> Work[Result]:
        """Return the result, with what the long run says if that is something else."""
        result = self.result((yield from self.recordings(place)))
        if why_not_compiled(self.first):  # the Mesa agents would take minutes
            return result
        others = [p for other in range(self.places) for p in self.points(other)]
        ends = yield from in_turn([record_later(p, others, LONG_RUN) for p in self.points(place)])
        choice, fact = self.question.answer(*ends)
        if choice == result.answer:
            return result
        return result._replace(later=f"But at generation {LONG_RUN:,}, {fact}.")

    def _story(self, place: int) -> str:
        p = self.slider.moved(self.first, place)
        value = self.slider.text(self.slider.values[place])
        return self.story.format(p=p, trust=words.threshold(p), slider=value)

    def _setting(self, place: int) -> str:
        """Name the settings that all worlds have in common."""
        first, *others = map(_settings_of, self.points(place))
        return " · ".join(part for part in first if all(part in other for other in others))

    def _clues(self, points: list[Parameters], recordings: list[Recording]) -> list[Data]:
        clues: list[Data] = []
        for clue in self.clues:
            tables = [
                table(p, frames[clue.generation], self.shows_opinions)
                for p, frames in zip(points, recordings, strict=True)
            ]
            quoted = [tables[number][column][row] for number, row, column in clue.cells]
            if words.NO_VALUE not in quoted:
                clues.append(clue._replace(text=clue.text.format(*quoted))._asdict())
        return clues


def _settings_of(p: Parameters) -> list[str]:
    judging = [title_of(p.rule), f"H0 = {number(p.intolerance)}"] if has_judges(p) else []
    pace = ["One turn a generation"] if p.periods == 1 else []
    return [*judging, f"A gift is worth {number(p.benefit)}", *pace]
