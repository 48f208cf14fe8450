"""Where a run is held between visits: in the address as far as it fits, the rest in `kept`."""

from dataclasses import replace
from typing import Any

from ...inputs.values import InputError
from ..shell.commands import conform
from ..shell.visit import Visit
from . import limits
from .links import Link, encoded, read_link, read_whole, whole_query
from .offer import Offer
from .run_files import network_data, network_from
from .script import Script

_ROOM_FOR_OPTIONS = 80


class Address:
    """Of one script as it stands. Making one takes a while, and `query` takes no time."""

    def __init__(self, script: Script, offer: Offer) -> None:
        self.whole = self._settings = whole_query(script, offer)
        self.network = offer.upload(script.start)
        self.lacks = "its network" if self.network else ""
        if len(self.whole) > limits.APP_LINK_CHARACTERS - _ROOM_FOR_OPTIONS:
            self.lacks = self.lacks or "so many changes by hand"
        if self.lacks:
            self._settings = whole_query(replace(script, edits={}), offer) + "&partial=true"

    def query(self, **options: Any) -> str:
        """With those options that are not None."""
        given = {name: value for name, value in options.items() if value is not None}
        return f"{self._settings}&{encoded(given)}".removesuffix("&")

    def kept(self) -> dict[str, Any]:
        return {
            "run": self.whole if self.lacks else None,
            "network": self.network and network_data(self.network),
        }


def link_of(visit: Visit, offer: Offer, options: tuple[str, ...]) -> Link:
    """The run that a visit asks for, on a page that takes these options."""
    link = read_link(visit.query, offer)
    if unused := [name for name in link.options if name not in (*options, "at", "partial")]:
        link.problem += f" This page has no use for {' and '.join(unused)} in a link."
    if link.options.get("partial") and "run" in visit.kept:
        network = network_from(visit.kept["network"]) if "network" in visit.kept else None
        script = read_whole(conform("run", visit.kept["run"], str), offer, network).script
        if script.generation > link.script.generation:
            raise InputError("It has changes that come after the link's generation.")
        link.script = replace(script, generation=link.script.generation)
    elif link.options.get("partial"):
        link = Link(Script(link.script.start, link.script.own))
        link.problem = (
            "This link holds only the settings of its run, which had a network or more changes "
            "than fit in a link. Ask for the run's file, and open that in the Lab, under Save."
        )
    link.problem = link.problem.strip()
    return link
