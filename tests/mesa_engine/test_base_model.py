"""The model behaves as a Mesa user expects."""

import copy
import gc
import io
import pickle
import subprocess
import sys
import weakref

import mesa
import pytest
from pandas.testing import assert_frame_equal

from reputation_model import CompiledModel, InputError, Player, ReputationModel, Run, simulate
from reputation_model.inputs.values import InputNotice

SMALL = {"size": 8, "periods": 10, "seed": 1}
each_model = pytest.mark.parametrize("kind", [ReputationModel, CompiledModel])


def stepped(model, generations):
    for _ in range(generations):
        model.step()
    return model.datacollector.get_model_vars_dataframe()


@each_model
@pytest.mark.parametrize("clone", [copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
@pytest.mark.parametrize(
    "given",
    [
        {},
        {"topology": "small-world", "strategies": ["alld", lambda record: 0.5]},
        {"topology": "well-mixed", "execution_error": 0.1},
        {"records": "private", "witnessing": 0.5},
    ],
)
def test_a_copy_goes_on_as_the_original_would(kind, clone, given):
    given = {"size": 20, "periods": 2, "seed": 1} | given
    stepped(model := kind(**given), 1)
    assert_frame_equal(stepped(clone(model), 2), simulate(3, **given))
    assert_frame_equal(stepped(model, 2), simulate(3, **given))


@pytest.mark.slow
def test_large_models_and_runs_go_on_in_another_process():
    given = {"size": 200, "periods": 1, "seed": 1}
    model, runs = ReputationModel(**given), [Run(engine=e, **given) for e in ("agents", "compiled")]
    model.step()
    for run in runs:
        run.advance()
    program = """if True:
        import pickle, sys
        model, runs = pickle.load(sys.stdin.buffer)
        model.step(), [run.advance() for run in runs]
        tables = [model.datacollector.get_model_vars_dataframe(), *(run.table() for run in runs)]
        pickle.dump(tables, sys.stdout.buffer)
    """
    sent = pickle.dumps((model, runs))
    for table in pickle.loads(subprocess.check_output([sys.executable, "-c", program], input=sent)):
        assert_frame_equal(table, simulate(2, **given))


def test_players_that_point_at_one_another_can_be_copied():
    model = ReputationModel(size=40, seed=1, collect_players=True)
    for one, other in zip(model.players, model.players[1:], strict=False):
        one.friend = other
    first = pickle.loads(pickle.dumps(model.players[0]))
    assert first.friend is first.model.players[1] and first.friend in first.neighbours
    assert copy.copy(first).memory is first.memory


@each_model
@pytest.mark.parametrize("given", [{}, {"records": "private"}])
def test_a_dropped_model_is_collected(kind, given):
    model = kind(**SMALL, **given)
    model.step()
    mesa.Agent(model)
    gone = weakref.ref(model)
    del model
    gc.collect()
    assert gone() is None


@each_model
def test_assigning_a_parameter_acts_or_is_refused(kind):
    model, run = kind(**SMALL), Run(**SMALL)
    model.benefit, model.rule = 2, "GBGB"
    run.change(benefit=2, rule="image-scoring")
    run.advance(3)
    assert_frame_equal(stepped(model, 3), run.table())
    assert (model.benefit, model.parameters.benefit, model.rule) == (2, 2, "image-scoring")
    with pytest.raises(InputError, match="size needs a new run"):
        model.size = 9


def test_a_parameter_assigned_before_init_acts():
    class Early(ReputationModel):
        def __init__(self, benefit=2, **kwargs):
            self.benefit = benefit
            super().__init__(**kwargs)

    assert_frame_equal(stepped(Early(**SMALL), 3), simulate(3, benefit=2, **SMALL))


@pytest.mark.parametrize("given", [{}, {"records": "private", "context": "reputation"}])
def test_every_turn_goes_through_donate(given):
    turns = []

    class Counting(Player):
        def donate(self, recipient):
            turns.append(self)
            super().donate(recipient)

    given = SMALL | given | {"assessment_error": 0.1, "execution_error": 0.1}
    assert_frame_equal(simulate(2, player_class=Counting, **given), simulate(2, **given))
    assert len(turns) == 2 * 640


def test_a_donate_that_errors_cannot_reach_is_told():
    class Idle(Player):
        def donate(self, recipient):
            pass

    with pytest.warns(InputNotice, match="never calls super"):
        simulate(1, player_class=Idle, execution_error=0.1, **SMALL)


def test_payoffs_last_until_the_next_generation_begins():
    model, run = ReputationModel(**SMALL), Run(**SMALL)
    model.step()
    run.advance()
    model.change(benefit=2)
    assert [player.payoff for player in model.players] == run.state.payoffs.tolist() != [0] * 64
    model.step()
    model.state = run.state
    assert [player.payoff for player in model.players] == run.state.payoffs.tolist()


def test_players_past_rows_never_change():
    class Watched(ReputationModel):
        agent_reporters = {"live": "memory"}  # noqa: RUF012 (Mesa never copies the deque)

    model, run, tables = Watched(collect_players=True, **SMALL), Run(**SMALL), []
    for _ in range(3):
        model.step()
        run.advance()
        tables.append(run.players())
    collected = model.datacollector.get_agent_vars_dataframe().loc[1:]
    for (_, rows), table in zip(collected.groupby(level=0), tables, strict=True):
        assert rows[table.columns].to_dict("list") == table.to_dict("list")
        assert list(map(tuple, rows.live)) == table.memory.tolist()
    assert tables[0].position[11] == (3, 1)


@pytest.mark.parametrize(
    "upset",
    [
        lambda model: model.players[0].remove(),
        lambda model: model.players.pop(),
        lambda model: model.grid.remove_agent(model.players[0]),
        lambda model: model.grid.move_agent(model.players[0], (4, 4)),
        lambda model: model.grid.swap_pos(*model.players[:2]),
        lambda model: Player(model, "alld", ["DD"] * 5),
    ],
)
def test_a_player_that_leaves_its_place_is_refused(upset):
    upset(model := ReputationModel(**SMALL))
    with pytest.raises(InputError, match="each keeps its place"):
        model.step()


def test_an_unknown_strategy_is_refused():
    model = ReputationModel(**SMALL)
    model.players[0].strategy = "ALLD"
    with pytest.raises(InputError, match=r"strategy cannot be 'ALLD'.*allc, alld, disc"):
        model.step()


class Moody(Player):
    grudges = 0

    def decide(self, recipient):
        self.grudges += recipient.memory[-1] == "DC"
        self.last_met = recipient
        return self.random.random() + self.rng.random() > self.grudges / 10


class Restless(ReputationModel):
    total = 0

    def step(self):
        self.total += self.random.random()
        self.benefit = 1 + self.total % 5
        super().step()
        self.random.random()


def test_a_subclass_with_luck_and_a_state_of_its_own_repeats_after_rewind():
    run = Run(player_class=Moody, model_class=Restless, **SMALL)
    start = run.state
    run.advance(2)
    second = run.state
    run.advance(3)
    whole = run.table()
    for state in (second, start):
        run = copy.deepcopy(run)
        run.rewind(state)
        run.advance(5 - state.generation)
        assert_frame_equal(run.table(), whole)


def test_a_state_that_cannot_be_copied_is_refused_at_rewind():
    class Logging(ReputationModel):
        def __init__(self, **kwargs):
            super().__init__(**kwargs)
            self.log = io.BufferedReader(io.BytesIO())

    run = Run(model_class=Logging, **SMALL)
    start = run.state
    run.advance()
    run.paint([0], "alld")
    with pytest.raises(InputError, match="cannot go back: Logging"):
        run.rewind(start)


@pytest.mark.slow
@each_model
def test_mesas_own_check_accepts_the_signature(kind):
    from mesa.visualization.solara_viz import _check_model_params

    model = kind(**SMALL)
    _check_model_params(model.__init__, {"benefit": 4, "size": 8})
    assert model.benefit == 9


def test_a_subclass_may_keep_records_of_its_own():
    class Keeping(ReputationModel):
        def __init__(self, **kwargs):
            super().__init__(**kwargs)
            self.records = []

    model = Keeping(**SMALL)
    model.records.append(1)
    assert (model.records, model.parameters.records) == ([1], "public")
