"""The most that input may ask for. The table in docs/reference.md lists the same numbers."""

SIZE = 1_000
PLAYERS = SIZE**2
MEMORY = 32  # the compiled engine keeps the two letters of each action in a 64-bit word
PERIODS = 100_000
DONATIONS = 1_000_000_000  # in one generation
GENERATIONS = 1_000_000
PAYOFF = 1_000_000  # benefit, cost and noise
SEED = 2**63 - 1
DEGREE = 100
EDGES = 5_000_000
NETWORK_FILE_MB = 100
STRATEGIES = 100
TABLE_MEMORY = 8  # up to here a function becomes a table of 4^M chances, which can be compiled
PAIR_TABLE_MEMORY = 5  # the same for a function of two records, whose table has 16^M
COMPARISONS = 10_000_000  # in one generation, where each player looks at all its neighbours
RECORDS = 10_000_000  # private ones: one for each end of each edge
AGENT_RECORDS = 800_000  # each is a deque there

CELLS = 100_000
ROWS = 1_000_000  # cells × runs
EXPERIMENT_FILE_MB = 1
WORKERS = 1_024

DRAWN_NODES = 2_500  # a larger network is drawn as a square of players, without its edges
DRAWN_EDGES = 25_000
DRAWN_CELLS = 10_000
DRAWN_PANELS = 64
DRAWN_CURVES = 400  # mean time courses, in one figure
