"""The Mesa model: the readable statement of the paper's section II."""

import itertools
import math
from functools import partial
from typing import Any

import mesa
import numpy as np

from .agents import Player, strategies_of
from .inputs.values import InputError
from .norms import ACTIONS, STRATEGIES, Norm
from .parameters import Parameters
from .world.draws import Draws, first_state
from .world.seating import seat
from .world.state import State


class ReputationModel(mesa.Model):
    """The donation game with memory, intolerance and second-order reputation.

    The keywords are the parameters in docs/reference.md. `rng` is Mesa's name for `seed`.
    """

    def __init__(
        self, *, player_class: type[Player] = Player, rng: int | None = None, **parameters: Any
    ) -> None:
        self.parameters = seeded(parameters, rng)
        super().__init__(rng=self.parameters.seed)
        self.change()  # sets the norm
        self.generation = 0
        self.cooperation = math.nan  # gifts ÷ donations in the last generation
        self.strategies = strategies_of(player_class)

        start = first_state(self.parameters)
        self.players = [
            player_class(self, STRATEGIES[strategy], [ACTIONS[action] for action in memory])
            for strategy, memory in zip(start.strategies, start.memories.tolist(), strict=True)
        ]
        self.last_payoffs = start.payoffs
        self.grid = seat(self.players, self.parameters)

        shares = {name: partial(share_of, strategy=name) for name in self.strategies}
        self.datacollector = mesa.DataCollector(
            model_reporters={"generation": "generation", "cooperation": "cooperation", **shares}
        )
        self.datacollector.collect(self)

    def step(self) -> None:
        """One generation: play, imitate, mutate, and start again from a payoff of zero."""
        self.generation += 1
        draws = Draws(self.parameters, self.generation, self.players)
        if any(self.parameters.errors):
            self.play_with_errors(draws)
        else:
            self.play(draws)
        self.take_stock()
        self.imitate(draws)
        self.mutate(draws)
        for player in self.players:
            player.gifts_given = player.gifts_received = 0
        self.datacollector.collect(self)

    def play(self, draws: Draws) -> None:
        """h periods of N donations, each from a random player to a random neighbour."""
        for stretch in draws.donations():
            for donor, recipient in stretch:
                donor.donate(recipient)

    def play_with_errors(self, draws: Draws) -> None:
        donations = itertools.chain.from_iterable(draws.donations())
        for (donor, recipient), errors in zip(donations, draws.errors(), strict=True):
            if any(errors):
                donor.slip(recipient, *errors)
            else:
                donor.donate(recipient)

    def take_stock(self) -> None:
        gifts = sum(player.gifts_given for player in self.players)
        self.cooperation = gifts / (self.parameters.periods * len(self.players))
        self.last_payoffs = np.array([player.payoff for player in self.players])

    def imitate(self, draws: Draws) -> None:
        """Everyone compares payoffs with a random neighbour, and only then does anyone change."""
        changes = []
        for player, other, luck in draws.imitations():
            if luck < player.chance_to_imitate(other):
                changes.append((player, other.strategy, tuple(other.memory)))
        for player, strategy, memory in changes:
            player.adopt(strategy, memory)

    def mutate(self, draws: Draws) -> None:
        for player, strategy in draws.mutations(self.strategies):
            player.strategy = strategy

    def change(self, **changes: Any) -> None:
        """Change parameters, such as `benefit=4`, from the next generation on."""
        p = self.parameters = self.parameters.changed(changes)
        self.norm = Norm(p.rule, p.recency_weight, p.intolerance)

    @property
    def state(self) -> State:
        """A copy of the population as arrays. Assign one to go on from there."""
        strategies = [self.strategies.index(player.strategy) for player in self.players]
        code = {action: number for number, action in enumerate(ACTIONS)}
        actions = [code[action] for player in self.players for action in player.memory]
        memories = np.array(actions, np.uint8).reshape(len(self.players), -1)
        return State(self.generation, np.array(strategies, np.uint8), memories, self.last_payoffs)

    @state.setter
    def state(self, state: State) -> None:
        self.generation, self.last_payoffs = state.generation, state.payoffs
        rows = zip(self.players, state.strategies.tolist(), state.memories.tolist(), strict=True)
        for player, strategy, memory in rows:
            player.strategy = self.strategies[strategy]
            player.memory.extend(ACTIONS[action] for action in memory)


def share_of(model: ReputationModel, strategy: str) -> float:
    return sum(player.strategy == strategy for player in model.players) / len(model.players)


def seeded(parameters: dict[str, Any], rng: int | None) -> Parameters:
    """Check a Mesa model's keywords.

    `seed` must stay out of a model's signature, or Mesa 3.5's `batch_run` overwrites it.
    """
    if rng is None:
        return Parameters.of(parameters)
    if parameters.get("seed") is not None:
        raise InputError("Give seed or rng, not both: they are the same parameter.")
    return Parameters.of(parameters | {"seed": rng})
