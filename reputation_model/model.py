"""The Mesa model: the readable statement of the paper's section II.

Edit this file, or subclass `ReputationModel`: runs, sweeps and the app follow.
"""

from typing import Any

from .agents import Player
from .mesa_engine.base_model import BaseModel
from .mesa_engine.draws import Draws, first_players
from .mesa_engine.imitation import is_imitated, other_imitation
from .mesa_engine.space import place_players


class ReputationModel(BaseModel):
    """The donation game with memory, intolerance and second-order reputation."""

    player_class: type[Player] = Player
    players: list[Player]

    def __init__(
        self, *, player_class: type | None = None, collect_players: bool = False, **kwargs: Any
    ) -> None:
        super().__init__(player_class, collect_players, kwargs)
        self.generation = 0
        self.players = [
            self.player_class(self, strategy, memory)
            for strategy, memory in first_players(self.parameters)
        ]
        self.grid = place_players(self.players, self.parameters)  # by default a MultiGrid torus

    def step(self) -> None:
        """One generation: from a payoff of zero, everyone plays, and then imitates."""
        self.generation += 1
        draws = self.deal()  # all the luck of this generation, which follows from the seed
        for player in self.players:
            player.gifts_given = player.gifts_received = 0
            player.other_income = 0.0
        self.play(draws)
        self.take_stock()
        self.imitate(draws)
        self.mutate(draws)
        self.collect_row()

    def play(self, draws: Draws) -> None:
        """h periods of N donations. `draws` gives each a random donor, and a neighbour of it."""
        for donor, recipient in draws.turns():
            donor.donate(recipient)

    def take_stock(self) -> None:
        """The payoffs are earned, and nobody has compared them yet."""
        gifts = sum(player.gifts_given for player in self.players)
        self.cooperation = gifts / self.count_donations()

    def imitate(self, draws: Draws) -> None:
        """Each compares payoffs with a neighbour from `draws`. Only then does anyone change."""
        if self.parameters.imitation == "fermi":
            pairs = [
                (player, other)
                for player, other, luck in draws.imitations()
                if is_imitated(luck, player.chance_to_imitate(other), player)
            ]
        else:  # not in the paper
            pairs = other_imitation(draws)
        changes = [(player, other, other.strategy, tuple(other.memory)) for player, other in pairs]
        for player, other, strategy, memory in changes:
            player.copied_from = other
            player.adopt(strategy, memory)

    def mutate(self, draws: Draws) -> None:
        """With the chance `mutation` (0 in the paper), a player takes a strategy from `draws`."""
        for player, strategy in draws.mutations(self.strategies):
            player.strategy = strategy
