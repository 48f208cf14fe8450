"""A strategy's decisions in one run. They are kept, since a few records come up all the time."""

from collections.abc import Callable, Sequence

from ..actions import code_of
from ..inputs.code import as_number
from ..inputs.values import InputError, shown
from ..parameters import Parameters
from ..strategies import Strategy, Unconditional

_MOST_KEPT = 5_000  # a long memory has too many records to keep them all


class Answers:
    """For a strategy that reads only the two letters of the recipient's actions."""

    __slots__ = ("always", "chance", "known", "luck")

    def __init__(
        self, chance: Callable[..., float], luck: Callable[[], float], always: bool | None = None
    ) -> None:
        self.chance, self.luck, self.always = chance, luck, always
        self.known: dict = {}

    def gives(self, record: Sequence[str], own_memory: Sequence[str] = ()) -> bool:
        if self.always is not None:
            return self.always
        try:
            return self.known[tuple(record)]
        except KeyError:
            return self._work_out(tuple(record), tuple(record))

    def _work_out(self, key: tuple, *records: tuple[str, ...]) -> bool:
        chance = self.chance(*records)
        if 0 < chance < 1:
            return self.luck() < chance
        if len(self.known) > _MOST_KEPT:
            self.known.clear()
        return self.known.setdefault(key, bool(chance))


class DetailedAnswers(Answers):
    """For runs with third letters or marks, and for strategies that read the donor's memory."""

    __slots__ = ("reads_itself",)
    reads_itself: bool

    def gives(self, record: Sequence[str], own_memory: Sequence[str] = ()) -> bool:
        records = (tuple(record), tuple(own_memory)) if self.reads_itself else (tuple(record),)
        key = tuple(map(code_of, sum(records, ())))
        answer = self.known.get(key)
        return self._work_out(key, *records) if answer is None else answer


def answers_of(
    strategy: Strategy, p: Parameters, luck: Callable[[], float], has_details: bool, is_edited: bool
) -> Answers:
    """How this strategy decides. `luck` gives what a chance of giving must exceed."""

    def chance(record: tuple[str, ...], *own_memory: tuple[str, ...]) -> float:
        answer = strategy.chance(record, p, *own_memory)
        if (number := as_number(answer)) is None or not 0 <= number <= 1:
            raise InputError(
                f"The strategy {strategy.name} returned {shown(answer)} for the record {record}: "
                "it must return True, False or a probability from 0 to 1."
            )
        return number

    if type(strategy) is Unconditional and not is_edited:  # an edit of its `chance` must act
        return Answers(chance, luck, always=strategy.gives)
    return _answers(chance, luck, has_details, strategy.reads_itself(p))


def opinions_of(strategy: Strategy, p: Parameters, has_details: bool) -> Answers:
    """Whether a player with this strategy thinks a record good."""
    return _answers(strategy.norm(p).approves, float, has_details, reads_itself=False)


def _answers(
    chance: Callable[..., float], luck: Callable[[], float], has_details: bool, reads_itself: bool
) -> Answers:
    if not (has_details or reads_itself):
        return Answers(chance, luck)
    answers = DetailedAnswers(chance, luck)
    answers.reads_itself = reads_itself
    return answers
