"""A step on the lattice: predict, watch, and read why."""

from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple

from ...charts.style import title_of
from ...compiled import fidelity
from ...inputs.values import Whole, read
from ...norms import DISC
from ...parameters import Parameters
from ..parts import words
from ..parts.words import percent
from ..server.jobs import Work
from ..shell.session import Reply
from ..slow_motion.arithmetic import number
from .activity import Activity, parameters, wholes
from .questions import Question
from .reels import OPINIONS, Frame, Reel, reel_of
from .sliders import Slider

NO_GUESS, NOBODY = -1, "–"


class Clue(NamedTuple):
    """A sentence that quotes the tables at one generation. If a cell is empty, it is left out."""

    generation: int
    text: str
    cells: tuple[tuple[int, str, str], ...]  # each a world, a row and a column


class Moral(NamedTuple):
    """A reason in words, which is given only if the run bears it out."""

    text: str
    holds: Callable[..., bool]  # from each world's frames


class Experiment(Activity):
    view_name = "learn-experiment"

    story: str  # may name the parameters, as {p.benefit:g}
    question: Question
    settings: ClassVar[dict[str, Any]] = {}
    worlds: ClassVar[dict[str, dict[str, Any]]] = {"": {}}  # titles, and where each differs
    generations = 40
    slider: Slider
    suggested: float  # another value of the slider
    clues: tuple[Clue, ...]
    morals: tuple[Moral, ...]  # the first that holds is given
    takeaway: str  # the moral at the slider's first place, in a few words
    shows_opinions = False  # in place of strategies

    def __init__(self, saved: dict[str, Any]) -> None:
        self.first = parameters(**self.settings)
        self.place = self.slider.read(saved.get("place", self.slider.place_of(self.first)))
        places, choices = len(self.slider.values), len(self.question.choices)
        # Each place of the slider is an experiment of its own, with a guess of its own.
        guesses = saved.get("guesses", [NO_GUESS] * places)
        self.guesses = wholes("guesses", guesses, NO_GUESS, choices - 1, range(places, places + 1))
        self.ended = set(wholes("ended", saved.get("ended", []), 0, places - 1, range(places + 1)))
        self.seek(saved.get("at", 0))

    def saved(self) -> dict[str, Any]:
        where = {"place": self.place, "at": self.at}
        return where | {"guesses": list(self.guesses), "ended": sorted(self.ended)}

    def choose(self, choice: Any) -> None:
        guess = read("choice", choice, Whole(0, len(self.question.choices) - 1))
        if self.place not in self.ended:
            self.guesses[self.place] = guess

    def seek(self, moment: Any) -> None:
        self.at = read("generation", moment, Whole(0, self.generations))

    def slide(self, place: Any) -> None:
        self.place = self.slider.read(place)
        self.at = self.generations if self.place in self.ended else 0

    @property
    def p(self) -> Parameters:
        return self.slider.set(self.first, self.place)

    def reels(self) -> list[Reel]:
        worlds = (Parameters.of(vars(self.p) | own) for own in self.worlds.values())
        return [reel_of(p, self.generations, self.shows_opinions) for p in worlds]

    def work(self) -> Work:
        reels, end = self.reels(), self.generations if self.place in self.ended else self.at
        for generation in range(end + 1):
            for reel in reels:
                if reel.reach(generation):
                    yield generation / self.generations
        if end == self.generations:
            self.ended.add(self.place)

    def view(self) -> Reply:
        p, reels, question, end = self.p, self.reels(), self.question, self.generations
        for reel in reels:
            reel.reach(0)
        played = min(len(reel.frames) for reel in reels) - 1
        at, has_ended = min(self.at, played), self.place in self.ended and played == end
        guess, suggested = self.guesses[self.place], self.slider.values.index(self.suggested)
        told = [_described(reel.p) for reel in reels]
        return {
            "story": self.story.format(p=p, trust=words.threshold(p)),
            "setting": " · ".join(part for part in told[0] if part in told[-1]),
            "question": question.text,
            "choices": question.choices,
            "faces": question.faces,
            "guess": None if guess == NO_GUESS else guess,
            "at": at,
            "end": end,
            "worlds": [
                {"title": title} | self._world(reel, at, end if has_ended else at)
                for title, reel in zip(self._titles(reels), reels, strict=True)
            ],
            "clues": self._clues(reels) if has_ended else None,
            "result": self._result(reels) if has_ended and at == end else None,
            "slider": self.slider.view(p),
            "suggested": None if suggested in (self.place, *self.ended) else suggested,
            "hasJudges": _has_judges(p),
            "hasSlider": bool(self.ended) or p != self.first,
        }

    def _result(self, reels: list[Reel]) -> Reply:
        answer, evidence = self.question.answer(*(reel.frames[-1] for reel in reels))
        guess, frames = self.guesses[self.place], [reel.frames for reel in reels]
        morals = () if fidelity.edited() else self.morals  # they explain the model as it came
        return {
            "answer": answer,
            "isRight": None if guess == NO_GUESS else guess == answer,
            "evidence": evidence,
            "moral": next((each.text for each in morals if each.holds(*frames)), ""),
        }

    def _clues(self, reels: list[Reel]) -> list[Reply]:
        clues = []
        for clue in self.clues:
            tables = [self._rows(reel.frames[clue.generation], reel.p) for reel in reels]
            quoted = [tables[world][row][column] for world, row, column in clue.cells]
            if NOBODY not in quoted:
                clues.append(clue._asdict() | {"text": clue.text.format(*quoted)})
        return clues

    def _titles(self, reels: list[Reel]) -> list[str]:
        differs = len({reel.p.intolerance for reel in reels}) > 1
        return [
            title + f": H0 = {number(reel.p.intolerance)}" * differs
            for title, reel in zip(self.worlds, reels, strict=True)
        ]

    def _world(self, reel: Reel, at: int, known: int) -> Reply:
        frame = reel.frames[at]
        return {
            "image": frame.image,
            "cooperation": _shown(frame.cooperation),
            "curve": [round(each.cooperation or 0, 3) for each in reel.frames[1 : known + 1]],
            "rows": self._rows(frame, reel.p),
        }

    def _rows(self, frame: Frame, p: Parameters) -> dict[str, Reply]:
        if self.shows_opinions:
            return {
                name: {"words": name, "colour": OPINIONS[name], "share": percent(share)}
                for name, share in frame.opinions.items()
            }
        return {
            name: legend
            | {"share": percent(frame.shares[name])}
            | ({"trusted": _shown(frame.trusted[name])} if _has_judges(p) else {})
            for name, legend, first in zip(
                p.names, words.strategies(p.names), p.shares, strict=True
            )
            if first or frame.shares[name]
        }


def _has_judges(p: Parameters) -> bool:
    return p.shares[p.names.index(DISC)] > 0


def _described(p: Parameters) -> list[str]:
    judging = [title_of(p.rule), f"H0 = {number(p.intolerance)}"] * _has_judges(p)
    pace = ["One turn a generation"] * (p.periods == 1)
    return [*judging, f"A gift is worth {number(p.benefit)}", *pace]


def _shown(share: float | None) -> str:
    return NOBODY if share is None else percent(share)
