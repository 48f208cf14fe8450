"""What both engines use: topologies, starts, state, and what is measured in a state."""
