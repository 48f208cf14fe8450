"""What the paper reports, each claim as measurable criteria.

The paper speaks in words, so the thresholds are ours: more than 0.5 is cooperation, less than 0.05
is none, and less than 0.01 has died out. A measure is taken once for each seed, because the cells
of one seed use the same random numbers, and only different seeds are independent.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..experiments.store.results import mean_and_margin

CELL = ["rule", "benefit", "intolerance"]


@dataclass(frozen=True)
class Evidence:
    """Rows for one setting of `inherit_memory`."""

    grid: pd.DataFrame
    larger: pd.DataFrame
    noisier: pd.DataFrame
    series: pd.DataFrame  # every generation of the runs of Figs. 3–5

    def mean(self, output: str, where: str) -> pd.Series:
        return self.grid.query(where).groupby("seed")[output].mean()

    def share_of_cells(self, condition: str, where: str = "benefit > 0") -> pd.Series:
        cells = self.grid.query(where)
        return cells.eval(condition).groupby(cells.seed).mean()

    def at(self, figure: int, generation: int, output: str) -> pd.Series:
        return self.series.query(f"figure == {figure} and generation == {generation}")[output]


@dataclass(frozen=True)
class Criterion:
    measure: str
    samples: pd.Series
    above: float | None = None
    below: float | None = None


Claim = Callable[[Evidence], Iterator[Criterion]]
SHUNNING, STERN = "rule == 'shunning'", "rule == 'stern-judging'"
IMAGE, STANDING = "rule == 'image-scoring'", "rule == 'simple-standing'"
LOW = "intolerance <= 0.3"


def shunning(e: Evidence) -> Iterator[Criterion]:
    """Shunning: cooperation at low H0; none from about 0.5 up, where ALLD and DISC coexist."""
    low, high = f"{SHUNNING} and {LOW} and benefit >= 3", f"{SHUNNING} and intolerance >= 0.6"
    yield Criterion("cooperation at H0 ≤ 0.3, b ≥ 3", e.mean("cooperation", low), above=0.5)
    yield Criterion("cooperation at H0 ≥ 0.6", e.mean("cooperation", high), below=0.05)
    yield Criterion("ALLD at H0 ≥ 0.6", e.mean("alld", high), above=0.1)
    yield Criterion("DISC at H0 ≥ 0.6", e.mean("disc", high), above=0.1)


def image_scoring(e: Evidence) -> Iterator[Criterion]:
    """Image scoring: the same, with a wider cooperative region."""
    low, high = f"{IMAGE} and {LOW} and benefit >= 3", f"{IMAGE} and intolerance >= 0.7"
    image, shunned = (e.share_of_cells("cooperation > 0.5", rule) for rule in (IMAGE, SHUNNING))
    yield Criterion("cooperation at H0 ≤ 0.3, b ≥ 3", e.mean("cooperation", low), above=0.5)
    yield Criterion("cooperation at H0 ≥ 0.7", e.mean("cooperation", high), below=0.05)
    yield Criterion("share of cells that cooperate, less shunning's", image - shunned, above=0)


def stern_judging(e: Evidence) -> Iterator[Criterion]:
    """Stern judging cooperates least: only at low H0 and b of about 9 or more."""
    others = [e.mean("cooperation", rule) for rule in (SHUNNING, IMAGE, STANDING)]
    gap = pd.concat(others, axis=1).min(axis=1) - e.mean("cooperation", STERN)
    corner = e.grid.query(f"{STERN} and {LOW} and benefit >= 9").groupby("seed").cooperation.max()
    rest = e.mean("cooperation", f"{STERN} and (benefit <= 7 or intolerance >= 0.5)")
    yield Criterion("mean cooperation of the next worst rule, less its own", gap, above=0)
    yield Criterion("cooperation in the best cell at H0 ≤ 0.3, b ≥ 9", corner, above=0.5)
    yield Criterion("cooperation at b ≤ 7 or H0 ≥ 0.5", rest, below=0.05)


def simple_standing(e: Evidence) -> Iterator[Criterion]:
    """Simple standing: a higher H0 helps, and lowers the b that is needed."""

    def least_benefit(intolerance: float) -> pd.Series:
        cells = e.grid.query(f"{STANDING} and intolerance == {intolerance}")
        return cells.benefit.where(cells.cooperation > 0.5, 11).groupby(cells.seed).min()

    high = e.mean("cooperation", f"{STANDING} and 0.6 <= intolerance <= 0.9")
    gain = high - e.mean("cooperation", f"{STANDING} and {LOW}")
    saving = least_benefit(0.2) - least_benefit(0.8)
    yield Criterion("cooperation at H0 = 0.6–0.9, less that at H0 ≤ 0.3", gain, above=0)
    yield Criterion("least b that cooperates at H0 = 0.2, less that at 0.8", saving, above=0)


def defectors_die_out(e: Evidence) -> Iterator[Criterion]:
    """Simple standing, high H0: ALLD dies out."""
    for intolerance in (0.8, 0.9):
        alld = e.mean("alld", f"{STANDING} and intolerance == {intolerance} and benefit >= 5")
        yield Criterion(f"ALLD at H0 = {intolerance}, b ≥ 5", alld, below=0.01)


def cooperators_survive(e: Evidence) -> Iterator[Criterion]:
    """Low H0 (image scoring, shunning): DISC alone near b = 2; more ALLC survive as b grows."""
    for name, rule in (("image scoring", IMAGE), ("shunning", SHUNNING)):
        low, high = (f"{rule} and intolerance <= 0.1 and benefit == {b}" for b in (2, 10))
        growth = e.mean("allc", high) - e.mean("allc", low)
        yield Criterion(f"{name}: DISC at H0 ≤ 0.1, b = 2", e.mean("disc", low), above=0.9)
        yield Criterion(f"{name}: ALLC at b = 10, less that at b = 2", growth, above=0)


def rarely_all_three(e: Evidence) -> Iterator[Criterion]:
    """A b near 1 gives no cooperation; all three strategies rarely coexist."""
    three = e.share_of_cells("allc > 0.01 and alld > 0.01 and disc > 0.01")
    yield Criterion("cooperation at b = 1", e.mean("cooperation", "benefit == 1"), below=0.05)
    yield Criterion("share of cells where each strategy is above 0.01", three, below=0.1)


def figure_3(e: Evidence) -> Iterator[Criterion]:
    """Fig. 3 (shunning, b = 9, H0 = 0.2): ALLD is gone after about 100 generations."""
    gone = e.series.query("figure == 3 and alld > 0").groupby("seed").generation.max() + 1
    gone = gone.where(gone <= e.series.generation.max())  # unknown if it outlives the series
    yield Criterion("first generation without ALLD", gone, above=50, below=200)


def figure_4(e: Evidence) -> Iterator[Criterion]:
    """Fig. 4 (shunning, b = 4, H0 = 0.9): only ALLD and DISC after 10 generations."""
    yield Criterion("ALLC at generation 10", e.at(4, 10, "allc"), below=0.01)
    yield Criterion("ALLD at generation 10", e.at(4, 10, "alld"), above=0.1, below=0.9)


def figure_5(e: Evidence) -> Iterator[Criterion]:
    """Fig. 5 (image scoring, b = 4, H0 = 0.9): ALLD takes over."""
    end = e.mean("alld", f"{IMAGE} and benefit == 4 and intolerance == 0.9")
    yield Criterion("ALLD at generation 100", e.at(5, 100, "alld"), above=0.5)
    yield Criterion("ALLD at the end, for a complete takeover", end, above=0.99)


def robustness(e: Evidence) -> Iterator[Criterion]:
    """L = 100, or a larger K, changes nothing qualitative."""
    for name, runs in (("L = 100", e.larger), ("K = 5", e.noisier)):
        both = runs.merge(e.grid, on=[*CELL, "seed"])
        same = ((both.cooperation_x > 0.5) == (both.cooperation_y > 0.5)).groupby(both.seed).mean()
        yield Criterion(f"{name}: share of 36 cells on the same side of 0.5", same, above=0.9)


CLAIMS: list[Claim] = [
    shunning,
    image_scoring,
    stern_judging,
    simple_standing,
    defectors_die_out,
    cooperators_survive,
    rarely_all_three,
    figure_3,
    figure_4,
    figure_5,
    robustness,
]


def judge(evidence: Evidence) -> pd.DataFrame:
    """A row for each criterion. A claim holds if the mean over seeds meets all of its criteria."""
    rows = []
    for number, claim in enumerate(CLAIMS, start=1):
        for each in claim(evidence):
            mean, margin = map(float, mean_and_margin(each.samples.to_numpy(float)))
            bounds = {"above": each.above, "below": each.below}
            low = -np.inf if each.above is None else each.above
            high = np.inf if each.below is None else each.below
            rows.append(
                {
                    "claim": number,
                    "statement": claim.__doc__,
                    "measure": each.measure,
                    "criterion": " and ".join(
                        f"{k} {v}" for k, v in bounds.items() if v is not None
                    ),
                    "value": mean,
                    "margin": margin,
                    "met": low < mean < high,
                    "close": min(abs(mean - low), abs(mean - high)) < margin,
                }
            )
    table = pd.DataFrame(rows)
    holds = table.groupby("claim").met.transform("all")
    return table.assign(verdict=np.where(holds, "holds", "differs"))
