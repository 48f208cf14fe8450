"""Time two things in turn, many times, and print the median ratio, since machines are noisy."""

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

from tests.processes import REPUTATION, started

ROOT, RELEASED = Path(__file__).parents[2], "5886a08"
DONATIONS = 50 * 50 * 50  # in a generation of the paper's game
UNSETTLED = {"rule": "simple-standing", "benefit": 5, "intolerance": 0.9, "seed": 1}
RIVALS = "stern-judging@0.5,simple-standing@0.5,shunning@0.2,image-scoring@0.2,GBGG@0.9,GGBG@0.7"

_EVALUATOR = """
import sys
from reputation_model import *
{setup}
for _ in sys.stdin:
    print({expression}, flush=True)
"""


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


def against_release(folder, title, target, expression, work, rounds, setup=""):
    """Evaluate an expression here and in the release, which git has. Both must give one number."""
    release = Path(folder, RELEASED)
    if not release.exists():
        archive = subprocess.check_output(["git", "archive", RELEASED], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(release, filter="data")
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    options["env"] = os.environ | {"PYTHONPATH": "."}
    command = sys.executable, "-c", _EVALUATOR.format(setup=setup, expression=expression)
    with (
        started(*command, cwd=release, **options) as old,
        started(*command, cwd=ROOT, **options) as new,
    ):
        results = {old: [], new: []}

        def ask(process):
            process.stdin.write("\n")
            results[process].append(round(float(process.stdout.readline()), 9))

        sides = ((partial(ask, each), work) for each in (old, new))
        by_the_clock = partial(seconds, clock=time.perf_counter)
        compare(f"{title} / {RELEASED}", target, *sides, rounds, by_the_clock)
    assert results[old] == results[new], results


def peak_megabytes(*words):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process, peak = psutil.Popen([*REPUTATION, *map(str, words)], **quiet), 0
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.005)
    assert process.wait() == 0
    return round(peak / 1e6)


def main(description, *parts):
    """Run the parts that the command line names, each with a folder for its files."""
    by_name = {part.__name__: part for part in parts}
    listed = " ".join(f"{name}: {part.__doc__}" for name, part in by_name.items())
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("part", nargs="*", help=f"All, if none is named. {listed}")
    chosen = parser.parse_args().part
    if unknown := set(chosen) - set(by_name):
        parser.error(f"{', '.join(unknown)}: a part must be one of {', '.join(by_name)}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in chosen or by_name:
            by_name[name](scratch)
