"""A picture of the population: a lattice as squares, a network as dots and lines."""

import base64
import io
import math
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageColor, ImageDraw

from ..inputs import limits
from ..inputs.networks.network import Network
from ..parameters import LATTICES, Parameters
from ..world.topologies import network_of
from .style import colour_of

_NETWORK_PIXELS = 640
_BACKGROUND, _LINE = -1, -2  # in place of a player, for a pixel that shows none


class Canvas:
    """The layout of a population: `player_at` each pixel, and the `places` of the players."""

    def __init__(self, p: Parameters) -> None:
        self.names = p.names
        self.colours = colour_of(self.names)
        self.is_network, self.note = False, ""
        if p.topology == "well-mixed":
            self.note = "Well mixed: everyone meets everyone, so places mean nothing."
        elif p.topology not in LATTICES:
            network = network_of(p) if p.players <= limits.DRAWN_NODES else None
            if network and len(network.neighbours) <= 2 * limits.DRAWN_EDGES:
                self.is_network = True
                self.places, self.player_at = _draw_network(network, p)
                return
            self.note = "Too large to draw as a network: players are shown in rows."
        side = math.isqrt(p.players - 1) + 1
        numbers = np.arange(side * side)
        self.player_at = np.where(numbers < p.players, numbers, _BACKGROUND).reshape(side, side)
        self.places = (np.column_stack([numbers % side, numbers // side]) + 0.5) / side

    def image(
        self, shades: np.ndarray, colours: Sequence[str] = (), at_least: int = 1
    ) -> Image.Image:
        """Each player in `colours[shades[player]]`, at least so many pixels wide.

        The colours are by default those of the strategies.
        """
        colours = colours or self.colours
        palette = [*colours, "#d3d8df", "white"]
        lookup = np.append(shades, [len(colours), len(colours) + 1]).astype(np.uint8)
        image = Image.fromarray(lookup[self.player_at])
        image.putpalette([part for colour in palette for part in ImageColor.getrgb(colour)])
        side = image.width * math.ceil(at_least / image.width)
        return image.resize((side, side), Image.Resampling.NEAREST)

    def players_near(self, x: float, y: float, reach: float) -> list[int]:
        """The nearest player, then others within reach. Lengths are fractions of the picture."""
        players = self.player_at.max() + 1
        distance = np.hypot(*(self.places[:players] - [x, y]).T)
        return [int(distance.argmin()), *np.flatnonzero(distance <= reach).tolist()]


def png(image: Image.Image) -> bytes:
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=3)
    return file.getvalue()


def data_url(content: bytes, kind: str = "image/png") -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _draw_network(network: Network, p: Parameters) -> tuple[np.ndarray, np.ndarray]:
    places = 0.5 + 0.465 * _layout(network, is_ring=p.topology in ("ring", "small-world"))
    degrees = np.diff(network.starts)
    radii = min(14, 170 / math.sqrt(network.players)) * (degrees / degrees.mean()) ** 0.25
    pixels = places * _NETWORK_PIXELS
    image = Image.new("I", (_NETWORK_PIXELS, _NETWORK_PIXELS), _BACKGROUND)
    pen = ImageDraw.Draw(image)
    for ends in pixels[network.edges()].reshape(-1, 4).tolist():
        pen.line(ends, _LINE, width=1 if network.players > 200 else 2)
    for player in np.argsort(degrees, kind="stable").tolist():
        pen.circle(pixels[player].tolist(), radii[player], player)
    return places, np.asarray(image)


def _layout(network: Network, is_ring: bool) -> np.ndarray:
    """Places within the unit circle."""
    count = network.players
    numbers = np.arange(count)
    if is_ring:  # a band several players deep, since thousands do not fit on one circle
        depth = math.ceil(math.sqrt(count) / 5) if count > 70 else 1
        radius = 1 - numbers % depth * min(0.1, 1.45 / math.sqrt(count))
        angle = 2 * np.pi * numbers / count
    elif count < 300:
        import networkx as nx

        springs = nx.spring_layout(nx.Graph(network.edges().tolist()), seed=1)
        return np.array([springs[player] for player in range(count)])
    else:  # a spiral with the hubs in the middle, since a spring layout would take too long
        rank = np.argsort(np.argsort(-np.diff(network.starts.astype(int)), kind="stable"))
        radius, angle = ((rank + 0.5) / count) ** 0.42, rank * np.pi * (3 - math.sqrt(5))
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
