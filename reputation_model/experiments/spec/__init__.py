"""What to run: an experiment, as read from keywords, a file or a table of points."""
