"""Who gives to whom. A strategy maps the recipient's record to a chance of giving."""

import functools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .inputs import code, limits
from .inputs.values import PROBABILITY, Choice, InputError, read, shown, slug
from .norms import ACTIONS, ALLC, ALLD, DISC, RULES, Norm

if TYPE_CHECKING:
    import numpy as np

    from .parameters import Parameters

Record = tuple[str, ...]  # M actions, oldest first
_norm = functools.lru_cache(maxsize=256)(Norm)


@dataclass(frozen=True)
class Strategy:
    name: str  # of its column

    def chance(self, record: Record, p: "Parameters") -> float:
        """The chance of giving to a player with this record."""
        raise NotImplementedError(f"Override decide() to say how {self.name!r} plays.")

    def judged_by(self, p: "Parameters") -> tuple[str, float]:
        """The rule and the threshold by which such a player thinks another good."""
        return p.rule, p.intolerance

    def norm(self, p: "Parameters") -> Norm:
        rule, intolerance = self.judged_by(p)
        return _norm(rule, p.recency_weight, intolerance)

    @property
    def can_misjudge(self) -> bool:
        """Whether `assessment_error` flips its decisions."""
        return True

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Unconditional(Strategy):
    """ALLC always gives, and ALLD never does."""

    gives: bool
    can_misjudge = False

    def chance(self, record: Record, p: "Parameters") -> float:
        return self.gives


@dataclass(frozen=True)
class Discriminator(Strategy):
    """Gives if the score is above H0. DISC has the run's rule and H0, and a rival its own."""

    rule: str | None = None
    intolerance: float | None = None

    def chance(self, record: Record, p: "Parameters") -> float:
        return self.norm(p).approves(record)

    def judged_by(self, p: "Parameters") -> tuple[str, float]:
        return self.rule or p.rule, p.intolerance if self.intolerance is None else self.intolerance


PAPER = (Unconditional(ALLC, gives=True), Unconditional(ALLD, gives=False), Discriminator(DISC))


class Function(Strategy):
    """The user's function of the record. Up to a memory of TABLE_MEMORY it becomes a table."""

    def __init__(
        self, name: str, function: Callable | None = None, tables: Mapping[int, Any] | None = None
    ) -> None:
        super().__init__(name)
        self.function, self.tables = function, dict(tables or {})
        self.outgrows_tables = False

    def chance(self, record: Record, p: "Parameters") -> float:
        if len(record) > limits.TABLE_MEMORY:
            return code.chances(self.name, self._callable(len(record)), [record])[0]
        place = 0
        for action in record:
            place = 4 * place + ACTIONS.index(action)
        return float(self.table(len(record))[place])

    def prepare(self, memory: int) -> None:
        """Meet the function's faults before a run, where that is possible."""
        if memory > limits.TABLE_MEMORY:
            self._callable(memory)
            self.outgrows_tables = True
        else:
            self.table(memory)

    def table(self, memory: int) -> "np.ndarray":
        """4^M chances. A record's place has its actions as digits, the oldest first."""
        if memory not in self.tables:
            import numpy as np  # not at the top: `--help` should not load it

            answers = code.tabulate(self.name, self._callable(memory), ACTIONS, memory)
            self.tables[memory] = np.array(answers)
        return self.tables[memory]

    def _callable(self, memory: int) -> Callable:
        if self.function is None:
            raise InputError(f"The strategy {self.name} is stored with no table for M = {memory}.")
        return self.function

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Function) or self.name != other.name:
            return False
        if shared := self.tables.keys() & other.tables.keys():
            return all((self.tables[each] == other.tables[each]).all() for each in shared)
        return self.function is other.function

    __hash__ = Strategy.__hash__

    def __getstate__(self) -> dict[str, Any]:
        """Tables go to another process as they are, where a notebook's function would not."""
        is_data = self.tables and not self.outgrows_tables
        return vars(self) | ({"function": None} if is_data else {})


@dataclass(frozen=True)
class Declared(Strategy):
    """A name that a subclass of Player adds, and plays in its own `decide`."""

    is_listed: bool = False  # in the run's `strategies`. If not, it starts with no share.

    @property
    def can_misjudge(self) -> bool:
        return self.is_listed


class Answers:
    """A strategy's answers in one run. The same few records come up millions of times."""

    __slots__ = ("always", "known", "luck", "parameters", "strategy")

    def __init__(self, strategy: Strategy, p: "Parameters", luck: Callable[[], float]) -> None:
        self.strategy, self.parameters, self.luck = strategy, p, luck
        self.known: dict[Record, bool] = {}
        self.always = strategy.gives if type(strategy) is Unconditional else None

    def gives(self, record: Sequence[str]) -> bool:
        if self.always is not None:
            return self.always
        try:
            return self.known[tuple(record)]
        except KeyError:
            chance = self.strategy.chance(tuple(record), self.parameters)
        if 0 < chance < 1:
            return self.luck() < chance
        if len(self.known) > 5_000:  # a long memory has too many records to keep
            self.known.clear()
        return self.known.setdefault(tuple(record), bool(chance))


# Reading rules and strategies as people write them.


class Rule:
    allowed = f"one of {', '.join(RULES)}, or four letters G or B for CC, DC, CD, DD (as GBBG)"

    def parse(self, value: Any) -> str:
        letters = str(value).strip().upper()
        if re.fullmatch("[GB]{4}", letters):
            return next((name for name in RULES if RULES[name] == letters), letters)
        return Choice(tuple(RULES)).parse(value)


@dataclass(frozen=True)
class Strategies:
    takes_code: bool = True  # never from a link or a visitor
    declared: tuple[str, ...] = ()  # the names that a subclass of Player adds

    @property
    def allowed(self) -> str:
        functions = " or functions (in a file, as mine.py:grudger)" * self.takes_code
        known = ", ".join([*map(str, PAPER), *self.declared])
        return (
            f"a list of 1 to {limits.STRATEGIES}, out of {known}, "
            f"rivals such as stern-judging@0.5 and GGBG@0.7{functions}"
        )

    def parse(self, value: Any) -> tuple[Strategy, ...]:
        if isinstance(value, str):
            value = [each for each in value.split(",") if each.strip()]
        elif not isinstance(value, Iterable):
            value = [value]
        if isinstance(value, Mapping | set) or not 1 <= len(value) <= limits.STRATEGIES:
            raise ValueError  # a set has no order, and the order decides the run
        strategies = tuple(map(self._one, value))
        names = [slug(each.name) for each in strategies]
        for each in strategies:
            if names.count(slug(each.name)) > 1:
                raise InputError(f"strategies has {shown(each.name)} twice: names must differ.")
        return strategies

    def _one(self, given: Any) -> Strategy:
        if isinstance(given, Strategy):
            return given
        if self.takes_code and code.names_code(given):
            return _function(code.load(given), given.rpartition(":")[2].strip())
        if self.takes_code and callable(given):
            return _function(given, getattr(given, "__name__", "").strip("<>"))
        if isinstance(given, str) and "@" in given:
            rule, _, threshold = (part.strip() for part in given.partition("@"))
            clean = read(f"The rule of {shown(given)}", rule, Rule())
            intolerance = read(f"The threshold of {shown(given)}", threshold, PROBABILITY)
            written = rule.upper() if len(rule) == len(ACTIONS) else clean
            return Discriminator(f"{written}@{threshold}"[:80], clean, intolerance)
        known: Sequence[Strategy] = [*PAPER, *(Declared(name, True) for name in self.declared)]
        for each in known:
            if isinstance(given, str) and slug(given) == slug(each.name):
                return each
        raise InputError(f"strategies cannot hold {shown(given)}: it must be {self.allowed}.")


def _function(function: Any, name: str) -> Function:
    if isinstance(function, type) or not callable(function) or not name:
        raise InputError(
            f"strategies cannot hold {shown(function)}: it must be a function with a name, as "
            "`def grudger(record)` makes. Give a subclass of Player as player_class."
        )
    if slug(name) in map(str, PAPER):
        raise InputError(f"A function cannot be named {name}, as one of the paper's strategies is.")
    return Function(name, function)
