"""What all pages stand on: a tab, its session and its commands. No Solara here."""
