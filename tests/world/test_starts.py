import numpy as np
import pytest

from reputation_model import InputError, Run, simulate
from reputation_model.parameters import Parameters
from reputation_model.world.starts import first_state, head_counts


def start(**given):
    return first_state(Parameters.of({"seed": 1} | given)).strategies


@pytest.mark.parametrize(
    ("shares", "counts"),
    [
        (None, [4, 3, 3]),
        ((0.15, 0.15, 0.7), [2, 1, 7]),
        ((0.04, 0.26, 0.7), [0, 3, 7]),
        ("1/6 1/6 2/3", [2, 2, 6]),
        ({"alld": 1, "disc": 9}, [0, 1, 9]),
    ],
)
def test_numbers_go_by_largest_remainder_with_ties_to_the_earlier(shares, counts):
    assert (
        head_counts(Parameters.of({"topology": "ring", "population": 10, "shares": shares}))
        == counts
    )


def test_whole_numbers_are_placed_exactly_and_at_random():
    one, other = (start(size=10, shares=(1, 30, 69), seed=seed) for seed in (1, 2))
    assert np.bincount(one).tolist() == np.bincount(other).tolist() == [1, 30, 69]
    assert (one != other).any()
    assert np.bincount(start(size=10, shares=(1, 30, 69), start="random")).tolist() != [1, 30, 69]


def test_stripes_follow_the_list():
    assert start(size=3, shares=(2, 3, 4), start="stripes").tolist() == [0, 0, 1, 1, 1, 2, 2, 2, 2]


@pytest.mark.parametrize("size", [7, 8])
@pytest.mark.parametrize("side", [1, 2, 3, 4])
def test_a_block_is_a_square_in_the_middle_with_the_rarest_innermost(size, side):
    picture = start(size=size, shares=(size**2 - side**2, 0, side**2), start="block")
    rows, columns = np.nonzero(picture.reshape(size, size))
    assert np.ptp(rows) == np.ptp(columns) == side - 1
    assert abs(rows.mean() - (size - 1) / 2) <= 0.5


def test_a_block_on_a_network_grows_from_player_0():
    ring = start(topology="ring", degree=2, population=9, shares=(6, 2, 1), start="block")
    assert ring.tolist() == [2, 1, 0, 0, 0, 0, 0, 0, 1]


def test_a_picture_is_played_as_given():
    picture = np.full((3, 3), "ALLC")
    picture[0, 2] = "disc"
    for given in (
        picture,
        picture.tolist(),
        picture.ravel(),
        Run(size=3, start=picture).players().strategy,
    ):
        assert start(size=3, start=given).tolist() == [0, 0, 2, 0, 0, 0, 0, 0, 0]


def test_good_first_records_are_all_cc():
    run = Run(size=3, first_records="good", records="private")
    assert set(run.players().memory) == set(run.opinions().record) == {("CC",) * 5}


def test_a_population_that_is_a_square_gives_the_run_of_that_size():
    given = {"topology": "small-world", "seed": 1, "periods": 3}
    assert simulate(2, population=25, **given).equals(simulate(2, size=5, **given))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"size": 3, "shares": (2, 3, 3)}, "shares cannot be '2,3,3': they add up to 8.*9 players"),
        ({"size": 3, "shares": (2.5, 3.5, 3)}, "shares cannot be"),
        ({"size": 3, "start": [["allc"] * 9]}, "start cannot have 1 × 9 names"),
        ({"size": 3, "start": ["allc"] * 8}, "start cannot have 8 names with 9 players"),
        ({"size": 3, "start": [["allc"] * 3, ["allc"] * 6]}, "start cannot have rows of different"),
        ({"size": 3, "start": ["allc"] * 8 + ["tft"]}, "start cannot hold 'tft'"),
        ({"size": 3, "start": ["allc"] * 9, "shares": (1, 0, 0)}, "leave one of the two out"),
        ({"start": "middle"}, "start cannot be 'middle'"),
        ({"start": 3}, "start cannot be 3"),
        ({"population": 30}, "population cannot be 30 on the topology moore"),
        ({"population": 30, "size": 50, "topology": "ring"}, "population .* together with size"),
        ({"population": 2, "topology": "well-mixed"}, "population cannot be 2"),
    ],
)
def test_bad_input_names_its_field(given, message):
    with pytest.raises(InputError, match=message):
        Run(**given)
