"""Try every command of an installed copy: `python -m tests.installed`, outside the checkout."""

import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

import mesa

import reputation_model
from tests.browser.driving import REPUTATION_APP, serving


def main():
    package = Path(reputation_model.__file__).parent
    assert "site-packages" in package.parts, f"{package} is not an installed copy"

    def files():
        return {path for path in package.rglob("*.*") if path.suffix != ".pyc"}

    before = files()
    with tempfile.TemporaryDirectory() as folder:
        for words, made in [
            ("run --generations 5 --gif run.gif", "run.gif"),
            ("sweep --b 2 9 --generations 5 --runs 2 --out sweep", "sweep/cooperation.png"),
            ("invasion --population 5 --selection 1 --out invasion", "invasion/invasion.png"),
            ("lesson --out lesson.html", "lesson.html"),
            ("theory --simplex flow.png", "flow.png"),
            ("reproduce --quick --out paper", "paper/report.html"),
        ]:
            command = [Path(sys.executable).with_name("reputation"), *words.split()]
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
            assert Path(folder, made).stat().st_size > 0
        with serving(REPUTATION_APP, Path(folder, "log")) as server:
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b".lab" in direct.open(f"{server.url}/static/app.css").read()
            assert direct.open(f"{server.url}/static/vue.js").read()
            assert b"Reputation and cooperation" in direct.open(server.url).read()
    assert {"LabPage.vue", "paper_runs.csv.gz"} <= {path.name for path in before}
    assert files() == before, "something was written into the install folder"
    print(f"The installed copy works: Python {sys.version.split()[0]}, Mesa {mesa.__version__}.")


if __name__ == "__main__":
    main()
