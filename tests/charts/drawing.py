"""Draw a chart with Vega, and read what it shows."""

import itertools
from xml.etree import ElementTree

import pandas as pd
import vl_convert


def drawn(chart):
    return ElementTree.fromstring(vl_convert.vegalite_to_svg(chart.to_dict()))


def texts(svg):
    return {"".join(text.itertext()) for text in svg.findall(".//{*}text")}


def marks(svg, kind):
    groups = [g for g in svg.iter() if f"mark-{kind} role-mark" in g.get("class", "")]
    return [mark for group in groups for mark in group]


def rows(chart):
    spec = chart.to_dict(validate=False)
    return pd.DataFrame(spec["data"].get("values") or spec["datasets"][spec["data"]["name"]])


def caption(chart):
    return " ".join(chart.to_dict(validate=False)["title"]["text"])


def grid(**axes):
    return pd.DataFrame(itertools.product(*axes.values()), columns=list(axes))
