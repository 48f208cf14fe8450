"""What a turn has beyond the paper: errors, luck, third letters, reputation and witnesses.

Every call of `Player.donate` is a turn, whoever makes it. It gets the next number of its
generation, and its luck follows from that number.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..actions import BY_LETTERS, LETTERS, action_of, recipient_was_good
from ..compatibility import ReleasedTurnRules
from ..inputs.code import as_number
from ..inputs.values import InputError, shown
from ..strategies import Discriminator, Unconditional
from .answers import opinions_of
from .checks import is_overridden
from .luck import TURNS_AT_ONCE, TurnLuck
from .private_records import PrivateRecords
from .user_code import place_of

if TYPE_CHECKING:
    from ..agents import Player
    from .base_model import BaseModel

    Pair = tuple[Player, Player]


class TurnRules(ReleasedTurnRules):
    """Numbers the turns of a generation, and knows how the run's parameters alter them."""

    luck: TurnLuck

    def __init__(self, model: "BaseModel") -> None:
        self.model = model
        self.begin_generation(0)

    def configure(self, has_details: bool) -> None:
        """Take up the model's parameters, also in the middle of a generation."""
        p = self.p = self.model.parameters
        self.luck = TurnLuck(p, self.luck.generation)
        self.by_reputation, self.has_third_letters = p.context == "reputation", p.has_third_letters
        self.reads_records = self.by_reputation or self.has_third_letters or p.is_private
        self.has_errors = any(p.errors) or p.verdict_error > 0
        self.alters = self.reads_records or self.has_errors
        self.errors = (False,) * 4  # which struck in the last turn, as `TurnLuck.errors` has them
        self.is_private = p.is_private
        needs_luck = {*map(type, p.strategies)} - {Unconditional, Discriminator}
        self.are_needed = self.alters or bool(needs_luck)
        self.can_misjudge = {each.name for each in p.strategies if each.can_misjudge}
        public = None if p.is_private else opinions_of(Discriminator(""), p, has_details)
        self.opinions = {s.name: public or opinions_of(s, p, has_details) for s in p.strategies}

    def begin_generation(self, generation: int) -> None:
        p = self.model.parameters
        self.luck = TurnLuck(p, generation)
        self.taken = self.passed = self.next_number = 0
        self.dealt_number: int | None = None  # of the last dealt pair, until a turn takes it
        self._asked_number = -1
        self.meetings = np.zeros((2, *[len(p.strategies)] * 2), int) if self.model._meets else None
        self.size = p.periods * p.players

    def dealt(self, pairs: Iterable["Pair"]) -> Iterable["Pair"]:
        """The dealt pairs: as they are, which is faster, if each will be just one turn."""
        model = self.model
        is_own = "donate" in model.user_code.mentioned or is_overridden(
            model.player_class, "donate"
        )
        return self._numbered(pairs) if model.private or model._edits or is_own else pairs

    def _numbered(self, pairs: Iterable["Pair"]) -> Iterator["Pair"]:
        """Yield the dealt pairs, and let the first turn of each have the luck of its place.

        So a subclass that leaves a turn out, or adds one, does not shift the luck of all others.
        """
        private, first, taken_before = self.model.private, self.next_number, self.taken
        if private:
            private.check_neighbours()
        number = first - 1
        self.next_number = end = first + self.size
        try:
            for number, pair in enumerate(pairs, first):
                self.dealt_number = number
                if private:
                    private.show(pair)
                yield pair
        finally:
            self.dealt_number = None
            if private:
                private.show(None)
            if self.taken == taken_before:  # the pairs were only listed, to be played later
                self.next_number = first
            else:
                added = self.next_number - end
                self.passed += (number + 1 - first) - (self.taken - taken_before - added)

    def count(self) -> int:
        """The turns so far, with those in which an override of `donate` did not call `super`."""
        is_own = is_overridden(self.model.player_class, "donate")
        return self.taken + self.passed * is_own or self.size

    def luck_to_give(self) -> float:
        """What a chance of giving must exceed in the turn that is being decided.

        If `decide` is asked again and no turn has been taken, it comes from `model.random`.
        """
        if (number := self.dealt_number) is None:
            if (number := self.next_number) == self._asked_number:
                return self.model.random.random()
            self._asked_number = number
        return self.luck.to_give[number // TURNS_AT_ONCE][number % TURNS_AT_ONCE]

    def begin(self, donor: "Player", recipient: "Player") -> None:
        """Under private records, let `recipient.memory` show the donor's record in this turn."""
        if private := self.model.private:
            private.begin_turn(donor, recipient)

    def finish(
        self, donor: "Player", recipient: "Player", decision: object, action: str
    ) -> tuple[bool, str]:
        """Return whether the donor really gives, and the action that its own memory takes.

        The `decision` and the `action` are those of the paper's turn, in `Player.donate`.
        """
        if decision is True or decision is False:
            gives = decision
        else:
            gives = self._as_bool(donor, decision)
            if gives != bool(decision):
                action = action_of(gives, recipient_was_good(action))
        if (number := self.dealt_number) is None:
            number, self.next_number = self.next_number, self.next_number + 1
        self.dealt_number = None
        self.taken += 1
        if type(donor.memory) is not deque or not donor.memory.maxlen:
            donor._repair_memory()
        if self.has_errors:
            self.errors = self.luck.errors[number // TURNS_AT_ONCE][number % TURNS_AT_ONCE]
        if self.reads_records or (self.has_errors and True in self.errors):
            gives, action = self._altered(donor, recipient, gives, action, number)
        if self.meetings is not None:
            kinds = self.p.names.index(donor.strategy), self.p.names.index(recipient.strategy)
            self.meetings[: 1 + gives, *kinds] += 1
        return gives, action

    def _altered(
        self, donor: "Player", recipient: "Player", meant: bool, action: str, number: int
    ) -> tuple[bool, str]:
        misjudges, fails, is_misseen, is_marked = self.errors
        gives = meant != (misjudges and donor.strategy in self.can_misjudge) and not fails

        # The letters come from `action` where they can, so that an edit of agents.py acts.
        first, second = LETTERS[action]
        if (gives != is_misseen) != meant:
            first = not meant
        if self.by_reputation:
            second = self.opinions[donor.strategy].gives(recipient.memory)
        third = not self.has_third_letters or self._stands_well(donor.memory, donor)
        if private := self.model.private:
            self._tell_witnesses(private, donor, recipient, gives, number)
            private.end_turn(donor)
        return gives, BY_LETTERS[first][second][third][is_marked]

    def _tell_witnesses(
        self, private: PrivateRecords, donor: "Player", recipient: "Player", gives: bool, turn: int
    ) -> None:
        """The recipient, and each other neighbour that looks, adds to its record of the donor."""
        stands_well, of_donor, of_recipient = (
            self._stands_well,
            private.of[donor],
            private.of[recipient],
        )
        donors_record = private.record(donor, recipient)
        luck = self.luck.of_witnesses(turn, len(of_donor))
        for (witness, record), (looks, errs, marks) in zip(of_donor.items(), luck, strict=False):
            if witness is recipient:
                second = stands_well(private.record(recipient, recipient), witness)
            elif looks:
                second = stands_well(of_recipient.get(witness, donors_record), witness)
            else:
                continue
            third = not self.has_third_letters or stands_well(record, witness)
            record.append(BY_LETTERS[gives != errs][second][third][marks])

    def _stands_well(self, record: Sequence[str], judge: "Player") -> bool:
        """Whether the player with this record gets C as an action's second or third letter."""
        if self.by_reputation:
            return self.opinions[judge.strategy].gives(record)
        return LETTERS[record[-1]][0]

    def _as_bool(self, donor: "Player", decision: object) -> bool:
        """What `decide` meant by something other than True or False."""
        number = as_number(decision)
        if number is not None and 0 <= number <= 1:
            return number == 1 or (number > 0 and self.luck_to_give() < number)
        problem = f"{place_of(type(donor), 'decide')} returned"
        advice = "It must return True, False or a probability from 0 to 1."
        if isinstance(decision, str) or number != number:
            raise InputError(f"{problem} {shown(decision)}. {advice}")
        kind = "a number outside 0 to 1" if number is not None else f"a {type(decision).__name__}"
        self.model.notify_once(
            f"{problem} {'None' if decision is None else kind}, which counts as "
            f"{'a gift' if decision else 'a refusal'}. {advice}"
        )
        return bool(decision)
