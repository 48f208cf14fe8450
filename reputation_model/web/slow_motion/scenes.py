"""What the watcher saw, in words. Every sentence is read off the turn that was played."""

from collections.abc import Callable
from typing import Any

from ...actions import is_gift
from ...charts.labels import title_of, words_of
from ...parameters import Parameters
from ...strategies import Declared, Discriminator, Strategy, Unconditional
from ..parts import words
from ..parts.trust import shown_judge
from ..parts.words import number, percent
from . import arithmetic
from .arithmetic import signed
from .watching import Donation, Imitation, Snapshot

Scene = dict[str, Any]
_MOST_LISTED = 4  # of the neighbours that a player chooses from


class Narrator:
    def __init__(self, p: Parameters, name: Callable[[int], str]) -> None:
        self.p, self.name = p, name
        self.strategies = dict(zip(p.names, p.strategies, strict=True))

    def donation(self, turn: Donation) -> Scene:
        p, strategy = self.p, self.strategies[turn.donor.strategy]
        donor, recipient = self.name(turn.donor.number), self.name(turn.recipient.number)
        pair = turn.donor, turn.recipient
        moves = [turn.after[each.number].payoff - each.payoff for each in pair]
        judge = strategy if p.is_private else shown_judge(p)
        action = turn.after[turn.donor.number].record[-1:]
        is_scored = isinstance(strategy, Discriminator)
        reason, chance = self._reason(turn, strategy)
        return {
            "kind": "donation",
            "pair": [each.number for each in pair],
            "title": f"{donor} {'gives to' if turn.gave else 'refuses'} {recipient}",
            "reason": reason,
            "scored": arithmetic.scored(turn.recipient.record, strategy.norm(p), p.context)
            if is_scored
            else None,
            "conduct": self._conduct(turn, strategy) if is_scored else "",
            "caveats": self._caveats(turn, strategy, chance),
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

    def imitation(self, seen: Imitation, adopted: str | None) -> Scene:
        player, other = self.name(seen.player.number), self.name(seen.other.number)
        own, theirs = seen.player.payoff, seen.other.payoff
        lead = "the same as"
        if number(own) != number(theirs):
            lead = f"{number(abs(theirs - own))} {'more' if theirs > own else 'less'} than"
        scene = {
            "kind": "imitation",
            "pair": [seen.player.number, seen.other.number],
            "title": f"{player} {'does not copy' if adopted is None else 'copies'} {other}",
            "lines": [],
            "reason": f"{other} earned {lead} {player}.",
            "sum": "",
            "chance": seen.chance,
            "chanceOf": "copy",
            "outcome": self._outcome(seen, adopted),
        }
        if seen.chance is None:
            return scene | self._choice(seen)
        formula = arithmetic.fermi(own, theirs, seen.chance, self.p)
        explanation = "The richer, the likelier to be copied:" if formula else ""
        return scene | {"sum": formula, "percent": percent(seen.chance), "explanation": explanation}

    def change(
        self,
        before: list[Snapshot],
        after: list[Snapshot],
        adopted: dict[int, str],
        updaters: list[int],
    ) -> Scene:
        """The end of the generation, when all switch at once."""
        lines = []
        for old, new in zip(before, after, strict=True):
            if old.strategy != new.strategy:
                cause = ""
                if adopted.get(new.number) != new.strategy:
                    cause = ", by mutation" if self.p.mutation else ", by the model’s own code"
                lines.append(f"{self.name(new.number)} → {words_of(new.strategy)}{cause}")
        count = {0: "Nobody here switches", 1: "One player switches"}
        records = "Records are copied with strategies" if self._inherits else "Records carry on"
        reason = f"That was one generation. {records}, and coins start again from 0."
        if len(updaters) == 1 and "updating" not in self.p.idle():
            reason = f"Only {self.name(updaters[0])} had the chance to switch. {reason}"
        return {
            "kind": "change",
            "pair": [],
            "title": count.get(len(lines), f"{len(lines)} switch at once"),
            "lines": lines,
            "reason": reason,
        }

    def what_follows_the_turns(self) -> str:
        who = "each player" if self.p.updating == "synchronous" else "one random player"
        return {
            "fermi": f"After the turns, {who} may copy a neighbour.",
            "best": f"After the turns, {who} copies its richest neighbour, if that one is richer.",
            "death-birth": f"After the turns, {who} copies a neighbour, most likely a rich one.",
            "none": "After the turns, nobody copies anyone"
            + (f", but {who} may mutate." if self.p.mutation else "."),
        }[self.p.imitation]

    @property
    def _inherits(self) -> bool:
        return self.p.inherit_memory and "inherit_memory" not in self.p.idle()

    def _outcome(self, seen: Imitation, adopted: str | None) -> str:
        player = self.name(seen.player.number)
        has_dice = seen.chance is not None
        if adopted is None:
            return f"{'The dice say no: ' * has_dice}{player} stays as it is."
        if adopted == seen.player.strategy:
            return f"{'The dice say yes, but the' if has_dice else 'The'} two play alike already."
        return f"{'The dice say yes: ' * has_dice}{player} will switch to “{words_of(adopted)}”."

    def _choice(self, seen: Imitation) -> Scene:
        """Say how best or death-birth chose among all of a player's neighbours."""
        p, player, count = self.p, self.name(seen.player.number), len(seen.neighbours)
        ranked = sorted(seen.neighbours, key=lambda each: (-each.payoff, each != seen.other))
        listed = [f"{number(each.payoff)} ({self.name(each.number)})" for each in ranked]
        payoffs = ", ".join(listed[:_MOST_LISTED] + ["…"] * (count > _MOST_LISTED))
        lines = [f"Its {count} neighbours earned {payoffs}" if count > 1 else "It has no choice."]
        if p.imitation == "best":
            explanation = f"{player} copies its richest neighbour only if that one is richer."
            if (tied := sum(ranked[0].payoff - each.payoff <= p.tie for each in ranked)) > 1:
                explanation += f" The {tied} richest are tied, and equally likely."
            return {"lines": lines, "explanation": explanation}
        chances = arithmetic.death_birth([each.payoff for each in ranked], p)
        chance = chances[ranked.index(seen.other)]
        how = f"with weight exp(payoff / {number(p.noise, 12)})" if p.noise else "among the richest"
        return {
            "lines": lines,
            "chance": chance,
            "chanceOf": f"draw {self.name(seen.other.number)}",
            "percent": percent(chance),
            "explanation": f"{player} draws a neighbour {how}. Its own payoff does not count.",
        }

    def _reason(self, turn: Donation, strategy: Strategy) -> tuple[str, float | None]:
        """Return why the donor decides as it does, and the chance of a gift that follows."""
        p, recipient = self.p, self.name(turn.recipient.number)
        plays = f"{self.name(turn.donor.number)} plays “{words_of(strategy.name)}”"
        if isinstance(strategy, Declared):
            return f"{plays}, by the model’s own code.", None
        own = [turn.donor.record] * strategy.reads_itself(p)
        chance = float(strategy.chance(turn.recipient.record, p, *own))
        if isinstance(strategy, Unconditional):
            return f"{plays}, and looks at no record.", chance
        whose = f"its own record of {recipient}" if p.is_private else f"{recipient}’s record"
        if isinstance(strategy, Discriminator):
            return f"{plays}, and scores {whose}:", chance
        told = words.actions(p.context)
        read = f"{whose} (latest: {told[turn.recipient.record[-1]].lower()})"
        if own:
            read += f" and its own memory (latest: {told[turn.donor.record[-1]].lower()})"
        return f"{plays}. For {read}, it gives with chance {percent(chance)}.", chance

    def _conduct(self, turn: Donation, strategy: Strategy) -> str:
        """Explain a rule that does not just give to the trusted."""
        p, norm, donor = self.p, strategy.norm(self.p), self.name(turn.donor.number)
        rule = title_of(strategy.judged_by(p)[0])
        gives = norm.gives(turn.recipient.record, turn.donor.record)
        is_trusted = norm.approves(turn.recipient.record)
        act = f"{'gives to' if gives else 'refuses'} someone {'not ' * (not is_trusted)}trusted"
        if strategy.reads_itself(p):
            own = arithmetic.scored(turn.donor.record, norm, p.context)
            standing = f"{own['score']}, {'not ' * (not own['trusted'])}above {own['threshold']}"
            return f"{donor}’s own score is {standing}. By {rule}, it then {act}."
        return "" if gives == is_trusted else f"By {rule}, it {act}."

    def _caveats(self, turn: Donation, strategy: Strategy, chance: float | None) -> list[str]:
        """Return whatever came between the strategy's answer and the record."""
        misjudges, fails, is_misseen, is_marked = turn.errors
        misjudges, donor = misjudges and strategy.can_misjudge, self.name(turn.donor.number)
        meant = None if chance not in (0, 1) else bool(chance) != misjudges
        caveats = [f"An assessment error flips {donor}’s decision."] * misjudges
        if fails and meant is not False and not turn.gave:
            caveats.append(f"An execution error: {'the' if meant else 'any'} gift fails.")
        elif meant is not None and meant != turn.gave:
            caveats.append("The model’s own code decides otherwise.")
        if is_gift(turn.after[turn.donor.number].record[-1]) != turn.gave:
            cause = "An observation error" if is_misseen else "The model’s own code"
            caveats.append(f"{cause} puts the opposite on record.")
        if is_marked:
            where = " in its own record of this action" * self.p.is_private
            caveats.append(f"A verdict error reverses the verdict{where}.")
        return caveats
