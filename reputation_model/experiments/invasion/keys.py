"""The keys that an invasion analysis has beside the model's parameters."""

ROLES = ("first", "second")  # the two strategies of a run, in the order of the user's list
PLAYERS, SIZE = 50, 7  # the default population, and the lattice that comes nearest to it
DEFAULTS = {"topology": "well-mixed", "updating": "asynchronous"}  # as the formula needs them
PERIODS = 1000  # of the burn-in, and again of the measurement
RUNS = {"formula": 5, "simulation": 1000}
PATIENCE = 40  # by default a simulated run may take this × players² single imitations

OWN = {
    "selection": "The strength of selection β, which weighs one period's payoff. Default: h / K.",
    "method": "formula or simulation. Default: the formula, wherever it holds.",
    "burn_in": f"Periods that are played before gifts are counted. Default: {PERIODS}.",
    "measured": f"Periods in which gifts are counted, in each run. Default: {PERIODS}.",
}
SETTINGS = {
    "runs": f"Runs for each estimate. Default: {RUNS['formula']}, or {RUNS['simulation']} by "
    "simulation.",
    "generations": "By simulation, the most that a run may take. "
    f"Default: {PATIENCE} × players², or {PATIENCE} × players under synchronous updating.",
    "seed": "Run k uses seed + k, from k = 0. Default: 1.",
}
# The keys of a sweep that have no meaning here, each with the reason.
REFUSED = {
    "mutation": "it takes mutants to be so rare that each dies out or takes over before the next",
    "shares": "it sets the numbers of mutants and residents itself",
    "start": "it places the mutants at random",
    "outputs": "its results are fixation, abundance, cooperation and payoffs",
    "series_every": "it keeps no time courses",
    "average_last": "give burn_in and measured, in periods",
}
