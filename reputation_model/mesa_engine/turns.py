"""What a turn has beyond the paper: errors, luck, third letters, reputation and witnesses.

Every call of `Player.donate` is a turn, whoever makes it. It gets the next number of its
generation, and its luck follows from that number.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..actions import action_of, is_gift, recipient_was_good
from ..compatibility import ReleasedTurnRules
from ..inputs.code import as_number
from ..inputs.values import InputError, shown
from ..strategies import Discriminator, Unconditional
from ..support import splitmix
from .answers import opinions_of
from .checks import is_overridden
from .luck import TurnLuck
from .user_code import place_of

if TYPE_CHECKING:
    from ..agents import Player
    from .base_model import BaseModel

    Pair = tuple[Player, Player]


class TurnRules(ReleasedTurnRules):
    """Numbers the turns of a generation, and knows how the run's parameters alter them."""

    def __init__(self, model: "BaseModel") -> None:
        self.model = model
        self.begin_generation(0)

    def configure(self, has_details: bool) -> None:
        """Take up the model's parameters, also in the middle of a generation."""
        p = self.p = self.model.parameters
        self.by_reputation, self.has_third_letters = p.context == "reputation", p.has_third_letters
        has_errors = any(p.errors) or p.verdict_error > 0
        self.alters = has_errors or self.by_reputation or self.has_third_letters or p.is_private
        needs_luck = {*map(type, p.strategies)} - {Unconditional, Discriminator}
        self.are_needed = self.alters or bool(needs_luck)
        self.can_misjudge = {each.name for each in p.strategies if each.can_misjudge}
        public = None if p.is_private else opinions_of(Discriminator(""), p, has_details)
        self.opinions = {s.name: public or opinions_of(s, p, has_details) for s in p.strategies}

    def begin_generation(self, generation: int) -> None:
        p = self.model.parameters
        self.luck = TurnLuck(p.seed, generation)
        self.taken = self.passed = self.next_number = 0
        self.current: Turn | None = None
        self.last: Turn | None = None
        self.meetings = np.zeros((2, *[len(p.strategies)] * 2), int) if self.model._meets else None
        self.size = p.periods * p.players
        self._place: int | None = None  # in the loop over `dealt`, until a turn has taken it
        self._first_dealt: int | None = None

    def dealt(self, pairs: Iterable["Pair"]) -> Iterator["Pair"]:
        """Yield the dealt pairs, and let the first turn of each have the luck of its place.

        So a subclass that leaves a turn out, or adds one, does not shift the luck of all others.
        """
        private, passed, self._first_dealt = self.model.private, 0, None
        if private:
            private.check_neighbours()
        try:
            for self._place, pair in enumerate(pairs):
                if private:
                    private.show(pair)
                yield pair
                passed += self._place is not None
        finally:
            self._place = None
            self.passed += 0 if self._first_dealt is None else passed
            if private:
                private.show(None)

    def begin(self, donor: "Player", recipient: "Player") -> "Turn":
        """Start the next turn."""
        if self._place is None:
            number, self.next_number = self.next_number, self.next_number + 1
        else:
            if self._first_dealt is None:
                self._first_dealt = self.next_number
                self.next_number += self.size
            number, self._place = self._first_dealt + self._place, None
        self.taken += 1
        self.current = Turn(self, donor, recipient, number)
        return self.current

    def count(self) -> int:
        """The turns so far, with those in which an override of `donate` did not call `super`."""
        is_own = is_overridden(self.model.player_class, "donate")
        return self.taken + self.passed * is_own or self.size

    def luck_to_give(self) -> float:
        """What a chance of giving must exceed. Outside a turn it comes from `model.random`."""
        if self.current:
            return self.luck.of_turn(splitmix.CHANCE, self.current.number)
        if self._place is not None:  # the turn that is dealt, and about to begin
            first = self.next_number if self._first_dealt is None else self._first_dealt
            return self.luck.of_turn(splitmix.CHANCE, first + self._place)
        return self.model.random.random()

    def stands_well(self, record: Sequence[str], judge: "Player") -> bool:
        """Whether the player with this record gets C as an action's second or third letter."""
        if self.by_reputation:
            return self.opinions[judge.strategy].gives(record)
        return is_gift(record[-1])


class Turn:
    """One donation. `Player.donate` states the paper's rule, and then lets `finish` alter it."""

    __slots__ = ("donor", "errors", "number", "outer", "recipient", "rules", "shown_before")

    def __init__(self, rules: TurnRules, donor: "Player", recipient: "Player", number: int) -> None:
        self.rules, self.donor, self.recipient, self.number = rules, donor, recipient, number
        self.outer = rules.current  # a subclass may make a donation within a decision
        self.errors = (False,) * 4  # which struck: of assessment, execution, observation, verdict
        if private := rules.model.private:
            self.shown_before = private.shown
            private.show((donor, recipient))

    def finish(self, decision: object, action: str) -> tuple[bool, str]:
        """Return whether the donor really gives, and the action that its own memory takes."""
        rules, donor = self.rules, self.donor
        gives = decision if type(decision) is bool else self._as_bool(decision)
        if type(donor.memory) is not deque or not donor.memory.maxlen:
            donor._repair_memory()
        if rules.alters:
            gives, action = self._altered(gives, bool(decision), action)
        elif gives != bool(decision):
            action = action_of(gives, recipient_was_good(action))
        if rules.meetings is not None:
            kinds = (
                rules.p.names.index(donor.strategy),
                rules.p.names.index(self.recipient.strategy),
            )
            rules.meetings[: 1 + gives, *kinds] += 1
        rules.current, rules.last = self.outer, self
        return gives, action

    def _altered(self, gives: bool, decided: bool, action: str) -> tuple[bool, str]:
        rules, p, donor = self.rules, self.rules.p, self.donor
        self.errors = misjudges, fails, is_misseen, is_marked = (
            self._strikes(splitmix.ASSESSMENT, p.assessment_error),
            self._strikes(splitmix.EXECUTION, p.execution_error),
            self._strikes(splitmix.OBSERVATION, p.observation_error),
            self._strikes(splitmix.VERDICT, p.verdict_error),
        )
        if misjudges and donor.strategy in rules.can_misjudge:
            gives = not gives
        if fails:
            gives = False

        # The letters come from `action` where they can, so that an edit of agents.py acts.
        first = is_gift(action) if (gives != is_misseen) == decided else not decided
        second = recipient_was_good(action)
        if rules.by_reputation:
            second = rules.stands_well(self.recipient.memory, donor)
        third = not rules.has_third_letters or rules.stands_well(donor.memory, donor)
        if private := rules.model.private:
            private.show(None)
            self._tell_witnesses(gives)
            if self.shown_before and self.shown_before[1] is not donor:  # whose memory is next
                private.show(self.shown_before)
        return gives, action_of(first, second, third, is_marked)

    def _strikes(self, purpose: int, rate: float) -> bool:
        return rate > 0 and self.rules.luck.of_turn(purpose, self.number) < rate

    def _tell_witnesses(self, gives: bool) -> None:
        """The recipient, and each other neighbour that looks, adds to its record of the donor."""
        rules, p, donor, recipient = self.rules, self.rules.p, self.donor, self.recipient
        private, stands_well = rules.model.private, rules.stands_well
        assert private
        of_donor, donors_record = private.of[donor], private.record(donor, recipient)
        of_recipient = private.of[recipient] | {recipient: recipient.memory}
        to_see, to_err = rules.luck.of_witnesses(splitmix.WITNESS, self.number, len(of_donor))
        to_mark = to_see  # any numbers will do while the rate is 0
        if p.verdict_error:
            to_mark, _ = rules.luck.of_witnesses(
                splitmix.WITNESS_VERDICT, self.number, len(of_donor)
            )
        for slot, (witness, record) in enumerate(of_donor.items()):
            if witness is recipient or to_see[slot] < p.witnessing:
                seen_to_give = gives != (to_err[slot] < p.observation_error)
                second = stands_well(of_recipient.get(witness, donors_record), witness)
                third = not rules.has_third_letters or stands_well(record, witness)
                record.append(
                    action_of(seen_to_give, second, third, to_mark[slot] < p.verdict_error)
                )

    def _as_bool(self, decision: object) -> bool:
        """What `decide` meant by something other than True or False."""
        number = as_number(decision)
        if number is not None and 0 <= number <= 1:
            return number == 1 or (number > 0 and self.rules.luck_to_give() < number)
        problem = f"{place_of(type(self.donor), 'decide')} returned"
        advice = "It must return True, False or a probability from 0 to 1."
        if isinstance(decision, str) or number != number:
            raise InputError(f"{problem} {shown(decision)}. {advice}")
        kind = "a number outside 0 to 1" if number is not None else f"a {type(decision).__name__}"
        self.rules.model.notify_once(
            f"{problem} {'None' if decision is None else kind}, which counts as "
            f"{'a gift' if decision else 'a refusal'}. {advice}"
        )
        return bool(decision)
