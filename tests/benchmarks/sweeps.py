"""Speed and memory of sweeps and invasion analysis: `python -m tests.benchmarks.sweeps [PART…]`.

With NUMBA_CPU_NAME=x86-64-v3 NUMBA_CPU_FEATURES= both Numba and the C loop do without AVX-512.
"""

import math
import time
from functools import partial
from pathlib import Path

import numpy as np

from reputation_model import invasion, sweep
from reputation_model.experiments.invasion.keys import OWN
from reputation_model.experiments.invasion.plan import Plan
from reputation_model.experiments.spec.files import keys_from
from reputation_model.paper.settings import FULL, GRID
from tests.benchmarks.baselines import c_loop
from tests.benchmarks.timing import (
    DONATIONS,
    RIVALS,
    ROOT,
    UNSETTLED,
    against_release,
    compare,
    main,
    peak_megabytes,
    seconds,
)

BENEFITS = {"benefit": np.linspace(4, 10, 128)}
ALONE = {"runs": 1, "workers": 1, "progress": False}
NOISY = {"records": "private", "witnessing": 0.9, "context": "reputation"}


def against_c(folder, title, target, generations, **keywords):
    cells = math.prod(len(it) for it in keywords.values() if isinstance(it, list | np.ndarray))
    in_c = partial(c_loop(folder, **UNSETTLED), 200), 200 * DONATIONS
    ours = partial(sweep, generations=generations, **keywords | ALONE)
    work = cells * generations * DONATIONS
    compare(f"{cells} cells across {title} / C", target, in_c, (ours, work), 7)


def lanes(folder):
    """Sweeps of 128 cells that never settle, against the C loop of the paper's case."""
    disturbed = {
        "assessment_error": [0.01, 0.05],
        "execution_error": [0.01, 0.02, 0.05, 0.1],
        "observation_error": [0.01, 0.05],
        "mutation": [0.001, 0.01],
        "memory": [2, 3, 4, 5],
    }
    contexts = {"benefit": np.linspace(4, 10, 64), "context": ["last-action", "reputation"]}
    for title, target, axes in (
        ("benefit", "20", BENEFITS),
        ("errors, mutation and memory", "12", disturbed),
        ("execution_error", "12", {"execution_error": np.linspace(0.001, 0.128, 128)}),
        ("benefit and context, with mutation", "20", contexts | {"mutation": 0.001}),
    ):
        against_c(folder, title, target, 200, **UNSETTLED | axes)


def rivals(folder):
    """The same with six rivals."""
    against_c(folder, "benefit, with six rivals", "12", 200, strategies=RIVALS, **BENEFITS)


def field(folder):
    """The leading eight, and death-birth with payoffs, against the same C loop."""
    eight = {"rule": [f"L{number}" for number in range(1, 9)], "benefit": np.linspace(3, 10, 8)}
    eight |= {"context": "reputation", "verdict_error": 0.02, "mutation": 0.001}
    against_c(folder, "L1 to L8 and benefit", "8, aim 15", 200, **eight)
    death_birth = {"imitation": "death-birth", "outputs": ("payoffs",), "mutation": 0.001}
    death_birth |= {"benefit": np.linspace(4, 10, 64)}
    against_c(folder, "benefit, by death-birth", "8, aim 15", 200, **UNSETTLED | death_birth)


def private(folder):
    """64 cells with private records, against the release."""
    cells = {"rule": GRID["rule"], "benefit": [2, 3, 5, 9], "intolerance": 0.5, "mutation": 0.01}
    cells |= {"observation_error": [0.01, 0.02, 0.05, 0.1]} | NOISY | ALONE
    mixed = {"topology": "well-mixed", "size": 7, "memory": 1, "generations": 500}
    for title, target, keywords in (
        ("49 well mixed, M = 1", "10, aim 30", mixed),
        ("the lattice, M = 5", "5", {"size": 50, "generations": 30}),
    ):
        work = 64 * keywords["size"] ** 2 * 50 * keywords["generations"]
        expression = f"sweep(**{cells | keywords}).cooperation.sum()"
        against_release(folder, f"64 private cells, {title}", target, expression, work, 3)


def abundances(folder):
    """The published table of abundances, against the C loop of the private game."""
    file = ROOT / "batch/invasion.toml"
    runs = Plan.of(keys_from(file, {}, OWN)).mixtures().experiment
    work = sum(p.players * p.periods for p in runs.played.cells) * runs.runs * runs.generations
    loop = c_loop(
        folder, **UNSETTLED | NOISY, observation_error=0.05, topology="well-mixed", size=7
    )
    ours = partial(invasion, file, progress=False)
    in_c = partial(loop, 2000), 2000 * 49 * 50
    compare("The table of abundances / C", "5", in_c, (partial(ours, workers=1), work), 3)
    print(f"On all cores: {min(seconds(ours, time.perf_counter) for _ in range(3)):.1f} s")


def grid(folder):
    """The paper's grid against the release."""
    expression = f"sweep(**{GRID | FULL | ALONE}).cooperation.sum()"
    against_release(folder, "The paper's grid", "1", expression, 440 * 2000 * DONATIONS, 5)


def workers(folder):
    """Two workers against one, by the clock."""
    keywords = UNSETTLED | BENEFITS | {"generations": 150, "runs": 8, "progress": False}
    one, two = ((partial(sweep, **keywords, workers=n), 128 * 150 * 8 * DONATIONS) for n in (1, 2))
    compare("Two workers / one", "1.8", one, two, 7, partial(seconds, clock=time.perf_counter))


def memory(folder):
    """Peak memory of the whole process, with figures."""
    short = "--b 2:9:1 --H0 0.1:0.8:0.1 --generations 1 --periods 1 --runs 1 --workers 1"
    for number, words in enumerate(
        [
            f"{ROOT / 'batch/paper.toml'} --runs 2 --generations 200",
            f"{ROOT / 'batch/paper.toml'} --runs 20 --generations 200",
            f"{ROOT / 'batch/paper.toml'} --runs 2 --generations 2000",
            f"{short} --size 1000",
            f"{short} --size 300 --records private",
            f"{short} --size 1000 --records private --memory 32 --b 2 3 --H0 0.5",
            f"{short} --population 3000 --topology well-mixed --records private --memory 1",
        ]
    ):
        peak = peak_megabytes("sweep", *words.split(), "--out", Path(folder, f"memory-{number}"))
        print(f"{words.removeprefix(str(ROOT))}: {peak} MB", flush=True)


if __name__ == "__main__":
    main(__doc__, lanes, rivals, field, private, abundances, grid, workers, memory)
