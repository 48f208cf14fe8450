import pytest

from reputation_model import InputError, Player, ReputationModel, simulate
from reputation_model.inputs.values import read
from reputation_model.web.plugging import make_app, plugins_of
from reputation_model.web.shell.visit import Site
from tests.web.visitor import Visitor

SMALL = {"size": 6, "periods": 5}
SLIDER = {"type": "SliderFloat", "value": 0.5, "min": 0, "max": 1, "step": 0.1}


def grudger(record):
    return all(action[0] == "C" for action in record)


class Taxed(ReputationModel):
    def __init__(self, tax=0.0, c=None, **kwargs):
        self.tax = tax
        super().__init__(**kwargs)

    def take_stock(self):
        super().take_stock()
        for player in self.players:
            player.other_income -= self.tax * player.payoff


def select(*values):
    return {"type": "Select", "value": values[0], "values": list(values)}


def plugged(**model_params):
    return plugins_of(None, Taxed, None, SMALL | model_params)


def test_the_lab_plays_what_is_plugged_in():
    strategies, given = ["alld", "stern-judging@0.5", grudger], {"tax": SLIDER, "b": 4, "rng": 3}
    plugins = plugins_of(strategies, Taxed, Player, SMALL | given)
    visitor = Visitor(site=Site(plugins))
    visitor.send("step", times=3)
    table = simulate(
        3, strategies=strategies, model_class=Taxed, tax=0.5, benefit=4, seed=3, **SMALL
    )
    assert visitor.state["frame"]["cooperation"] == pytest.approx(table.cooperation[3], abs=1e-3)
    assert [control.name for control in plugins.controls] == ["tax"]


def test_nothing_plugged_in_is_the_papers_app():
    assert not plugins_of(None, None, None, {})
    assert [route.path for route in make_app()][:2] == ["/", "learn"]


@pytest.mark.parametrize(
    ("name", "about", "kind", "typed", "clean", "refused"),
    [
        ("tax", SLIDER, "slider", "0.3", 0.3, 1.5),
        ("memory", {"type": "SliderInt", "value": 2, "min": 1, "max": 4}, "slider", 3, 3, 2.5),
        ("c", select(None, grudger), "select", "grudger", grudger, "print"),
        ("c", select((1, 2), 3), "select", "(1, 2)", (1, 2), 4),
        ("rule", select("Shunning"), "select", "shunning", "shunning", "GGGG"),
        ("c", {"type": "Checkbox", "value": True}, "checkbox", "false", False, 2),
        ("c", {"type": "InputText", "value": "a"}, "text", "<b>", "<b>", "x" * 201),
        ("c", {"type": "InputText", "value": 1}, "text", "7", 7, "seven"),
        ("seed", {"type": "InputText", "value": 42, "label": "Seed"}, "text", "7", 7, -1),
        ("topology", {"type": "InputText", "value": "moore"}, "text", "ring", "ring", __file__),
    ],
)
def test_each_of_mesas_controls_reads_what_a_visitor_sends(
    name, about, kind, typed, clean, refused
):
    (control,) = plugged(**{name: about}).controls
    assert (control.name, control.kind) == (name, kind)
    assert (
        read(name, typed, control.reader)
        == clean
        == read(name, control.text(clean), control.reader)
    )
    with pytest.raises(InputError, match=f"{name} cannot be"):
        read(name, refused, control.reader)


@pytest.mark.slow
def test_mesas_own_slider_is_a_control():
    from mesa.visualization.user_param import Slider

    plugins = plugged(tax=Slider("Tax", 0.5, 0, 1, 0.1), memory=Slider("M", 3, 1, 8))
    assert [(each.label, each.step) for each in plugins.controls] == [("Tax", 0.1), ("M", 1)]
    assert (plugins.values["tax"], plugins.values["memory"]) == (0.5, 3)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"taxes": 1}, "Unknown key 'taxes'. Did you mean 'tax'"),
        ({"b": 1, "benefit": 2}, "benefit is given twice"),
        ({"benefit": -1}, "benefit cannot be -1"),
        ({"size": 1000}, "size cannot be 1000.* to 200"),
        ({"tax": SLIDER | {"type": "Slider"}}, "Unknown type of the control tax"),
        ({"tax": {"value": 1, "min": 0, "max": 2}}, "Unknown type of the control tax"),
        ({"tax": SLIDER | {"maximum": 2}}, "Unknown key of the control tax, 'maximum'"),
        ({"tax": {"type": "SliderInt", "value": 1, "min": 0}}, "tax has no 'max'"),
        ({"tax": SLIDER | {"value": 2}}, "tax cannot be 2"),
        ({"tax": SLIDER | {"max": 0}}, "max of tax cannot be 0"),
        ({"tax": SLIDER | {"step": 0}}, "step of tax cannot be 0"),
        ({"intolerance": SLIDER | {"max": 2}}, "intolerance cannot be 2"),
        ({"memory": SLIDER | {"min": 1, "max": 5, "value": 2}}, "memory cannot be 1.1"),
        ({"tax": select(1, "1")}, "read differently"),
        ({"rule": {"type": "Checkbox", "value": True}}, "rule cannot be True"),
        ({"shares": {"type": "InputText", "value": "1,0,0"}}, "shares cannot have a control"),
    ],
)
def test_a_mistake_in_model_params_is_named_at_the_start(given, message):
    with pytest.raises(InputError, match=message):
        make_app(model_class=Taxed, model_params=SMALL | given)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"model_class": Player}, "must extend ReputationModel"),
        ({"player_class": "Mine"}, "must extend Player"),
        ({"strategies": ["alld", print]}, "print returned None"),
        ({"model_params": [1]}, "must be a dict"),
    ],
)
def test_so_is_any_other(given, message):
    with pytest.raises(InputError, match=message):
        make_app(**given)


@pytest.mark.parametrize("path", ["compare", "phase-map"])
def test_pages_that_keep_the_papers_model_say_so(path):
    site = Site(plugins_of(["alld", "GBBG@0.5"], None, None, {}))
    assert "plays the paper's model" in Visitor(path=path, site=site).state["notice"]
    assert not Visitor(site=site).state["notice"] and not Visitor(path=path).state["notice"]
