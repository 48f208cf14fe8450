"""Limits of sweeps alone. The table in docs/experiments.md lists the same numbers."""

POINTS_FILE_MB = 50
SERIES_ROWS = 50_000_000  # cells × runs × generations kept
