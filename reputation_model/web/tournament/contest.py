"""The runs of a round: one match to watch, and many seeds for a ranking. Both are queued jobs."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ...compiled.batch import Batch
from ...engines import why_not_compiled
from ...inputs.values import InputError
from ...parameters import Parameters
from ...run import Run
from ..server.jobs import Work
from .designs import HOUSE
from .scores import Score, scores
from .worlds import Settings

GENERATIONS = 100
SIZE = 60
# Under context="reputation", this rule and threshold decide who counts as trusted.
TRUST_RULE, TRUST_THRESHOLD = "stern-judging", 0.5
_GENERATIONS_PER_STEP = 10  # a few milliseconds, after which the queue may run another job


@dataclass(frozen=True)
class Contest:
    settings: Settings
    strategies: list[str]
    seed: int  # the seed of the match, and the first seed of the ranking
    size: int

    @classmethod
    def of(cls, settings: Settings, entered: Iterable[str], seed: int) -> "Contest":
        """Each different strategy plays once, so neither copies nor the order of entry matter."""
        contest = cls(dict(settings), [*sorted(set(entered) - HOUSE.keys()), *HOUSE], seed, SIZE)
        contest.parameters()
        return contest

    def parameters(self) -> Parameters:
        """Check the engine at every call: the model may have been edited since entries closed."""
        if reason := why_not_compiled(p := Parameters.of(self.keywords)):
            raise InputError(f"A tournament needs the compiled engine, which cannot run {reason}.")
        return p

    @property
    def seeds(self) -> int:
        return int(self.settings["seeds"])

    @property
    def context(self) -> str:
        return str(self.settings["context"])

    @property
    def keywords(self) -> dict[str, object]:
        """The keywords that repeat this contest in `Run` or `sweep`."""
        keywords = {"strategies": self.strategies, "size": self.size, "seed": self.seed}
        keywords |= {name: value for name, value in self.settings.items() if name != "seeds"}
        if self.context == "reputation":
            keywords |= {"rule": TRUST_RULE, "intolerance": TRUST_THRESHOLD}
        return keywords

    def match(self) -> Work[np.ndarray]:
        """Play the first seed. Return `[generation, player]`, as indices into `strategies`."""
        run = Run(**vars(self.parameters()))
        frames = [run.state.strategies]
        while run.generation < GENERATIONS:
            run.advance()
            frames.append(run.state.strategies)
            if run.generation % _GENERATIONS_PER_STEP == 0:
                yield run.generation / GENERATIONS
        return np.array(frames)

    def ranking(self) -> Work[list[Score]]:
        """Play every seed. Return the scores, the best first."""
        p = self.parameters()
        columns = [p.outputs.index(name) for name in self.strategies]
        held = np.zeros((self.seeds, len(self.strategies)), np.int64)
        for number in range(self.seeds):
            batch = Batch([replace(p, seed=self.seed + number)])
            while batch.generation < GENERATIONS:
                end = min(batch.generation + _GENERATIONS_PER_STEP, GENERATIONS)
                for counts in batch.run_to(end):
                    held[number] += counts[0, columns]
                yield (number + batch.generation / GENERATIONS) / self.seeds
        return scores(self.strategies, held, p.players * GENERATIONS)
