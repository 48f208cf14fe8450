"""What a student predicts. The right answer is read off the last frame, and never written down."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...norms import ALLC, ALLD, DISC, IN_PLAIN_WORDS
from ..parts.words import percent
from .reels import Frame

ABOUT_THE_SAME = 0.1  # two levels of cooperation that are closer than this


class Question(NamedTuple):
    text: str
    choices: tuple[str, ...]
    answer: Callable[..., tuple[int, str]]  # from each world's frame: a choice, and the evidence
    faces: tuple[str, ...] = ()  # a strategy to draw on each choice


def cooperation(frame: Frame) -> float:
    return frame.cooperation or 0.0


def most_common(names: Sequence[str] = (ALLC, ALLD, DISC)) -> Question:
    def answer(end: Frame) -> tuple[int, str]:
        top = max(names, key=end.shares.__getitem__)
        return names.index(top), f"“{IN_PLAIN_WORDS[top]}” ends with {percent(end.shares[top])}."

    choices = tuple(IN_PLAIN_WORDS[name] for name in names)
    return Question("Who will be most common in the end?", choices, answer, tuple(names))


def _free_riders(end: Frame) -> tuple[int, str]:
    share = end.shares[ALLD]
    choice = 2 if share == 0 else 0 if share > 0.5 else 1
    return choice, f"They end with {percent(share)} of the squares."


def _how_much(end: Frame) -> tuple[int, str]:
    share = cooperation(end)
    return (share <= 0.8) + (share < 0.2), f"Cooperation ends at {percent(share)}."


FREE_RIDERS = Question(
    "What becomes of the grey free riders?",
    ("They take over", "Some hang on", "They die out"),
    _free_riders,
)
HOW_MUCH = Question(
    "In the end, how many turns bring a gift?", ("Nearly all", "Some", "Hardly any"), _how_much
)


def which_world(titles: Sequence[str]) -> Question:
    def answer(first: Frame, second: Frame) -> tuple[int, str]:
        one, other = cooperation(first), cooperation(second)
        choice = 2 if abs(one - other) < ABOUT_THE_SAME else int(other > one)
        return choice, f"Cooperation ends at {percent(one)} and {percent(other)}."

    return Question("Which world will give more?", (*titles, "About the same"), answer)
