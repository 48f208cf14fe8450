"""What a student predicts. The right answer is read off a frame, and is never written down."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...norms import ALLC, ALLD, DISC, IN_PLAIN_WORDS
from ..parts.words import percent
from .recordings import Frame

HIGH, LOW = 0.8, 0.2  # cooperation above the first is nearly all, and below the second hardly any
ABOUT_THE_SAME = 0.1  # two levels of cooperation that are closer than this


class Answer(NamedTuple):
    choice: int
    fact: str  # it completes "At generation 20, …"


class Question(NamedTuple):
    text: str  # it names its {generation}, because a longer run may end otherwise
    choices: tuple[str, ...]
    answer: Callable[..., Answer]  # from one frame of each world
    faces: tuple[str, ...] = ()  # a strategy to draw on each choice


def cooperation(frame: Frame) -> float:
    return frame.cooperation or 0.0


def most_common(names: Sequence[str] = (ALLC, ALLD, DISC)) -> Question:
    def answer(frame: Frame) -> Answer:
        top = max(names, key=frame.shares.__getitem__)
        fact = f"“{IN_PLAIN_WORDS[top]}” has {percent(frame.shares[top])} of the squares"
        return Answer(names.index(top), fact)

    choices = tuple(IN_PLAIN_WORDS[name] for name in names)
    text = "Who will be most common at generation {generation}?"
    return Question(text, choices, answer, tuple(names))


def _free_riders(frame: Frame) -> Answer:
    share = frame.shares[ALLD]
    choice = 2 if share == 0 else 0 if share > 0.5 else 1
    return Answer(choice, f"the grey have {percent(share)} of the squares")


def _how_much(frame: Frame) -> Answer:
    share = cooperation(frame)
    choice = 0 if share > HIGH else 2 if share < LOW else 1
    return Answer(choice, f"cooperation is {percent(share)}")


FREE_RIDERS = Question(
    "What becomes of the grey free riders by generation {generation}?",
    ("They take over", "Some hang on", "They die out"),
    _free_riders,
)
HOW_MUCH = Question(
    "At generation {generation}, how many turns bring a gift?",
    ("Nearly all", "Some", "Hardly any"),
    _how_much,
)


def which_world(titles: Sequence[str]) -> Question:
    def answer(first: Frame, second: Frame) -> Answer:
        one, other = cooperation(first), cooperation(second)
        choice = 2 if abs(one - other) < ABOUT_THE_SAME else int(other > one)
        levels = percent(one), percent(other)
        if levels[0] == levels[1]:
            return Answer(choice, f"cooperation is {levels[0]} in both")
        named = (f"{level} ({title.lower()})" for level, title in zip(levels, titles, strict=True))
        return Answer(choice, f"cooperation is {' and '.join(named)}")

    text = "Which world gives more at generation {generation}?"
    return Question(text, (*titles, "About the same"), answer)
