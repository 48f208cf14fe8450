"""The Mesa model: the readable statement of the paper's section II.

Edit this file, or subclass `ReputationModel`: runs, sweeps and the app follow.
"""

import math
from typing import Any

from .agents import Player
from .world.draws import Draws, first_players
from .world.population import Population
from .world.seating import seat


class ReputationModel(Population):
    """The donation game with memory, intolerance and second-order reputation.

    The keywords are the parameters in docs/reference.md, and `rng` is Mesa's name for `seed`.
    With `collect_players`, the data collector keeps every player's data in every generation.
    """

    player_class: type[Player] = Player
    players: list[Player]

    def __init__(
        self,
        *,
        player_class: type[Player] | None = None,
        collect_players: bool = False,
        **kwargs: Any,
    ) -> None:
        super().__init__(player_class, collect_players, kwargs)
        self.generation = 0
        self.cooperation = math.nan  # gifts ÷ donations in the last generation
        self.players = [
            self.player_class(self, strategy, memory)
            for strategy, memory in first_players(self.parameters)
        ]
        self.grid = seat(self.players, self.parameters)  # a MultiGrid torus, unless asked otherwise

    def step(self) -> None:
        """One generation: from a payoff of zero, everyone plays, and then imitates."""
        self.generation += 1
        for player in self.players:
            player.gifts_given = player.gifts_received = 0
            player.other_income = 0.0
        draws = self.deal()  # all the luck of this generation, which follows from the seed
        self.play(draws)
        self.take_stock()
        self.imitate(draws)
        self.mutate(draws)
        self.datacollector.collect(self)

    def play(self, draws: Draws) -> None:
        """h periods of N donations, each from a random player to a random neighbour."""
        for donor, recipient in draws.turns():
            donor.donate(recipient)

    def take_stock(self) -> None:
        """The payoffs are earned, and nobody has compared them yet."""
        gifts = sum(player.gifts_given for player in self.players)
        self.cooperation = gifts / (self.parameters.periods * len(self.players))

    def imitate(self, draws: Draws) -> None:
        """Everyone compares payoffs with a random neighbour, and only then does anyone change."""
        changes = []
        for player, other, luck in draws.imitations():
            if luck < player.chance_to_imitate(other):
                changes.append((player, other.strategy, tuple(other.memory)))
        for player, strategy, memory in changes:
            player.adopt(strategy, memory)

    def mutate(self, draws: Draws) -> None:
        """With the chance `mutation`, which is 0 in the paper, a player takes any strategy."""
        for player, strategy in draws.mutations(self.strategies):
            player.strategy = strategy
