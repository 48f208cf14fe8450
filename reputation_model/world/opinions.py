"""What players think of one another in a state.

The rows of `State.records` are the links of `links_of`: a player's records stand together, in the
order of the neighbours who hold them.
"""

from typing import TYPE_CHECKING

import numpy as np

from ..actions import decoded
from ..inputs import limits
from ..inputs.values import InputError
from ..parameters import Parameters
from .players import player_names
from .state import State
from .topologies import links_of

if TYPE_CHECKING:
    import pandas as pd


def neighbours_of(p: Parameters, player: int) -> tuple[np.ndarray, slice]:
    """Who holds a record of this player, and the rows of `State.records` that they hold."""
    starts, holders = links_of(p)
    rows = slice(starts[player], starts[player + 1])
    return holders[rows], rows


def judged(p: Parameters, records: np.ndarray, judges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each record's score, and whether it is good, by the norm of its judge's strategy."""
    scores, is_good = np.empty(len(records)), np.empty(len(records), bool)
    norms = [each.norm(p) for each in p.strategies]
    for norm in dict.fromkeys(norms):
        rows = np.array([each is norm for each in norms])[judges]
        scores[rows], is_good[rows] = norm.judge(records[rows])
    return scores, is_good


def opinions(state: State, p: Parameters) -> np.ndarray:
    """For each row of `state.records`: whether its holder, by its own norm, thinks it good."""
    assert state.record_actions is not None
    return judged(p, state.record_actions, state.strategies[links_of(p)[1]])[1]


def opinion_table(p: Parameters, state: State) -> "pd.DataFrame":
    """A row for each player and each neighbour that judges it."""
    import pandas as pd

    if p.links > limits.RECORDS:
        raise InputError(
            f"The opinions of {p.players:,} players on the topology {p.topology} would take "
            f"{p.links:,} rows, and the limit is {limits.RECORDS:,}. Use fewer players."
        )
    starts, holders = state.links or links_of(p)
    players = np.repeat(np.arange(p.players), np.diff(starts))
    records = state.actions[players] if state.record_actions is None else state.record_actions
    scores, is_good = judged(p, records, state.strategies[holders])
    distinct, places = np.unique(records, axis=0, return_inverse=True)
    spelt = np.fromiter(map(tuple, decoded(distinct)), object)[places.ravel()]
    names = np.asarray(player_names(p))
    columns = {"holder": names[holders], "player": names[players], "record": spelt}
    return pd.DataFrame(columns | {"score": scores, "good": is_good})
