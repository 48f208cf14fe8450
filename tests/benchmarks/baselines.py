"""What the engines are measured against: the obvious Mesa model, and a plain C loop."""

import ctypes
import math
import subprocess
from collections import deque
from pathlib import Path

import mesa
from mesa.space import MultiGrid

from reputation_model.norms import ACTIONS, RULES


def build_c_loop(folder):
    """Returns run(rule, benefit, intolerance, generations, seed)."""
    source, library = Path(__file__).with_name("plain_loop.c"), Path(folder, "plain_loop.so")
    flags = ["-O3", "-march=native", "-shared", "-fPIC"]
    subprocess.run(["cc", *flags, source, "-o", library, "-lm"], check=True)
    run = ctypes.CDLL(str(library)).run
    run.restype = double = ctypes.c_double
    run.argtypes = [ctypes.c_char_p, double, double, ctypes.c_int, ctypes.c_uint64]
    return lambda rule, *rest: run(RULES[rule].encode(), *rest)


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
