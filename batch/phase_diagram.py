"""A phase diagram from `mesa.batch_run`. `reputation sweep` gives the same numbers far faster.

python batch/phase_diagram.py [--engine compiled] [--rule simple-standing] [--out DIR]
"""

import argparse
from pathlib import Path
from typing import Any

import mesa
import pandas as pd

from reputation_model import CompiledModel, InputError, ReputationModel, charts

MODELS = {"agents": ReputationModel, "compiled": CompiledModel}
SIZES = {"agents": 22, "compiled": 100}  # for each, about a minute on two cores
GENERATIONS, AVERAGE_LAST = 60, 10
OUTPUTS = ["cooperation", "allc", "alld", "disc"]


def phase_table(engine: str, grid: dict[str, Any], generations: int, last: int) -> pd.DataFrame:
    """A row for each run, averaged over its last generations. Seeds go in `grid`, as "seed"."""
    rows = mesa.batch_run(
        MODELS[engine],
        grid,
        max_steps=generations,
        data_collection_period=1,  # with any other, some Mesa versions drop or misreport steps
        number_processes=None,  # all cores
    )
    table = pd.DataFrame(rows)
    late = table[table.generation.between(generations - last + 1, generations)]
    return late.groupby(list(grid))[OUTPUTS].mean().reset_index()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", choices=MODELS, default="agents")
    parser.add_argument("--rule", default="shunning")
    parser.add_argument("--size", type=int, help="default: 22 on the agents, 100 compiled")
    parser.add_argument("--out", type=Path, default=Path("results/batch-run"))
    options = parser.parse_args()

    grid = {
        "rule": options.rule,
        "size": options.size or SIZES[options.engine],
        "benefit": [1, 2, 4, 6, 8, 10],
        "intolerance": [0, 0.2, 0.4, 0.5, 0.6, 0.8],
        "seed": [1, 2, 3],
    }
    try:
        table = phase_table(options.engine, grid, GENERATIONS, AVERAGE_LAST)
    except InputError as error:
        parser.error(str(error))
    charts.save(charts.phase_diagram(table), options.out / "cooperation.png")
    table.to_csv(options.out / "runs.csv", index=False)
    print(f"The figure and the runs are in {options.out}.")


if __name__ == "__main__":  # batch_run starts processes, which import this file
    main()
