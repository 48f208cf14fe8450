"""A run as a series of pictures: side by side like the paper's Figs. 3–5, or as an animation."""

import io
from collections.abc import Iterable, Mapping
from typing import Any

import altair as alt
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..norms import IN_PLAIN_WORDS, STRATEGIES
from ..parameters import Parameters
from ..world.state import State
from .population import STRATEGY_COLOURS, Canvas, data_url, png
from .style import INK, styled


def snapshots(parameters: Parameters, states: Iterable[State], columns: int = 4) -> Any:
    """From a `Run`'s `parameters`, and its `state` at several generations."""
    return snapshot_chart(Canvas(parameters), {s.generation: s.strategies for s in states}, columns)


def snapshot_chart(canvas: Canvas, frames: Mapping[int, np.ndarray], columns: int = 4) -> Any:
    side, titles = 190, [f"Generation {generation}" for generation in frames]
    rows = [
        {"title": title, "url": data_url(png(canvas.image(strategies, at_least=600)))}
        for title, strategies in zip(titles, frames.values(), strict=True)
    ]
    names = [f"{name.upper()}: {IN_PLAIN_WORDS[name].lower()}" for name in STRATEGIES]
    pictures = alt.Chart().mark_image(width=side, height=side, align="left", baseline="top")
    pictures = pictures.encode(x=alt.value(0), y=alt.value(0), url="url:N")
    legend = alt.Chart().mark_square(size=0, opacity=1).encode(
        alt.Color("none:N", title=canvas.note or None)
        .scale(domain=names, range=STRATEGY_COLOURS)
        .legend(orient="bottom", symbolSize=220, labelLimit=0, titleLimit=0, columnPadding=24)
    )  # fmt: skip
    panel = alt.layer(pictures, legend, data={"values": rows}, width=side, height=side)
    facet = alt.Facet("title:N", sort=titles, title=None).header(labelPadding=4)
    return styled(panel.facet(facet, columns=columns, spacing=12))


def animation(canvas: Canvas, frames: Mapping[int, np.ndarray]) -> bytes:
    """A looping GIF."""
    font, colours = ImageFont.load_default(size=22), [*STRATEGY_COLOURS, INK]
    images = []
    for generation, strategies in frames.items():
        picture = canvas.image(strategies, colours, at_least=400)
        image = Image.new("P", (picture.width, picture.height + 36), len(colours) + 1)
        image.putpalette(picture.getpalette() or [])
        image.paste(picture, (0, 36))
        ImageDraw.Draw(image).text((2, 4), f"Generation {generation}", len(colours) - 1, font)
        images.append(image)
    file = io.BytesIO()
    durations = [250] * (len(images) - 1) + [1500]
    images[0].save(file, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0)
    return file.getvalue()
