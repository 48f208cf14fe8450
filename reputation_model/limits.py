"""The most that input may ask for. The table in docs/reference.md lists the same numbers."""

SIZE = 1_000
PLAYERS = SIZE**2
MEMORY = 32  # the compiled engine keeps two bits for each action in a 64-bit word
PERIODS = 100_000
DONATIONS = 1_000_000_000  # in one generation
GENERATIONS = 1_000_000
PAYOFF = 1_000_000  # benefit, cost and noise
SEED = 2**63 - 1
DEGREE = 100
EDGES = 5_000_000
NETWORK_FILE_MB = 100

CELLS = 100_000
ROWS = 1_000_000  # cells × runs
EXPERIMENT_FILE_MB = 1
WORKERS = 1_024

DRAWN_NODES = 2_500  # a larger network is drawn as a square of players, without its edges
DRAWN_EDGES = 25_000
DRAWN_CELLS = 10_000
DRAWN_PANELS = 64

# What one visitor may ask of the app, so that nobody stalls a class.
APP_SIZE = 200
APP_PERIODS = 500
APP_EDGES = 40_000
APP_DONATIONS = 2_000_000
APP_AGENT_DONATIONS = 500_000  # beyond this the Lab turns Turbo on
APP_MAP_DONATIONS = 500_000
APP_GENERATIONS = 20_000
APP_CHANGES = 1_000
APP_HISTORY_MB = 6
APP_NETWORK_FILE_MB = 1
APP_LINK_CHARACTERS = 2_000
APP_TABS = 100
