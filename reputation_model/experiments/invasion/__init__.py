"""Invasion analysis: which strategy can take over from which, when mutants are rare."""
