"""How a run shows itself in a notebook."""

from html import escape

import pandas as pd

from ..parameters import Parameters
from ..world.state import State
from .population import Canvas, data_url, png


def run_as_html(title: str, p: Parameters, state: State, table: pd.DataFrame) -> str:
    """The title, a picture of the population with its key, and the table's last rows."""
    canvas = Canvas(p)
    picture = data_url(png(canvas.image(state.strategies, at_least=240)))
    key = " ".join(
        f'<span style="color:{colour}">■</span> {escape(name)}'
        for name, colour in zip(p.names, canvas.colours, strict=True)
    )
    return (
        f"<p>{escape(title)}</p>"
        f'<img src="{picture}" width="240" alt="Each player in the colour of its strategy">'
        f"<p>{key}</p>{table.tail().to_html(index=False, float_format='{:.4g}'.format)}"
    )
