"""Solara gives each tab what a notebook's cell needs. No page uses it, and a class pays for it."""

from types import SimpleNamespace
from typing import Any

from solara.server import kernel, patch, settings
from solara.server.shell import SolaraDisplayPublisher


class _Shell:
    """In place of a whole IPython shell, which takes longer to make than a tab's run."""

    def __init__(self) -> None:
        self.display_pub = SolaraDisplayPublisher()
        self.set_parent = self.display_pub.set_parent

    def display_in_reacton_hook(self, message: Any) -> Any:
        """Solara asks for this whenever a tab starts a thread."""
        return message


class _Events:
    """In place of the mocks that Solara makes for each message, at half of a command's cost."""

    def trigger(self, *_: Any) -> None:
        pass

    register = unregister = trigger


def trim_solara() -> None:
    """Once, and after Solara's reloader has been replaced."""
    send = kernel.SessionWebsocket.send

    def send_all_but_status(self: Any, stream: Any, kind: Any, *args: Any, **options: Any) -> None:
        if kind != "status":  # "busy" and "idle", around each command
            send(self, stream, kind, *args, **options)

    vars(kernel)["SolaraInteractiveShell"] = _Shell
    vars(patch)["mock"] = SimpleNamespace(MagicMock=_Events)
    kernel.SessionWebsocket.send = send_all_but_status  # type: ignore[method-assign, assignment]
    settings.main.mode = "production"  # or it keeps a stack trace of every widget that closes
