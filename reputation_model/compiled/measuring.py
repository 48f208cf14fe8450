"""The outputs of a batch's lanes. They are the very floats that `Outputs.row` gives for one run."""

from collections.abc import Sequence

import numpy as np

from ..inputs.values import InputError
from ..parameters import Parameters
from ..world.outputs import MEETINGS, Outputs, mean_payoffs
from ..world.state import State
from .players import GIVEN, PLAYERS, RECEIVED, meetings_in

_FROM_TOTALS = ("payoffs", MEETINGS)  # all others need a lane's whole State


def needs_states(outputs: Outputs) -> bool:
    return bool(outputs.functions) or any(name not in _FROM_TOTALS for name in outputs.named)


def from_totals(outputs: Outputs, points: Sequence[Parameters], totals: np.ndarray) -> np.ndarray:
    """Turn `totals[lane, generation, strategy, field]` into `[lane, generation, column]`."""
    columns = []
    for name in outputs.named:
        if name == MEETINGS:
            columns.append(meetings_in(totals).reshape(*totals.shape[:2], -1))
        else:
            benefit, cost = np.array([(p.benefit, p.cost) for p in points]).T[..., None, None]
            counts = (totals[..., field] for field in (PLAYERS, GIVEN, RECEIVED))
            columns.append(mean_payoffs(benefit, cost, points[0].periods, *counts))
    return np.concatenate(columns, axis=-1, dtype=float)


def from_state(outputs: Outputs, p: Parameters, state: State, place: int) -> list[float]:
    """One point's row. If a user's function fails, the error's `point` is this place."""
    try:
        return outputs.row(p, state)
    except InputError as error:
        vars(error)["point"] = place
        raise
