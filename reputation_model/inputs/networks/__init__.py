"""The user's own network, from a graph or a file. What could mean two things is refused."""
