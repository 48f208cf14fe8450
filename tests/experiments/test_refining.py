from pathlib import Path

import networkx as nx
import pytest

from reputation_model import InputError, sweep
from tests.processes import contents

SMALL = {"size": 6, "periods": 8, "generations": 20, "runs": 2, "series_every": 5}
FIRST = SMALL | {"benefit": [2, 6], "topology": nx.cycle_graph(9)}
pytestmark = pytest.mark.usefixtures("no_figures")


@pytest.mark.parametrize(
    ("more", "new_runs"),
    [
        ({"benefit": [1, 2, 4, 6]}, 4),
        ({"benefit": [6, 2]}, 0),
        ({"rule": ["image-scoring", "shunning"], "runs": 3}, 8),
        ({"topology": [nx.star_graph(5), nx.cycle_graph(9)]}, 4),
        ({"records": ["private", "public"], "witnessing": 0.5}, 4),
    ],
)
def test_only_new_cells_are_run_and_the_files_are_those_of_a_whole_sweep(
    tmp_path, played, more, new_runs
):
    sweep(**FIRST, out=tmp_path / "refined")
    played.clear()
    sweep(**FIRST | more, out=tmp_path / "refined")
    assert sum(len(points) for points, _ in played) == new_runs
    sweep(**FIRST | more, out=tmp_path / "whole")
    assert contents(tmp_path / "refined") == contents(tmp_path / "whole")


def test_a_table_of_points_can_grow(tmp_path, played):
    sweep(**SMALL, points={"b": [2, 6], "c": [1, 2]}, out=tmp_path)
    played.clear()
    grown = sweep(**SMALL, points={"b": [6, 3, 2, 6], "c": [2, 1, 1, 2]}, out=tmp_path)
    assert [p.benefit for points, _ in played for p in points] == [3, 3]
    assert grown.cooperation[:2].tolist() == grown.cooperation[6:].tolist()
    with pytest.raises(InputError, match=r"benefit 6.0, cost 2.0.*Nothing stored"):
        sweep(**SMALL, points={"b": [6, 3, 2, 2], "c": [1, 1, 1, 2]}, out=tmp_path)


@pytest.mark.parametrize("moves", range(4))
def test_a_kill_while_the_cells_are_renumbered_loses_nothing(tmp_path, monkeypatch, played, moves):
    refined, replace, left = FIRST | {"benefit": [1, 2, 6]}, Path.replace, iter(range(moves))
    sweep(**FIRST, out=tmp_path / "killed")

    def replace_or_die(path, target):
        is_a_step = path.suffix == ".next" or Path(target).name == ".manifest.json.next"
        if is_a_step and next(left, None) is None:
            raise KeyboardInterrupt
        return replace(path, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", replace_or_die)
        sweep(**refined, out=tmp_path / "killed")
    played.clear()
    sweep(**refined, out=tmp_path / "killed")
    assert {p.benefit for points, _ in played for p in points} == {1}
    sweep(**refined, out=tmp_path / "whole")
    assert contents(tmp_path / "killed") == contents(tmp_path / "whole")


def test_a_manifest_from_before_refining_is_refused(tmp_path):
    sweep(**FIRST, out=tmp_path)
    old = (tmp_path / "manifest.json").read_bytes()
    sweep(**FIRST | {"benefit": [1, 2, 6]}, out=tmp_path)
    (tmp_path / "manifest.json").write_bytes(old)
    with pytest.raises(InputError, match="Restore the latest manifest"):
        sweep(**FIRST, out=tmp_path)
