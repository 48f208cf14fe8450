"""What a mean-field theory predicts for each cell of an experiment."""

import pandas as pd

from ..theory.point import GivenEpsilon
from ..theory.predictions import end_state
from .spec.axes import all_plain, combinations
from .spec.experiment import Experiment


def predicted(
    experiment: Experiment, approximation: str, epsilon: GivenEpsilon = 0
) -> pd.DataFrame:
    """A row for each cell: its parameters, and its end state averaged as a sweep's would be."""
    cells = experiment.cells()
    length = experiment.generations, experiment.average_last
    ends = [end_state(p, *length, approximation, epsilon) for p in cells]
    table = pd.DataFrame(combinations(all_plain(experiment.values), all_plain(experiment.points)))
    table[list(cells[0].outputs)] = ends
    return table
