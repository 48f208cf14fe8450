"""The lesson. tests/web/test_lesson.py runs each step and checks what its text says."""

from dataclasses import dataclass, field
from typing import Any

from ...paper.settings import FIGURES

SEED = 1
GENERATIONS = 40
FIRST_MEMORY = ("CC", "DC", "CD", "DD", "CC")  # the paper's worked example


@dataclass(frozen=True)
class Step:
    title: str
    story: str
    question: str
    choices: tuple[str, ...]
    answer: int  # a place in `choices`
    explanation: str
    try_this: str
    slider: str  # the one parameter that the student may move
    parameters: dict[str, Any]
    tiles: dict[str, dict[str, Any]] = field(default_factory=dict)  # the runs; none for judging


STEPS = [
    Step(
        title="The donation game",
        story="Each square is a player. On your turn you may help one of your eight neighbours: "
        "you pay 1, and they gain 4. After about 50 turns each, players tend to copy a neighbour "
        "who did better. That is one generation. Half always give, and half never do.",
        question="Who will spread?",
        choices=(
            "Those who always give",
            "Those who never give",
            "Neither: it stays half and half",
        ),
        answer=1,
        explanation="Everyone would be richer if everyone gave. But a player who never gives gets "
        "the same gifts and pays nothing, so it is copied, and giving dies out. To survive, givers "
        "must be choosy.",
        try_this="Raise the benefit to 12. Groups of givers last longer, but they still lose.",
        slider="benefit",
        parameters={"benefit": 4, "shares": (0.5, 0.5, 0)},
        tiles={"Givers and free riders": {}},
    ),
    Step(
        title="Judging a neighbour",
        story="A discriminator looks at your last five actions first. Its rule calls each good or "
        "bad. Your score is the share of good ones, the latest counting extra, and it helps only "
        "if that is above its intolerance, H0. A giver is someone whose last act was to help.",
        question="Which rule will refuse the player with this record?",
        choices=("Shunning", "Stern judging", "Image scoring", "Simple standing"),
        answer=0,
        explanation="All four rules approve of helping a giver, and condemn refusing one. They "
        "differ over how you may treat a refuser. Shunning calls both choices bad, so this player "
        "scores 0.499, just short of 0.5. Simple standing calls both good.",
        try_this="Click the actions until all five read “Refused a refuser”. Two rules call that a "
        "perfect record.",
        slider="intolerance",
        parameters={"intolerance": 0.5},
    ),
    Step(
        title="Safety in clusters",
        story="Now a third of the players are discriminators, in blue. They judge by shunning, and "
        "are easy to please: H0 is 0.2. A gift is worth 9. This is the paper's Fig.\u00a03.",
        question="What becomes of the free riders, who never give?",
        choices=("They take over again", "They hold on to a third", "They die out"),
        answer=2,
        explanation="Under shunning a player who never gives never earns a good mark, so no "
        "discriminator helps it. Clusters of blue and yellow help one another, grow rich, and are "
        "copied. Once the grey are gone, blue and yellow act alike and simply drift.",
        try_this="Lower the benefit to 2. Cooperation still wins, but few yellow survive.",
        slider="benefit",
        parameters=FIGURES[3],
        tiles={"Shunning": {}},
    ),
    Step(
        title="Too hard to please",
        story="The rule is still shunning, and a gift is worth 4. But now H0 is 0.9: one bad mark "
        "in five, and you get no help. This is the paper's Fig.\u00a04.",
        question="Do stricter discriminators give more cooperation?",
        choices=("Yes, even more", "About the same", "No, it collapses"),
        answer=2,
        explanation="Hardly anyone has a perfect record, so discriminators refuse nearly everyone, "
        "and each refusal spoils their own record. The yellow give and get little back, and are "
        "gone in about ten generations. Plenty of blue remain, but they never give.",
        try_this="Lower H0 to 0.2 and run it again: cooperation returns.",
        slider="intolerance",
        parameters=FIGURES[4],
        tiles={"Shunning": {}},
    ),
    Step(
        title="Punished for punishing",
        story="Keep H0 at 0.9, and change the rule to image scoring: all help is good, and all "
        "refusal is bad. This is the paper's Fig.\u00a05.",
        question="Who does best now?",
        choices=("Those who always give", "Those who never give", "The discriminators"),
        answer=1,
        explanation="A discriminator that refuses a free rider gets a bad mark for it, and other "
        "discriminators then refuse it too. They go on paying for the spotless yellow, get little "
        "in return, and dwindle. With their protectors gone, the yellow fall to the grey.",
        try_this="Lower H0 to 0.5, so that a refusal or two is forgiven: cooperation wins.",
        slider="intolerance",
        parameters=FIGURES[5],
        tiles={"Image scoring": {}},
    ),
    Step(
        title="Simple standing's surprise",
        story="Under simple standing, refusing a refuser is fine. The only bad action is to refuse "
        "a giver. Here are two worlds that differ only in H0. A gift is worth 4.",
        question="Which world will cooperate?",
        choices=("The tolerant one", "The intolerant one", "Both", "Neither"),
        answer=1,
        explanation="Free riders earn good marks by refusing one another, so tolerant "
        "discriminators help them and are exploited. Intolerant ones catch many more of them. And "
        "since a justified refusal costs no reputation, being strict does not backfire here.",
        try_this="Raise the benefit to 9. Then even the tolerant world cooperates.",
        slider="benefit",
        parameters={"rule": "simple-standing", "benefit": 4},
        tiles={
            "Tolerant: H0 = 0.2": {"intolerance": 0.2},
            "Intolerant: H0 = 0.8": {"intolerance": 0.8},
        },
    ),
    Step(
        title="Why stern judging fails",
        story="Stern judging sounds the most just: help givers, refuse refusers, and anything else "
        "is bad. Here it is beside shunning, with H0 at 0.2 and a gift worth 5.",
        question="Which world will cooperate?",
        choices=("Shunning", "Stern judging", "Both", "Neither"),
        answer=0,
        explanation="Under stern judging a free rider among free riders does the right thing every "
        "time, so discriminators help it. Strictness is no cure, as it was under simple standing: "
        "here helping a refuser is a bad mark, so most givers fail a strict test too.",
        try_this="Raise H0 to 0.8 and run it again: now both worlds fail.",
        slider="intolerance",
        parameters={"benefit": 5, "intolerance": 0.2},
        tiles={"Shunning": {"rule": "shunning"}, "Stern judging": {"rule": "stern-judging"}},
    ),
]
