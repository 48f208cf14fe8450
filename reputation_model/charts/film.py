"""A run as a series of pictures: side by side like the paper's Figs. 3–5, or as an animation."""

import contextlib
import io
import math
from collections.abc import Iterable, Mapping
from typing import Any

import altair as alt
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..norms import IN_PLAIN_WORDS
from ..parameters import Parameters
from ..world.state import State
from .palette import INK
from .population import Canvas, data_url, png
from .style import legend_of, styled, titles_of


def snapshots(parameters: Parameters, states: Iterable[State], columns: int = 4) -> Any:
    """From a `Run`'s `parameters`, and its `state` at several generations."""
    return snapshot_chart(Canvas(parameters), {s.generation: s.strategies for s in states}, columns)


def snapshot_chart(canvas: Canvas, frames: Mapping[int, np.ndarray], columns: int = 4) -> Any:
    side, titles = 190, [f"Generation {generation}" for generation in frames]
    rows = [
        {"title": title, "url": data_url(png(canvas.image(strategies, at_least=600)))}
        for title, strategies in zip(titles, frames.values(), strict=True)
    ]
    key = legend_of(
        max(3, columns), orient="bottom", symbolSize=220, titleLimit=0, columnPadding=24
    )
    pictures = alt.Chart().mark_image(width=side, height=side, align="left", baseline="top")
    pictures = pictures.encode(x=alt.value(0), y=alt.value(0), url="url:N")
    legend = alt.Chart().mark_square(size=0, opacity=1).encode(
        alt.Color("none:N", title=canvas.note or None)
        .scale(domain=_labels(canvas), range=canvas.colours)
        .legend(key)
    )  # fmt: skip
    panel = alt.layer(pictures, legend, data={"values": rows}, width=side, height=side)
    facet = alt.Facet("title:N", sort=titles, title=None).header(labelPadding=4)
    return styled(panel.facet(facet, columns=columns, spacing=12))


def labelled(
    canvas: Canvas, frames: Mapping[int, np.ndarray], at_least: int = 400
) -> list[Image.Image]:
    """A picture for each frame, under its generation and beside the strategies' names."""
    font, colours = _font(22), [*canvas.colours, INK]
    ink, paper, top = len(colours) - 1, len(colours) + 1, 36
    images, key = [], None
    for generation, strategies in frames.items():
        picture = canvas.image(strategies, colours, at_least)
        key = key or _key(_labels(canvas), picture.height, ink, paper)
        image = Image.new("P", (picture.width + key.width, picture.height + top), paper)
        image.putpalette(picture.getpalette() or [])
        image.paste(picture, (0, top))
        image.paste(key, (picture.width, top))
        ImageDraw.Draw(image).text((2, 4), f"Generation {generation}", ink, font)
        images.append(image)
    return images


def animation(canvas: Canvas, frames: Mapping[int, np.ndarray]) -> bytes:
    """A looping GIF."""
    images = labelled(canvas, frames)
    file = io.BytesIO()
    durations = [250] * (len(images) - 1) + [1500]
    images[0].save(file, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0)
    return file.getvalue()


def _key(labels: list[str], height: int, ink: int, paper: int) -> Image.Image:
    """Each label after a square of its own palette number, in as many columns as it takes."""
    font, step = _font(16), 22
    labels = [label if len(label) <= 70 else label[:67] + "..." for label in labels]
    rows, width = height // step, 44 + round(max(map(font.getlength, labels)))
    key = Image.new("P", (width * math.ceil(len(labels) / rows), height), paper)
    pen = ImageDraw.Draw(key)
    for number, label in enumerate(labels):
        x, y = 12 + number // rows * width, number % rows * step
        pen.rectangle((x, y, x + 16, y + 16), number)
        pen.text((x + 23, y - 1), label, ink, font)
    return key


def _font(size: int) -> Any:
    """One of the system's if there is one, since Pillow's own has no accents."""
    for file in ("arial.ttf", "Arial.ttf", "LiberationSans-Regular.ttf", "DejaVuSans.ttf"):
        with contextlib.suppress(OSError):
            return ImageFont.truetype(file, size)
    return ImageFont.load_default(size)


def _labels(canvas: Canvas) -> list[str]:
    return [
        f"{title}: {IN_PLAIN_WORDS[name].lower()}" if name in IN_PLAIN_WORDS else title
        for name, title in zip(canvas.names, titles_of(canvas.names), strict=True)
    ]
