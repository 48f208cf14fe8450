"""An experiment's cells as the mean fields see them."""

from typing import Any

import pandas as pd

from ..theory.predictions import end_state
from .spec.axes import all_plain, combinations
from .spec.experiment import Experiment

THEORIES = {"paper": "The paper's theory", "finite-memory": "Finite-memory theory"}


def predicted(experiment: Experiment, **theory: Any) -> pd.DataFrame:
    """A row for each cell: its parameters, and its end state averaged as a sweep's would be."""
    cells = experiment.cells()
    ends = [end_state(p, experiment.generations, experiment.average_last, **theory) for p in cells]
    table = pd.DataFrame(combinations(all_plain(experiment.values), all_plain(experiment.points)))
    table[list(cells[0].outputs)] = ends
    return table
