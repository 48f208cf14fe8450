"""What each page keeps for one tab, and its answers to that tab's commands. No Solara here."""

CLASS_MODE = "REPUTATION_CLASS"  # set in the environment while one server has many visitors
