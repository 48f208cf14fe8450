"""What a student writes acts, or is refused or noticed, with the student's own line."""

import textwrap
import warnings
from dataclasses import dataclass

import pytest
from pandas.testing import assert_frame_equal

from reputation_model import CompiledModel, InputError, Player, ReputationModel, Run, simulate
from reputation_model.agents import GIFT
from reputation_model.inputs.values import InputNotice
from reputation_model.norms import Norm
from reputation_model.strategies import Discriminator, Strategy

SMALL = {"size": 5, "periods": 4, "seed": 1}
NO_NOTICE = pytest.mark.filterwarnings("error::reputation_model.inputs.values.InputNotice")


def played(source, **given):
    """Run a student's file, whose line 1 is the source's first, and two generations of it."""
    names = {"__name__": "mine", "Player": Player, "ReputationModel": ReputationModel}
    exec(compile(textwrap.dedent(source).strip("\n"), "mine.py", "exec"), names)
    run = Run(model_class=names.get("M"), player_class=names.get("P"), **SMALL | given)
    run.advance(2)
    return run


def of_model(body):
    return "class M(ReputationModel):\n" + textwrap.indent(body, "    ")


def of_player(body):
    return "class P(Player):\n" + textwrap.indent(body, "    ")


def in_init(line):
    return of_model(f"def __init__(self, **kwargs):\n    super().__init__(**kwargs)\n    {line}")


BONUS = "    self.players[0].payoff += 5\n"
NOTICED = [
    (of_model("intolerance = 1.0"), r"M.intolerance \(mine.py, line 2\) has no effect.*plays 0.2"),
    (of_model("imitation = 'best'"), r"M.imitation \(mine.py, line 2\) has no effect"),
    (of_model("H0 = 1.0"), r"M.H0 \(mine.py, line 2\).*called intolerance"),
    (of_model("model_reporter = {}"), "did you mean model_reporters"),
    (of_model("def take_stok(self): pass"), r"line 2\) is never called: did you mean take_stock"),
    (of_model("def decide(self, recipient): pass"), "belongs in a subclass of Player"),
    (of_model("def _init_(self): pass"), "did you mean __init__"),
    (in_init("self.H0 = 1"), r"Setting H0 on the model \(mine.py, line 4\).*intolerance"),
    (in_init("self.intolerence = 1"), "called intolerance"),
    (
        in_init("self.imitation = 'best'"),
        r"line 4\) is an attribute of your own.*stays fermi|'fermi'",
    ),
    (in_init("self.player_class = Player"), "no effect once the players are made"),
    (in_init("self.players[0].rule = 'GGGG'"), r"rule on a player \(mine.py, line 4\).*rival"),
    (in_init("self.players[0].cost = self.parameters.cost"), "Setting cost on a player"),
    (in_init("self.players[0].neighbors = self.players[1:]"), "reads `neighbours`"),
    (in_init("self.players[0].neighbours = set(self.players[1:])"), r"a set \(mine.py, line 4"),
    (in_init(BONUS.strip()), r"changed before super\(\).step.*line 4.*take_stock"),
    (of_model(f"def step(self):\n{BONUS}    super().step()"), r"before super\(\).step.*line 3"),
    (of_model(f"def step(self):\n    super().step()\n{BONUS}"), r"after super\(\).step.*line 4"),
    (of_player("intolerance = 1.0"), r"P.intolerance \(mine.py, line 2\) has no effect"),
    (of_player("memory = 3"), "P.memory"),
    (of_player("strategy = 'alld'"), "Use the parameters shares and start"),
    (of_player("def score_of(self, other): return 0"), "never called: the model does not decide"),
    (
        of_player("def donate(self, other): return True"),
        r"What P.donate \(mine.py, line 2\) returns",
    ),
    (of_player("def adopt(self, strategy, memory): return 'alld'"), "What P.adopt"),
    (
        "class Mixin:\n    def decide(self, other): pass\nclass P(Player, Mixin): pass",
        r"Mixin.decide \(mine.py, line 2\) has no effect: list Mixin before Player",
    ),
    (in_init("self.norm.intolerance = 1"), r"change to model.norm \(mine.py, line 4"),
    (in_init("self.norm.is_good['DC'] = True"), "change to model.norm"),
    (in_init("self.prices = 2, 1"), r"Setting prices \(mine.py, line 4"),
    (in_init("self.grid.torus = False"), r"Changing the grid \(mine.py, line 4"),
    (of_model(f"def mutate(self, draws):\n{BONUS}"), r"were compared \(mine.py, line 3"),
    (
        of_model(f"def imitate(self, draws):\n    super().imitate(draws)\n{BONUS}"),
        r"were compared \(mine.py, line 4",
    ),
    (of_model("def step(self): super().step(), super().step()"), "plays several generations"),
    (of_player("def step(self): pass"), r"P.step \(mine.py, line 2\) is never called"),
    (of_player("def imitate(self): pass"), "override chance_to_imitate"),
    (of_player("def mutate(self): pass"), "belongs in a subclass of ReputationModel"),
    (of_player("def Decide(self, other): pass"), "did you mean decide"),
    (of_player("def chance_to_immitate(self, other): pass"), "did you mean chance_to_imitate"),
    (of_player("def decide(self, other): pass"), r"P.decide \(mine.py, line 2\) returned None"),
    (of_player("def decide(self, other): return 3"), "outside 0 to 1, which counts as a gift"),
    (
        of_model("def step(self): super().step()") + "\n" + of_player("def step(self): pass"),
        r"P.step \(mine.py, line 4\) is never called",
    ),
    (
        of_model("def __init__(self, cost=3, **kwargs): super().__init__(cost=cost / 2, **kwargs)"),
        "cost is given as 3, but.*plays 1.5",
    ),
    (
        of_model("def __init__(self, imitation='best', **kwargs): super().__init__(**kwargs)"),
        "imitation 'best' has no effect",
    ),
]


@pytest.mark.parametrize(("source", "notice"), NOTICED, ids=range(len(NOTICED)))
def test_what_would_have_no_effect_is_noticed_once(source, notice):
    with pytest.warns(InputNotice, match=notice) as caught:
        played(source)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("source", "given", "notice"),
    [
        (of_model("def imitate(self, draws): pass"), {"imitation": "best"}, "imitation 'best'"),
        (of_model("def imitate(self, draws): pass"), {"updating": "asynchronous"}, "updating"),
        (of_model("def mutate(self, draws): pass"), {"mutation": 0.1}, r"M.mutate \(mine.py"),
        (of_model("def play(self, draws): pass"), {"activation": "shuffled"}, "activation"),
        (of_model("def play(self, draws): pass"), {"execution_error": 0.1}, "never calls Player"),
        (of_player("def chance_to_imitate(self, o): return 1"), {"imitation": "best"}, "for fermi"),
        (in_init("self.grid.G.add_edge(0, 12)"), {"topology": "ring"}, "edit of grid.G"),
    ],
)
def test_a_parameter_that_an_override_leaves_out_is_noticed(source, given, notice):
    with pytest.warns(InputNotice, match=notice):
        played(source, **given)


GROWING = "def adopt(self, strategy, memory): self.memory = [*self.memory, 'CC']"
REFUSED = [
    (of_player("def decide(self, other): return 'D'"), r"line 2\) returned 'D'"),
    (of_player("def decide(self, other): return float('nan')"), "returned nan"),
    (
        of_player("def chance_to_imitate(self, other): return float('nan')"),
        r"line 2\) returned nan",
    ),
    (of_player("def chance_to_imitate(self, other): pass"), "returned None"),
    (of_player("def decide(self): pass"), r"line 2\) cannot be called: .*\(self, recipient\)"),
    (of_model("def play(self): pass"), r"must take \(self, draws\)"),
    (of_player("def payoff(self): return 1"), "make it a @property"),
    (of_player("def decide(self, other): other.memory.append('C'); return True"), "record cannot"),
    (
        of_player("def decide(self, o):\n    self.strategy = 'ALLD'\n    return super().decide(o)"),
        r"strategy cannot be 'ALLD' \(mine.py, line 3",
    ),
    (in_init("self.players[0].neighbours = [1, 2]"), r"neighbour cannot be 1 \(mine.py, line 4"),
    (of_player(GROWING), r"memory cannot be .*line 2\): it must be 5 actions"),
    (in_init("self.players[0].memory = ['C'] * 5"), "memory cannot be"),
    (in_init("self.players[0].neighbours = []"), r"Player 0 has no neighbours \(mine.py, line 4"),
    (of_model("def take_stock(self): self.players[0].payoff = float('nan')"), "NaN.*line 2"),
    (
        of_model("def __init__(self, benefit=3, **kwargs): super().__init__(**kwargs)"),
        r"benefit cannot be 3: M plays 9.*line 2\) must pass benefit=benefit",
    ),
    (
        of_model("def __init__(self, benefit=3, **kwargs): super().__init__(benefit=2, **kwargs)"),
        "benefit cannot be 3: M plays 2",
    ),
]


@pytest.mark.parametrize(("source", "message"), REFUSED, ids=range(len(REFUSED)))
def test_what_cannot_be_played_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        played(source)


@NO_NOTICE
@pytest.mark.parametrize(
    "source",
    [
        of_player("cost = 0\ndef decide(self, other): return self.cost or super().decide(other)"),
        of_player("def step(self): pass")
        + "\n"
        + of_model("def step(self):\n    self.agents.do('step')\n    super().step()"),
        of_player("def describe(self): pass"),
        of_model("def take_stock(self): pass"),
        of_player("def donate(self, other, times=1): return super().donate(other)"),
        of_model("def step(self):\n    super().step()\n    self.players[0].payoff = 0"),
        of_model("noise = 1\nsize = 'large'"),
        in_init("self.players[0].memory = list(self.players[0].memory)"),
        of_player(
            "def donate(self, o):\n    self.memory = list(self.memory)\n    super().donate(o)"
        ),
    ],
)
def test_harmless_code_plays_the_usual_run_in_silence(source):
    assert_frame_equal(played(source).table(), simulate(2, **SMALL))


@NO_NOTICE
def test_a_subclass_may_lower_the_benefit_that_it_is_given():
    run = played(in_init("self.change(benefit=self.benefit / 2)"), benefit=4)
    assert_frame_equal(run.table(), simulate(2, benefit=2, **SMALL))


def test_a_script_that_sets_what_nothing_reads_is_noticed_at_its_line():
    model, run = ReputationModel(**SMALL), Run(**SMALL)
    for owner, name in ((model, "H0"), (model.players[0], "cost"), (run, "H0"), (model, "start")):
        with pytest.warns(InputNotice, match=r"test_checks.py, line \d+") as caught:
            setattr(owner, name, 1)
        assert caught[0].filename == __file__ and getattr(owner, name) == 1
    model.step()
    model.players[0].payoff += 5
    with pytest.warns(InputNotice, match="Pay it in take_stock"):
        model.step()


def test_a_hook_of_a_compiled_model_is_noticed():
    class Mine(CompiledModel):
        def take_stock(self):
            pass

    with pytest.warns(InputNotice, match=r"Mine.take_stock \(test_checks.py.*ReputationModel"):
        Mine(**SMALL)


def test_the_parameters_say_how_to_change_them():
    with pytest.raises(AttributeError, match=r"call change\(benefit="):
        Run(**SMALL).parameters.benefit = 3


def test_a_script_may_assign_a_new_parameter():
    model = ReputationModel(**SMALL)
    model.imitation = "none"
    assert (model.imitation, model.parameters.imitation) == ("none", "none")


class Miser(Player):
    def decide(self, recipient):
        return False


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        (ReputationModel, "player_class", Miser),
        (Norm, "approves", lambda self, memory: False),
        (Discriminator, "chance", lambda self, record, p: 0),
    ],
)
def test_a_patched_class_is_played_by_the_agents(monkeypatch, owner, name, value):
    begun = Run(shares=(0, 0, 1), **SMALL)
    monkeypatch.setattr(owner, name, value)
    with pytest.warns(InputNotice, match=f"edit of {owner.__name__}.{name}"):
        assert simulate(1, shares=(0, 0, 1), **SMALL).cooperation[1] == 0
    with pytest.warns(InputNotice, match="no effect on this run"):
        begun.advance()


def test_a_patched_table_is_an_edit_and_an_added_method_is_noticed(monkeypatch):
    Run(**SMALL)
    monkeypatch.setitem(GIFT, "DD", "DD")
    monkeypatch.setattr(Player, "step", lambda self: None, raising=False)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert Run(**SMALL).engine == "agents"
    text = " ".join(str(each.message) for each in caught)
    assert "agents.GIFT" in text and "Player.step (test_checks.py" in text


def test_a_subclass_of_strategy_is_played():
    @dataclass(frozen=True)
    class Coin(Strategy):
        def chance(self, record, p):
            return 0.5

    with pytest.warns(InputNotice, match="subclass of Strategy"):
        own = simulate(2, strategies=[Coin("coin")], **SMALL)
    assert_frame_equal(own, simulate(2, strategies={"coin": lambda record: 0.5}, **SMALL))
