"""Sweeps over parameters: what to run, running it, and keeping the results."""
