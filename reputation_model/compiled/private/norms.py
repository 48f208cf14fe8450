"""All that matters of a strategy under private records, as the bits of one number: its norm."""

from ...actions import MARKED
from ...norms import good_needed
from ...parameters import Parameters
from ...strategies import Strategy, Unconditional

# Where each part of a norm begins. VERDICTS has a bit for each unmarked code that is good.
# AFTER_BAD and AFTER_GOOD are how many good actions a record needs before such a last action, or
# NEVER. Those three say how a player judges. GIVES is `Rule.gives`.
VERDICTS, AFTER_BAD, AFTER_GOOD, GIVES, CAN_MISJUDGE, NORM_BITS = 0, 8, 14, 20, 24, 25
COUNT_BITS = 5
NEVER = 1 << COUNT_BITS


def norm_of(strategy: Strategy, p: Parameters) -> int:
    norm = strategy.norm(p)
    gives = (strategy.gives,) * 4 if isinstance(strategy, Unconditional) else norm.rule.gives
    bits = strategy.can_misjudge << CAN_MISJUDGE
    for start, truths in ((VERDICTS, norm.rule.verdicts[:MARKED]), (GIVES, gives)):
        bits |= sum(truth << place for place, truth in enumerate(truths, start))
    for last, needed in enumerate(good_needed(p.memory, norm.recency_weight, norm.intolerance)):
        bits |= (NEVER if needed > p.memory else needed - last) << (AFTER_BAD, AFTER_GOOD)[last]
    return bits


def has_rivals(p: Parameters) -> bool:
    """Whether how a player judges depends on its strategy."""
    return len({each.judged_by(p) for each in p.strategies}) > 1
