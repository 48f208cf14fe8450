"""What all pages share: a tab, its page's session, and commands. Nothing here uses Solara."""
