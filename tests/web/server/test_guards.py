"""What a real server answers and refuses. It runs the released app.py, as a teacher starts it."""

import http.client
import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from websockets.exceptions import InvalidStatus

from reputation_model.web.server import files
from reputation_model.web.shell import limits
from reputation_model.web.shell.page_list import PAGES
from tests.browser.driving import GUARD, serving, solara_run
from tests.browser.relay import Relay
from tests.processes import wait_until
from tests.web.sockets import CLOSED, RECONNECTING, SocketTab, TurnedAway

pytestmark = pytest.mark.slow

SMALL = "size=5&periods=2&seed=1"
TABS = 4
APP = f"""
from reputation_model.web.shell import limits
limits.TABS = {TABS}

from reputation_model.web.pages import routes

__all__ = ["routes"]
"""
WHO = """
from reputation_model.web.shell.session import Session

def on_who(self):
    return {"client": vars(self.visit.site.client)}

Session.on_who = on_who

from reputation_model import make_app
routes = make_app()
"""
THREADED = """
from concurrent.futures import ThreadPoolExecutor
from reputation_model import ReputationModel, make_app

class Threaded(ReputationModel):
    def take_stock(self):
        with ThreadPoolExecutor(1) as pool:
            self.cooperation = pool.submit(float, "0.25").result(10)

routes = make_app(model_class=Threaded)
"""
MARKER = "import pathlib\npathlib.Path(__file__).with_name('marked').touch()\nmark = dict\n"
CREATE = {"create_widget": ["marker", "mark"], "props": {}, "id": "x"}
ROUTES = {
    *(f"/{path}" for path in PAGES),
    *(f"/{path}/" for path in PAGES if path),
    *(f"/static/{name}" for name in ("app.css", "favicon.svg", "vue.js", "vega.js")),
    *(f"/static/{name}" for name in ("connection.js", "history.js", "start.js")),
    "/lesson.html",
    "/readyz",
    "/jupyter/api/kernels/{tab}/channels",
}
# Each of Solara's own routes, and a request that it would answer.
SOLARAS = {
    "/resourcez": "/resourcez?verbose",
    "/jupyter/api/kernels/{id}": "/jupyter/api/kernels/1",
    "/jupyter/api/kernels/{kernel_id}/{name}": "/jupyter/api/kernels/1/other",
    "/{fullpath}": "/other",
    "/{fullpath:path}": "/learn/other",
    "/_solara/api/close/{kernel_id}": "/_solara/api/close/1?session_id=1",
    "/_solara/api/evict/{kernel_id}": "/_solara/api/evict/1",
    "/_solara/cdn": "/_solara/cdn/requirejs@2.3.6/require.js",
    "/static/public": "/static/public/notes.txt",
    "/static/assets": "/static/assets/notes.txt",
    "/jupyter/nbextensions": "/jupyter/nbextensions/jupyter-vue/nodeps.js",
    "/static": "/static/main.js",
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    home = tmp_path_factory.mktemp("guards")
    for name in ("app", "public", "assets"):
        (home / name).mkdir()
        (home / name / "notes.txt").write_text("the teacher's own")
    (home / "app/app.py").write_text(APP)
    (home / "app/marker.py").write_text(MARKER)
    (home / "cdn/requirejs@2.3.6").mkdir(parents=True)
    (home / "cdn/requirejs@2.3.6/require.js").write_text("// a file in Solara's cache")
    environment = {
        "SOLARA_ASSETS_PROXY_CACHE_DIR": str(home / "cdn"),
        "REPUTATION_ALLOW_HOSTS": "hub.example,exact.example:8000",
    }
    with serving(solara_run(home / "app/app.py"), home / "log", **environment) as process:
        process.home = home
        yield process
    log = process.log.read_text()
    assert not any(word in log for word in ("Traceback", "Warning", "OUTSIDE REQUEST")), log


def ask(server, path, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)
    connection.request(method, path, headers={k.replace("_", "-"): v for k, v in headers.items()})
    with connection.getresponse() as response:
        response.body = response.read()
    connection.close()
    return response


def test_every_route_is_listed_here(tmp_path):
    script = """
import json, solara.server.starlette as server
theirs = [route.path for route in server.app.routes]
server.app.middleware_stack = server.app.build_middleware_stack()  # as its first call does
server.appmod.ensure_apps_initialized()
ours = [each.path for each in [*server.app.routes, *server.app.middleware_stack.app.app.routes]]
print(json.dumps([theirs, ours]), flush=True)
import os; os._exit(0)
"""
    settings = {"SOLARA_APP": "reputation_model.web.pages", "SOLARA_ASSETS_PROXY": "true"}
    output = subprocess.check_output([sys.executable, "-c", script], env=os.environ | settings)
    theirs, ours = json.loads(output)
    assert set(theirs) == {"/", "/readyz", *SOLARAS}
    assert set(ours) == ROUTES


def test_solaras_own_routes_are_closed_and_ours_only_read(server):
    for path in [*SOLARAS.values(), "/static/../app.py", "/static/%2e%2e/pages.py", "/static/"]:
        assert {ask(server, path, method).status for method in ("GET", "POST")} == {404}, path
    for path in ROUTES - {"/jupyter/api/kernels/{tab}/channels"}:
        response = ask(server, path)
        statuses = (404,) if path == "/lesson.html" else (200, 307)  # until a page has made it
        assert response.status in statuses and not response.getheader("set-cookie"), path
        assert {ask(server, path, method).status for method in ("POST", "PUT", "DELETE")} == {405}
    assert ask(server, "/learn/?step=2").getheader("location") == "../learn?step=2"
    assert b"<title>Compare " in ask(server, "/compare").body


def test_asking_for_a_folder_or_a_missing_file_deletes_and_fetches_nothing(server):
    before = sorted((server.home / "cdn").rglob("*"))
    for path in ("requirejs@2.3.6", "requirejs@2.3.6/", "requirejs@2.3.6/missing.js"):
        assert ask(server, f"/_solara/cdn/{path}").status == 404
    assert len(before) > 1 and sorted((server.home / "cdn").rglob("*")) == before
    assert "OUTSIDE REQUEST" not in server.log.read_text()


def test_a_file_is_sent_compressed_and_once(server):
    plain, packed = (ask(server, "/static/vega.js", accept_encoding=way) for way in ("", "gzip"))
    assert len(packed.body) < len(plain.body) / 2 and b"vegaEmbed" in plain.body
    assert ask(server, "/static/vega.js", if_none_match=plain.getheader("etag")).status == 304


def test_the_cache_may_be_deleted_at_any_time(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(files, "_BUNDLING", "print('vegaEmbed')")  # the real one takes seconds
    first, later = files.served()["vega.js"], files.served()["vega.js"]
    first.load()
    shutil.rmtree(tmp_path / "cache")
    request = type("Request", (), {"headers": {}})
    assert b"vegaEmbed" in first.response(request).body
    assert later.response(request).body == first.response(request).body


@pytest.mark.parametrize(
    ("host", "status"),
    [
        *[(host, 200) for host in ("localhost:1", "[::1]:1", "hub.example", "exact.example:8000")],
        *[(host, 403) for host in ("other.example", "localhost.example", "exact.example:1", "")],
    ],
)
def test_on_loopback_a_foreign_host_is_refused(server, host, status):
    assert ask(server, "/", host=host).status == status


def test_a_socket_from_another_site_is_refused(server):
    others = ["http://other.example", "null", "http://127.0.0.1:1", "http://hub.example.org"]
    for origin in others:
        with pytest.raises(InvalidStatus, match="403"):
            SocketTab(server.url, origin=origin)
    for origin in (server.url, "https://hub.example"):
        with SocketTab(server.url, query=SMALL, origin=origin) as tab:
            assert tab.send("step")["frame"]["generation"] == 1
    assert "--allow-host" in server.log.read_text()


def test_without_the_guard_the_message_would_import_the_marker(tmp_path, monkeypatch):
    import ipyvue

    (tmp_path / "marker.py").write_text(MARKER)
    monkeypatch.syspath_prepend(tmp_path)
    ipyvue.VueTemplate(template="<div/>")._handle_event(None, CREATE, None)
    del sys.modules["marker"]
    assert (tmp_path / "marked").exists()


def test_no_other_message_reaches_solara(server):
    def attempts(tab):
        step, other = tab.command("step", {}), next(iter(tab.widgets))
        for data in [
            {"method": "custom", "content": CREATE},
            {"method": "custom", "content": step["content"] | CREATE},
            {"method": "custom", "content": {"update_ref": 1, "id": tab.screen, "prop": "about"}},
            {"method": "custom", "content": {"destroy_widget": tab.screen}},
            {"method": "custom", "content": step["content"] | {"event": "event_command"}},
            {"method": "update", "state": {"about": {}}},
            {"method": "request_state"},
            tab.command("close", {}),
            tab.command(["step"], {}),
            tab.command("step", []),
            tab.command("step", {"generations": float("nan")}),
            tab.command("step", {"generations": "\ud800"}),
            tab.command("step", {"generations": json.loads("[" * 30 + "]" * 30)}),
        ]:
            yield "comm_msg", {"comm_id": tab.screen, "data": data}
        yield "comm_msg", {"comm_id": other, "data": step}
        for method in ("run", "reload", "evict", "app-status"):
            data = {"method": method, "args": {"path": "/?root=x"}}
            yield "comm_msg", {"comm_id": "control", "data": data}
        for target in ("jupyter.widget", "jupyter.widget.control", "solara.control"):
            yield "comm_open", {"comm_id": "control", "target_name": target, "data": {}}
        for kind in ("comm_close", "comm_info_request", "kernel_info_request", "shutdown_request"):
            yield kind, {"comm_id": tab.screen, "data": step}

    with SocketTab(server.url, query=SMALL) as tab:
        count = len(list(attempts(tab)))
    for number in range(count):
        with SocketTab(server.url, query=SMALL) as tab, pytest.raises(TurnedAway, match="message"):
            kind, content = list(attempts(tab))[number]
            tab.post(kind, **content)
            tab.send("step")
    assert not (server.home / "app/marked").exists()


@pytest.mark.parametrize(
    ("message", "reason"),
    [
        (lambda: b"\0\0\0\1", "refused a message"),
        (lambda: "{", "refused a message"),
        (lambda: "[" * 100_000, "refused a message"),
        (lambda: "[]," * limits.MESSAGE_LISTS + "[]", "lists"),
        (lambda: " " * (limits.MESSAGE_MB * 10**6 + 2000), "at most 5 MB"),
    ],
)
def test_what_is_not_json_or_too_large_ends_the_socket(server, message, reason):
    with SocketTab(server.url, query=SMALL) as tab, pytest.raises(TurnedAway, match=reason):
        tab.say(message())
        tab.send("step")


def test_a_tab_that_sends_too_fast_is_slowed(server):
    with SocketTab(server.url, query=SMALL) as tab:
        start = time.monotonic()
        for _ in range(2 * limits.MESSAGES_A_SECOND):  # a second's worth may be saved up
            tab.post("comm_msg", comm_id=tab.screen, data=tab.command("poll", {}))
        for _ in range(2 * limits.MESSAGES_A_SECOND):
            tab.hear()
        assert time.monotonic() - start > 0.95


def test_a_tab_past_the_limit_is_told_and_one_that_comes_back_takes_its_own_place(server):
    tabs = []

    def opens(name):
        try:
            return tabs.append(SocketTab(server.url, query=SMALL, tab=name)) or True
        except TurnedAway as reason:
            assert f"full: it takes {TABS} tabs" in str(reason)

    for number in range(TABS):
        wait_until(lambda: opens(f"tab-{number}"))  # noqa: B023
    assert not opens("late") and opens("tab-0")
    tabs[1].socket.close()
    wait_until(lambda: opens("late"))
    for tab in tabs:
        tab.socket.close()


@pytest.mark.parametrize(("code", "has_waited"), [(RECONNECTING, True), (CLOSED, False)])
def test_a_run_waits_for_a_tab_that_dropped_and_for_no_other(server, code, has_waited):
    old = SocketTab(server.url, query=f"{SMALL}&at=5000")
    wait_until(lambda: not old.send("poll")["job"])
    old.socket.close(code)
    for name, is_replayed in [(None, True), (old.name, not has_waited)]:
        with SocketTab(server.url, "", old.state["query"], old.kept, name) as tab:
            assert bool(tab.state["job"]) == is_replayed


def test_a_model_may_start_threads_in_the_patched_solara(tmp_path):
    (tmp_path / "app.py").write_text(THREADED)
    with (
        serving(solara_run(tmp_path / "app.py"), tmp_path / "log") as server,
        SocketTab(server.url, query=SMALL) as tab,
    ):
        assert tab.send("step")["frame"]["cooperation"] == 0.25
    assert "Traceback" not in server.log.read_text()


def test_a_session_knows_its_client_and_a_proxy_on_loopback_is_not_local(tmp_path):
    def client(url, **options):
        with SocketTab(url, query=SMALL, **options) as tab:
            return tab.send("who")["client"]

    (tmp_path / "app.py").write_text(WHO)
    with serving(solara_run(tmp_path / "app.py"), tmp_path / "log") as server:
        first, second = client(server.url), client(server.url)
        assert first["is_local"] and first["address"] == "127.0.0.1" and first["id"] != second["id"]
        named = client(server.url, additional_headers={"X-Forwarded-For": "192.0.2.8"})
        assert not named["is_local"] and named["address"] == "192.0.2.8"
        with Relay(server.port) as proxy:  # it adds no header
            assert not client(proxy.url)["is_local"]


def test_the_tests_own_guard_reports_an_outside_request(tmp_path):
    """The audit event alone is raised, so nothing is looked up or sent."""
    probe = "import sys; sys.audit('socket.getaddrinfo', 'x.invalid', 80)"
    (tmp_path / "probe.py").write_text(probe)
    done = subprocess.run([sys.executable, "-c", GUARD, "probe"], cwd=tmp_path, capture_output=True)
    assert b"OUTSIDE REQUEST x.invalid" in done.stdout
