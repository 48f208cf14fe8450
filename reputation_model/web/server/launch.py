"""The `app` command lives in cli/app.py."""


def launch(host: str | None, port: int, open_browser: bool) -> None:
    from ...cli.app import app

    app(host, port, not open_browser)
