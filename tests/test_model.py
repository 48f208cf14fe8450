from collections import deque

import mesa
import numpy as np
import pytest
from mesa.space import MultiGrid, NetworkGrid

from reputation_model import CompiledModel, InputError, Player, ReputationModel, Run, simulate

SMALL = {"size": 8, "periods": 10, "seed": 1}


def pair(donor_strategy, recipient_memory, **parameters):
    donor, recipient = ReputationModel(size=3, seed=1, **parameters).players[:2]
    donor.strategy = donor_strategy
    recipient.memory.extend(recipient_memory)
    return donor, recipient


def test_players_are_mesa_agents_on_a_moore_torus():
    model = ReputationModel(**SMALL)
    corner = model.players[0]
    assert isinstance(model.grid, MultiGrid) and model.grid.torus and len(model.agents) == 64
    assert isinstance(corner, mesa.Agent) and isinstance(corner.memory, deque)
    expected = {(x, y) for x in (7, 0, 1) for y in (7, 0, 1)} - {(0, 0)}
    assert {other.pos for other in corner.neighbours} == expected


def test_other_topologies_use_mesas_spaces():
    assert isinstance(ReputationModel(topology="ring", **SMALL).grid, NetworkGrid)
    assert len(ReputationModel(topology="von-neumann", **SMALL).players[0].neighbours) == 4
    mixed = ReputationModel(topology="well-mixed", **SMALL).players
    assert list(mixed[5].neighbours) == mixed[:5] + mixed[6:]


def test_first_memories_suit_the_strategy():
    seen = {"allc": set(), "alld": set(), "disc": set()}
    for player in ReputationModel(**SMALL).players:
        seen[player.strategy].update(player.memory)
    assert seen == {"allc": {"CC", "CD"}, "alld": {"DC", "DD"}, "disc": {"CC", "CD", "DC", "DD"}}


@pytest.mark.parametrize(
    ("strategy", "memory", "slips", "gives", "recorded"),
    [
        ("allc", ["DD"] * 5, (), True, "CD"),
        ("alld", ["CC"] * 5, (), False, "DC"),
        ("disc", ["CC"] * 4 + ["DC"], (), True, "CD"),
        ("disc", ["CD"] * 5, (), False, "DC"),
        ("disc", ["CD"] * 5, ("assessment",), True, "CC"),
        ("alld", ["CD"] * 5, ("assessment",), False, "DC"),
        ("allc", ["CC"] * 5, ("execution",), False, "DC"),
        ("alld", ["CC"] * 5, ("execution",), False, "DC"),
        ("allc", ["CC"] * 5, ("observation",), True, "DC"),
        ("disc", ["DD"] * 5, ("assessment", "execution", "observation"), False, "CD"),
    ],
)
def test_a_donation(strategy, memory, slips, gives, recorded):
    errors = [f"{kind}_error" for kind in slips]
    donor, recipient = pair(strategy, memory, benefit=4, cost=1.5, **dict.fromkeys(errors, 1))
    next(iter(donor.model.deal().turns()))  # an error with the rate 1 now strikes
    donor.donate(recipient)
    assert (donor.payoff, recipient.payoff) == ((-1.5, 4) if gives else (0, 0))
    assert donor.memory[-1] == recorded and len(donor.memory) == 5


@pytest.mark.parametrize("noise", [0, 1e-300, 1e-9])
def test_without_noise_only_the_richer_are_copied(noise):
    poor, rich = pair("allc", [], noise=noise, benefit=1.1)
    rich.gifts_received = 10
    assert (poor.chance_to_imitate(rich), rich.chance_to_imitate(poor)) == pytest.approx((1, 0))
    rich.gifts_given = 11  # 10 × 1.1 − 11 is a tie, though not in floating point
    assert poor.chance_to_imitate(rich) == 0.5


def test_the_fermi_rule():
    poor, rich = pair("allc", [], noise=2, benefit=3)
    rich.gifts_received = 1
    assert poor.chance_to_imitate(rich) == pytest.approx(1 / (1 + np.exp(-3 / 2)))


@pytest.mark.parametrize("engine", ["agents", "compiled"])
def test_each_gift_adds_b_minus_c_to_the_total(engine):
    run = Run(engine=engine, benefit=3, cost=0.5, **SMALL)
    run.advance(2)
    gifts = run.table().cooperation.iloc[-1] * 64 * 10
    assert gifts > 0 and run.state.payoffs.sum() == pytest.approx(gifts * 2.5)


def test_imitation_is_synchronous():
    class Copycat(Player):
        def chance_to_imitate(self, other):
            return 1

    model = ReputationModel(player_class=Copycat, inherit_memory=True, **SMALL)
    draws = model.deal()
    expected = [(other.strategy, list(other.memory)) for _, other, _ in draws.imitations()]
    model.imitate(draws)
    assert [(player.strategy, list(player.memory)) for player in model.players] == expected


def test_shuffled_activation_gives_everyone_one_turn_a_period():
    model = ReputationModel(activation="shuffled", **SMALL)
    donors = [donor.unique_id for donor, _ in model.deal().turns()]
    periods = np.reshape(donors, (10, 64))
    assert (np.sort(periods) == np.arange(1, 65)).all() and len(np.unique(periods, axis=0)) == 10


def test_a_subclass_changes_the_run_and_is_refused_compiled():
    class Miser(Player):
        def decide(self, recipient):
            return False

    assert simulate(2, player_class=Miser, **SMALL).cooperation.max() == 0
    with pytest.raises(InputError, match=r"cannot run Miser.*engine='agents'"):
        simulate(2, engine="compiled", player_class=Miser, **SMALL)


@pytest.mark.parametrize("entry", [Run, ReputationModel])
@pytest.mark.parametrize("given", [int, "Player", type("Odd", (Player,), {"strategies": ("x",)})])
def test_a_player_class_must_extend_player(entry, given):
    with pytest.raises(InputError, match="player_class cannot be"):
        entry(player_class=given)


def test_a_new_strategy_spreads_and_gets_a_column():
    class WithMirror(Player):
        strategies = (*Player.strategies, "mirror")

        def decide(self, recipient):
            if self.strategy == "mirror":
                return recipient.memory[-1][0] == "C"
            return super().decide(recipient)

    run = Run(engine="agents", player_class=WithMirror, **SMALL)
    run.paint(range(24), "mirror")
    run.advance(2)
    last = run.table().iloc[-1]
    assert last.mirror > 0 and last[["allc", "alld", "disc", "mirror"]].sum() == 1


@pytest.mark.slow
@pytest.mark.parametrize("model", [ReputationModel, CompiledModel])
def test_batch_run_keeps_seeds_and_matches_simulate(model):
    parameters = {"size": 8, "periods": 10, "benefit": [2, 9], "seed": np.array([3, 4])}
    rows = mesa.batch_run(model, parameters, max_steps=4, display_progress=False)
    assert len(rows) == 4
    for row in rows:
        table = simulate(4, size=8, periods=10, benefit=row["benefit"], seed=row["seed"])
        assert {name: row[name] for name in table} == table.iloc[-1].to_dict()


def test_rng_is_mesas_name_for_the_seed():
    assert ReputationModel(size=3, rng=np.int64(7)).parameters.seed == 7
    with pytest.raises(InputError, match="not both"):
        ReputationModel(size=3, rng=7, seed=8)
