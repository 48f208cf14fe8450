"""A player of the paper's section II. Edit or subclass it, and all follows: docs/extending.md."""

import math
from collections import deque
from collections.abc import Iterable
from typing import TYPE_CHECKING

from .mesa_engine.base_player import GridAgent

if TYPE_CHECKING:
    from .model import ReputationModel

# The action that a donor's memory records, by the recipient's last action.
GIFT = {"CC": "CC", "CD": "CC", "DC": "CD", "DD": "CD"}
REFUSAL = {"CC": "DC", "CD": "DC", "DC": "DD", "DD": "DD"}


class Player(GridAgent):
    """A Mesa agent, which the `model` makes with a `strategy` and a `memory` of M actions."""

    strategies: tuple[str, ...] = ("allc", "alld", "disc")  # add a name, and play it in `decide`

    def __init__(self, model: "ReputationModel", strategy: str, memory: Iterable[str]) -> None:
        super().__init__(model)
        self.strategy = strategy
        self.memory = deque(memory, maxlen=model.parameters.memory)  # oldest first
        self.gifts_given = self.gifts_received = 0
        self.other_income = 0.0  # none in the paper; `player.payoff -= tax` is kept here

    @property
    def payoff(self) -> float:
        """Each gift received in this generation is worth b, and each one given costs c."""
        b, c = self.model.prices
        return b * self.gifts_received - c * self.gifts_given + self.other_income

    @payoff.setter
    def payoff(self, amount: float) -> None:
        self.other_income += amount - self.payoff

    def decide(self, recipient: "Player") -> bool:
        """Whether to give to the `recipient`: what my strategy says of it (strategies.py)."""
        return self.model.answers[self.strategy].gives(recipient.memory, self.memory)

    def donate(self, recipient: "Player") -> None:
        """Take one turn as donor to the `recipient`, and remember it."""
        rules = self.model.turn_rules  # errors and private records: the paper has none
        if rules and rules.is_private:
            rules.begin(self, recipient)
        gives = self.decide(recipient)
        action = (GIFT if gives else REFUSAL)[recipient.memory[-1]]
        if rules:
            gives, action = rules.finish(self, recipient, gives, action)
        if gives:
            self.gifts_given += 1
            recipient.gifts_received += 1
        self.memory.append(action)

    def chance_to_imitate(self, other: "Player") -> float:
        """Equation 2, the Fermi rule: the richer the `other`, the likelier it is to be copied."""
        p = self.model.parameters
        lead = self.payoff - other.payoff
        if abs(lead) <= p.tie:
            return 0.5
        if p.noise == 0:
            return 1.0 if lead < 0 else 0.0
        return 1 / (1 + math.exp(min(lead / p.noise, 700)))  # exp overflows soon after 700

    def adopt(self, strategy: str, memory: Iterable[str]) -> None:
        """Take the `strategy` of `self.copied_from`, and under `inherit_memory` its `memory`."""
        self.strategy = strategy
        if self.model.parameters.inherit_memory:
            self.memory.extend(memory)
