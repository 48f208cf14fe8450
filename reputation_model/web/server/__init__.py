"""The server, apart from the pages: starting it, checking requests, and sharing the processor."""
