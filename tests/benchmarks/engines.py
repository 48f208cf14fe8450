"""Speed and memory of single runs and the theory: `python -m tests.benchmarks.engines [PART…]`.

With NUMBA_CPU_NAME=x86-64-v3 NUMBA_CPU_FEATURES= both Numba and the C loop do without AVX-512.
"""

import os
import subprocess
import sys
import time
from functools import partial

from reputation_model import ReputationModel, Run, simulate, theory
from reputation_model.experiments.predicted import predicted
from reputation_model.experiments.spec.experiment import Experiment
from reputation_model.norms import NORMS
from reputation_model.paper.settings import FULL, GRID
from tests.benchmarks.baselines import ObviousModel, c_loop
from tests.benchmarks.timing import (
    DONATIONS,
    RIVALS,
    UNSETTLED,
    against_release,
    compare,
    main,
    peak_megabytes,
    seconds,
)
from tests.processes import REPUTATION

_SUBCLASS = """
class Mine(Player):
    def decide(self, recipient):
        return super().decide(recipient)
"""


def grudger(record):
    return all(action[0] == "C" for action in record)


def mirror(record):
    return 1 if record[-1][0] == "C" else 0.3


def run_against_c(folder, title, generations, **parameters):
    def ours():
        run = Run(**parameters)
        run.advance(generations)
        return run.state

    work = generations * Run(**parameters).parameters.players * 50
    in_c = partial(c_loop(folder, **parameters), generations)
    compare(f"{title} / C", "1", (in_c, work), (ours, work), 11)


def mesa(folder):
    """The Mesa engine against the obvious Mesa model."""
    obvious, ours = ObviousModel(**UNSETTLED), ReputationModel(**UNSETTLED)
    compare(
        "Mesa engine / obvious Mesa", "10", (obvious.step, DONATIONS), (ours.step, DONATIONS), 20
    )


def single(folder):
    """One compiled Run, with its whole state, against the C loop."""
    run_against_c(folder, "The paper's case", 200, **UNSETTLED)
    run_against_c(folder, "Six rivals", 200, strategies=RIVALS, seed=1)
    run_against_c(folder, "A function", 200, strategies=["alld", "disc", grudger], seed=1)
    run_against_c(folder, "A function of chance", 200, strategies=["alld", "disc", mirror], seed=1)
    sixty = [f"{rule}@{threshold}" for rule in NORMS[:15] for threshold in (0.2, 0.4, 0.6, 0.8)]
    cost = seconds(lambda: [simulate(300, strategies=sixty, seed=seed) for seed in range(20)])
    print(f"60 rivals, 20 seeds of 300 generations: {cost:.1f} s")


def private(folder):
    """One compiled Run with private records against the C loop."""
    noisy = {"records": "private", "witnessing": 0.9, "observation_error": 0.05}
    for context in ("last-action", "reputation"):
        for title, generations, place in (
            ("lattice", 30, {}),
            ("49 well mixed", 300, {"topology": "well-mixed", "size": 7}),
        ):
            keywords = UNSETTLED | noisy | place | {"context": context}
            run_against_c(folder, f"Private, {title}, {context}", generations, **keywords)


def release(folder):
    """One compiled Run, and the Mesa agents, against the release."""
    errors = "execution_error=0.02, observation_error=0.02, context='reputation'"
    for title, keywords, generations in [
        ("One compiled Run", "engine='compiled'", 200),
        ("The agents", "engine='agents'", 2),
        ("The agents with errors, by reputation", f"engine='agents', {errors}", 1),
        ("The agents with private records", "engine='agents', records='private'", 1),
        ("A subclass", "player_class=Mine", 1),
    ]:
        setup = f"{_SUBCLASS}run = Run({keywords}, **{UNSETTLED})"
        expression = f"run.advance({generations}) or run.state.payoffs.sum()"
        against_release(folder, title, "1", expression, generations * DONATIONS, 15, setup)


def starts(folder):
    """The first start on a machine, and later ones, by the clock."""
    start = partial(subprocess.run, check=True, capture_output=True)
    for number, code in enumerate(
        [
            "simulate(1)",
            "sweep(benefit=range(1, 11), intolerance=[0, 0.2, 0.5, 0.9], generations=50, runs=1)",
            "theory.trajectory(1)",
        ]
    ):
        command = [sys.executable, "-c", f"import reputation_model as r; r.{code}"]
        action = partial(
            start, command, env=os.environ | {"REPUTATION_CACHE": f"{folder}/{number}"}
        )
        first, *later = (seconds(action, time.perf_counter) for _ in range(4))
        print(f"{code}: {first:.1f} s at first, then {min(later):.1f} s")
    helps = min(
        seconds(partial(start, [*REPUTATION, "--help"]), time.perf_counter) for _ in range(5)
    )
    print(f"reputation --help: {helps:.2f} s")


def others(folder):
    """Large networks, and the theory."""
    for size in (100, 317):
        run = Run(topology="scale-free", size=size, seed=1)
        run.advance()
        cost = seconds(partial(run.advance, 5)) / 5 / (size**2 * 50) * 1e9
        print(f"Scale-free network of {size**2:,} players: {cost:.1f} ns a donation")
    once = min(seconds(lambda: theory.predict(approximation="finite-memory")) for _ in range(9))
    maps = seconds(lambda: predicted(Experiment.of(GRID | FULL), approximation="finite-memory"))
    print(f"Finite-memory theory: {once * 1e3:.2f} ms a prediction, {maps:.1f} s for four diagrams")


def memory(folder):
    """Peak memory of the whole process."""
    for words in [
        "run --generations 2 --size 50",
        "run --generations 2 --size 500",
        "run --generations 2 --size 500 --periods 500",
        "run --generations 2 --size 317 --topology scale-free",
        "run --generations 2 --size 317 --topology scale-free --degree 16",
        "run --generations 2 --size 300 --records private",
        "run --generations 2 --size 300 --records private --memory 32",
    ]:
        print(f"{words}: {peak_megabytes(*words.split())} MB")


if __name__ == "__main__":
    main(__doc__, mesa, single, private, release, starts, others, memory)
