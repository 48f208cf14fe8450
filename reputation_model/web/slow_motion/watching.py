"""Take down what some of the Mesa players do in one real step, a subclass's too."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

MOST_DONATIONS = 200


class Look(NamedTuple):
    """A player at one moment."""

    number: int
    strategy: str
    payoff: float
    record: tuple[str, ...]


class Donation(NamedTuple):
    donor: Look  # as the turn began
    recipient: Look  # with the record that the donor read
    gave: bool
    errors: tuple[bool, ...]  # which struck: of assessment, of execution, of observation
    after: dict[int, Look]  # the two, and the onlookers


class Imitation(NamedTuple):
    player: Look
    other: Look
    chance: float
    after: dict[int, Look]


class Watcher:
    """It stays in the players that it watches, so give it a model that can be thrown away."""

    def __init__(self, model: Any, onlookers: Iterable[int] = ()) -> None:
        self.model = model
        self.numbers = {player: number for number, player in enumerate(model.players)}
        self.onlookers = [model.players[number] for number in onlookers]
        self.donations: list[Donation] = []
        self.imitations: list[Imitation] = []
        self.adopted: dict[int, str] = {}
        self.count = 0  # of the donations that were wanted, however many are kept

    def look(self, player: Any) -> Look:
        number = self.numbers[player]
        return Look(number, player.strategy, float(player.payoff), tuple(player.memory))

    def looks(self, *players: Any) -> dict[int, Look]:
        return {self.numbers[each]: self.look(each) for each in (*self.onlookers, *players)}

    def donate(self, donor: Any, recipient: Any, *more: Any, **options: Any) -> Any:
        """One real turn, taken down."""
        before, gifts = (self.look(donor), self.look(recipient)), donor.gifts_given
        rules = self.model.turn_rules
        taken = rules and rules.taken
        result = type(donor).donate(donor, recipient, *more, **options)
        errors = rules.last.errors[:3] if rules and rules.taken != taken else (False,) * 3
        after = self.looks(donor, recipient)
        self.donations.append(Donation(*before, donor.gifts_given > gifts, errors, after))
        return result

    def watch(self, players: Sequence, followed: Any = None) -> None:
        """See the onlookers compare payoffs, and the turns that `followed` (or anyone) is in."""
        for player in players:
            self._watch(player, followed)

    def _watch(self, player: Any, followed: Any) -> None:
        donate: Callable = player.donate
        chance_to_imitate, adopt = player.chance_to_imitate, player.adopt

        def watched_donate(recipient: Any, *more: Any, **options: Any) -> Any:
            if followed in (None, player, recipient):
                self.count += 1
                if self.count <= MOST_DONATIONS:
                    return self.donate(player, recipient, *more, **options)
            return donate(recipient, *more, **options)

        def watched_chance(other: Any) -> float:
            chance = chance_to_imitate(other)
            if followed in (player, other) or {player, other} <= {*self.onlookers}:
                looks = self.look(player), self.look(other)
                self.imitations.append(Imitation(*looks, float(chance), self.looks(player, other)))
            return chance

        def watched_adopt(strategy: str, *more: Any, **options: Any) -> Any:
            self.adopted[self.numbers[player]] = strategy
            return adopt(strategy, *more, **options)

        player.donate, player.adopt = watched_donate, watched_adopt
        player.chance_to_imitate = watched_chance
