"""The classroom app: `server` and `shell` carry the pages, and each page has a folder."""
