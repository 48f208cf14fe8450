"""The first step: you are a player among eight neighbours, and every turn is a real `donate`."""

import functools
import itertools
from typing import Any

from ...inputs.values import Whole, read
from ...norms import ALLC, ALLD, DISC
from ...run import Run, model_of
from ..parts import words
from ..shell.session import Reply
from ..slow_motion.arithmetic import marks, number, scored, signed
from ..slow_motion.watching import Donation, Watcher
from .activity import OVERRULED, Activity, parameters, wholes

P = parameters(size=3, rule="image-scoring", intolerance=0.5)
YOUR_RECORD = ("CC", "DC", "CC", "DC", "CC")  # one refusal away from losing trust
ASKERS = (
    (ALLC, ("CC", "CD", "CC", "CC", "CC")),
    (ALLD, ("DC", "DC", "DD", "DC", "DC")),
    (ALLC, ("DC", "DD", "CC", "CD", "CC")),
    (ALLD, ("CC", "CC", "DD", "DC", "DD")),
)
ROUNDS = len(ASKERS)
ASKED, ACTED, JUDGED = BEATS = range(3)  # of a round
END = ROUNDS * len(BEATS)


@functools.cache
def play(gifts: tuple[bool, ...]) -> list[Donation]:
    """In each round you take a turn, and then a neighbour who gives if deserved takes one."""
    model = model_of(Run(engine="agents", **vars(P)))
    watcher, (you, *others) = Watcher(model), model.players
    you.memory.extend(YOUR_RECORD)
    rounds = zip(gifts, ASKERS, others[::2], others[1::2], strict=False)
    for gives, (strategy, record), asker, judge in rounds:
        asker.strategy, judge.strategy = strategy, DISC
        asker.memory.extend(record)
        you.decide = lambda _, gives=gives: gives
        watcher.donate(you, asker)
        watcher.donate(judge, you)
    return watcher.donations


def payoff(gifts: tuple[bool, ...]) -> float:
    return play(gifts)[-1].after[0].payoff


class Encounter(Activity):
    topic, title, view_name = "turn", "Meet your neighbours", "learn-encounter"

    def __init__(self, saved: dict[str, Any]) -> None:
        self.gifts = wholes("gifts", saved.get("gifts", []), 0, 1, range(ROUNDS + 1))
        self.at = 0
        self.seek(saved.get("at", 0))

    def saved(self) -> dict[str, Any]:
        return {"gifts": self.gifts, "at": self.at}

    def choose(self, choice: Any) -> None:
        gives = read("choice", choice, Whole(0, 1))
        if self.at < END and self.at % len(BEATS) == ASKED:  # not the second of a double click
            self.gifts = [*self.gifts, gives]
            self.at += 1

    def seek(self, moment: Any) -> None:
        """As far as the choices go. Going back forgets the later ones."""
        self.at = read("moment", moment, Whole(0, len(self.gifts) * len(BEATS)))
        self.gifts = self.gifts[: -(-self.at // len(BEATS))]

    def view(self) -> Reply:
        round_, beat = divmod(min(self.at, END - 1), len(BEATS))
        gifts = tuple(map(bool, self.gifts))
        # Before a choice, a turn that is never shown supplies the two as they stand.
        turn = play((*gifts, True)[: round_ + 1])[2 * round_ + (beat == JUDGED)]
        you, other = (turn.donor, turn.recipient)[:: -1 if beat == JUDGED else 1]
        norm, players = P.strategies[-1].norm(P), []
        for before in (you, other):
            now = before if beat == ASKED else turn.after[before.number]
            move = now.payoff - before.payoff
            players.append(
                {"payoff": number(now.payoff), "move": signed(move) if move else ""}
                | {"before": number(before.payoff), "marks": marks(now.record, norm, P.context)}
            )
        judgement = scored(you.record, norm, P.context) if beat == JUDGED else None
        return {
            "at": self.at,
            "beat": "over" if self.at == END else ("asked", "acted", "judged")[beat],
            "round": round_ + 1,
            "rounds": ROUNDS,
            "you": players[0],
            "other": players[1] | words.strategies(P.names)[P.names.index(other.strategy)],
            "gave": None if beat == ASKED else turn.gave,
            "scored": judgement,
        } | (self._ending(gifts) if self.at == END else self._words(beat, turn, players[0]))

    def _words(self, beat: int, turn: Donation, you: dict[str, Any]) -> Reply:
        if beat == ASKED:
            deal = f"It costs you {number(P.cost)} coin, and they get {number(P.benefit)}."
            return {"headline": "Will you give?", "line": deal}
        if beat == ACTED:
            mark = "good" if you["marks"][-1]["good"] else "bad"
            line = f"A {mark} mark lands on your record."
            return {"headline": "You gave." if turn.gave else "You refused.", "line": line}
        is_as_scored = turn.gave == P.strategies[-1].norm(P).approves(turn.recipient.record)
        return {
            "headline": f"This one {'gives to' if turn.gave else 'refuses'} you.",
            "line": "Your latest mark counts extra." if is_as_scored else OVERRULED,
        }

    def _ending(self, gifts: tuple[bool, ...]) -> Reply:
        best = max(map(payoff, itertools.product((True, False), repeat=ROUNDS)))
        ways = {
            "You": payoff(gifts),
            "Always giving": payoff((True,) * ROUNDS),
            "Never giving": payoff((False,) * ROUNDS),
        }
        is_best = ways["You"] == best
        return {
            "headline": f"You end with {number(ways['You'])}.",
            "line": "No one can do better."
            if is_best
            else f"Can you find the way to {number(best)}?",
            "ways": [
                {"title": title, "payoff": number(each), "share": max(each, 0) / (abs(best) or 1)}
                for title, each in ways.items()
            ],
        }
