"""Speed and memory of the engines, sweeps and theory: `python -m tests.benchmarks.engines`.

Machines are noisy, so each pair is timed in turn, many times, and the median ratio is printed.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

from reputation_model import ReputationModel, Run, simulate, sweep, theory
from reputation_model.experiments.experiment import Experiment
from reputation_model.experiments.predicted import predicted
from reputation_model.paper.settings import FULL, GRID
from tests.benchmarks.baselines import ObviousModel, build_c_loop
from tests.processes import REPUTATION

DONATIONS = 50 * 50 * 50  # in a generation
UNSETTLED = {"rule": "simple-standing", "benefit": 5, "intolerance": 0.9, "seed": 1}
LANES = UNSETTLED | {"benefit": np.linspace(4, 10, 128), "progress": False}


def seconds(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def compare(title, target, baseline, ours, rounds):
    """Each side is an action, and the generations of single runs that it amounts to."""
    pairs = [
        [seconds(action) / work / DONATIONS * 1e9 for action, work in (baseline, ours)]
        for _ in range(rounds)
    ]
    ratio = statistics.median(theirs / mine for theirs, mine in pairs)
    theirs, mine = np.median(pairs, axis=0)
    print(
        f"{title}: {ratio:.2f}x as fast (target {target}); "
        f"{mine:.4g} against {theirs:.4g} ns a donation"
    )


def peak_megabytes(*words):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process, peak = psutil.Popen([*REPUTATION, *map(str, words)], **quiet), 0
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.005)
    assert process.wait() == 0
    return round(peak / 1e6)


def speed(folder):
    c_run = build_c_loop(folder)
    c_loop = (lambda: c_run("simple-standing", 5, 0.9, 200, 1), 200)
    simulate(1), sweep(**LANES, generations=1, runs=1), theory.trajectory(1)  # compile

    obvious, ours = ObviousModel(**UNSETTLED), ReputationModel(**UNSETTLED)
    compare("Mesa engine / obvious Mesa", "10", (obvious.step, 1), (ours.step, 1), 20)
    compare(
        "Compiled run / C", "1/1.5 = 0.67", c_loop, (lambda: simulate(200, **UNSETTLED), 200), 21
    )
    lanes = (lambda: sweep(**LANES, generations=400, runs=1, workers=1), 128 * 400)
    compare("128 unsettled lanes / C", "20", c_loop, lanes, 7)
    paper = (lambda: sweep(**GRID | FULL | {"runs": 2}, workers=1, progress=False), 440 * 2000 * 2)
    compare("The paper's grid / C", "80", c_loop, paper, 3)
    one, two = (
        (lambda n=n: sweep(**LANES, generations=150, runs=8, workers=n), 128 * 150 * 8)
        for n in (1, 2)
    )
    compare("Two workers / one", "1.8", one, two, 7)

    for size in (100, 317):
        run = Run(topology="scale-free", size=size, seed=1)
        cost = seconds(lambda run=run: run.advance(5)) / 5 / (size**2 * 50) * 1e9
        print(f"Scale-free network of {size**2:,} players: {cost:.1f} ns a donation")
    once = min(seconds(lambda: theory.predict(approximation="finite-memory")) for _ in range(9))
    maps = seconds(lambda: predicted(Experiment.of(GRID | FULL), approximation="finite-memory"))
    print(f"Finite-memory theory: {once * 1e3:.2f} ms a prediction, {maps:.1f} s for four diagrams")
    helps = min(seconds(lambda: subprocess.check_output([*REPUTATION, "--help"])) for _ in range(5))
    print(f"reputation --help: {helps:.2f} s")


def memory(folder):
    for words in [
        "run --generations 2 --size 50",
        "run --generations 2 --size 500",
        "run --generations 2 --size 500 --periods 500",
        "run --generations 2 --size 317 --topology scale-free",
        "run --generations 2 --size 317 --topology scale-free --degree 16",
    ]:
        print(f"{words}: {peak_megabytes(*words.split())} MB")
    paper = Path(__file__).parents[2] / "batch/paper.toml"
    for runs, generations in [(2, 200), (20, 200), (2, 2000)]:
        out = Path(folder, f"{runs}-{generations}")
        options = ["--runs", runs, "--generations", generations, "--out", out]
        print(
            f"The paper's grid, {runs} runs of {generations}: "
            f"{peak_megabytes('sweep', paper, *options)} MB"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in (speed, memory):
            if part.__name__ in sys.argv or len(sys.argv) == 1:
                part(scratch)
