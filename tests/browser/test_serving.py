"""The page in Chromium, while its network, its server and its model's files change under it."""

import os
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.driving import REPUTATION_APP, button, expect_generation, lattice, serving, step
from tests.browser.relay import Relay
from tests.processes import free_port, is_listening, started, wait_until

pytestmark = pytest.mark.slow

RUN = "/?size=12&periods=10&benefit=4&seed=1"
NGINX = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
    access_log off;
    client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
    uwsgi_temp_path temp; scgi_temp_path temp;
    proxy_http_version 1.1;
    proxy_set_header Upgrade $http_upgrade;
    proxy_set_header Connection upgrade;
    proxy_set_header Host $http_host;
    proxy_set_header X-Forwarded-For $remote_addr;
    server {{
        listen 127.0.0.1:{port};
        location /user/ann/ {{ proxy_pass http://127.0.0.1:{target}{tail}; }}
    }}
}}
"""


@contextmanager
def nginx(folder, target, strips_prefix):
    if not (program := shutil.which("nginx") or shutil.which("/usr/sbin/nginx")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No nginx found.")
    port, settings = free_port(), folder / "nginx.conf"
    settings.write_text(NGINX.format(port=port, target=target, tail="/" * strips_prefix))
    with started(program, "-p", folder, "-c", settings, stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: is_listening(port) or process.poll() is not None)
        yield f"http://127.0.0.1:{port}/user/ann"


def go(page, title):
    page.get_by_role("link", name=title, exact=True).click()
    expect(page).to_have_title(f"{title} · Reputation and cooperation")


def reconnecting(page):
    return page.get_by_text("Reconnecting to the server")


def test_a_run_goes_on_by_itself_after_its_network_is_cut_or_goes_silent(open_tab, server):
    with Relay(server.port) as network:
        page = open_tab(network.url + RUN)
        page.evaluate("window.vegaReady")
        step(page, 2)
        network.cut()
        expect(reconnecting(page)).to_be_visible()
        button(page, "Step").click()  # it waits, and is done once
        network.is_up = True
        expect_generation(page, 3)
        expect(reconnecting(page)).to_be_hidden()
        network.go_silent()
        button(page, "Step").click()  # it is lost, and sent again
        expect_generation(page, 4)
        unbroken = open_tab(server.url + RUN)
        step(unbroken, 4)
        assert lattice(page) == lattice(unbroken)
        page.close()


def test_reload_back_and_the_menu_return_to_the_run(visit):
    page = visit(RUN)
    step(page, 2)
    picture = lattice(page)
    page.reload()  # at once, before the address has caught up
    expect_generation(page, 2)
    go(page, "Compare")
    step(page)
    for leave, number in [(page.go_back, 2), (page.go_forward, 1), (page.reload, 1)]:
        leave()
        expect_generation(page, number)
    go(page, "Lab")
    expect_generation(page, 2)
    assert lattice(page) == picture


def test_it_works_behind_a_proxy_that_takes_its_prefix_off(open_tab, server, tmp_path):
    with nginx(tmp_path, server.port, strips_prefix=True) as url:
        page = open_tab(url + RUN)
        step(page)
        go(page, "Compare")
        assert page.url.startswith(f"{url}/compare?")
        page.reload()
        expect(page.locator(".chart svg").first).to_be_visible()
        links = page.locator("a[href]").evaluate_all("links => links.map((each) => each.href)")
        assert all(link.startswith(f"{url}/") for link in links)
        page.close()


def test_a_class_behind_a_root_path_outlasts_its_server(open_tab, tmp_path):
    command = [*REPUTATION_APP, "--host", "127.0.0.1", "--root-path", "/user/ann"]
    port = free_port()
    with nginx(tmp_path, port, strips_prefix=False) as url:
        with serving(command, tmp_path / "log", port) as first:
            page = open_tab(url + RUN)
            expect(page.get_by_role("switch", name="Turbo")).to_be_checked()
            step(page, 3)
            picture = lattice(page)
            page.evaluate("window.vegaReady.then(() => (window.isTheSameDocument = true))")
        expect(reconnecting(page)).to_be_visible()
        with serving(command, tmp_path / "second", port):
            expect(reconnecting(page)).to_be_hidden()
            expect_generation(page, 3)
            assert lattice(page) == picture and page.evaluate("window.isTheSameDocument")
            step(page)
            page.close()
    said = [line for line in first.log.read_text().splitlines() if "Compiling" not in line]
    assert len(said) == 2 and said[0].endswith(f"class: {first.url}/")
