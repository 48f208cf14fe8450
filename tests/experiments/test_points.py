import numpy as np
import pandas as pd
import pytest

from reputation_model import InputError, simulate, sweep
from reputation_model.experiments.spec.experiment import Experiment
from reputation_model.experiments.spec.files import experiment_from

SMALL = {"size": 6, "periods": 8, "generations": 12, "average_last": 3, "runs": 2}
CLEAN = "rule,benefit,intolerance,memory\nshunning,2.5,0.25,3\nGBGG,12,0.125,5\n"
POINTS = {
    "rule": ["shunning", "simple-standing"],
    "benefit": [2.5, 12],
    "intolerance": [0.25, 0.125],
    "memory": [3, 5],
}
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "design.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Experiment.of({"points": path}).points

    return load


def test_rows_keep_their_order_share_lanes_and_equal_simulate(played):
    luck = np.random.default_rng(1)
    design = pd.DataFrame({"b": luck.uniform(1, 9, 20), "H0": luck.random(20).astype("float32")})
    design = pd.concat([design, design.iloc[[3]]])  # Sobol designs repeat rows
    runs = sweep(points=design, noise=[1, 2], **SMALL, workers=1)
    assert runs.point.tolist() == np.repeat(range(21), 4).tolist()
    assert runs.benefit.tolist() == design.b.repeat(4).tolist()
    assert [len(points) for points, _ in played] == [40, 40]
    for row in runs.iloc[::7].to_dict("records"):
        names = ("benefit", "intolerance", "noise", "size", "periods", "seed")
        alone = simulate(12, **{name: row[name] for name in names}).tail(3)
        assert row["cooperation"] == pytest.approx(alone.cooperation.mean(), abs=1e-15)


@pytest.mark.filterwarnings("ignore:design.csv")
@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        EUROPEAN,
        "sep=;\n" + EUROPEAN,
        "My design, of May;;;\n;;;\n" + EUROPEAN + ";;;\n",
        CLEAN.replace("2.5,0.25", '"2,5","0,25"').replace("0.125", '"0,125"'),
        CLEAN.replace("\n", ",,\n").replace(",", " , "),
        CLEAN.replace("benefit,intolerance", "b,H0").upper(),
        CLEAN.replace("0.25", "25%").replace("0.125", "12.5 %").replace(",3", ",3.00"),
        "# " + CLEAN.replace(",", " ") + "#shunning 1 1 1\n",
        pd.DataFrame(POINTS).to_csv(),
        pd.DataFrame(POINTS).to_csv(index=False, float_format="%.18e"),
    ],
)
def test_tables_as_spreadsheets_save_them(load, content):
    assert load(content) == POINTS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("benefit,cots\n1,2\n", "header.*'cots'. Did you mean 'cost'"),
        ("benfit\n1\n", "Did you mean 'benefit'"),
        ("1,2\n3,4\n", "header"),
        ("benefit\n", "1 to 100,000 rows"),
        ("", "1 to 100,000 rows"),
        ("b,benefit\n1,2\n", "benefit twice"),
        ("benefit,seed\n1,2\n", "seed cannot be a column"),
        ("benefit,cost\n1,2\n3\n", "line 3: cost is empty"),
        ("benefit,cost\n1,2\n\n3,x\n", "line 4: cost cannot be 'x'"),
        ("benefit,cost\n1,5,2,5\n", "line 2 has more fields"),
        ("benefit,cost\n1,2\n#DIV/0!,2\n", "line 3: benefit cannot be '#DIV/0!'"),
        ("benefit,,cost\n1,2,3\n", "column 2 has values"),
        ("benefit;cost\n1,000;2\n", "line 2: 1,000 is ambiguous"),
        ("benefit;cost\n1.000;2,5\n", "line 2: 1.000 is ambiguous"),
        ("benefit\n" + "1\n" * 100_001, "1 to 100,000 rows"),
    ],
    ids=lambda each: each[:24],
)
def test_a_bad_table_is_refused_with_its_line(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"points": np.ones((2, 2))}, "must be a DataFrame whose columns are named"),
        ({"points": pd.DataFrame(np.ones((2, 2)))}, "must be a DataFrame whose columns are named"),
        ({"points": {"memory": [2, 3.7]}}, "row 1: memory cannot be 3.7"),
        ({"points": {"benefit": [2, np.nan]}}, "row 1: benefit cannot be nan"),
        ({"points": {"benefit": [2]}, "benefit": 3}, "benefit is given twice"),
        ({"points": {"benefit": range(1000)}, "cost": range(101)}, "1,000 points × 101 cost"),
    ],
)
def test_bad_points_from_python_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        Experiment.of(given)


@pytest.mark.parametrize("title", ["Remarks", "Notes", "Comment", "ID", "Bemerkung", "Who ran it"])
def test_a_column_that_is_no_parameter_is_left_out_with_a_notice(load, title):
    with pytest.warns(UserWarning, match=f"left out: '{title}'"):
        points = load(f'benefit,{title},cost\n2,"low, and 1,000",1\n3,,2\n')
    assert points == {"benefit": [2, 3], "cost": [1, 2]}


@pytest.mark.parametrize(
    "title", ["benfit", "cost (c)", "Ho", "recency", "exec_error", "tolerance"]
)
def test_a_column_that_looks_like_a_parameter_is_refused(load, title):
    with pytest.raises(InputError, match="in the header: Unknown column"):
        load(f"noise,{title}\n2,1\n")


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        {"size": 4, "benefit": [2, 2.125], "outputs": ["payoffs"]},
        {"topology": "ring", "degree": 2, "population": [5, 7], "strategies": "alld,GBBG@0.5"},
        {"size": 3, "records": ["public", "private"], "witnessing": 0.5, "shares": [1, 1, 7]},
    ],
)
def test_our_own_summary_serves_as_points(tmp_path, settings, no_figures, no_processes):
    length = {"generations": 2, "runs": 2, "engine": "agents"}
    first = sweep(**settings, **length, periods=3, out=tmp_path)
    with pytest.warns(UserWarning, match="left out: 'runs', 'cooperation', 'cooperation_low'"):
        again = sweep(points=tmp_path / "summary.csv", **length, outputs=settings.get("outputs"))
    pd.testing.assert_frame_equal(again[first.columns], first)


def test_a_file_finds_its_table_and_the_table_its_networks(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/pair.txt").write_text("1 2\n2 3\n")
    (tmp_path / "data/design.csv").write_text('topology,shares\npair.txt,"1,0,0"\nring,alld=1\n')
    (tmp_path / "e.toml").write_text('points = "data/design.csv"')
    cells = experiment_from(tmp_path / "e.toml", {}).cells()
    assert [(p.players, p.shares) for p in cells] == [(3, (1, 0, 0)), (2500, (0, 1, 0))]


def test_what_pandas_holds_means_what_it_says():
    def cells(**given):
        return Experiment.of(given).cells()

    design = pd.DataFrame({"benefit": [2, 3], "cost": [0.5, 2], "label": ["a", "b"]})
    assert [p.cost for p in cells(points=design.set_index(["label", "cost"]))] == [0.5, 2]
    for kind in (np.array, pd.Series, pd.Index):
        assert [p.intolerance for p in cells(intolerance=kind([0.7], dtype="f4"))] == [0.7]
    for shares in (pd.Series({"disc": 1, "alld": 0}), pd.Series([0, 0, 1])):
        assert [p.shares for p in cells(shares=shares)] == [(0, 0, 1)]
        assert simulate(0, size=3, shares=shares).disc[0] == 1
    with pytest.raises(InputError, match="Unknown column 'nose'") as refusal:
        cells(points={"nose": [1]})
    assert "seed" not in str(refusal.value)
    with pytest.raises(InputError, match="'H' is ambiguous"):
        cells(points={"H": [1]})
    with pytest.raises(InputError, match="out cannot be 5"):
        sweep(**SMALL, out=5)
