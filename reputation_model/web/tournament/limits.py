"""What the tournament holds at most. docs/tournament.md lists the same numbers."""

ROOMS = 200  # for classes, and as many again for people who play alone
ENTRIES = 90  # in one room: with the house's six, within the 100 strategies of a run
NAME_CHARACTERS = 24
IDLE_HOURS = 24
SEEDS = 100
