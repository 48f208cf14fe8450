"""The former name of frames.py, until its importers have switched."""

from .frames import animation, labelled, snapshot_chart

__all__ = ["animation", "labelled", "snapshot_chart"]
