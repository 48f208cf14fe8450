"""Painting, rewinding and looking into a Run."""

import copy
import inspect
import pydoc
import re
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import reputation_model
from reputation_model import InputError, ReputationModel, Run, simulate
from reputation_model.inputs.values import InputNotice
from reputation_model.parameters import ABOUT
from tests.released_subclasses import grudger

SMALL = {"size": 5, "periods": 4, "seed": 1}
each_engine = pytest.mark.parametrize("engine", ["agents", "compiled"])


@each_engine
@pytest.mark.parametrize(
    "mask",
    [
        lambda table: table.index >= 20,
        lambda table: list(table.index >= 20),
        lambda table: (table.index >= 20).reshape(5, 5),
        lambda table: table.sort_values("strategy").name >= 20,
    ],
)
def test_a_mask_paints_the_players_that_it_marks_and_row_0_shows_them(engine, mask):
    run = Run(engine=engine, shares=(1, 0, 0), **SMALL)
    run.paint(mask(Run(**SMALL).players()), "alld")
    assert np.flatnonzero(run.state.strategies).tolist() == [20, 21, 22, 23, 24]
    assert run.table().alld[0] == 0.2


@pytest.mark.parametrize("players", [[True, False], [True, 3], np.ones((1, 25), bool)])
def test_a_mask_of_the_wrong_kind_is_refused(players):
    with pytest.raises(InputError, match="players cannot be"):
        Run(**SMALL).paint(players, "alld")


@each_engine
def test_a_state_with_the_same_row_but_another_past_is_refused(engine):
    def run(painted=(), **given):
        made = Run(engine=engine, **SMALL | {"shares": (1, 0, 0)} | given)
        if painted:
            made.paint(painted, "disc")
        return made

    for ours, other in [
        (run(), run(benefit=2)),
        (run(), run(observation_error=0.5)),
        (run([0], intolerance=0), run([1], intolerance=0)),
    ]:
        ours.advance(), other.advance()
        with pytest.raises(InputError, match="not of this run"):
            ours.rewind(other.state)
    with pytest.raises(InputError, match="not of this run"):
        run([0]).rewind(run([1]).state)
    ours, twin = run([0]), run([0])
    ours.advance(2), twin.advance()
    ours.rewind(twin.state)
    assert ours.generation == 1


@each_engine
def test_a_run_goes_back_to_its_states_before_and_after_a_paint(engine):
    run = Run(engine=engine, **SMALL)
    before = run.state
    run.paint(range(25), "alld")
    after = run.state
    for state, share in [(before, simulate(0, **SMALL).alld[0]), (after, 1)] * 2:
        run.advance()
        run.rewind(state)
        assert run.table().alld.tolist() == [share]


class Rewiring(ReputationModel):
    def mutate(self, draws):
        one, other = self.random.sample(self.players, 2)
        one.neighbours.append(other)
        other.neighbours.append(one)
        self.grid.G.add_edge(one.pos, other.pos)


@pytest.mark.filterwarnings("error::reputation_model.inputs.values.InputNotice")
def test_rewind_restores_rewired_neighbours():
    run = Run(model_class=Rewiring, topology="ring", degree=2, outputs=["clusters"], **SMALL)
    states = [run.state]
    run.advance(3)
    states.append(run.state)
    run.advance(4)
    whole, edges = run.table(), set(run.model.grid.G.edges)
    for state in states[::-1]:
        run.rewind(state)
        run.advance(7 - state.generation)
        assert_frame_equal(run.table(), whole)
        assert set(map(frozenset, run.model.grid.G.edges)) == set(map(frozenset, edges))


@each_engine
def test_writing_to_a_state_is_noticed_unless_it_is_given_to_rewind(engine):
    run = Run(engine=engine, **SMALL)
    run.state.strategies[:] = 1
    with pytest.warns(InputNotice, match=r"Writing to run.state.strategies.*test_steering"):
        run.advance()
    assert_frame_equal(run.table(), simulate(1, **SMALL))
    with pytest.raises(InputError, match=r"use run.rewind"):
        run.state = run.state
    run.state.strategies[:] = 1
    run.rewind(run.state)
    run.advance()
    run.rewind(replace(run.state, strategies=np.zeros(25, np.uint8)))
    run.advance()
    assert run.table().cooperation[2:].tolist() == [0, 1]


def test_the_model_of_a_run_is_live():
    run = Run(**SMALL)
    with pytest.raises(InputError, match=r"switch\('agents'\)"):
        _ = run.model
    run.switch("agents")
    _ = run.state
    run.model.benefit, run.model.players[0].strategy = 2, "alld"
    assert (run.parameters.benefit, run.state.strategies[0]) == (2, 1)
    run.model.step()
    with pytest.raises(InputError, match="stepped beside its run"):
        run.advance()


@each_engine
def test_played_is_the_strategy_that_earned_the_payoff(engine):
    run = Run(engine=engine, **SMALL)
    for _ in range(2):
        before = run.players()
        run.advance()
        assert run.players().played.equals(before.strategy.rename("played"))
    assert not run.players().played.equals(run.players().strategy)


@pytest.mark.parametrize("records", [{}, {"records": "private", "witnessing": 0.4}])
def test_the_table_of_opinions_is_what_each_player_says(records):
    given = {"strategies": ["disc", "GBGG@0.6"], "verdict_error": 0.2} | SMALL | records
    run = Run(engine="agents", **given)
    run.advance()
    table, players = run.opinions(), run.model.players
    assert len(table) == 200 and set(table.good) == {True, False}
    for row in table.itertuples():
        holder, player = players[row.holder], players[row.player]
        assert (row.record, row.score) == (tuple(holder.record_of(player)), holder.score_of(player))
        assert row.good == (row.score > (0.2 if holder.strategy == "disc" else 0.6))


def test_a_mapping_names_functions():
    named = {"easy": partial(grudger, most=4), "hard": lambda record: record[-1] == "CC"}
    assert list(simulate(1, strategies=named, **SMALL))[2:] == ["easy", "hard"]
    run = Run(strategies=["alld", named], shares={"alld": 1}, **SMALL)
    run.paint([0], named["hard"])
    assert run.table().hard[0] == 0.04
    with pytest.raises(InputError, match="use shares"):
        Run(strategies={"alld": 0.5, "allc": 0.5})


@pytest.mark.parametrize("name", ["simulate", "sweep", "Run", "ReputationModel", "CompiledModel"])
def test_help_and_signatures_list_the_parameters(name):
    function = getattr(reputation_model, name)
    assert set(ABOUT) - {"seed"} <= inspect.signature(function).parameters.keys()
    text = pydoc.render_doc(function)
    assert all(about.help in text for about in ABOUT.values())


def public_functions():
    for module in (reputation_model, reputation_model.charts, reputation_model.theory):
        for name in module.__all__:
            value = getattr(module, name)
            members = vars(value).items() if inspect.isclass(value) else [("", value)]
            for method, member in members:
                if inspect.isfunction(member) and (method == "__init__" or method[:1] != "_"):
                    yield f"{name}.{method}", member, value.__doc__ * (method == "__init__")


def test_every_public_name_has_its_arguments_in_its_docstring():
    missing = []
    for name, function, of_class in public_functions():
        text = (inspect.getdoc(function) or "") + of_class
        for each in inspect.signature(function).parameters.values():
            if each.kind is not each.VAR_KEYWORD and each.name not in re.findall(
                r"\w+", f"self {text}"
            ):
                missing.append(f"{name}({each.name})")
    assert missing == []


def test_a_run_shows_itself():
    run = Run(strategies={"a<b>": grudger}, **SMALL)
    run.advance(2)
    assert "generation 2" in repr(run) and "seed=1" in repr(run)
    page = copy.deepcopy(run)._repr_html_()
    assert "<img" in page and "<table" in page and "a&lt;b&gt;" in page and "<b>" not in page
