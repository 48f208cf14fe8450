"""Data in, Altair chart out. The app, the command line and notebooks all use these."""

from .export import save
from .frames import snapshots
from .line_chart import lines
from .phases import phase_diagram
from .series import curves, mean_curves
from .takeovers import invasion
from .triangle import simplex

__all__ = [
    "curves",
    "invasion",
    "lines",
    "mean_curves",
    "phase_diagram",
    "save",
    "simplex",
    "snapshots",
]
