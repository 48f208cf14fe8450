"""The paper's experiments. The grid and the averaging are our choice: see docs/model.md."""

from typing import Any

from ..norms import RULES

GRID: dict[str, Any] = {
    "rule": list(RULES),
    "benefit": {"from": 1, "to": 10, "step": 1},
    "intolerance": {"from": 0, "to": 1, "step": 0.1},
}
FULL = {"generations": 2000, "average_last": 200, "runs": 20, "seed": 1}
QUICK = {"generations": 150, "average_last": 20, "runs": 2, "seed": 1}

# Claim 11 is tested on fewer cells and runs, since L = 100 costs four times as much.
COARSE_GRID = {"rule": list(RULES), "benefit": [2, 5, 9], "intolerance": [0.2, 0.5, 0.9]}
COARSE_RUNS = 4

FIGURES: dict[int, dict[str, Any]] = {
    3: {"rule": "shunning", "benefit": 9, "intolerance": 0.2},
    4: {"rule": "shunning", "benefit": 4, "intolerance": 0.9},
    5: {"rule": "image-scoring", "benefit": 4, "intolerance": 0.9},
}
