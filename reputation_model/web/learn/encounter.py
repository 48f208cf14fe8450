"""The first step: you are a player among eight neighbours, and every turn is a real `donate`."""

import itertools

from ...actions import action_of
from ...norms import ALLC, ALLD, DISC
from ...run import Run, model_of
from ..parts import words
from ..parts.words import number
from ..server.jobs import Work
from ..slow_motion.arithmetic import marks, scored, signed
from ..slow_motion.watching import Donation, Snapshot, Watcher
from .sharing import shared
from .step import NOT_BY_SCORE, Data, Exercise, Field, Step, parameters

Gifts = tuple[bool, ...]  # whether you gave, in each round

P = parameters(size=3, rule="image-scoring", intolerance=0.5)
NORM = P.strategies[P.names.index(DISC)].norm(P)
# A record is written here as whether each action was a gift, which is all that this rule reads.
YOUR_RECORD = (1, 0, 1, 0, 1)  # one more refusal loses trust
ASKERS = (
    (ALLC, (1, 1, 1, 1, 1)),
    (ALLD, (0, 0, 0, 0, 0)),
    (ALLC, (0, 0, 1, 1, 1)),
    (ALLD, (1, 1, 0, 0, 0)),
)
ROUNDS = len(ASKERS)
GOAL = f"Your goal: end {ROUNDS} rounds with as many coins as you can."
DEAL = f"It costs you {number(P.cost)} coin, and they get {number(P.benefit)}."


def play(gifts: Gifts) -> list[Donation]:
    """In each round you take a turn, and then a neighbour who gives if deserved takes one."""
    model = model_of(Run(engine="agents", **vars(P)))
    watcher, (you, *others) = Watcher(model), model.players
    you.memory.extend(_record(YOUR_RECORD))
    rounds = zip(gifts, ASKERS, others[::2], others[1::2], strict=True)
    for gives, (strategy, record), asker, judge in rounds:
        asker.strategy, judge.strategy = strategy, DISC
        asker.memory.extend(_record(record))
        you.__dict__["decide"] = lambda _, gives=gives: gives
        watcher.donate(you, asker)
        watcher.donate(judge, you)
    return watcher.donations


@shared
def play_every_way() -> Work[dict[Gifts, list[Donation]]]:
    plays = {}
    for gifts in itertools.product((True, False), repeat=ROUNDS):
        plays[gifts] = play(gifts)
        yield len(plays) / 2**ROUNDS
    return plays


class Encounter(Step):
    """Its content is a tree of moments. Each names the moments that its buttons lead to."""

    topic, title, view = "turn", "Meet your neighbours", "learn-encounter"

    def fields(self) -> dict[str, Field]:
        # A choice is one moment, and each of its two branches has two more. The last end the game.
        choices, ends = 2**ROUNDS - 1, 2**ROUNDS
        return {"at": Field(0, 5 * choices + ends - 1)}

    def content(self, place: int) -> Work[Data]:
        plays = yield from play_every_way()
        payoffs = _payoffs(plays)
        moments: list[dict[str, object]] = []

        def add(moment: Data) -> int:
            moments.append(dict(moment))
            return len(moments) - 1

        def turns_after(gifts: Gifts) -> list[Donation]:
            return plays[gifts + (True,) * (ROUNDS - len(gifts))]

        def add_round(gifts: Gifts) -> int:
            done = len(gifts)
            if done == ROUNDS:
                return add({**_judged(plays[gifts][-1], done), **_ending(gifts, payoffs)})
            asked = add(_asked(turns_after(gifts)[2 * done], done + 1))
            for button, gives in (("give", True), ("refuse", False)):
                yours, theirs = turns_after((*gifts, gives))[2 * done : 2 * done + 2]
                moments[asked][button] = acted = add(_acted(yours, done + 1))
                moments[acted]["next"] = judged = add(_judged(theirs, done + 1))
                moments[judged]["next"] = add_round((*gifts, gives))
            return asked

        add_round(())
        return {"goal": GOAL, "rounds": ROUNDS, "moments": moments}

    def exercise(self) -> Exercise:
        background = f"In each of {ROUNDS} rounds you give or refuse. {DEAL}"
        return Exercise("Which choices leave you with the most coins, and why?", (), [background])

    def solution(self) -> Work[list[str]]:
        payoffs = _payoffs((yield from play_every_way()))
        best = max(payoffs.values())
        ways = "; or ".join(_choices(gifts) for gifts in payoffs if payoffs[gifts] == best)
        always, never = (number(payoffs[(gives,) * ROUNDS]) for gives in (True, False))
        return [
            f"The most is {number(best)} coins: {ways}.",
            f"Always giving ends with {always}, and never giving with {never}. What you do to one "
            "neighbour goes on your record, which the next neighbour reads.",
        ]


def _record(gifts: tuple[int, ...]) -> list[str]:
    return [action_of(bool(gave), recipient_is_good=True) for gave in gifts]


def _payoffs(plays: dict[Gifts, list[Donation]]) -> dict[Gifts, float]:
    return {gifts: turns[-1].after[0].payoff for gifts, turns in plays.items()}


def _choices(gifts: Gifts) -> str:
    return ", ".join("give" if gives else "refuse" for gives in gifts)


def _player(before: Snapshot, now: Snapshot) -> Data:
    move = now.payoff - before.payoff
    return {
        "before": number(before.payoff),
        "payoff": number(now.payoff),
        "move": signed(move) if move else "",
        "marks": marks(now.record, NORM, P.context),
        **words.strategies(P.names)[P.names.index(now.strategy)],
    }


def _after(turn: Donation, player: Snapshot) -> Data:
    return _player(player, turn.after[player.number])


def _asked(turn: Donation, round_: int) -> Data:
    """Show the two players as they stand before a turn."""
    you, other = (_player(each, each) for each in (turn.donor, turn.recipient))
    shown = {"phase": "asked", "round": round_, "you": you, "other": other, "gave": None}
    return {**shown, "headline": "Will you give?", "line": DEAL}


def _acted(turn: Donation, round_: int) -> Data:
    is_good = NORM.verdicts(turn.after[turn.donor.number].record)[-1]
    return {
        "phase": "acted",
        "round": round_,
        "you": _after(turn, turn.donor),
        "other": _after(turn, turn.recipient),
        "gave": turn.gave,
        "headline": "You gave." if turn.gave else "You refused.",
        "line": f"A {'good' if is_good else 'bad'} mark lands on your record.",
    }


def _judged(turn: Donation, round_: int) -> Data:
    is_by_score = turn.gave == NORM.approves(turn.recipient.record)
    return {
        "phase": "judged",
        "round": round_,
        "you": _after(turn, turn.recipient),
        "other": _after(turn, turn.donor),
        "gave": turn.gave,
        "scored": scored(turn.recipient.record, NORM, P.context),
        "headline": f"This one {'gives to' if turn.gave else 'refuses'} you.",
        "line": "Your latest mark counts extra." if is_by_score else NOT_BY_SCORE,
    }


def _ending(gifts: Gifts, payoffs: dict[Gifts, float]) -> Data:
    yours, best = payoffs[gifts], max(payoffs.values())
    ways = {
        "You": yours,
        "Always giving": payoffs[(True,) * ROUNDS],
        "Never giving": payoffs[(False,) * ROUNDS],
    }
    return {
        "phase": "over",
        "headline": f"You end with {number(yours)}.",
        "line": "No one can do better."
        if yours == best
        else f"Can you find the way to {number(best)}?",
        "ways": [
            {"title": title, "payoff": number(each), "share": max(each, 0) / (abs(best) or 1)}
            for title, each in ways.items()
        ],
        "note": {
            "question": GOAL,
            "answer": _choices(gifts).capitalize(),
            "outcome": f"Coins at the end: {number(yours)}. The most possible is {number(best)}.",
        },
    }
