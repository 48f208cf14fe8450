"""What a turn has beyond the paper: errors, a strategy's luck, and judging by reputation."""

from collections.abc import Iterable, Iterator
from typing import Any

from ..inputs.values import notify
from ..strategies import Answers, Discriminator, Function
from ..support import splitmix
from .draws import Draws

_NO_ERRORS = (False, False, False, None)


class Twists:
    """`Player.donate` states the paper's turn, and then lets this alter it."""

    def __init__(self, model: Any) -> None:
        p, self.model = model.parameters, model
        self.by_reputation = p.context == "reputation"
        self.alters = any(p.errors) or self.by_reputation or p.is_private
        self.are_needed = self.alters or any(isinstance(each, Function) for each in p.strategies)
        self.can_misjudge = {each.name for each in p.strategies if each.can_misjudge}
        self.public_opinion = Answers(Discriminator(""), p, self.luck)
        self.opinions = {
            each.name: Answers(Discriminator("", *each.judged_by(p)), p, self.luck)
            for each in p.strategies
        }
        self.turn: tuple = _NO_ERRORS
        self.was_asked = False

    def turns(self, pairs: Iterable[tuple], draws: Draws) -> Iterator[tuple]:
        """The donations, with each one's luck at hand while it is played."""
        p = draws.parameters
        purposes = splitmix.ASSESSMENT, splitmix.EXECUTION, splitmix.OBSERVATION
        errors = [draws.strikes(*each) for each in zip(purposes, p.errors, strict=True)]
        if self.model.private:
            pairs = self.model.private.turns(pairs, draws)
        lucks = zip(*errors, draws.lucks(splitmix.CHANCE), strict=False)
        for pair, self.turn in zip(pairs, lucks, strict=True):
            yield pair
        self.turn = _NO_ERRORS
        if self.alters and not self.was_asked:
            self.was_asked = True
            notify(
                f"{self.model.player_class.__name__}.donate never calls super().donate, "
                "so errors, context and private records cannot act on its turns."
            )

    def luck(self) -> float:
        """What a strategy's chance of giving must exceed in this turn."""
        return self.turn[3] or self.model.random.random()

    def alter(self, donor: Any, recipient: Any, gives: bool, action: str) -> tuple[bool, str]:
        """Whether the donor really gives, and the action that its own memory takes."""
        self.was_asked = True
        misjudges, fails, is_misseen, _ = self.turn
        meant = gives = bool(gives)
        if misjudges and donor.strategy in self.can_misjudge:
            gives = not gives
        if fails:
            gives = False
        if (gives != is_misseen) != meant:
            action = ACTION[not meant][action[1] == "C"]
        if self.by_reputation:
            action = ACTION[action[0] == "C"][self.stands_well(recipient.memory, donor)]
        if self.model.private:
            for witness, record, of_recipient, errs in self.model.private.witnesses(
                donor, recipient
            ):
                record.append(ACTION[gives != errs][self.stands_well(of_recipient, witness)])
        return gives, action

    def stands_well(self, record: Any, judge: Any) -> bool:
        """Whether an act towards the player with this record gets C as its second letter."""
        if not self.by_reputation:
            return record[-1][0] == "C"
        opinion = self.opinions[judge.strategy] if self.model.private else self.public_opinion
        return opinion.gives(record)


ACTION = (("DD", "DC"), ("CD", "CC"))  # by whether it was a gift, then the recipient's standing
