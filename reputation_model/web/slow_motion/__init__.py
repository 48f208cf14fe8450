"""One generation of any run, a donation and an imitation at a time."""
