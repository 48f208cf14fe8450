"""Who is whose neighbour: the built-in topologies, and the user's own networks."""
