"""Make Solara serve everything itself, and send nothing anywhere."""

import sys
from importlib.metadata import version
from pathlib import Path

import solara.checks
import solara.server.settings as server_settings
import solara.settings

from ...support.cache import cache_folder
from ...support.saving import write

WEB = Path(__file__).parents[1]
VEGA = f"vega-{version('vl-convert-python')}.js"


def configure_solara() -> None:
    server_settings.telemetry.mixpanel_enable = False
    solara.checks.should_perform_solara_check = lambda: False
    server_settings.theme.show_banner = False
    server_settings.theme.title = "Reputation and cooperation"
    server_settings.kernel.cull_timeout = "2m"  # for a tab that vanishes without saying goodbye
    server_settings.assets.fontawesome_enabled = False
    server_settings.assets.extra_locations = [str(WEB / "static"), _vega_folder()]
    if not solara.settings.assets.proxy:
        _serve_front_end()


def _vega_folder() -> str:
    """The chart library comes out of vl-convert, once."""
    path = cache_folder() / "assets" / VEGA
    if not path.exists():
        import vl_convert

        write(path, vl_convert.javascript_bundle())  # type: ignore[call-arg]  # a wrong stub
    sheets = sorted(
        WEB.glob("*/*.css"), key=lambda each: (each.stem != "shell", each.stem != "parts", each)
    )
    write(path.with_name("custom.css"), "".join(each.read_text("utf-8") for each in sheets))
    return str(path.parent)


def _serve_front_end() -> None:
    """In a terminal of VS Code, Solara has already decided on a CDN by the time app.py loads."""
    from starlette.routing import Mount

    solara.settings.assets.proxy = True
    if server := sys.modules.get("solara.server.starlette"):
        files = server.StaticCdn(directory=server_settings.assets.proxy_cache_dir)
        server.app.router.routes.insert(0, Mount(f"/{server.cdn_url_path}", app=files))
