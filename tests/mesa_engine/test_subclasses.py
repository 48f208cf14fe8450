import mesa
import pytest
from pandas.testing import assert_frame_equal

from reputation_model import InputError, Player, ReputationModel, Run, simulate
from reputation_model.inputs.values import InputNotice

SMALL = {"size": 8, "periods": 10, "seed": 1}


class Taxed(ReputationModel):
    model_reporters = {"revenue": "revenue"}  # noqa: RUF012

    def __init__(self, tax=0.5, **kwargs):
        super().__init__(**kwargs)
        self.tax, self.revenue = tax, 0

    def take_stock(self):
        super().take_stock()
        self.revenue = sum(self.tax * player.payoff for player in self.players)
        for player in self.players:
            player.payoff *= 1 - self.tax


def test_own_keywords_and_reporters():
    run = Run(model_class=Taxed, **SMALL)
    run.advance(3)
    assert (run.engine, run.own) == ("agents", {"tax": 0.5})
    halved = simulate(3, benefit=4.5, cost=0.5, **SMALL)
    assert_frame_equal(run.table().drop(columns="revenue"), halved)
    assert run.table().revenue.tolist() == pytest.approx(halved.cooperation.fillna(0) * 640 * 4)
    untaxed = simulate(3, model_class=Taxed, tax=0, **SMALL)
    assert_frame_equal(untaxed.drop(columns="revenue"), simulate(3, **SMALL))
    with pytest.raises(InputError, match="tax needs a new run"):
        run.change(tax=0)


@pytest.mark.parametrize("make", [Taxed, lambda **given: Run(model_class=Taxed, **given)])
def test_a_misspelt_keyword_is_an_error(make):
    with pytest.raises(InputError, match=r"'taxx'. Did you mean 'tax'"):
        make(taxx=1)


def test_a_collector_in_mesas_own_style_gives_columns_too():
    class Watched(ReputationModel):
        def __init__(self, **kwargs):
            super().__init__(**kwargs)
            reporters = {"richest": lambda model: max(each.payoff for each in model.players)}
            self.datacollector = mesa.DataCollector(reporters | {"everyone": "strategies"})

    with pytest.warns(InputNotice, match="everyone gives no number"):
        run = Run(model_class=Watched, **SMALL)
    run.advance(2)
    assert run.table().richest[[0, 2]].tolist() == [0, run.state.payoffs.max()]


def test_a_subclass_keeps_its_own_defaults_and_its_own_start():
    class Poor(ReputationModel):
        def __init__(self, benefit=2, **kwargs):
            super().__init__(benefit=benefit, **kwargs)
            for player in self.players:
                player.strategy = "alld"

    run = Run(model_class=Poor, **SMALL)
    assert (run.parameters.benefit, run.table().alld[0], run.own) == (2, 1, {})
    assert Poor(**SMALL).datacollector.model_vars["alld"] == [1]


class Deaf(ReputationModel):
    def __init__(self, **kwargs):
        super().__init__(size=3)


class Closed(ReputationModel):
    def __init__(self, tax=0):
        super().__init__()


class Clashing(ReputationModel):
    model_reporters = {"benefit": "benefit"}  # noqa: RUF012


@pytest.mark.parametrize(
    ("kind", "message"),
    [
        (Deaf, "benefit cannot be 4: Deaf plays 9"),
        (Closed, r"pass \*\*kwargs"),
        (Clashing, "reporter cannot be named 'benefit'"),
        (Player, "model_class cannot be"),
    ],
)
def test_a_class_that_would_lose_what_it_is_given_is_refused(kind, message):
    with pytest.raises(InputError, match=message):
        Run(model_class=kind, benefit=4)


class WithMirrors(Player):
    strategies = (*Player.strategies, "mirror")

    def decide(self, recipient):
        if self.strategy == "mirror":
            return recipient.memory[-1][0] == "C"
        return super().decide(recipient)


def test_an_added_strategy_takes_a_share_and_by_default_has_none():
    def start(**given):
        return simulate(0, player_class=WithMirrors, size=20, seed=1, **given).iloc[0]

    assert start().mirror == start(shares=(0.5, 0.5, 0)).mirror == 0
    assert start(shares={"mirror": 1}).mirror == start(strategies=["mirror"]).mirror == 1


def test_under_private_records_decide_reads_the_donors_own_record():
    def copying(record):
        return record[-1][0] == "C"

    given = SMALL | {"records": "private", "witnessing": 0.3, "assessment_error": 0.1}
    own = simulate(3, player_class=WithMirrors, strategies=["allc", "alld", "mirror"], **given)
    plain = simulate(3, strategies=["allc", "alld", copying], **given)
    assert_frame_equal(own, plain.rename(columns={"copying": "mirror"}))


def test_a_subclass_that_copied_methods_from_release_1_plays_as_before():
    class Old(ReputationModel):
        def play(self, draws):
            for stretch in draws.donations():
                for donor, recipient in stretch:
                    donor.donate(recipient)

        def take_stock(self):
            super().take_stock()
            self.last_payoffs = 2 * self.last_payoffs

    old, plain = Old(**SMALL), ReputationModel(**SMALL)
    for model in (old, plain) * 2:
        model.step()
    assert plain.last_payoffs.tolist() == [player.payoff for player in old.players]
    assert old.state.payoffs.tolist() == (2 * plain.last_payoffs).tolist()


def test_release_1s_methods_for_errors_are_not_silently_ignored():
    slipping = type("Slipping", (Player,), {"slip": print})
    with pytest.warns(InputNotice, match=r"Slipping\.slip is never called"):
        ReputationModel(player_class=slipping, **SMALL)
    with pytest.warns(InputNotice, match=r"Erring\.play_with_errors is never called"):
        type("Erring", (ReputationModel,), {"play_with_errors": print})(**SMALL)
