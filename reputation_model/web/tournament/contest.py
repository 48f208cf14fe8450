"""The runs behind a round: one to watch, and many for a ranking. All are work for the queue."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...compiled.batch import Batch
from ...experiments.store.results import mean_and_margin
from ...inputs.values import PROBABILITY, InputError, Number, Reader, Whole
from ...parameters import ABOUT, Parameters
from ...run import Run, why_not_compiled
from ..server.jobs import Work
from . import limits
from .designs import HOUSE

GENERATIONS = 100
SIZE = 60
UMPIRE = {"rule": "stern-judging", "intolerance": 0.5}  # says who is trusted, in that context
ERRORS = ("execution_error", "assessment_error", "observation_error")

READERS: dict[str, Reader] = {
    "benefit": Number(1, 12),
    **dict.fromkeys(ERRORS, PROBABILITY),
    "context": ABOUT["context"].reader,
    "seeds": Whole(10, limits.SEEDS),
}
# At a higher b free riders die out at once, and most designs then merely drift.
FIRST_SETTINGS = {"benefit": 2.0, **dict.fromkeys(ERRORS, 0.0)} | {
    "context": "last-action",
    "seeds": 50,
}
_STRETCH = 20  # generations between two turns of the queue


class Score(NamedTuple):
    """The share of the lattice that a strategy held, averaged over all generations and seeds."""

    strategy: str
    rank: int
    share: float
    low: float
    high: float
    could_be_first: bool  # the seeds do not tell it apart from the leader


@dataclass(frozen=True)
class Contest:
    settings: dict[str, Any]
    strategies: list[str]
    seed: int  # the first of those that are ranked, and the one that is watched
    size: int

    @classmethod
    def of(cls, settings: dict[str, Any], entered: Iterable[str], seed: int) -> "Contest":
        """Each different strategy plays once, so neither twins nor the order of entry matter."""
        contest = cls(dict(settings), [*sorted(set(entered) - HOUSE.keys()), *HOUSE], seed, SIZE)
        contest.checked()
        return contest

    def checked(self) -> Parameters:
        """Before each use: the model may have been edited since entries closed."""
        if reason := why_not_compiled(p := Parameters.of(self.keywords)):
            raise InputError(f"A tournament needs the compiled engine, which cannot run {reason}.")
        return p

    @property
    def keywords(self) -> dict[str, Any]:
        """For `Run` or `sweep`."""
        rules = {name: value for name, value in self.settings.items() if name != "seeds"}
        umpire = UMPIRE if rules["context"] == "reputation" else {}
        return (
            {"strategies": self.strategies, "size": self.size, "seed": self.seed} | rules | umpire
        )

    def film(self) -> Work:
        """Returns `[generation, player]`: each player's place in `strategies`."""
        run = Run(**vars(self.checked()))
        frames = [run.state.strategies]
        while run.generation < GENERATIONS:
            run.advance()
            frames.append(run.state.strategies)
            if run.generation % _STRETCH == 0:
                yield run.generation / GENERATIONS
        return np.array(frames)

    def ranking(self) -> Work:
        """Returns the scores, the best first."""
        p, seeds = self.checked(), self.settings["seeds"]
        held = np.zeros((seeds, len(self.strategies)), np.int64)
        for number in range(seeds):
            batch = Batch([replace(p, seed=self.seed + number)])
            while batch.generation < GENERATIONS:
                for counts in batch.run_to(min(batch.generation + _STRETCH, GENERATIONS)):
                    held[number] += counts[0, 1:]
                yield (number + batch.generation / GENERATIONS) / seeds
        return scores(self.strategies, held, p.players * GENERATIONS)


def scores(strategies: list[str], held: np.ndarray, whole: int) -> list[Score]:
    """From `[seed, strategy]`, in whole numbers out of `whole`."""
    shares, totals = held / whole, held.sum(axis=0)
    means, margins = mean_and_margin(shares)
    lows, highs = np.clip([means - margins, means + margins], 0, 1).tolist()
    order = np.argsort(-totals, kind="stable")
    # Seed by seed: what one strategy wins another loses, which two intervals side by side hide.
    gaps, doubts = mean_and_margin(shares[:, order[:1]] - shares)
    ranks, is_close = places(totals), (gaps <= doubts).tolist()
    return [
        Score(strategies[n], ranks[n], float(means[n]), lows[n], highs[n], is_close[n])
        for n in order
    ]


def places(counts: np.ndarray) -> list[int]:
    """1 for the largest. Equal counts share a place."""
    return (1 + (counts[:, np.newaxis] < counts).sum(axis=1)).tolist()
