"""A student's copy of the project under `solara run app.py`, edited while its page is open."""

import re
import shutil

import pytest
from playwright.sync_api import expect

import reputation_model
from tests.browser.driving import ROOT, expect_generation, lattice, serving, solara_run, step
from tests.processes import wait_until
from tests.web.sockets import SocketTab, TurnedAway

pytestmark = pytest.mark.slow

APP = """
from mine import Taxed, saint
from reputation_model import make_app

tax = {"type": "SliderFloat", "label": "Tax rate", "value": 0.5, "min": 0, "max": 1, "step": 0.1}
strategies = ["allc", saint]
routes = make_app(strategies=strategies, model_class=Taxed, model_params={"tax": tax, "b": 4})
"""
MINE = """
from reputation_model import ReputationModel

def saint(record):
    return 1

class Taxed(ReputationModel):
    def __init__(self, tax=0.0, **kwargs):
        super().__init__(**kwargs)
"""


def test_each_saved_file_takes_effect_and_a_mistake_is_shown_until_the_next(open_tab, tmp_path):
    hidden = shutil.ignore_patterns("__pycache__")
    package = shutil.copytree(
        reputation_model.__path__[0], tmp_path / "reputation_model", ignore=hidden
    )
    app, mine = tmp_path / "app.py", tmp_path / "mine.py"
    shutil.copy(ROOT / "app.py", app)

    def save(path, text):
        loads = server.log.read_text().count("Loaded ")
        path.write_text(text)
        wait_until(lambda: server.log.read_text().count("Loaded ") > loads)

    def cooperation():
        with SocketTab(server.url, query="size=6&periods=9&seed=1&engine=compiled") as tab:
            return tab.send("step")["frame"]["cooperation"]

    with serving(solara_run(app), tmp_path / "log", PYTHONPATH=str(tmp_path)) as server:
        page = open_tab(f"{server.url}/?size=12&periods=10&seed=1")
        step(page, 2)
        before, agents = lattice(page), (package / "agents.py").read_text()
        assert 0 < cooperation() < 1

        norms = (package / "norms.py").read_text()
        (package / "norms.py").write_text("def broken(:\n" + norms)
        expect(page.get_by_role("alert")).to_contain_text("norms.py, line 1: SyntaxError")
        with pytest.raises(TurnedAway, match="cannot load"):
            SocketTab(server.url)
        assert page.request.get(f"{server.url}/resourcez").status == 404
        save(package / "norms.py", norms)
        expect(page.get_by_role("alert")).to_be_hidden()
        expect_generation(page, 2)
        assert lattice(page) == before

        save(package / "agents.py", f"{agents}\n    def donate(self, recipient):\n        pass\n")
        assert cooperation() == 0
        wait_until(lambda: lattice(page) != before)
        (package / "agents.py").write_text(agents)
        wait_until(lambda: lattice(page) == before)

        mine.write_text(MINE)
        app.write_text(APP.replace('"max": 1', '"max": 0'))
        expect(page.get_by_role("alert")).to_contain_text("The max of tax cannot be 0")
        save(app, APP)
        assert cooperation() == 1
        expect(page.get_by_role("slider", name="Tax rate")).to_be_visible()
        expect(page).to_have_url(re.compile("benefit=4.*seed=1.*at=2"))
        save(mine, MINE.replace("return 1", "return 0"))
        assert cooperation() < 1

        with SocketTab(server.url) as tab, pytest.raises(TurnedAway, match="refused a message"):
            tab.post("comm_msg", comm_id=tab.screen, data={"method": "request_state"})
            tab.hear()
        page.close()
