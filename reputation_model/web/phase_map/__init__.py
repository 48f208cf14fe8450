"""The phase diagrams beside the theory."""
