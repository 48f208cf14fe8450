"""Record what some of the Mesa players do in one real step, even if they are of a subclass."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...parameters import COMPARE_ALL
from ...support.splitmix import IMITATION

if TYPE_CHECKING:
    from ...agents import Player
    from ...mesa_engine.draws import Draws
    from ...model import ReputationModel

MOST_DONATIONS = 200


class Snapshot(NamedTuple):
    """A player at one moment."""

    number: int
    strategy: str
    payoff: float
    record: tuple[str, ...]


class Donation(NamedTuple):
    donor: Snapshot  # as the turn began
    recipient: Snapshot  # with the record that the donor read
    gave: bool
    errors: tuple[bool, ...]  # which struck: of assessment, execution, observation and verdict
    after: dict[int, Snapshot]  # the two, and the onlookers


class Imitation(NamedTuple):
    """A player's look at one neighbour under the Fermi rule, or else at all of them."""

    player: Snapshot
    other: Snapshot
    chance: float | None  # that `chance_to_imitate` gave, if it was asked
    after: dict[int, Snapshot]
    neighbours: Sequence[Snapshot] = ()  # all whom it chose from


class Watcher:
    """It replaces methods of the model and its players, so give it a model to throw away."""

    def __init__(self, model: "ReputationModel") -> None:
        self.model = model
        self.numbers = {player: number for number, player in enumerate(model.players)}
        self.onlookers: list[Player] = []  # who are in the snapshots of every event
        self.followed: Player | None = None
        self.donations: list[Donation] = []
        self.count = 0  # of the donations that were wanted, however many are kept
        self.updaters: list[int] = []  # who could imitate or mutate
        self.adopted: dict[int, str] = {}
        self._pairs: list[Imitation] = []
        self._compared: dict[Player, Snapshot] = {}  # everyone, as best or death-birth saw them

    def snapshot(self, player: "Player") -> Snapshot:
        number = self.numbers[player]
        return Snapshot(number, player.strategy, float(player.payoff), tuple(player.memory))

    def snapshots(self, *players: "Player") -> dict[int, Snapshot]:
        return {self.numbers[each]: self.snapshot(each) for each in (*self.onlookers, *players)}

    def donate(self, donor: "Player", recipient: "Player", *more: Any, **options: Any) -> None:
        """Play one real turn, and record it."""
        before, gifts = (self.snapshot(donor), self.snapshot(recipient)), donor.gifts_given
        rules = self.model.turn_rules
        taken = rules and rules.taken
        result = type(donor).donate(donor, recipient, *more, **options)
        errors = rules.errors if rules and rules.taken != taken else (False,) * 4
        after = self.snapshots(donor, recipient)
        self.donations.append(Donation(*before, donor.gifts_given > gifts, errors, after))
        return result

    def watch(self, players: Sequence["Player"], followed: "Player | None") -> None:
        """Watch these players in the next step: all their turns, or those with `followed`."""
        self.followed, deal = followed, self.model.deal
        for player in players:
            self._watch(player)
        self.model.deal = lambda: self._watch_draws(deal())  # type: ignore[method-assign]

    def imitations(self, most: int) -> list[Imitation]:
        """After the step, return those that involve the followed player or two onlookers."""
        found, compared = self._pairs[:most], self._compared
        for player in [self.model.players[number] for number in self.updaters if compared]:
            other = player.copied_from
            if other is None and player in self.onlookers:
                other = max(player.neighbours, key=lambda each: compared[each].payoff)
            has_room = len(found) < most or player is self.followed
            if other is not None and has_room and self._is_in_sight(player, other):
                seen = [compared[each] for each in (*self.onlookers, player, other)]
                after = {each.number: each for each in seen}
                neighbours = [compared[each] for each in player.neighbours]
                found.append(Imitation(compared[player], compared[other], None, after, neighbours))
        return found

    def _is_in_sight(self, player: "Player", other: "Player") -> bool:
        return self.followed in (player, other) or {player, other} <= {*self.onlookers}

    def _watch_draws(self, draws: "Draws") -> "Draws":
        words_of_updaters = draws.words_of_updaters

        def watched(purpose: int) -> tuple[np.ndarray, np.ndarray]:
            numbers, words = words_of_updaters(purpose)
            self.updaters = numbers.tolist()
            if purpose == IMITATION and self.model.parameters.imitation in COMPARE_ALL:
                self._compared = {player: self.snapshot(player) for player in self.numbers}
            return numbers, words

        draws.words_of_updaters = watched  # type: ignore[method-assign]
        return draws

    def _watch(self, player: "Player") -> None:
        donate, chance_to_imitate, adopt = player.donate, player.chance_to_imitate, player.adopt

        def watched_donate(recipient: "Player", *more: Any, **options: Any) -> None:
            if self.followed in (None, player, recipient):
                self.count += 1
                if self.count <= MOST_DONATIONS:
                    return self.donate(player, recipient, *more, **options)
            return donate(recipient, *more, **options)

        def watched_chance(other: "Player") -> float:
            chance = chance_to_imitate(other)
            if self._is_in_sight(player, other):
                pair = self.snapshot(player), self.snapshot(other)
                self._pairs.append(Imitation(*pair, float(chance), self.snapshots(player, other)))
            return chance

        def watched_adopt(strategy: str, *more: Any, **options: Any) -> None:
            self.adopted[self.numbers[player]] = strategy
            return adopt(strategy, *more, **options)

        methods = {"donate": watched_donate, "adopt": watched_adopt}
        player.__dict__.update(methods, chance_to_imitate=watched_chance)
