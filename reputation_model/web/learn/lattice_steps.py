"""The experiments. No result is written here: a clue names its cells, and a reason its test."""

from typing import ClassVar

from ...norms import ALLC, ALLD, DISC
from . import questions
from .experiment import Clue, Experiment, Reason
from .questions import cooperation
from .recordings import DISPUTED, Recording
from .sliders import BENEFIT, INTOLERANCE, MISTAKES
from .step import Data


def thrives(world: Recording) -> bool:
    return cooperation(world[-1]) > questions.HIGH


def fails(world: Recording) -> bool:
    return cooperation(world[-1]) < questions.LOW


def gives_more(one: Recording, other: Recording) -> bool:
    return cooperation(one[-1]) >= cooperation(other[-1]) + questions.ABOUT_THE_SAME


def trusted(world: Recording, generation: int, strategy: str) -> float:
    """Return the share of a strategy that is trusted, or NaN, which fails every comparison."""
    share = world[generation].trusted[strategy]
    return float("nan") if share is None else share


WORTHLESS = Reason(
    "A gift worth so little does not repay the cost of a good name.",
    lambda *worlds: all(map(fails, worlds)),
)
NO_TRUST = Reason(
    "No score is high enough, so the blue never give. They might as well be grey.",
    lambda *worlds: not any(any(frame.trusted.values()) for each in worlds for frame in each),
)
BOTH_GREYS = (0, ALLD, "trusted"), (1, ALLD, "trusted")


class Crowd(Experiment):
    topic, title = "crowd", "From village to crowd"
    story = (
        "{p.players:,} players, a square each. "
        "After about {p.periods} turns, each may copy a neighbour."
    )
    settings: ClassVar[Data] = {"shares": (0.5, 0.5, 0)}
    generations = 15
    question = questions.most_common((ALLC, ALLD))
    slider, suggested = BENEFIT, 12
    clues = (Clue(3, "{} always give.", ((0, ALLC, "share"),)),)
    takeaway = "Blind giving loses to never giving."
    reasons = (
        Reason(
            "The grey are free riders: they take gifts and pay nothing. So they get copied.",
            lambda world: world[-1].shares[ALLD] > 0.8,
        ),
    )


class Choosy(Experiment):
    topic, title = "choosy", "Enter the choosy"
    story = "The blue join in. They judge by shunning: only giving to someone who gave is good."
    settings: ClassVar[Data] = {"rule": "shunning", "intolerance": 0.2}
    question = questions.FREE_RIDERS
    slider, suggested = BENEFIT, 1
    clues = (
        Clue(
            5,
            "{} of the grey are trusted, and {} of the blue.",
            ((0, ALLD, "trusted"), (0, DISC, "trusted")),
        ),
    )
    takeaway = "Reputation lets giving win."
    reasons = (
        Reason(
            "Refusing loses trust. Clusters of the trusted give to one another, and spread.",
            lambda world: thrives(world) and trusted(world, 5, ALLD) < trusted(world, 5, DISC) / 2,
        ),
        WORTHLESS,
    )


class Strict(Experiment):
    topic, title = "strict", "How strict should they be?"
    story = "The same players, and the score to beat is {p.intolerance:g}. {trust}"
    settings: ClassVar[Data] = {"rule": "shunning", "intolerance": 0.9}
    generations = 20
    question = questions.HOW_MUCH
    slider, suggested = INTOLERANCE, 0.2
    clues = (Clue(1, "{} of the blue are trusted.", ((0, DISC, "trusted"),)),)
    takeaway = "Too strict, and refusals feed on themselves."
    reasons = (
        NO_TRUST,
        Reason(
            "Few pass the test, so the blue refuse. Each refusal spoils their own record too.",
            lambda world: fails(world) and trusted(world, 1, DISC) < 0.5,
        ),
        Reason(
            "A few bad marks are forgiven, so the blue come to trust one another.",
            lambda world: thrives(world) and trusted(world, -1, DISC) > 0.8,
        ),
    )


class Punishers(Experiment):
    topic, title = "punishers", "Is all refusing bad?"
    story = "Image scoring says so: all giving is good, and all refusing is bad. {trust}"
    settings: ClassVar[Data] = {"rule": "image-scoring", "intolerance": 0.9}
    question = questions.most_common()
    slider, suggested = INTOLERANCE, 0.5
    clues = (
        Clue(
            1,
            "{} of the yellow are trusted, and {} of the blue.",
            ((0, ALLC, "trusted"), (0, DISC, "trusted")),
        ),
    )
    takeaway = "If all refusing is bad, the guards are punished."
    reasons = (
        NO_TRUST,
        Reason(
            "The blue lose trust for refusing the grey. Then too few are left to guard the yellow.",
            lambda world: (
                world[-1].shares[ALLD] > 0.5
                and trusted(world, 1, DISC) < trusted(world, 1, ALLC) - 0.2
                and world[-1].shares[DISC] < world[0].shares[DISC]
            ),
        ),
        Reason(
            "A refusal or two is forgiven, so the blue can turn the grey away and stay trusted.",
            lambda world: thrives(world) and trusted(world, 5, DISC) > 0.5,
        ),
    )


class Standing(Experiment):
    topic, title = "standing", "When refusing is fair"
    story = "Under simple standing, the only bad act is to refuse someone who gave."
    settings: ClassVar[Data] = {"rule": "simple-standing"}
    worlds: ClassVar[dict[str, Data]] = {
        "Tolerant": {"intolerance": 0.2},
        "Strict": {"intolerance": 0.8},
    }
    question = questions.which_world([*worlds])
    slider, suggested = BENEFIT, 10
    clues = (Clue(5, "The tolerant trust {} of the grey, and the strict {}.", BOTH_GREYS),)
    takeaway = "If refusing can be fair, it pays to be strict."
    reasons = (
        Reason(
            "The grey earn good marks by refusing one another. The strict catch more of them.",
            lambda tolerant, strict: (
                gives_more(strict, tolerant)
                and trusted(tolerant, 5, ALLD) > trusted(strict, 5, ALLD) + 0.1
            ),
        ),
        Reason(
            "Gifts are worth so much that even the tolerant can afford to be cheated.",
            lambda tolerant, strict: thrives(tolerant) and trusted(tolerant, 5, ALLD) > 0.5,
        ),
        WORTHLESS,
    )


class Stern(Experiment):
    topic, title = "stern", "The fairest rule?"
    story = "Stern judging: give to those who gave, and refuse the rest. Anything else is bad."
    settings: ClassVar[Data] = {"intolerance": 0.2}
    worlds: ClassVar[dict[str, Data]] = {
        "Shunning": {"rule": "shunning"},
        "Stern judging": {"rule": "stern-judging"},
    }
    question = questions.which_world([*worlds])
    slider, suggested = INTOLERANCE, 0.8
    clues = (Clue(5, "Shunning trusts {} of the grey, and stern judging {}.", BOTH_GREYS),)
    takeaway = "Stern judging sounds just, and is fooled."
    reasons = (
        NO_TRUST,
        Reason(
            "To stern judging, the grey do right when they refuse one another. So they get gifts.",
            lambda shunning, stern: (
                gives_more(shunning, stern) and fails(stern) and trusted(stern, 5, ALLD) > 0.5
            ),
        ),
        Reason(
            "Being strict is no cure. Stern judging is still fooled, and shunning trusts too few.",
            lambda shunning, stern: (
                fails(shunning)
                and fails(stern)
                and trusted(shunning, 5, DISC) < 0.5 < trusted(stern, 5, ALLD)
            ),
        ),
    )


class Deserving(Experiment):
    topic, title = "deserving", "What counts as deserving?"
    story = (
        "Stern judging again. Is it good to refuse a trusted player who has just refused? "
        "By its last act, yes. By its reputation, no."
    )
    settings: ClassVar[Data] = {"rule": "stern-judging", "intolerance": 0.2}
    worlds: ClassVar[dict[str, Data]] = {
        "By last act": {"context": "last-action"},
        "By reputation": {"context": "reputation"},
    }
    question = questions.which_world([*worlds])
    slider, suggested = INTOLERANCE, 0.8
    clues = (Clue(5, "{} of the grey are trusted by last act, {} by reputation.", BOTH_GREYS),)
    takeaway = "Judging by reputation rescues stern judging."
    reasons = (
        NO_TRUST,
        Reason(
            "By reputation, refusing anyone trusted is bad. So fewer of the grey stay trusted.",
            lambda by_act, by_reputation: (
                gives_more(by_reputation, by_act)
                and trusted(by_reputation, 5, ALLD) < trusted(by_act, 5, ALLD) - 0.1
            ),
        ),
    )


class Disagreement(Experiment):
    topic, title = "disagreement", "When people disagree"
    story = (
        "All give if deserved, but {slider} of acts are seen wrongly. "
        "What if each neighbour keeps its own records?"
    )
    settings: ClassVar[Data] = {
        "rule": "stern-judging",
        "context": "reputation",
        "intolerance": 0.8,
        "observation_error": 0.05,
        "shares": (0, 0, 1),
        "periods": 1,  # or disagreement would be everywhere within the first generation
    }
    worlds: ClassVar[dict[str, Data]] = {
        "Shared records": {"records": "public"},
        "Private records": {"records": "private"},
    }
    question = questions.which_world([*worlds])
    slider, suggested = MISTAKES, 0
    shows_opinions = True
    clues = (Clue(10, "Private opinions differ on {} of the players.", ((1, DISPUTED, "share"),)),)
    takeaway = "Private opinions let mistakes spread."
    reasons = (
        Reason(
            "What looks fair to me looks wrong to you. So one mistake breeds more disagreement.",
            lambda shared, private: (
                gives_more(shared, private) and private[-1].opinions[DISPUTED] > 0.5
            ),
        ),
        Reason(
            "If all see the same, their records agree, and keeping them private changes nothing.",
            lambda shared, private: shared == private,
        ),
    )


EXPERIMENTS = [
    kind() for kind in (Crowd, Choosy, Strict, Punishers, Standing, Stern, Deserving, Disagreement)
]
