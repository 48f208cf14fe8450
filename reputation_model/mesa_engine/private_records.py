"""Private records: each player keeps its own record of each neighbour. The paper has none."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..inputs.code import users_line
from ..inputs.values import InputError

if TYPE_CHECKING:
    from ..agents import Player


class PrivateRecords:
    """In a turn, `recipient.memory` shows the donor's record of it, so `decide` needs no change."""

    shown: "tuple[Player, Player] | None" = None  # the donor and the recipient of that turn
    _outer: tuple = ()  # what was shown when the turn began, and the `_outer` of that time

    def __init__(self, players: Sequence["Player"]) -> None:
        self.of = {
            player: {holder: player.memory.copy() for holder in player.neighbours}
            for player in players
        }
        self.recipients_own: deque[str] = deque()

    def record(self, holder: "Player", player: "Player") -> deque[str]:
        """The holder's record of the player. Its record of itself is its memory."""
        if holder is player:
            return self.recipients_own if self.shown and self.shown[1] is player else player.memory
        try:
            return self.of[player][holder]
        except KeyError:
            raise InputError(
                f"Under private records a player keeps no record of a stranger ({users_line()}): "
                "choose among its `neighbours`, or use the topology well-mixed."
            ) from None

    def show(self, pair: "tuple[Player, Player] | None") -> None:
        """Put a donor's record in place of the recipient's memory, after undoing the last swap."""
        if self.shown:
            self.shown[1].memory, self.shown = self.recipients_own, None
        if pair and pair[0] is not pair[1]:
            record, recipient = self.record(*pair), pair[1]
            self.recipients_own, recipient.memory, self.shown = recipient.memory, record, pair

    def begin_turn(self, donor: "Player", recipient: "Player") -> None:
        self._outer = self.shown, self._outer  # a subclass may take a turn within another
        if self.shown != (donor, recipient):
            self.show((donor, recipient))

    def end_turn(self, donor: "Player") -> None:
        """Show what was shown before the turn, unless that hides the donor's own memory."""
        before, self._outer = self._outer
        if before is not self.shown:
            self.show(None if before and before[1] is donor else before)

    def check_neighbours(self) -> None:
        for player, records in self.of.items():
            if list(records) != list(player.neighbours):
                raise InputError(
                    "Under private records, a player's neighbours cannot change"
                    f"{player.model.user_code.line_that_sets('neighbours')}: use public records."
                )

    def rows(self) -> list[deque[str]]:
        """Every record, in the order of `State.records`."""
        return [record for records in self.of.values() for record in records.values()]

    def load(self, rows: Iterable[deque[str]]) -> None:
        for record, actions in zip(self.rows(), rows, strict=True):
            record.extend(actions)
