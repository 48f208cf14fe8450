"""A run as a series of pictures: side by side like the paper's Figs. 3–5, or as an animation."""

import contextlib
import io
import math
from collections.abc import Iterable, Mapping

import altair as alt
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..norms import IN_PLAIN_WORDS
from ..parameters import Parameters
from ..world.state import State
from .labels import titles_of
from .palette import INK
from .population import Canvas, data_url, png
from .style import Chart, legend_of, styled


def snapshots(parameters: Parameters, states: Iterable[State], columns: int = 4) -> Chart:
    """Draw who plays what at several generations of a run, like the paper's Figs. 3–5.

    Args:
        parameters: The run's `parameters`.
        states: Its `state` at each generation to show.
        columns: How many pictures stand in a row.

    Returns:
        An Altair chart, for a notebook or for `charts.save`.
    """
    return snapshot_chart(Canvas(parameters), {s.generation: s.strategies for s in states}, columns)


def snapshot_chart(canvas: Canvas, frames: Mapping[int, np.ndarray], columns: int = 4) -> Chart:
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
    ink, white, top = len(colours) - 1, len(colours) + 1, 36
    images, key = [], None
    for generation, strategies in frames.items():
        picture = canvas.image(strategies, colours, at_least)
        key = key or _legend(_labels(canvas), picture.height, ink, white)
        image = Image.new("P", (picture.width + key.width, picture.height + top), white)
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


def _legend(labels: list[str], height: int, ink: int, white: int) -> Image.Image:
    """Draw the legend. Label n has colour n of the palette, which also holds `ink` and `white`."""
    font, step = _font(16), 22
    labels = [label if len(label) <= 70 else label[:67] + "..." for label in labels]
    rows, width = height // step, 44 + round(max(map(font.getlength, labels)))
    key = Image.new("P", (width * math.ceil(len(labels) / rows), height), white)
    pen = ImageDraw.Draw(key)
    for number, label in enumerate(labels):
        x, y = 12 + number // rows * width, number % rows * step
        pen.rectangle((x, y, x + 16, y + 16), number)
        pen.text((x + 23, y - 1), label, ink, font)
    return key


def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """A font of the system if there is one, since Pillow's own font has no accents."""
    for file in ("arial.ttf", "Arial.ttf", "LiberationSans-Regular.ttf", "DejaVuSans.ttf"):
        with contextlib.suppress(OSError):
            return ImageFont.truetype(file, size)
    return ImageFont.load_default(size)


def _labels(canvas: Canvas) -> list[str]:
    return [
        f"{title}: {IN_PLAIN_WORDS[name].lower()}" if name in IN_PLAIN_WORDS else title
        for name, title in zip(canvas.names, titles_of(canvas.names), strict=True)
    ]
