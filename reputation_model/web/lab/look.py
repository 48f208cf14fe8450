"""What a visitor to the Lab is looking at. None of it changes the run."""

from dataclasses import dataclass

from ...inputs.values import Choice, Whole, read
from ..parts.display import COLOURINGS
from ..shell.commands import conform

PANELS = ("curves", "simplex", "player", "rivals", "paint", "save", "more")


@dataclass
class Look:
    colour: str = "strategy"
    panel: str = "curves"
    player: int | None = None

    def choose(self, colour: object, panel: object) -> None:
        colour = read("colour", colour, Choice(COLOURINGS))
        self.colour, self.panel = colour, read("panel", panel, Choice(PANELS))

    def move(self, right: object, down: object, players: int) -> None:
        """Choose a player by an arrow key, starting from the middle."""
        row, one = round(players**0.5), Whole(-1, 1)
        step = read("right", right, one) + read("down", down, one) * row
        start = row // 2 * (row + 1) if self.player is None else self.player
        self.player = (start + step) % players

    def kept(self) -> dict[str, object]:
        return {"look": dict(vars(self))}

    def restore(self, kept: dict[str, object], players: int) -> None:
        look = vars(self) | conform("look", kept.get("look", {}), dict)
        self.choose(look["colour"], look["panel"])
        if look["player"] is not None:
            self.player = read("player", look["player"], Whole(0, players - 1))
