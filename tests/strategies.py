"""Hypothesis strategies that cover the whole parameter range, on small populations."""

from hypothesis import strategies as st

from reputation_model.norms import LEADING_EIGHT, NORMS
from reputation_model.parameters import LATTICES, TOPOLOGIES

tenths = st.integers(0, 10).map(lambda n: n / 10)
unit = tenths | st.floats(0, 1)
rate = st.just(0) | unit
payoff = st.sampled_from([0, 1, 1.1, 2, 9]) | st.floats(0, 1e6)

any_rule = (
    st.sampled_from(NORMS)
    | st.sampled_from(list(LEADING_EIGHT))
    | st.from_regex(r"[GB]{4}-[GB]{4}-[CD]{4}", fullmatch=True)
)
ERRORS = ["assessment_error", "execution_error", "observation_error", "verdict_error"]

PER_LANE = {
    "rule": any_rule,
    "benefit": payoff,
    "cost": payoff,
    "intolerance": unit,
    "recency_weight": unit,
    "noise": st.sampled_from([0, 1e-300, 0.1, 1, 1e6]),
    "inherit_memory": st.booleans(),
}
per_lane = st.fixed_dictionaries(PER_LANE)
shared = st.fixed_dictionaries(
    {
        "size": st.integers(3, 7),
        "memory": st.integers(1, 32),
        "periods": st.integers(1, 6),
        "shares": st.sampled_from(["1/3 1/3 1/3", "0 0 1", "0.5 0 0.5", "0 0.2 0.8", "1 0 0"]),
        "activation": st.sampled_from(["random", "shuffled"]),
        "topology": st.sampled_from(TOPOLOGIES),
        "degree": st.sampled_from([2, 4, 8]),
        "rewiring": unit,
        "start": st.sampled_from(["random", "exact", "stripes", "block"]),
        "first_records": st.sampled_from(["random", "good"]),
        "imitation": st.sampled_from(["fermi", "best", "death-birth", "none"]),
        "updating": st.sampled_from(["synchronous", "asynchronous"]),
        "seed": st.integers(0, 2**63 - 1),
    }
)
disturbances = st.fixed_dictionaries(dict.fromkeys([*ERRORS, "mutation"], rate))


def grudger(record):
    return all(action[0] == "C" for action in record)


def mirror(record):
    return record[-1][0] == "C" or 0.1


def wavering(record):
    """Depends on the order of the actions, and on both letters."""
    return (0.5 * (record[0][1] == "C") + 0.25 * (record[-1][0] == "C")) or False


def remorseful(record, own):
    """Depends on both records, each in its own way."""
    return 0.5 * (record[-1][0] == "C") + 0.3 * (own[0][0] == "D") + 0.2 * (own[-1][1] == "C")


rival = st.builds("{}@{}".format, any_rule, tenths)
lineup = st.lists(
    st.sampled_from(["allc", "alld", "disc", grudger, mirror, wavering, remorseful]) | rival,
    min_size=1,
    max_size=7,
    unique=True,
)


@st.composite
def worlds(draw):
    """`shared`, and in some cases other strategies, the other context or private records."""
    world = draw(shared) | {"context": draw(st.sampled_from(["last-action", "reputation"]))}
    if strategies := draw(st.none() | lineup):
        world |= {"strategies": strategies}
        del world["shares"]
        if any(map(callable, strategies)):
            world["memory"] = 1 + world["memory"] % (3 if remorseful in strategies else 6)
    if world["topology"] not in LATTICES and draw(st.booleans()):
        world["population"] = world.pop("size") ** 2 + 2
    if draw(st.booleans()):
        world |= {"records": "private", "witnessing": draw(st.just(1) | unit)}
    return world


def allowed_in(world, lane):
    return lane | {"inherit_memory": False} if world.get("records") == "private" else lane
