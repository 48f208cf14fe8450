"""Names, defaults, limits and help: the one source for Python, the CLI, files, links and pages."""

import os
import re
import secrets
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from .inputs import limits
from .inputs.values import (
    Choice,
    Flag,
    InputError,
    Number,
    Reader,
    Whole,
    number_text,
    read,
    slug,
    unknown,
)
from .norms import RULES, STRATEGIES

if TYPE_CHECKING:
    from .inputs.networks.network import Network

LATTICES = ("moore", "von-neumann")
GENERATED = ("ring", "small-world", "scale-free")
TOPOLOGIES = (*LATTICES, *GENERATED, "well-mixed")

PROBABILITY = Number(0, 1)
GENERATIONS = Whole(0, limits.GENERATIONS)
ENGINES = Choice(("compiled", "agents"))


class Rule:
    allowed = f"one of {', '.join(RULES)}, or four letters G or B for CC, DC, CD, DD (as GBBG)"

    def parse(self, value: Any) -> str:
        letters = str(value).strip().upper()
        if re.fullmatch("[GB]{4}", letters):
            return next((name for name in RULES if RULES[name] == letters), letters)
        return Choice(tuple(RULES)).parse(value)


class Shares:
    allowed = "three probabilities, of ALLC, ALLD and DISC, that add up to 1 (as 0.5,0.25,0.25)"

    def parse(self, value: Any) -> tuple[float, ...]:
        if isinstance(value, str):
            value = re.split(r"\s*,\s*|\s+", value.strip("()[] "))
        elif isinstance(value, Mapping):
            named = {slug(str(name)): share for name, share in value.items()}
            value = [named.pop(name, 0) for name in STRATEGIES]
            if named:
                raise ValueError
        if len(value) != len(STRATEGIES):
            raise ValueError
        shares = tuple(self._share(share) for share in value)
        if abs(sum(shares) - 1) > 0.011:  # 0.33 three times will do; they are scaled when used
            raise ValueError
        return shares

    @staticmethod
    def _share(share: Any) -> float:
        top, slash, bottom = str(share).partition("/")
        return PROBABILITY.parse(int(top) / int(bottom) if slash else share)


class Topology:
    allowed = (
        f"one of {', '.join(TOPOLOGIES)}, a networkx graph, "
        "or the path of an existing edge list or GraphML file"
    )

    def parse(self, value: Any) -> "str | Network":
        if isinstance(value, str) and slug(value) in TOPOLOGIES:
            return slug(value)
        from .inputs.networks import (  # not at the top: `--help` should not load NumPy
            files,
            network,
        )

        if isinstance(value, network.Network):
            return value
        if isinstance(value, str | os.PathLike) and os.path.isfile(value):  # noqa: PTH113
            return files.load(Path(value))
        if "networkx" in sys.modules and isinstance(value, sys.modules["networkx"].Graph):
            return files.from_graph(value, "graph")
        raise ValueError


class About(NamedTuple):
    reader: Reader
    help: str
    symbol: str = ""  # the paper's
    live: bool = False  # whether it can change while a run goes on


def _parameter(default: Any, reader: Reader, help: str, symbol: str = "", *, live: bool) -> Any:
    return field(default=default, metadata={"about": About(reader, help, symbol, live)})


@dataclass(frozen=True)
class Parameters:
    """Everything that decides a run. Make one with `Parameters.of`, which checks its input."""

    rule: str = _parameter(
        "shunning", Rule(), "How discriminators tell good actions from bad.", live=True
    )
    benefit: float = _parameter(
        9.0, Number(0, limits.PAYOFF), "What a recipient gains from a gift.", "b", live=True
    )
    cost: float = _parameter(
        1.0, Number(0, limits.PAYOFF), "What a donor pays for a gift.", "c", live=True
    )
    intolerance: float = _parameter(
        0.2, PROBABILITY, "The score that a recipient must exceed.", "H0", live=True
    )
    memory: int = _parameter(
        5, Whole(1, limits.MEMORY), "How many actions are remembered.", "M", live=False
    )
    recency_weight: float = _parameter(
        0.165, PROBABILITY, "The extra weight of the last action in a score.", "w", live=True
    )
    periods: int = _parameter(
        50, Whole(1, limits.PERIODS), "Turns as donor per player and generation.", "h", live=True
    )
    noise: float = _parameter(
        1.0, Number(0, limits.PAYOFF), "Noise in imitation: 0 never copies the poorer.", "K",
        live=True,
    )  # fmt: skip
    size: int = _parameter(
        50, Whole(3, limits.SIZE), "The side of the lattice: size × size players.", "L", live=False
    )
    shares: tuple[float, float, float] = _parameter(
        (1 / 3, 1 / 3, 1 / 3), Shares(), "Starting shares of ALLC, ALLD and DISC.", live=False
    )
    activation: str = _parameter(
        "random",
        Choice(("random", "shuffled")),
        "Donors drawn at random, or shuffled so that each has one turn a period.",
        live=True,
    )
    inherit_memory: bool = _parameter(
        False, Flag(), "Whether an imitator copies the memory too.", live=True
    )
    assessment_error: float = _parameter(
        0.0, PROBABILITY, "The chance that a discriminator's verdict is flipped.", live=True
    )
    execution_error: float = _parameter(
        0.0, PROBABILITY, "The chance that an intended gift fails.", live=True
    )
    observation_error: float = _parameter(
        0.0, PROBABILITY, "The chance that an act is remembered as its opposite.", live=True
    )
    mutation: float = _parameter(
        0.0, PROBABILITY, "The chance of taking a random strategy after imitation.", live=True
    )
    topology: "str | Network" = _parameter(  # noqa: RUF009
        "moore", Topology(), "Who is whose neighbour.", live=False
    )
    degree: int = _parameter(
        8,
        Whole(2, limits.DEGREE),
        "Mean number of neighbours on a ring, small-world or scale-free network (even).",
        live=False,
    )
    rewiring: float = _parameter(
        0.1, PROBABILITY, "The chance that a small-world edge is rewired.", live=False
    )
    seed: int = _parameter(
        0, Whole(0, limits.SEED), "The same seed gives the same run. Drawn if absent.", live=False
    )

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Parameters":
        """Check a user's keywords, and draw a seed if there is none."""
        values = dict(given)
        if values.get("seed") is None:
            values["seed"] = secrets.randbelow(1_000_000_000)
        return cls(**{name: parse(name, value) for name, value in values.items()})

    def changed(self, changes: Mapping[str, Any]) -> "Parameters":
        """These parameters, with changes that a run can take midway."""
        new = {name: parse(name, value) for name, value in changes.items()}
        for name, value in new.items():
            if not ABOUT[name].live and value != getattr(self, name):
                live = ", ".join(name for name in ABOUT if ABOUT[name].live)
                raise InputError(f"A change of {name} needs a new run. These do not: {live}.")
        return Parameters(**vars(self) | new)

    def __post_init__(self) -> None:
        """Check the limits that join several parameters."""
        if self.players * self.periods > limits.DONATIONS:
            raise InputError(
                f"periods cannot be {self.periods} with {self.players:,} players: "
                f"players × periods must be at most {limits.DONATIONS:,}."
            )
        if self.topology in GENERATED:
            most = min(self.players - 1, 2 * limits.EDGES // self.players)
            if self.degree % 2 or self.degree > most:
                raise InputError(
                    f"degree cannot be {self.degree} with {self.players:,} players: "
                    f"it must be even, and at most {most}."
                )

    @property
    def players(self) -> int:
        return self.size**2 if isinstance(self.topology, str) else self.topology.players

    @property
    def errors(self) -> tuple[float, float, float]:
        return self.assessment_error, self.execution_error, self.observation_error

    @property
    def tie(self) -> float:
        """Payoffs this close are equal but for rounding, as 10 × 1.1 and 11 are."""
        return max(1e-10 * self.benefit, 1e-10 * self.cost, sys.float_info.min)

    def described(self) -> dict[str, Any]:
        """What to tell a reader: the rule, b and H0 always, and whatever is unusual."""
        main = {name: getattr(self, name) for name in ("rule", "benefit", "intolerance")}
        return main | self.unusual()

    def unusual(self) -> dict[str, Any]:
        """The fewest keywords that repeat this run: the seed, and what is not the default."""
        values = vars(self).items()
        return {name: value for name, value in values if name == "seed" or value != DEFAULTS[name]}


ABOUT: dict[str, About] = {each.name: each.metadata["about"] for each in fields(Parameters)}
DEFAULTS: dict[str, Any] = vars(Parameters())
SYMBOLS = {about.symbol: name for name, about in ABOUT.items() if about.symbol}


def parse(name: str, value: Any) -> Any:
    """The clean value of one parameter."""
    if name not in ABOUT:
        raise unknown("parameter", name, ABOUT, SYMBOLS.get(name))
    return read(name, value, ABOUT[name].reader)


def full_name(key: str, others: Iterable[str] = ()) -> str:
    """The name for a key in a file or a link, which may be a symbol, or in any letter case."""
    known = [*ABOUT, *others]
    names = {slug(name): name for name in known} | {slug(s): SYMBOLS[s] for s in SYMBOLS}
    if key.strip() == "H":  # the paper's Fig. 1 calls the intolerance H
        raise InputError("The key 'H' is ambiguous: write H0 (intolerance) or h (periods).")
    if slug(key) not in names:
        raise unknown("key", key, known)
    return names[slug(key)]


def as_text(value: Any) -> str:
    """A clean value as it is typed in a command or a link."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        return ",".join(_share_text(share) for share in value)
    return number_text(value) if isinstance(value, float) else str(value)


def _share_text(share: float) -> str:
    fraction = Fraction(share).limit_denominator(100)
    is_shorter = float(fraction) == share and len(number_text(share)) > 8
    return str(fraction) if is_shorter else number_text(share)
