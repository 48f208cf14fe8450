"""A subclass's reporters have the values of their own row."""

import mesa
import pytest

from reputation_model import Player, ReputationModel, Run
from reputation_model.inputs.values import InputNotice

SMALL = {"size": 4, "periods": 3, "seed": 1}


class Saver(Player):
    age = turns = 0

    def donate(self, recipient):
        self.turns += 1
        self.model.turns += 1
        super().donate(recipient)


class Late(ReputationModel):
    player_class, year, turns = Saver, 0, 0
    model_reporters = {"year": "year", "turns": "turns"}  # noqa: RUF012
    agent_reporters = {"age": "age", "turns": "turns"}  # noqa: RUF012

    def step(self):
        super().step()
        self.year, self.turns = self.year + 1, 0
        for player in self.players:
            player.age, player.turns = player.age + 1, 0


@pytest.mark.filterwarnings("error::reputation_model.inputs.values.InputNotice")
def test_what_is_set_after_super_step_does_not_lag_and_what_is_reset_is_not_lost():
    run = Run(model_class=Late, **SMALL)
    run.advance(2)
    data = run.model.datacollector
    for table in (run.table(), data.get_model_vars_dataframe()):
        assert (table.year.tolist(), table.turns.tolist()) == ([0, 1, 2], [0, 48, 48])
    by_step = data.get_agent_vars_dataframe().groupby("Step")
    assert by_step.age.max().tolist() == [0, 1, 2] and by_step.turns.sum().tolist() == [0, 48, 48]
    assert run.players().age.tolist() == [2] * 16


def test_a_reporter_that_changes_on_both_sides_of_its_row_is_noticed():
    class Both(Late):
        def step(self):
            self.year += 10
            super().step()

    with pytest.warns(InputNotice, match="year changes both before and after"):
        Run(model_class=Both, **SMALL).advance()


def test_a_collector_that_collects_before_the_play_does_not_lag_the_runs_table():
    class Early(ReputationModel):
        def __init__(self, **kwargs):
            super().__init__(**kwargs)
            self.datacollector, self.year = mesa.DataCollector({"year": "year"}), 0

        def step(self):
            self.datacollector.collect(self)
            self.play(self.deal())
            self.year += 1

    run = Run(model_class=Early, **SMALL)
    run.advance(2)
    assert run.table().year.tolist() == [0, 1, 2]


def test_rewind_drops_the_collectors_later_rows():
    run = Run(model_class=Late, **SMALL)
    run.advance()
    state = run.state
    run.advance(2)
    run.rewind(state)
    run.advance()
    data = run.model.datacollector
    assert data.model_vars["generation"] == data.model_vars["year"] == [0, 1, 2]
    assert data.get_agent_vars_dataframe().groupby("Step").age.max().tolist() == [0, 1, 2]


def test_the_players_row_0_follows_too():
    model = ReputationModel(collect_players=True, **SMALL)
    for player in model.players:
        player.strategy = "alld"
    model.step()
    rows = model.datacollector.get_agent_vars_dataframe()
    assert rows.groupby("Step").strategy.unique().map(list).to_dict() == {0: ["alld"], 1: ["alld"]}


def test_row_0_follows_what_is_done_before_the_first_step():
    run = Run(engine="agents", **SMALL)
    for player in run.model.players:
        player.strategy = "alld"
    run.advance()
    assert run.table().alld.tolist() == run.model.datacollector.model_vars["alld"] == [1, 1]


def test_adopt_knows_whom_it_copies():
    copied = []

    class Follower(Player):
        def adopt(self, strategy, memory):
            copied.append(
                self.copied_from in self.neighbours and self.copied_from.payoff > self.payoff
            )

    Run(player_class=Follower, imitation="best", **SMALL).advance()
    assert copied and all(copied)
