"""The Lab: one run, with every control."""
