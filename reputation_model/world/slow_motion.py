"""One generation of the Mesa model, told a donation and an imitation at a time."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from .draws import Draws


class Donation(NamedTuple):
    donor: int  # a player's number
    recipient: int
    record: tuple[str, ...]  # of the recipient, as the donor knew it
    gave: bool
    action: str  # what the donor's memory took


class Imitation(NamedTuple):
    player: int
    other: int
    payoffs: tuple[float, float]  # the player's, and the other's
    chance: float
    copied: bool
    strategy: str  # the player's at the end of the generation, so after any mutation


def events(model: Any, most_donations: int = 2_000) -> tuple[list[Donation], list[Imitation]]:
    """Take one real `step`, a subclass's too. Returns its first donations, and all imitations."""
    film = _Film(model, most_donations)
    model.deal = film.deal
    try:
        model.step()
    finally:
        del model.deal
    ends = [player.strategy for player in model.players]
    return film.given, [Imitation(*each, ends[each[0]]) for each in film.compared]


class _Film:
    """Stands in for a generation's draws, and takes down what the players make of them."""

    draws: Draws

    def __init__(self, model: Any, most: int) -> None:
        self.model, self.most = model, most
        self.places = {player: place for place, player in enumerate(model.players)}
        self.given: list[Donation] = []
        self.compared: list[tuple[int, int, tuple[float, float], float, bool]] = []

    def deal(self) -> "_Film":
        self.draws = type(self.model).deal(self.model)
        return self

    def __getattr__(self, name: str) -> Any:
        return getattr(self.draws, name)

    def _numbers(self, one: Any, other: Any) -> tuple[int, int]:
        return self.places[one], self.places[other]

    def donations(self) -> Iterator[tuple]:
        turns = iter(self.draws.donations())
        while len(self.given) < self.most and (pair := next(turns, None)):
            donor, recipient = pair
            record, gifts = tuple(recipient.memory), donor.gifts_given
            yield pair
            gave, action = donor.gifts_given > gifts, donor.memory[-1]
            self.given.append(Donation(*self._numbers(*pair), record, gave, action))
        yield from turns

    def imitations(self) -> Iterator[tuple]:
        for player, other, luck in self.draws.imitations():
            payoffs, noted = (player.payoff, other.payoff), _NotedLuck(luck)
            yield player, other, noted
            self.compared.append(
                (*self._numbers(player, other), payoffs, noted.chance, luck < noted.chance)
            )


class _NotedLuck(float):
    """Notes the chance that it is compared with: asking a subclass twice could change the run."""

    chance = 0.0

    def __lt__(self, chance: float) -> bool:
        self.chance = float(chance)
        return float(self) < chance
