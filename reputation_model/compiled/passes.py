"""Which runs can share a pass over a seed's draws, and how many of them fit in a batch."""

from collections.abc import Sequence

from ..norms import good_needed, rule_of
from ..parameters import ABOUT, Parameters
from ..strategies import Discriminator
from ..world.outputs import Outputs
from . import private
from .layout import VECTORS, Layout
from .measuring import needs_states
from .players import RECORD
from .simd import LINE

BLOCK = LINE  # lanes that are worth keeping together
NO_OUTPUTS = Outputs()
_BYTES = 50_000_000  # of the players in a batch's blocks. All else in a batch is a few times that.
_BLOCKS = 8  # in a batch

_SHARED = [name for name in ABOUT if not ABOUT[name].per_lane and name != "seed"]
_OF_NORMS = ("rule", "intolerance", "recency_weight", "context")  # they act only through the norms
_PER_LANE = [name for name in ABOUT if ABOUT[name].per_lane and name not in _OF_NORMS]


def pass_key(p: Parameters) -> tuple:
    """Points with equal keys, and one seed, can share a batch."""
    fits_a_byte = p.memory + p.has_paper_strategies <= 8  # and makes most lanes
    return *(getattr(p, name) for name in _SHARED), p.memory if p.is_private else fits_a_byte


def lane_key(p: Parameters, outputs: Outputs = NO_OUTPUTS) -> tuple:
    """Points of one batch with equal keys are the very same run, with the same outputs."""
    if needs_states(outputs):
        return tuple(getattr(p, name) for name in (*_OF_NORMS, *_PER_LANE))
    judges = [each for each in p.strategies if isinstance(each, Discriminator)]
    if p.context == "reputation":
        judges.append(Discriminator(""))  # the run's own norm
    norms = [
        (rule_of(rule), good_needed(p.memory, p.recency_weight, intolerance))
        for rule, intolerance in (each.judged_by(p) for each in judges)
    ]
    return *norms, *(getattr(p, name) for name in _PER_LANE)


def most_points(points: Sequence[Parameters], outputs: Outputs = NO_OUTPUTS) -> int:
    """How many of these points to put in a batch, so that its memory stays bounded."""
    if points[0].is_private:
        return private.most_points(points, needs_states(outputs))
    layout = Layout.of([*points, points[0]], keeps_actions=needs_states(outputs))  # as for lanes
    vector = _BYTES // (points[0].players * (RECORD + layout.record_fields))
    if vector < VECTORS[0]:
        return 1
    return (min(_BLOCKS, vector // LINE) * LINE or VECTORS[0]) // layout.word.itemsize
