"""The server, apart from the pages: starting it, guarding it, and sharing its processor."""
