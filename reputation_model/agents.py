"""A player of the donation game (section II of the paper).

To change how players behave, subclass `Player` and pass it as `player_class`. If you edit this
file instead, run with `engine="agents"`: the compiled engine has its own copy of these rules.
"""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import mesa

from .inputs.values import InputError, shown
from .norms import ALLC, ALLD, DISC, STRATEGIES

if TYPE_CHECKING:
    from .model import ReputationModel

# The action that a donor's memory records, by the recipient's last action.
GIFT = {"CC": "CC", "CD": "CC", "DC": "CD", "DD": "CD"}
REFUSAL = {"CC": "DC", "CD": "DC", "DC": "DD", "DD": "DD"}


class Player(mesa.Agent):
    """A player with a strategy, and a public memory of its own last M actions."""

    model: "ReputationModel"
    strategies: tuple[str, ...] = STRATEGIES  # a subclass may add names after these three

    def __init__(self, model: "ReputationModel", strategy: str, memory: Iterable[str]) -> None:
        super().__init__(model)
        self.strategy = strategy
        self.memory = deque(memory, maxlen=model.parameters.memory)  # oldest first
        self.neighbours: Sequence[Player] = ()
        self.gifts_given = 0
        self.gifts_received = 0

    @property
    def payoff(self) -> float:
        """Each gift received in this generation is worth b, and each one given costs c."""
        p = self.model.parameters
        return p.benefit * self.gifts_received - p.cost * self.gifts_given

    def decide(self, recipient: "Player") -> bool:
        """Whether to give: always, never, or if the recipient's score is above H0 (norms.py)."""
        if self.strategy == DISC:
            try:  # the same few memories are judged millions of times
                return self.model.norm.answers[tuple(recipient.memory)]
            except KeyError:
                return self.model.norm.approves(recipient.memory)
        if self.strategy == ALLC:
            return True
        if self.strategy == ALLD:
            return False
        raise NotImplementedError(f"Override decide() to say how {self.strategy!r} plays.")

    def donate(self, recipient: "Player") -> None:
        """Take one turn as donor, and remember it."""
        if self.decide(recipient):
            self.gifts_given += 1
            recipient.gifts_received += 1
            self.memory.append(GIFT[recipient.memory[-1]])
        else:
            self.memory.append(REFUSAL[recipient.memory[-1]])

    def slip(self, recipient: "Player", misjudges: bool, fails: bool, is_misseen: bool) -> None:
        """Take a turn that is struck by errors, in place of `donate`. The paper has none."""
        gives = self.decide(recipient)
        if misjudges and self.strategy == DISC:
            gives = not gives
        if fails:
            gives = False
        if gives:
            self.gifts_given += 1
            recipient.gifts_received += 1
        seen_to_give = not gives if is_misseen else gives
        self.memory.append((GIFT if seen_to_give else REFUSAL)[recipient.memory[-1]])

    def chance_to_imitate(self, other: "Player") -> float:
        """Equation 2, the Fermi rule: the richer the other, the likelier it is to be copied."""
        p = self.model.parameters
        lead = self.payoff - other.payoff
        if abs(lead) <= p.tie:
            return 0.5
        if p.noise == 0:
            return 1.0 if lead < 0 else 0.0
        return 1 / (1 + math.exp(min(lead / p.noise, 700)))  # exp overflows soon after 700

    def adopt(self, strategy: str, memory: Iterable[str]) -> None:
        """Take a neighbour's strategy, and under `inherit_memory` its M actions too."""
        self.strategy = strategy
        if self.model.parameters.inherit_memory:
            self.memory.extend(memory)


def strategies_of(player_class: type[Player]) -> tuple[str, ...]:
    is_player = isinstance(player_class, type) and issubclass(player_class, Player)
    if not is_player or tuple(player_class.strategies[:3]) != STRATEGIES:
        raise InputError(
            f"player_class cannot be {shown(player_class)}: it must be a subclass of Player "
            f"whose strategies begin with {', '.join(STRATEGIES)}."
        )
    return tuple(player_class.strategies)
