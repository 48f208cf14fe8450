"""Who copies whom beyond the paper's Fermi rule: `best`, `death-birth` and `none`."""

from typing import TYPE_CHECKING

import numpy as np

from ..inputs.code import as_number
from ..inputs.values import InputError, shown
from ..support.splitmix import IMITATION, chance, high, word
from .draws import Draws
from .user_code import place_of

if TYPE_CHECKING:
    from ..agents import Player


def other_imitation(draws: Draws) -> list[tuple["Player", "Player"]]:
    """Return each player that imitates, with the neighbour that it copies.

    To draw a neighbour with weight exp(payoff / K) is the same as to take the one with the highest
    payoff + K × a Gumbel variable. A tiny K then picks any of the richest, with equal chances.
    """
    draws.drawn.update(["other_imitation", "updaters"])
    p, pairs = draws.model.parameters, []
    if p.imitation == "none":
        return []
    draws.note_comparison()
    noise = max(p.noise if p.imitation == "death-birth" else 0, p.tie)
    payoffs = {player: _payoff(player) for player in draws.players}
    numbers, keys = draws.words_of_updaters(IMITATION)
    for player, key in zip(draws.players[numbers], keys, strict=True):
        neighbours = list(player.neighbours)
        gumbel = -np.log(-np.log(chance(high(word(key, np.arange(len(neighbours)))))))
        other = neighbours[np.argmax([payoffs[each] for each in neighbours] + noise * gumbel)]
        if p.imitation == "death-birth" or payoffs[other] - payoffs[player] > p.tie:
            pairs.append((player, other))
    return pairs


def is_imitated(luck: float, chance_to_imitate: float, player: "Player") -> bool:
    """Whether the luck is below the chance, which must be a number."""
    number = chance_to_imitate if type(chance_to_imitate) is float else as_number(chance_to_imitate)
    if number is None or number != number:
        _payoff(player)
        raise InputError(
            f"{place_of(type(player), 'chance_to_imitate')} returned {shown(chance_to_imitate)}: "
            "it must return a number from 0 to 1. See that the payoffs are numbers too."
        )
    return luck < number


def _payoff(player: "Player") -> float:
    if (payoff := player.payoff) != payoff:
        line = player.model.user_code.line_that_sets("payoff", "other_income")
        raise InputError(f"A player's payoff cannot be NaN{line}: it must be a number.")
    return payoff
