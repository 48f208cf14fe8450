"""Reproducing the paper: its experiments, its figures, and a test of each claim."""
