"""What the engines are measured against: the obvious Mesa model, and a plain C loop."""

import ctypes
import itertools
import math
import os
import subprocess
from collections import deque
from pathlib import Path

import mesa
import numpy as np
from mesa.space import MultiGrid

from reputation_model.norms import ACTIONS, RULES
from reputation_model.parameters import Parameters


def c_loop(folder, **keywords):
    """Build plain_loop.c for these parameters. Returns run(generations) -> mean cooperation.

    It is built for the processor that Numba compiles for, which NUMBA_CPU_NAME can set.
    """
    p = Parameters.of(keywords)
    shape = [f"-DL={p.size}", *["-DWELL_MIXED"] * (p.topology == "well-mixed")]
    source, built = Path(__file__).with_name("plain_loop.c"), Path(folder, f"c{''.join(shape)}.so")
    if not built.exists():
        flags = ["-O3", f"-march={os.environ.get('NUMBA_CPU_NAME', 'native')}", "-shared", "-fPIC"]
        subprocess.run(["cc", *flags, *shape, source, "-o", built, "-lm"], check=True)
    library, double = ctypes.CDLL(str(built)), ctypes.c_double

    def table(values, kind):
        return np.array(values).astype(kind).tobytes()

    records = list(itertools.product(ACTIONS, repeat=5))
    chances = np.array([[each.chance(one, p) for one in records] for each in p.strategies], float)
    run, gives, more = library.public_records, table(chances, np.uint8), ()
    if p.is_private:
        bad = [[not each.norm(p).approves(one) for one in records] for each in p.strategies]
        is_bad = table(bad, np.uint8) if p.context == "reputation" else None
        run = library.private_records
        more = is_bad, double(p.witnessing), double(p.observation_error)
    elif (chances % 1).any():
        run, gives = library.by_chance, table(chances * 2**31, np.uint32)
    run.restype = double
    return lambda generations: run(gives, len(chances), double(p.benefit), generations, *more)


class ObviousPlayer(mesa.Agent):
    def __init__(self, model):
        super().__init__(model)
        self.strategy = self.random.choice(["allc", "alld", "disc"])
        first = {"allc": ["CC", "CD"], "alld": ["DC", "DD"], "disc": ACTIONS}[self.strategy]
        self.memory = deque(self.random.choices(first, k=5), maxlen=5)
        self.payoff = 0

    def neighbour(self):
        return self.random.choice(self.model.grid.get_neighbors(self.pos, moore=True))

    def donate(self):
        recipient = self.neighbour()
        gives = self.strategy == "allc"
        if self.strategy == "disc":
            marks = [self.model.is_good[action] for action in recipient.memory]
            gives = 0.165 * marks[-1] + 0.835 * sum(marks) / len(marks) > self.model.intolerance
        if gives:
            self.payoff -= 1
            recipient.payoff += self.model.benefit
            self.model.gifts += 1
        self.memory.append(("C" if gives else "D") + recipient.memory[-1][0])

    def compare(self):
        other = self.neighbour()
        chance = 1 / (1 + math.exp(min(self.payoff - other.payoff, 700)))
        self.next_strategy = other.strategy if self.random.random() < chance else self.strategy

    def renew(self):
        self.strategy, self.payoff = self.next_strategy, 0


class ObviousModel(mesa.Model):
    def __init__(self, rule, benefit, intolerance, seed):
        super().__init__(rng=seed)
        self.benefit, self.intolerance = benefit, intolerance
        self.is_good = {a: mark == "G" for a, mark in zip(ACTIONS, RULES[rule], strict=True)}
        self.grid = MultiGrid(50, 50, torus=True)
        for _, place in self.grid.coord_iter():
            self.grid.place_agent(ObviousPlayer(self), place)

    def step(self):
        self.gifts = 0
        for _ in range(50):
            self.agents.shuffle_do("donate")
        self.agents.do("compare")
        self.agents.do("renew")
