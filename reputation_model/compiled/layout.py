"""How runs are laid out in blocks: the encoding of their records, the word, and the widths."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..inputs.networks.network import Network
from ..norms import rule_of
from ..parameters import Parameters
from ..strategies import Function
from .encodings import Encoding, Planes, Tables, Verdicts
from .encodings.planes import PLANES
from .encodings.tables import ACTION_BITS
from .simd import LINE

WORDS = tuple(map(np.dtype, (np.uint8, np.uint16, np.uint32, np.uint64)))
VECTORS = (16, 32, LINE)  # bytes. With 16 a player fits one cache line, and fewer save nothing.
_TABLE_MEMORY = 8  # up to here a record's number fits 16 bits
_TABLE_ENTRIES = 2**17  # in each lane. Many larger tables would miss the processor's cache.


class Layout(NamedTuple):
    encoding: type[Encoding] | None  # None under private records
    word: np.dtype  # of each field of a player, in each lane
    record_fields: int

    @classmethod
    def of(
        cls,
        points: Sequence[Parameters],
        network: Network | None = None,
        keeps_actions: bool = False,
        loads_details: bool = False,
    ) -> "Layout":
        """The fastest layout for runs with one `pass_key`.

        With `keeps_actions`, the actions can be read back for a State. `loads_details` says that
        the records start with third letters or marks. Without `network`, the word may be too small
        for the gifts that a hub receives.
        """
        p, is_single = max(points, key=lambda point: point.memory), len(points) == 1

        def word(bits: int) -> np.dtype:
            return narrowest_word(bits, p.periods, network)

        if p.is_private:
            return cls(None, word(1), 0)
        if p.has_paper_strategies and not keeps_actions:
            return cls(Verdicts, word(p.memory + 1), 1)
        has_details = loads_details or any(map(_needs_details, points))
        has_functions = any(isinstance(each, Function) for each in p.strategies)
        is_small = len(p.strategies) << ACTION_BITS * p.memory <= _TABLE_ENTRIES
        if (
            p.memory <= _TABLE_MEMORY
            and not has_details
            and (is_single or has_functions & is_small)
        ):
            return cls(Tables, word(ACTION_BITS * _TABLE_MEMORY), 1)
        # A single run gains nothing from a narrow word, and nor does a look-up lane by lane.
        bits = 32 if is_single else max(p.memory, 16 * has_functions)
        return cls(Planes, word(bits), len(PLANES) if has_details else ACTION_BITS)

    @property
    def has_details(self) -> bool:
        """Whether the records keep third letters and marks."""
        return self.record_fields == len(PLANES)

    def pack(self, strategies: np.ndarray, actions: np.ndarray, p: Parameters) -> np.ndarray:
        """One lane's `[player, field]`: each player's strategy, and then its record."""
        fields = self.encoding.pack(actions, p, self.word) if self.encoding else []
        return np.array([strategies, *fields[: self.record_fields]], self.word).T

    def widths(self, lanes: int) -> list[int]:
        """Of the blocks that hold so many lanes. Each width is compiled apart, so there are few."""
        full, rest = divmod(lanes * self.word.itemsize, LINE)
        last = [next(size for size in VECTORS if size >= rest)] if rest else []
        return [size // self.word.itemsize for size in [LINE] * full + last]


def _needs_details(p: Parameters) -> bool:
    """Whether more can matter than the two letters of the recipient's actions."""
    rules = {p.rule, *(each.judged_by(p)[0] for each in p.strategies)}
    is_second_order = all(rule_of(rule).is_second_order for rule in rules)
    reads_itself = any(
        isinstance(each, Function) and each.reads_own_memory for each in p.strategies
    )
    return p.verdict_error > 0 or reads_itself or not is_second_order


def narrowest_word(bits: int, periods: int, network: Network | None) -> np.dtype:
    """A word with so many bits, in which a player's gifts of one generation can be counted too.

    A player's turns are a sum of independent chances. By Chernoff's bound, they exceed this word
    less than once in 10³⁰ generations.
    """
    mean: float = periods
    if network and len(network.neighbours) and not network.common_degree:  # a hub receives more
        chances = 1 / np.diff(network.starts)
        mean *= np.add.reduceat(chances[network.neighbours], network.starts[:-1].astype(int)).max()

    def is_enough(word: np.dtype) -> bool:
        most = 256**word.itemsize - 1
        risk = most - mean - most * math.log(most / mean)
        return 8 * word.itemsize >= bits and most > mean and risk < math.log(1e-30)

    return next(filter(is_enough, WORDS))
