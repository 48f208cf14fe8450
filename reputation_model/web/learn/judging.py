"""Two steps on the rules: make your own, and then watch four of them judge one record."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...actions import ACTIONS, is_gift, recipient_was_good
from ...charts.labels import title_of
from ...norms import DISC, NORMS, RULES, verdicts
from ...parameters import Parameters
from ...run import Run, model_of
from ..parts import words
from ..parts.words import number
from ..server.jobs import Work
from ..slow_motion.arithmetic import scored
from ..slow_motion.watching import Watcher
from .sliders import INTOLERANCE
from .step import NOT_BY_SCORE, UNANSWERED, Data, Exercise, Field, Step, parameters

P = parameters(size=3, intolerance=0.5)
ACTION_WORDS = words.actions(P.context)
CASES = [
    {"words": ACTION_WORDS[each], "gave": is_gift(each), "theyGave": recipient_was_good(each)}
    for each in ACTIONS
]
TITLES = [title_of(rule) for rule in RULES]


def _key(numbers: Sequence[int]) -> str:
    """Return the name under which a view looks up a list of small numbers that it keeps."""
    return "".join(str(int(each)) for each in numbers)


class OwnRule(Step):
    topic, title, view = "rules", "You be the judge", "learn-rules"
    question = "Which of these actions do you call good?"

    def fields(self) -> dict[str, Field]:
        return {"verdicts": Field([UNANSWERED] * len(ACTIONS), 1)}  # 1 is good, and 0 is bad

    def content(self, place: int) -> Work[Data]:
        yield 0
        names = {verdicts(rule): title_of(rule) for rule in RULES}
        rare = f"Your rule is a rare one. Of the {len(NORMS)} possible, four are well known."
        results = {}
        for letters in NORMS:
            name = names.get(verdicts(letters))
            results[_key(verdicts(letters))] = {
                "name": name,
                "question": self.question,
                "answer": words.rule(letters, P.context),
                "outcome": f"Your rule has a name: {name.lower()}." if name else rare,
            }
        rules = [{"title": title, "verdicts": each} for each, title in names.items()]
        return {"cases": CASES, "rules": rules, "results": results}

    def exercise(self) -> Exercise:
        follow_up = "Does your rule have a name?"
        return Exercise(self.question, [*ACTION_WORDS.values()], follow_up=follow_up)

    def solution(self) -> Work[list[str]]:
        yield 0
        named = [f"{title_of(rule)}. {words.rule(rule, P.context)}" for rule in RULES]
        return ["Any answer is a rule. These four have names.", *named]


class Turn(NamedTuple):
    """What one judge makes of one record."""

    gave: bool
    is_trusted: bool


class Judge:
    """A real player who gives if deserved, under one rule."""

    def __init__(self, p: Parameters) -> None:
        self.model = model_of(Run(engine="agents", **vars(p)))
        self.norm = p.strategies[p.names.index(DISC)].norm(p)

    def turn(self, record: Sequence[str]) -> Turn:
        watcher, (judge, judged, *_) = Watcher(self.model), self.model.players
        judge.strategy = DISC
        judged.memory.extend(record)
        watcher.donate(judge, judged)
        return Turn(watcher.donations[0].gave, self.norm.approves(record))


class FourJudges(Step):
    """Each place is one H0. Its content has the outcome for every record."""

    topic, title, view = "score", "Four judges, one record", "learn-judges"
    places, first_place = len(INTOLERANCE.values), INTOLERANCE.place_of(P)
    first_record = (0, 1, 2, 3, 0)  # places in ACTIONS
    choices = (*TITLES, "None will refuse")

    def fields(self) -> dict[str, Field]:
        return {
            "record": Field(self.first_record, len(ACTIONS) - 1),
            "guess": Field(UNANSWERED, len(self.choices) - 1),
            "isShown": Field(0, 1),
        }

    def content(self, place: int) -> Work[Data]:
        p = INTOLERANCE.moved(P, place)
        judges = _judges(p)
        sums: dict[str, Data] = {}  # many records have the same marks, and so the same sum
        outcomes: dict[str, Data] = {}
        for places in itertools.product(range(len(ACTIONS)), repeat=p.memory):
            record = [ACTIONS[each] for each in places]
            turns, keys = [judge.turn(record) for judge in judges], []
            for judge in judges:
                keys.append(key := _key(judge.norm.verdicts(record)))
                if key not in sums:
                    sums[key] = scored(record, judge.norm, p.context)
            refusing = [n for n, turn in enumerate(turns) if not turn.gave]
            outcomes[_key(places)] = {
                "sums": keys,
                "gave": [turn.gave for turn in turns],
                "result": _result(turns),
                "rightChoices": refusing or [len(judges)],
            }
            if len(outcomes) % 64 == 0:
                yield len(outcomes) / len(ACTIONS) ** p.memory
        return {
            "question": f"Pick a judge that will refuse, at H0 = {number(p.intolerance)}.",
            "choices": self.choices,
            "cases": CASES,
            "helps": [words.rule(rule, p.context) for rule in RULES],
            "face": words.strategies((DISC,))[0],
            "slider": INTOLERANCE.data(p),
            "sums": sums,
            "outcomes": outcomes,
        }

    def exercise(self) -> Exercise:
        record = "; ".join(ACTION_WORDS[ACTIONS[each]].lower() for each in self.first_record)
        background = [
            f"A record reads, oldest first: {record}.",
            f"A judge gives only if the record scores above H0 = {number(P.intolerance)}.",
        ]
        return Exercise("Which judges will refuse?", self.choices, background, "Why?")

    def solution(self) -> Work[list[str]]:
        yield 0
        record, judges = [ACTIONS[each] for each in self.first_record], _judges(P)
        sums = [scored(record, judge.norm, P.context) for judge in judges]
        return [
            _result([judge.turn(record) for judge in judges]),
            *(f"{t}: {s['sum']} = {s['score']}." for t, s in zip(TITLES, sums, strict=True)),
        ]


def _judges(p: Parameters) -> list[Judge]:
    return [Judge(replace(p, rule=rule)) for rule in RULES]


def _result(turns: Sequence[Turn]) -> str:
    refusing = [title.lower() for title, turn in zip(TITLES, turns, strict=True) if not turn.gave]
    if len(refusing) in (0, len(turns)):
        result = "All four refuse." if refusing else "All four give."
    elif len(refusing) == 1:
        result = f"Only {refusing[0]} refuses."
    else:
        result = f"{', '.join(refusing[:-1])} and {refusing[-1]} refuse.".capitalize()
    is_by_score = all(turn.gave == turn.is_trusted for turn in turns)
    return result if is_by_score else f"{result} {NOT_BY_SCORE}"
