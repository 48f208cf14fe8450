import networkx as nx
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from reputation_model import CompiledModel, InputError, ReputationModel, Run, simulate
from reputation_model.parameters import Parameters
from reputation_model.world.topologies import network_of

SMALL = {"size": 6, "periods": 8, "seed": 1, "benefit": 1.1}


def richest(players):
    return players.payoff.max()


ALL = ["payoffs", "reputations", "clusters", richest]


@pytest.mark.parametrize("given", [{}, {"records": "private", "witnessing": 0.5}])
def test_every_way_to_run_gives_the_same_columns_and_leaves_the_run_as_it_is(given):
    run = Run(outputs=ALL, **SMALL, **given)
    run.advance(4)
    table = run.table()
    assert run.engine == "compiled"
    assert_frame_equal(table.iloc[:, :5], simulate(4, **SMALL, **given))
    agents = simulate(4, engine="agents", outputs=ALL, **SMALL, **given)
    assert_frame_equal(agents, table, check_exact=True)
    for kind in (ReputationModel, CompiledModel):
        model = kind(outputs=ALL, **SMALL, **given)
        for _ in range(4):
            model.step()
        assert_frame_equal(model.datacollector.get_model_vars_dataframe(), table, check_exact=True)


@pytest.mark.parametrize("records", ["public", "private"])
def test_each_output_is_what_the_players_tables_say(records):
    run = Run(outputs=ALL, records=records, topology="von-neumann", **SMALL)
    run.advance()
    row, players, opinions = run.table().iloc[1], run.players(), run.opinions()
    graph = nx.Graph(network_of(Parameters.of(vars(run.parameters))).edges().tolist())
    for name, group in players.groupby("played"):
        assert row[f"payoff_{name}"] == pytest.approx(group.payoff.mean() / 8)
        assert row[f"good_{name}"] == opinions[opinions.player.isin(group.index)].good.mean()
    for name, group in players.groupby("strategy"):
        sizes = list(map(len, nx.connected_components(graph.subgraph(group.index))))
        assert (row[f"clusters_{name}"], row[f"largest_{name}"]) == (len(sizes), max(sizes) / 36)
    assert row.richest == players.payoff.max()


def test_a_strategy_that_nobody_played_has_no_payoff_and_no_reputation():
    table = simulate(1, outputs=ALL, shares=(1, 0, 0), topology="well-mixed", **SMALL)
    assert table[["payoff_alld", "good_alld"]].isna().all(axis=None) and np.isnan(
        table.payoff_allc[0]
    )
    assert table.payoff_allc[1] == pytest.approx(0.1)
    assert table.filter(regex="clusters|largest").iloc[1].tolist() == [1, 0, 0, 1, 0, 0]


def test_what_a_subclass_pays_counts():
    class Paid(ReputationModel):
        def take_stock(self):
            for player in self.players:
                player.payoff += 16

    paid, plain = (simulate(1, outputs="payoffs", model_class=k, **SMALL) for k in (Paid, None))
    assert paid.payoff_disc[1] == pytest.approx(plain.payoff_disc[1] + 2)


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        (["payoff"], "outputs, 'payoff'. Did you mean 'payoffs'"),
        ([3], "outputs cannot hold 3"),
        (["payoffs", "payoffs"], "outputs has 'payoffs' twice"),
        ({"broken": lambda players: players.nothing}, "outputs: broken failed .*AttributeError"),
        ({"many": lambda players: players.payoff}, "outputs: many returned .*one number"),
        ({"nothing": lambda players: None}, "outputs: nothing returned None"),
        ({"cooperation": richest}, "output cannot be named 'cooperation'"),
        (["payoffs", {"payoff_allc": richest}], "output cannot be named 'payoff_allc'"),
    ],
)
def test_bad_outputs_are_refused(outputs, message):
    with pytest.raises(InputError, match=message):
        simulate(1, outputs=outputs, **SMALL)
