"""Where a run is held between visits: in the address as far as it fits, the rest in `kept`."""

from dataclasses import replace

from ...inputs.values import notify
from ..shell.commands import conform
from ..shell.visit import Visit
from . import limits
from .links import Link, encoded, read_link, read_whole, whole_query
from .offer import Offer
from .run_files import network_data, network_from
from .script import Script

_MOST_CHARACTERS = limits.APP_LINK_CHARACTERS - 80  # the rest is for options such as `at`
_PARTIAL = "partial=true"  # in the address: what stands before this is not the whole run


class Address:
    """The address of a script as it stands. It is slow to make, so that `query` can be quick."""

    def __init__(self, script: Script, offer: Offer) -> None:
        self.whole = self._settings = whole_query(script, offer)
        self.network = offer.upload(script.start)
        self.lacks = "its network" if self.network else ""
        if len(self.whole) > _MOST_CHARACTERS:
            self.lacks = self.lacks or "so many changes by hand"
        if self.lacks:
            start = whole_query(replace(script, edits={}), offer)
            self._settings = f"{start}&{_PARTIAL}" if len(start) <= _MOST_CHARACTERS else _PARTIAL

    def query(self, **options: object) -> str:
        """Return the query, with those options that are not None."""
        given = {name: value for name, value in options.items() if value is not None}
        return f"{self._settings}&{encoded(given)}".removesuffix("&")

    def kept(self) -> dict[str, object]:
        return {
            "run": self.whole if self.lacks else None,
            "network": self.network and network_data(self.network),
        }


def link_of(visit: Visit, offer: Offer, options: tuple[str, ...]) -> Link:
    """Return the run that a visit asks for, on a page that takes these options."""
    plugged = visit.site.plugins
    has_code = plugged.model_class or plugged.player_class or "strategies" in plugged.values
    if has_code and offer.plugins is not plugged:
        notify("This page plays the paper's model. The code in app.py is for the Lab.")
    parts = visit.query[: limits.APP_LINK_CHARACTERS].split("&")
    if _PARTIAL not in parts:
        link = read_link(visit.query, offer)
    elif "run" in visit.kept:
        network = network_from(visit.kept["network"]) if "network" in visit.kept else None
        position = parts[parts.index(_PARTIAL) + 1 :]
        whole = "&".join([conform("run", visit.kept["run"], str), *position])
        link = read_whole(whole, offer, network)
    else:
        link = read_link("&".join(parts[: parts.index(_PARTIAL)]), offer)
        link.problem = (
            "This link holds only the settings of its run, which had a network or more changes "
            "than fit in a link. Ask for the run's file, and open that in the Lab, under Save."
        )
    if unused := [name for name in link.options if name not in (*options, "at")]:
        link.problem = f"{link.problem} This page has no use for {' and '.join(unused)}.".strip()
    if "outputs" in unused:
        link.script.outputs = ()
    return link
