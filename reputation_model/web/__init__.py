"""The classroom app: a folder for each page, and `server`, `shell` and `parts` for all of them."""
