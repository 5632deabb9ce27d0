"""Reads a report and its figures."""

import html
import re
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy

from support import table

SVG = "{http://www.w3.org/2000/svg}"


class Drawing:
    def __init__(self, name, folder="out"):
        self.root = ElementTree.parse(f"{folder}/figures/{name}.svg").getroot()
        self.title = self.root.find(SVG + "title").text
        self.labels = [label.text for label in self.root.iter(SVG + "text")]
        self.width, self.height = (float(self.root.get(key)[:-2]) for key in ("width", "height"))

    @property
    def scale(self):
        """The numbers beside the colours, which are drawn last."""
        start = max(i for i, label in enumerate(self.labels) if label in ("°C", "MPa", "%"))
        return [float(label) for label in self.labels[start + 1 :]]  # noqa: E203

    @property
    def top(self):
        return self.scale[-1]

    @property
    def colours(self):
        return [rect.get("fill") for rect in self.root.findall(SVG + "rect[@width='15']")]

    @property
    def loops(self):
        """The tool's outlines in a map, in steps of its grid."""
        path = self.root.find(f"{SVG}clipPath/{SVG}path").get("d")
        return [
            numpy.array(loop.strip("M").split(), float).reshape(-1, 2)
            for loop in path.split("Z")[:-1]
        ]


def curves(name):
    """A chart's CSV, as arrays of its first two numbers by series."""
    found = {}
    for row in table(f"out/figures/{name}.csv"):
        series, x, y = list(row.values())[:3]
        found.setdefault(series, []).append((float(x), float(y)))
    return {series: numpy.array(points).T for series, points in found.items()}


def figure_names():
    return re.findall(r'<figure id="(.*?)"', Path("out/report.html").read_text())


def words(markup):
    return " ".join(html.unescape(re.sub(r"<.*?>", " ", markup)).split())


def page():
    """The report's body, without its figures and its copy of the inputs."""
    body = Path("out/report.html").read_text().split("<body>")[1]
    return re.sub(r"<svg.*?</svg>|<pre>.*?</pre>", "", body, flags=re.S)


def answer():
    """All that comes before the first heading."""
    return words(page().split("<h2>")[0])
