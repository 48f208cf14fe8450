"""The tournament's limits. docs/tournament.md lists the same numbers."""

ROOMS = 200  # for classes, and as many again for people who play alone
CLASS_ROOMS_PER_ADDRESS = 20
SOLO_ROOMS_PER_ADDRESS = 90  # a whole class may play the house from behind one router
ENTRIES = 90  # in one room: with the house's six, within the 100 strategies of a run
ENTRIES_PER_ADDRESS = 60  # until the opener changes it: enough for a class, too few to fill a room
NAME_CHARACTERS = 24
IDLE_HOURS = 24
UNUSED_MINUTES = 10  # after so long, an empty room that nobody has open may give way to a new one
SEEDS = 100
