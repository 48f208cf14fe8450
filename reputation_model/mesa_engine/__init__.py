"""What only the Mesa agents use: base classes, space, turns, reporting and checks on subclasses."""
