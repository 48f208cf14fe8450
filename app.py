"""The classroom app: `solara run app.py`."""

from reputation_model.web.pages import routes

__all__ = ["routes"]
