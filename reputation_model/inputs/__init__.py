"""Reading what people type and save, and saying clearly when it cannot be read."""
