"""An experiment's cells as the mean fields see them."""

from typing import Any

import pandas as pd

from ..theory.predictions import end_state
from ..world.state import OUTPUTS
from .experiment import Experiment
from .results import Results

THEORIES = {"paper": "The paper's theory", "finite-memory": "Finite-memory theory"}


def predicted(experiment: Experiment, **theory: Any) -> pd.DataFrame:
    """A row for each cell: its parameters, and its end state averaged as a sweep's would be."""
    table = Results(experiment.describe()).cells()
    table[list(OUTPUTS)] = [
        end_state(p, experiment.generations, experiment.average_last, **theory)
        for p in experiment.cells()
    ]
    return table
