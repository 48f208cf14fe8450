"""Every route that the server answers. They replace all of Solara's.

Of Solara's, one deletes folders of the installed front end and fetches files from outside, one
serves whatever lies in folders beside the app's, and one reports on the machine.
"""

import html
from collections.abc import Callable, Mapping
from string import Template

from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response
from starlette.routing import BaseRoute, Route, WebSocketRoute

from .files import WEB, File
from .sockets import Sockets

Downloads = Mapping[str, Callable[[Request], Response]]  # files that a page makes, by name

# The page reaches no other server, and runs no inline script. Vue's compiler needs eval.
POLICY = (
    "default-src 'self' data: blob:; script-src 'self' 'unsafe-eval'; connect-src 'self' ws: wss:; "
    "style-src 'self' 'unsafe-inline'; base-uri 'none'; object-src 'none'"
)


def routes(
    titles: Mapping[str, str], files: Mapping[str, File], downloads: Downloads, sockets: Sockets
) -> list[BaseRoute]:
    """Return the routes for the pages (`titles`, by path), the files and the websocket."""
    index = Template((WEB / "static/index.html").read_text("utf-8"))

    async def page(request: Request) -> Response:
        title, root = titles[request.scope["path"][1:]], request.scope["prefix"] or "."
        text = index.substitute(title=html.escape(title), root=html.escape(root))
        headers = {"Content-Security-Policy": POLICY, "Cache-Control": "no-cache"}
        return HTMLResponse(text, headers=headers)

    async def without_slash(request: Request) -> Response:
        query = request.scope["query_string"].decode("latin-1")
        return RedirectResponse(f"..{request.scope['path'][:-1]}?{query}".removesuffix("?"))

    async def ready(request: Request) -> Response:
        return JSONResponse({"status": "ok"})

    return [
        *(Route(f"/{path}", page) for path in titles),
        *(Route(f"/{path}/", without_slash) for path in titles if path),
        *(Route(f"/static/{name}", file.response) for name, file in files.items()),
        *(Route(f"/{name}", respond) for name, respond in downloads.items()),
        Route("/readyz", ready),
        WebSocketRoute("/jupyter/api/kernels/{tab}/channels", sockets),
    ]
