"""A server that cannot be guarded does not start."""

import os
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from reputation_model.web.server.solara_internals import TESTED
from tests.browser.driving import GUARD, ROOT, solara_run
from tests.processes import free_port

APP = "from reputation_model.web.pages import routes\n"
MOUNTED = """
import solara.server.starlette as server, sys, uvicorn
from starlette.applications import Starlette
uvicorn.run(Starlette(routes=server.routes, lifespan=server.lifespan), port=int(sys.argv[1]))
"""


def refusal(*words, cwd, **environment):
    command = [sys.executable, *words, str(free_port())]
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 1 and "Traceback" not in done.stderr, done.stderr
    return done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "missing"),
    [
        ("del sys.modules['solara.server.kernel'].SolaraInteractiveShell", "InteractiveShell"),
        ("sys.modules['solara.server.app'] = None", "solara.server.app.apps"),  # as if it had moved
    ],
)
def test_without_a_part_that_it_replaces_it_names_a_version_that_works(tmp_path, change, missing):
    (tmp_path / "app.py").write_text(f"import sys\n{change}\n{APP}")
    said = refusal("-c", GUARD, *solara_run("app.py"), "--port", cwd=tmp_path)
    assert missing in said and f"pip install {TESTED}" in said


@pytest.mark.slow
def test_inside_another_server_it_says_what_to_do_instead(tmp_path):
    (tmp_path / "app.py").write_text(APP)
    assert "put a proxy in front" in refusal("-c", MOUNTED, cwd=tmp_path, SOLARA_APP="app.py")


def test_the_versions_that_it_names_are_the_newest_solara_allowed_and_an_allowed_ipyvue():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    allowed = {each.name: each.specifier for each in map(Requirement, project["dependencies"])}
    named = dict(each.split("==") for each in TESTED.split())
    assert all(version in allowed[name] for name, version in named.items())
    assert f"<={named['solara']}" in str(allowed["solara"]).split(",")
