"""Names that sweeps still import. See batch.py."""

from .batch import counted as counted
from .batch import lane_key

PER_LANE = ("rule", "benefit", "cost", "intolerance", "recency_weight", "noise", "inherit_memory")
norm_of = terms_of = lane_key
