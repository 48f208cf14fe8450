"""Mean-field theory: the paper's, and one that keeps the memory. See docs/theory.md."""

from .predictions import Prediction, flow, predict, trajectory

__all__ = ["Prediction", "flow", "predict", "trajectory"]
