"""Where the formula holds. Everything else is simulated."""

from ...parameters import as_text
from ..spec.experiment import Experiment
from . import keys

# The formula measures who gives to whom, so it holds whatever decides that.
_SUPPORTED = frozenset(
    [
        *("strategies", "rule", "intolerance", "memory", "recency_weight", "context"),
        *("records", "witnessing", "first_records", "activation", "periods"),
        *("assessment_error", "execution_error", "observation_error", "verdict_error"),
        *("benefit", "cost", "noise", "size", "population", "degree", "rewiring"),
        *("shares", "start", "seed"),
    ]
)
_IMITATING = ("chance_to_imitate", "adopt", "imitate", "mutate")  # of Player and ReputationModel


def why_no_formula(experiment: Experiment) -> str:
    """What stands in the way, as the end of 'method cannot be formula with …', or ''."""
    for p in experiment.played.cells:
        differing = [name for name, value in keys.DEFAULTS.items() if getattr(p, name) != value]
        for name in differing + p.unsupported(_SUPPORTED | keys.DEFAULTS.keys()):
            return f"{name} {as_text(getattr(p, name))}"
    if experiment.model:
        from ...agents import Player
        from ...model import ReputationModel

        model = experiment.model.run(next(experiment.keywords())).model
        for own, base in ((type(model), ReputationModel), (type(model.players[0]), Player)):
            for name in _IMITATING:
                is_patched = f"{base.__name__}.{name}" in experiment.model.patches
                if is_patched or getattr(own, name, None) is not getattr(base, name, None):
                    return f"your own {own.__name__}.{name}"
    return ""
