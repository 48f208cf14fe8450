"""What the watcher saw, in words. Every sentence is read off the turn that was played."""

from collections.abc import Callable
from typing import Any

from ...charts.style import words_of
from ...parameters import Parameters
from ...strategies import Declared, Discriminator, Strategy, Unconditional
from ..parts.trust import chief_judge
from ..parts.words import percent
from . import arithmetic
from .arithmetic import number, signed
from .watching import Donation, Imitation, Look

Scene = dict[str, Any]


class Narrator:
    def __init__(self, p: Parameters, name: Callable[[int], str]) -> None:
        self.p, self.name = p, name
        self.strategies = dict(zip(p.names, p.strategies, strict=True))

    def donation(self, turn: Donation) -> Scene:
        p, strategy = self.p, self.strategies[turn.donor.strategy]
        donor, recipient = self.name(turn.donor.number), self.name(turn.recipient.number)
        pair = turn.donor, turn.recipient
        moves = [turn.after[each.number].payoff - each.payoff for each in pair]
        judge = strategy if p.is_private else chief_judge(p)
        action = turn.after[turn.donor.number].record[-1:]
        is_scored = isinstance(strategy, Discriminator)
        whose = f"its own record of {recipient}" if p.is_private else f"{recipient}’s record"
        reason, chance = self._reason(strategy, turn.recipient, donor, whose)
        return {
            "kind": "donation",
            "pair": [each.number for each in pair],
            "title": f"{donor} {'gives to' if turn.gave else 'refuses'} {recipient}",
            "reason": reason,
            "scored": arithmetic.scored(turn.recipient.record, strategy.norm(p), p.context)
            if is_scored
            else None,
            "twists": self._twists(turn, strategy, chance, donor),
            "gave": turn.gave,
            "moves": [signed(move) if move else "" for move in moves],
            "before": [number(each.payoff) for each in pair],
            "sums": [
                f"{self.name(each.number)}: {number(each.payoff)} {'+' if move > 0 else '−'} "
                f"{number(abs(move))} = {number(each.payoff + move)}"
                for each, move in zip(pair, moves, strict=True)
                if move
            ],
            "entry": f"On {donor}’s record{' of itself' * p.is_private}:",
            "mark": arithmetic.marks(action, judge.norm(p), p.context)[0],
        }

    def imitation(self, look: Imitation, adopted: str | None) -> Scene:
        player, other = self.name(look.player.number), self.name(look.other.number)
        own, theirs = look.player.payoff, look.other.payoff
        lead = "the same"
        if number(own) != number(theirs):
            lead = f"{number(abs(theirs - own))} {'more' if theirs > own else 'less'}"
        if adopted is None:
            outcome = f"The dice say no: {player} stays as it is."
        elif adopted == look.player.strategy:
            outcome = "The dice say yes, but the two play alike already."
        else:
            outcome = f"The dice say yes: {player} will switch to “{words_of(adopted)}”."
        return {
            "kind": "imitation",
            "pair": [look.player.number, look.other.number],
            "title": f"{player} {'does not copy' if adopted is None else 'copies'} {other}",
            "reason": f"{other} earned {lead}{' as' if lead == 'the same' else ' than'} {player}.",
            "payoffs": [own, theirs],
            "sum": arithmetic.fermi(own, theirs, look.chance, self.p),
            "chance": look.chance,
            "percent": percent(look.chance),
            "outcome": outcome,
        }

    def change(self, before: list[Look], after: list[Look], adopted: dict[int, str]) -> Scene:
        """The end of the generation, when all switch at once."""
        lines = []
        for old, new in zip(before, after, strict=True):
            if old.strategy != new.strategy:
                cause = ""
                if adopted.get(new.number) != new.strategy:
                    cause = ", by mutation" if self.p.mutation else ", by the model’s own code"
                lines.append(f"{self.name(new.number)} → {words_of(new.strategy)}{cause}")
        count = {0: "Nobody here switches", 1: "One player switches"}
        return {
            "kind": "change",
            "pair": [],
            "title": count.get(len(lines), f"{len(lines)} switch at once"),
            "lines": lines,
            "reason": "That was one generation. Records carry on, and coins start again from 0.",
        }

    def _reason(
        self, strategy: Strategy, recipient: Look, donor: str, whose: str
    ) -> tuple[str, float | None]:
        """Why, and the chance of a gift that follows from it."""
        if isinstance(strategy, Declared):
            return f"{donor} plays “{words_of(strategy.name)}”, by the model’s own code.", None
        chance = float(strategy.chance(recipient.record, self.p))
        plays = f"{donor} plays “{words_of(strategy.name)}”"
        if isinstance(strategy, Unconditional):
            return f"{plays}, and looks at no record.", chance
        if isinstance(strategy, Discriminator):
            return f"{plays}, and scores {whose}:", chance
        told = arithmetic.marks(recipient.record[-1:], strategy.norm(self.p), self.p.context)
        last = told[0]["words"].lower()
        return (
            f"{plays}. For {whose} (latest: {last}), it gives with chance {percent(chance)}.",
            chance,
        )

    def _twists(
        self, turn: Donation, strategy: Strategy, chance: float | None, donor: str
    ) -> list[str]:
        """Whatever came between the strategy's answer and the record."""
        misjudges, fails, is_misseen = turn.errors
        misjudges = misjudges and strategy.can_misjudge
        meant = None if chance not in (0, 1) else bool(chance) != misjudges
        twists = [f"An assessment error flips {donor}’s decision."] * misjudges
        if fails and meant is not False and not turn.gave:
            twists.append(f"An execution error: {'the' if meant else 'any'} gift fails.")
        elif meant is not None and meant != turn.gave:
            twists.append("The model’s own code decides otherwise.")
        if (turn.after[turn.donor.number].record[-1][0] == "C") != turn.gave:
            cause = "An observation error" if is_misseen else "The model’s own code"
            twists.append(f"{cause} puts the opposite on record.")
        return twists
