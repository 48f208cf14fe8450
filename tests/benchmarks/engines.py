"""Speed and memory of the engines, sweeps and theory: `python -m tests.benchmarks.engines [PART…]`.

Machines are noisy, so each pair is timed in turn, many times, and the median ratio is printed.
With NUMBA_CPU_NAME=x86-64-v3 NUMBA_CPU_FEATURES= both Numba and the C loop do without AVX-512.
"""

import argparse
import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import psutil

from reputation_model import ReputationModel, Run, simulate, sweep, theory
from reputation_model.experiments.predicted import predicted
from reputation_model.experiments.spec.experiment import Experiment
from reputation_model.norms import NORMS
from reputation_model.paper.settings import FULL, GRID
from tests.benchmarks.baselines import ObviousModel, c_loop
from tests.processes import REPUTATION, started

ROOT, RELEASED = Path(__file__).parents[2], "7cde65c"
DONATIONS = 50 * 50 * 50  # in a generation
UNSETTLED = {"rule": "simple-standing", "benefit": 5, "intolerance": 0.9, "seed": 1}
BENEFITS = {"benefit": np.linspace(4, 10, 128)}
RIVALS = "stern-judging@0.5,simple-standing@0.5,shunning@0.2,image-scoring@0.2,GBGG@0.9,GGBG@0.7"


def grudger(record):
    return all(action[0] == "C" for action in record)


def mirror(record):
    return 1 if record[-1][0] == "C" else 0.3


def seconds(action, clock=time.process_time):
    start = clock()
    action()
    return clock() - start


def compare(title, target, baseline, ours, rounds, timed=seconds):
    """Each side is an action, and the donations that it amounts to."""
    baseline[0](), ours[0]()  # compile, and fill the caches
    pairs = np.array(
        [[timed(action) / work * 1e9 for action, work in (baseline, ours)] for _ in range(rounds)]
    )
    ratios, (theirs, mine) = pairs[:, 0] / pairs[:, 1], np.median(pairs, axis=0)
    print(
        f"{title}: {np.median(ratios):.2f}x as fast, lowest {ratios.min():.2f}x (target {target}); "
        f"{mine:.3g} against {theirs:.3g} ns a donation",
        flush=True,
    )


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


def lanes(folder):
    """Sweeps of 128 cells that never settle, against the C loop of the paper's case."""
    in_c = partial(c_loop(folder, **UNSETTLED), 200), 200 * DONATIONS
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
        ("errors, mutation and memory", "12, aim 25", disturbed),
        ("execution_error", "12", {"execution_error": np.linspace(0.001, 0.128, 128)}),
        ("benefit and context, with mutation", "20", contexts | {"mutation": 0.001}),
        ("benefit, with six rivals", "none", BENEFITS | {"strategies": RIVALS}),
    ):
        base, generations = ({"seed": 1}, 50) if "strategies" in axes else (UNSETTLED, 200)
        length = {"generations": generations, "runs": 1}
        ours = partial(sweep, **base | axes | length, workers=1, progress=False)
        work = 128 * generations * DONATIONS
        compare(f"128 cells across {title} / C", target, in_c, (ours, work), 5)


_SWEEPER = f"""
import sys
from reputation_model import sweep
for _ in sys.stdin:
    table = sweep(**{GRID | FULL | {"runs": 1}}, workers=1, progress=False)
    print(table.cooperation.sum(), flush=True)
"""


def grid(folder):
    """The paper's grid against the released version, which is taken from git."""
    archive = subprocess.check_output(["git", "archive", RELEASED, "reputation_model"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(Path(folder, RELEASED), filter="data")
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    options["env"] = os.environ | {"PYTHONPATH": "."}
    with (
        started(sys.executable, "-c", _SWEEPER, cwd=Path(folder, RELEASED), **options) as released,
        started(sys.executable, "-c", _SWEEPER, cwd=ROOT, **options) as present,
    ):
        results, work = set(), 440 * 2000 * DONATIONS

        def ask(process):
            process.stdin.write("\n")
            results.add(round(float(process.stdout.readline()), 6))

        def clock():
            return sum(sum(psutil.Process(p.pid).cpu_times()[:2]) for p in (released, present))

        sides = ((partial(ask, each), work) for each in (released, present))
        compare(
            f"The paper's grid / {RELEASED}", "1.5, aim 2", *sides, 3, partial(seconds, clock=clock)
        )
    assert len(results) == 1, results


def workers(folder):
    """Two workers against one, by the clock."""
    keywords = UNSETTLED | BENEFITS | {"generations": 150, "runs": 8, "progress": False}
    one, two = ((partial(sweep, **keywords, workers=n), 128 * 150 * 8 * DONATIONS) for n in (1, 2))
    compare("Two workers / one", "1.8", one, two, 7, partial(seconds, clock=time.perf_counter))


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


def peak_megabytes(*words):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process, peak = psutil.Popen([*REPUTATION, *map(str, words)], **quiet), 0
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.005)
    assert process.wait() == 0
    return round(peak / 1e6)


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
    paper = ROOT / "batch/paper.toml"
    for runs, generations in [(2, 200), (20, 200), (2, 2000)]:
        out = Path(folder, f"{runs}-{generations}")
        options = ["--runs", runs, "--generations", generations, "--out", out]
        print(
            f"The paper's grid, {runs} runs of {generations}: "
            f"{peak_megabytes('sweep', paper, *options)} MB"
        )


if __name__ == "__main__":
    parts = (mesa, single, private, lanes, grid, workers, starts, others, memory)
    by_name = {part.__name__: part for part in parts}
    listed = " ".join(f"{name}: {part.__doc__}" for name, part in by_name.items())
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="*", help=f"All, if none is named. {listed}")
    chosen = parser.parse_args().part
    if unknown := set(chosen) - set(by_name):
        parser.error(f"{', '.join(unknown)}: a part must be one of {', '.join(by_name)}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in chosen or by_name:
            by_name[name](scratch)
