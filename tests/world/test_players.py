import networkx as nx
import pytest

from reputation_model import InputError, ReputationModel, Run
from reputation_model.inputs.values import InputNotice


@pytest.mark.parametrize("engine", ["agents", "compiled"])
def test_players_keep_the_names_in_their_file(engine, tmp_path):
    file = tmp_path / "calls.csv"
    file.write_text("a,b,c\nx,Cy,Bo\ny,Bo,Al\n")
    given = {"topology": {"file": file, "columns": ["b", "c"]}, "shares": (1, 0, 0), "seed": 1}
    run = Run(engine=engine, **given)
    run.paint(["Cy"], "alld")
    strategies = run.players().set_index("name").strategy
    assert strategies.to_dict() == {"Al": "allc", "Bo": "allc", "Cy": "alld"}
    with pytest.raises(InputError, match=r"player cannot be 'Di'.*calls\.csv"):
        run.paint(["Di"], "alld")
    collector = ReputationModel(collect_players=True, **given).datacollector
    assert collector.get_agent_vars_dataframe().name.tolist() == ["Al", "Bo", "Cy"]


def test_a_number_is_a_place_and_says_so_where_it_is_a_name_too():
    run = Run(topology=nx.path_graph([1, 2, 30]), shares=(1, 0, 0), seed=1)
    run.paint(["1"], "alld")
    with pytest.warns(InputNotice, match="number 2 is the one named '30'"):
        run.paint([2], "disc")
    assert run.players().strategy.tolist() == ["alld", "allc", "disc"]
    with pytest.raises(InputError, match="name in quotes"):
        run.paint([30], "disc")
