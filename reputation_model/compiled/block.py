"""Runs side by side in the kernel's arrays."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numba
import numpy as np

from ..inputs.networks.network import Network
from ..inputs.values import InputError
from ..parameters import Parameters
from ..support.cache import numba_is_off
from ..world.state import State
from . import kernel, private
from .draws import SPARE, Errors, Shared, error_rates
from .encodings import Verdicts
from .imitation import Before, Selection
from .layout import Layout
from .players import GIVEN, MEETING_FIELDS, RECEIVED, RECORD, STRATEGY, TOTALS, meetings_in
from .simd import Lanes

_NO_COMPARISONS = np.zeros((0, 0, 0))
_KERNELS: dict[object, Callable[..., int]] = {}


class Played(NamedTuple):
    """What the lanes of a block did in some generations."""

    counts: np.ndarray  # [lane, generation, column]: the gifts, then each strategy's players
    totals: np.ndarray  # [lane, generation, strategy, field], if they were wanted


class Block:
    """Up to `width` runs that share their draws.

    `population[lane]` is as `Layout.pack` makes it. Private records are in `opinions`.
    """

    def __init__(
        self,
        points: Sequence[Parameters],
        network: Network,
        layout: Layout,
        width: int,
        population: np.ndarray,
        opinions: private.Opinions | None = None,
        count_meetings: bool = False,
    ) -> None:
        if numba_is_off():
            raise InputError(
                "The compiled engine cannot run with NUMBA_DISABLE_JIT set: unset it, "
                "or use engine='agents'."
            )
        p, word = points[0], layout.word
        self.points, self.layout, self.width = points, layout, width
        self.players = Lanes.zeros((p.players, RECORD + layout.record_fields, width), word)
        self.players.fill(population[..., 0], slice(None), STRATEGY)
        self.players.fill(population[..., 1:], slice(None), slice(RECORD, None))
        self.opinions, self.encoding, functions, errors, meetings = opinions, None, None, None, None
        if layout.encoding:
            self.encoding = layout.encoding.of(points, width, layout)
            # A block with details always has errors, which makes fewer kinds of block to compile.
            if layout.has_details or any(any(error_rates(each)) for each in points):
                errors = Errors.of(points, width)
        else:
            functions, errors = private.Functions.of(p), Errors.of(points, width)
        if count_meetings:
            meetings = Lanes.zeros((p.players, len(MEETING_FIELDS), width), word)
        self._before, self._counts_meetings = Before.of(points, self.players), count_meetings
        self.arguments = (
            Shared.of(p, network),
            self.encoding,
            errors,
            opinions,
            functions,
            Selection.of(points, width),
            self.players,
            meetings,
            self._before,
            np.zeros((SPARE + 1, p.players), np.uint32),
        )
        self._no_totals = Lanes.zeros((1, TOTALS, width), np.uint32)
        self._kernel: Callable[..., int] | None = None

    def advance(
        self,
        start: int,
        generations: int,
        wants_totals: bool = False,
        stops_when_fixed: bool = False,
        comparisons: np.ndarray = _NO_COMPARISONS,
    ) -> Played:
        """Play on from generation `start`. See `kernel.Request`."""
        lanes, strategies = len(self.points), len(self.points[0].strategies)
        counts = Lanes.zeros((generations * (1 + strategies), self.width), np.uint32)
        totals, wants_totals = self._no_totals, wants_totals or self._counts_meetings
        if wants_totals:
            totals = Lanes.zeros((generations * strategies, TOTALS, self.width), np.uint32)
        request = kernel.Request(
            start + 1, generations, stops_when_fixed, counts, wants_totals, totals, comparisons
        )
        self._kernel = self._kernel or _kernel_for((*self.arguments, request))
        played = self._kernel(*self.arguments, request)
        measured = played * wants_totals
        self._last = Played(
            counts.array[: played * (1 + strategies)]
            .T[:lanes]
            .reshape(lanes, played, 1 + strategies),
            totals.array[: measured * strategies]
            .transpose(2, 0, 1)[:lanes]
            .reshape(lanes, measured, strategies, TOTALS),
        )
        return self._last

    @property
    def strategies(self) -> np.ndarray:
        """`[lane, player]`."""
        return self.players.array[:, STRATEGY, : len(self.points)].T

    @property
    def population(self) -> np.ndarray:
        fields = [STRATEGY, *range(RECORD, RECORD + self.layout.record_fields)]
        return self.players.array[:, fields, : len(self.points)].transpose(2, 0, 1)

    def state(self, lane: int, generation: int) -> State:
        """A lane after the last generation that `advance` played, which had this number."""
        p, fields, encoding = self.points[lane], self.players.array[..., lane], self.encoding
        if self.opinions:
            actions, record_actions = self.opinions.actions(p, lane)
        else:
            assert encoding and not isinstance(encoding, Verdicts)
            actions, record_actions = encoding.unpack(fields[:, RECORD:], p.memory), None
        given, received = fields[:, GIVEN].astype(np.int64), fields[:, RECEIVED].astype(np.int64)
        return State.of(
            generation,
            fields[:, STRATEGY].astype(np.uint8),
            actions,
            p.benefit * received.astype(float) - p.cost * given.astype(float),
            record_actions,
            played=self._before.strategies.array[:, lane].astype(np.uint8),
            given=given,
            received=received,
            meetings=meetings_in(self._last.totals[lane, -1]) if self._counts_meetings else None,
        )


def _kernel_for(arguments: tuple) -> Callable[..., int]:
    """The kernel for such arguments. For Numba to find their types takes longer than a tiny run."""
    key = _kind_of(arguments)
    if key not in _KERNELS:
        _KERNELS[key] = kernel.advance.compile(tuple(map(numba.typeof, arguments)))
    return _KERNELS[key]


def _kind_of(value: object) -> object:
    """All that the value's type in Numba depends on."""
    if isinstance(value, Lanes):
        return value._numba_type_.name
    if isinstance(value, tuple):
        return type(value), *map(_kind_of, value)
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.num
    return type(value)


def counted(p: Parameters) -> list[int]:
    """What the counts are out of: a generation's donations, then the players for each strategy."""
    return [p.players * p.periods, *[p.players] * len(p.strategies)]
