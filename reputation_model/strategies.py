"""Who gives to whom. A strategy maps the recipient's record to a chance of giving."""

import functools
import itertools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .actions import Record, all_records, number_of
from .inputs import code, limits
from .inputs.values import PROBABILITY, Choice, InputError, read, shown, slug
from .norms import ALLC, ALLD, DISC, GIVES_TO_THE_GOOD, LEADING_EIGHT, RULES, Norm

if TYPE_CHECKING:
    import numpy as np

    from .parameters import Parameters

_norm = functools.lru_cache(maxsize=256)(Norm)


@dataclass(frozen=True)
class Strategy:
    name: str  # of its column

    def chance(self, record: Record, p: "Parameters") -> float:
        """The chance of giving to a player with this record.

        If the strategy `reads_itself`, the donor's own memory is a further argument.
        """
        raise NotImplementedError(f"Override decide() to say how {self.name!r} plays.")

    def reads_itself(self, p: "Parameters") -> bool:
        """Whether its decision depends on the donor's own memory too."""
        return False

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

    def chance(self, record: Record, p: "Parameters", own_memory: Record = ()) -> float:
        return self.norm(p).gives(record, own_memory)

    def reads_itself(self, p: "Parameters") -> bool:
        return self.norm(p).rule.reads_own_memory

    def judged_by(self, p: "Parameters") -> tuple[str, float]:
        return self.rule or p.rule, p.intolerance if self.intolerance is None else self.intolerance


PAPER = (Unconditional(ALLC, gives=True), Unconditional(ALLD, gives=False), Discriminator(DISC))


class Function(Strategy):
    """The user's function of the record, and perhaps of the donor's own memory.

    Up to a memory of `table_memory` it becomes a table.
    """

    reads_own_memory = False

    def __init__(
        self,
        name: str,
        function: Callable | None = None,
        tables: Mapping[int, "np.ndarray"] | None = None,
    ) -> None:
        super().__init__(name)
        self.function, self.tables = function, dict(tables or {})
        self.outgrows_tables = False
        if function:
            self.reads_own_memory = code.required_arguments(function) == 2
        else:
            self.reads_own_memory = any(len(t) > 4**memory for memory, t in self.tables.items())

    @property
    def table_memory(self) -> int:
        return limits.PAIR_TABLE_MEMORY if self.reads_own_memory else limits.TABLE_MEMORY

    def reads_itself(self, p: "Parameters") -> bool:
        return self.reads_own_memory

    def chance(self, record: Record, p: "Parameters", own_memory: Record = ()) -> float:
        records = (record, own_memory) if self.reads_own_memory else (record,)
        if len(record) > self.table_memory:
            return code.chances(self.name, self._callable(len(record)), [records])[0]
        return float(self.table(len(record))[number_of(itertools.chain(*records))])

    def prepare(self, memory: int) -> None:
        """Find the function's faults before a run, where that is possible."""
        if memory > self.table_memory:
            self._callable(memory)
            self.outgrows_tables = True
        else:
            self.table(memory)

    def table(self, memory: int) -> "np.ndarray":
        """The chances by `number_of` the record, or of the record followed by the own memory."""
        if memory not in self.tables:
            import numpy as np  # not at the top: `--help` should not load it

            questions = itertools.product(all_records(memory), repeat=1 + self.reads_own_memory)
            answers = code.tabulate(self.name, self._callable(memory), questions)
            self.tables[memory] = np.array(answers)
        return self.tables[memory]

    def _callable(self, memory: int) -> Callable:
        if self.function is None:
            raise InputError(f"The strategy {self.name} is stored with no table for M = {memory}.")
        return self.function

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Function) or self.name != other.name:
            return False
        if self.reads_own_memory != other.reads_own_memory:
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


# Reading rules and strategies as people write them.


class RuleReader:
    allowed = (
        f"one of {', '.join(RULES)}, L1 to L8, four letters G or B for CC, DC, CD, DD (as GBBG), "
        "or a third-order rule (as GBGG-GBGB or GBGG-GBGB-CDCC)"
    )

    def parse(self, value: Any) -> str:
        letters = slug(str(value)).upper()
        if letters in LEADING_EIGHT:
            return letters
        if re.fullmatch("[GB]{4}-[GB]{4}(-[CD]{4})?", letters):
            return letters.removesuffix(f"-{GIVES_TO_THE_GOOD}")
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
        if isinstance(value, set) or len(value) > limits.STRATEGIES:
            raise ValueError  # a set has no order, and the order decides the run
        named = code.named_functions(value, "strategies")
        if not 1 <= len(named) <= limits.STRATEGIES:
            raise ValueError
        strategies = tuple(itertools.starmap(self._named, named))
        names = [slug(each.name) for each in strategies]
        for each in strategies:
            if names.count(slug(each.name)) > 1:
                raise InputError(f"strategies has {shown(each.name)} twice: names must differ.")
        return strategies

    def _named(self, name: str, given: Any) -> Strategy:
        if name and self.takes_code and (callable(given) or code.names_code(given)):
            return _function(code.load(given) if isinstance(given, str) else given, name)
        if name and not (isinstance(given, str | Strategy) and slug(str(given)) == slug(name)):
            raise InputError(
                f"strategies cannot give the name {shown(name)} to {shown(given)}: only a function "
                "can be named. For the numbers of each strategy, use shares."
            )
        return self._one(given)

    def _one(self, given: Any) -> Strategy:
        if isinstance(given, Strategy):
            return given
        if self.takes_code and code.names_code(given):
            return _function(code.load(given), given.rpartition(":")[2].strip())
        if self.takes_code and callable(given):
            return _function(given, getattr(given, "__name__", "").strip("<>"))
        if isinstance(given, str) and "@" in given:
            rule, _, threshold = (part.strip() for part in given.partition("@"))
            clean = read(f"The rule of {shown(given)}", rule, RuleReader())
            intolerance = read(f"The threshold of {shown(given)}", threshold, PROBABILITY)
            written = rule.upper() if len(rule) == len("GBBG") else clean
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
            "`def grudger(record)` or `{'grudger': function}` gives it. "
            "Give a subclass of Player as player_class."
        )
    if slug(name) in map(str, PAPER):
        raise InputError(f"A function cannot be named {name}, as one of the paper's strategies is.")
    return Function(name, function)
