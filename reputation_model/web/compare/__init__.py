"""The four rules side by side."""
