"""What both engines stand on: draws, state, topologies and seating."""
