"""What every step of the lesson is. Its words are made with its picture, from the same play."""

from typing import Any

from ...inputs.values import InputError, Whole, read
from ...parameters import Parameters
from ..server.jobs import Work
from ..shell.commands import conform
from ..shell.session import Reply

# The whole lesson plays with these, so that from step to step one thing changes.
COMMON: dict[str, Any] = {"benefit": 4, "cost": 1, "memory": 5, "seed": 1}
OVERRULED = "The edited model does not go by the score."


def parameters(**own: Any) -> Parameters:
    return Parameters.of(COMMON | own)


class Activity:
    """It is built from what `saved` gave earlier, which the browser held and may have changed."""

    topic: str  # in the address
    title: str
    view_name: str  # of its .vue file

    def __init__(self, saved: dict[str, Any]) -> None:
        pass

    def saved(self) -> dict[str, Any]:
        """What the student has done here."""
        return {}

    def work(self) -> Work:
        """Play what the view needs. If that is cut short, the view shows what there is."""
        yield from ()

    def view(self) -> Reply:
        raise NotImplementedError

    def choose(self, choice: Any) -> None:
        raise InputError("This step has nothing to choose.")

    def seek(self, moment: Any) -> None:
        raise InputError("This step has nothing to play.")

    def slide(self, place: Any) -> None:
        raise InputError("This step has no slider.")

    def flip(self, place: Any) -> None:
        raise InputError("This step has no record to change.")


def wholes(name: str, given: Any, low: int, high: int, length: range) -> list[int]:
    """A saved list of small numbers."""
    read(f"The length of {name}", len(conform(name, given, list)), Whole(length[0], length[-1]))
    return [read(name, each, Whole(low, high)) for each in given]
