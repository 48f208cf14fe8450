"""What all pages stand on: a tab, its session and its commands. No Solara here."""

CLASS_MODE = "REPUTATION_CLASS"  # set in the environment while one server has many visitors
