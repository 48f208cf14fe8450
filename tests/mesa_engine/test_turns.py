"""Any call of `donate` is a turn, with its own errors, witnesses and private records."""

import pytest
from pandas.testing import assert_frame_equal

from reputation_model import InputError, Player, ReputationModel, Run, simulate

SMALL = {"size": 8, "periods": 20, "seed": 1}
GIVERS = SMALL | {"shares": (1, 0, 0)}
PRIVATE = {"records": "private", "witnessing": 0.7, "observation_error": 0.1}


class OwnLoop(ReputationModel):
    def play(self, draws):
        for _ in range(self.periods):
            for donor in self.players:
                donor.donate(self.random.choice(donor.neighbours))


class Shuffled(ReputationModel):
    def play(self, draws):
        for _ in range(self.periods):
            self.agents.shuffle_do(lambda each: each.donate(self.random.choice(each.neighbours)))


class Listed(ReputationModel):
    def play(self, draws):
        for donor, recipient in list(draws.turns()):
            donor.donate(recipient)


class Halved(ReputationModel):
    def play(self, draws):
        for place, (donor, recipient) in enumerate(draws.turns()):
            if place % 2:
                donor.donate(recipient)


class Twice(Player):
    def donate(self, recipient):
        before = self.gifts_given
        super().donate(recipient)
        super().donate(recipient)
        self.model.tally[self.gifts_given - before] += 1


class Counting(ReputationModel):
    player_class = Twice

    def play(self, draws):
        self.tally = [0, 0, 0]
        super().play(draws)


@pytest.mark.parametrize("kind", [OwnLoop, Shuffled, Listed, Halved, Counting])
@pytest.mark.parametrize("rate", [0, 0.4, 1])
def test_errors_strike_whoever_calls_donate(kind, rate):
    table = simulate(1, model_class=kind, execution_error=rate, **GIVERS)
    assert table.cooperation[1] == pytest.approx(1 - rate, abs=0.05 * (0 < rate < 1))


def test_a_list_of_the_turns_gives_the_very_same_run():
    given = SMALL | PRIVATE | {"rule": "L1", "context": "reputation", "verdict_error": 0.1}
    listed = simulate(2, model_class=Listed, **given)
    assert_frame_equal(listed, simulate(2, engine="agents", **given))


def test_two_donations_in_one_turn_have_errors_of_their_own():
    model = Counting(execution_error=0.5, **GIVERS)
    model.step()
    assert [count / 1280 for count in model.tally] == pytest.approx([0.25, 0.5, 0.25], abs=0.04)


def test_a_change_within_a_turn_keeps_the_errors():
    class Fidgety(Player):
        def decide(self, recipient):
            self.model.change(noise=1)
            return super().decide(recipient)

    given = {"size": 4, "periods": 5, "seed": 1, "execution_error": 0.4} | PRIVATE
    assert_frame_equal(simulate(2, player_class=Fidgety, **given), simulate(2, **given))


def test_errors_that_are_turned_on_within_a_generation_strike_from_then_on():
    class Failing(ReputationModel):
        def play(self, draws):
            for place, (donor, recipient) in enumerate(draws.turns()):
                if place == 320:
                    self.execution_error = 1
                donor.donate(recipient)

    assert simulate(1, model_class=Failing, **GIVERS).cooperation[1] == 0.25


class Choosing(Player):
    def donate(self, recipient):
        super().donate(self.random.choice(self.neighbours))


@pytest.mark.parametrize("classes", [{"player_class": Choosing}, {"model_class": OwnLoop}])
def test_another_partner_is_judged_by_the_private_record(classes):
    """Private stern judging gives half of the time, and public nearly always."""
    given = {"topology": "well-mixed", "population": 20, "periods": 100, "seed": 1, "memory": 1}
    given |= {"rule": "stern-judging", "intolerance": 0.5, "context": "reputation"}
    given |= {"strategies": ["disc"], "records": "private", "observation_error": 0.05}
    assert simulate(2, **classes, **given).cooperation[2] == pytest.approx(0.5, abs=0.04)


def test_under_private_records_a_stranger_cannot_be_judged():
    class Far(Player):
        def donate(self, recipient):
            super().donate(self.model.players[36])

    with pytest.raises(InputError, match=r"no record of a stranger \(test_turns.py, line"):
        simulate(1, player_class=Far, **SMALL, **PRIVATE)


def test_a_gift_in_return_goes_on_the_right_records():
    class Returning(Player):
        def donate(self, recipient):
            super().donate(recipient)
            Player.donate(recipient, self)

    given = SMALL | {"execution_error": 0.2, "player_class": Returning}
    assert_frame_equal(simulate(2, records="private", **given), simulate(2, **given))


def test_a_turn_between_generations_has_errors_too():
    model = ReputationModel(execution_error=1, **GIVERS)
    model.players[0].donate(model.players[1])
    assert (model.players[0].gifts_given, model.players[0].memory[-1][0]) == (0, "D")


def test_a_fault_in_decide_leaves_each_player_its_own_memory():
    class Faulty(Player):
        def decide(self, recipient):
            raise KeyError

    model = Run(player_class=Faulty, **SMALL, **PRIVATE).model
    with pytest.raises(KeyError):
        model.step()
    records = {id(n.record_of(each)) for each in model.players for n in each.neighbours}
    assert not records & {id(each.memory) for each in model.players}


def test_a_decision_that_is_asked_for_again_outside_a_turn_has_new_luck():
    model = ReputationModel(size=3, seed=1, strategies={"coin": lambda record: 0.5})
    one, other = model.players[:2]
    assert 30 < sum(one.decide(other) for _ in range(100)) < 70


def test_a_chance_from_decide_is_played_as_a_functions_is():
    class Hesitant(Player):
        def decide(self, recipient):
            return 0.25

    own = simulate(1, player_class=Hesitant, **SMALL).cooperation[1]
    assert own == simulate(1, strategies=[lambda record: 0.25], **SMALL).cooperation[1]
    assert own == pytest.approx(0.25, abs=0.04)
