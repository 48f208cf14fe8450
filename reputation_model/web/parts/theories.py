"""What the pages say where a theory does not cover a setting."""

from ...parameters import Parameters
from ...theory.point import why_not


def why_not_covered(p: Parameters, approximation: str) -> str:
    """Return the theory's own reason without its advice for Python, or "" if it covers `p`."""
    reason, advice, _ = why_not(p, approximation).partition(": use approximation=")
    return reason + "." * bool(advice)
