"""What the compiled engine can play. It declines all else, and the Mesa agents play that."""

from ..parameters import Parameters, as_text
from ..strategies import Declared, Discriminator, Function, Unconditional
from ..support.cache import numba_is_off
from ..world.edit_detection import edited

SUPPORTED = frozenset(
    [
        *("strategies", "rule", "intolerance", "recency_weight", "memory", "context"),
        *("benefit", "cost", "periods", "activation", "records", "witnessing"),
        *("assessment_error", "execution_error", "observation_error", "verdict_error"),
        *("imitation", "updating", "noise", "inherit_memory", "mutation"),
        *("size", "population", "topology", "degree", "rewiring"),
        *("shares", "start", "first_records", "seed"),
    ]
)


def why_not(p: Parameters) -> str:
    """What stands in the way, as the end of 'The compiled engine cannot run …'."""
    if files := edited():
        return f"your edit of {', '.join(files)}: it has its own copy of the paper's rules"
    for name in p.unsupported(SUPPORTED):
        return f"{name} {as_text(getattr(p, name))}"
    for each in p.strategies:
        if type(each) is Declared:
            return f"{each.name}: only its player_class can play it"
        if type(each) not in (Unconditional, Discriminator, Function):
            return f"{each.name}: a subclass of Strategy is Python, which only the agents play"
        if isinstance(each, Function) and p.memory > each.table_memory:
            return f"{each.name} with memory {p.memory}: tables go up to {each.table_memory}"
    return "anything while NUMBA_DISABLE_JIT is set" if numba_is_off() else ""
