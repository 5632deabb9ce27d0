"""Parity plots of computed against measured values, as SVG figures for the manual."""

import math
from collections.abc import Iterable, Iterator

from measured import HERE, Point

SIDE, LEFT, GAP = 220, 66, 62  # px
COLOURS = {
    "Trigger": "#0072b2",
    "Ivester": "#56b4e9",
    "da Silva": "#e69f00",
    "Petryaeva": "#222222",
    "Arrazola": "#d55e00",
    "Klocke": "#009e73",
    "Ducobu": "#cc79a7",
    "Klippel": "#777777",
}
INSTRUMENTS = {
    "Trigger": "thermocouple, steel",
    "Ivester": "peak, steel",
    "da Silva": "thermocouple, alloy steel",
    "Petryaeva": "pyrometer, steel",
    "Arrazola": "infrared, steel and titanium",
}
MODELS = {"predicted": "Predicted chip", "laws": "Force laws"}
# For each quantity: its unit, the ends of its logarithmic axes, and their ticks.
AXES: dict[str, tuple[str, float, float, list[float]]] = {
    "temperature": ("°C", 380, 2200, [400, 600, 1000, 1500]),
    "cutting force": ("N/mm", 70, 1400, [100, 300, 1000]),
    "thrust force": ("N/mm", 28, 1000, [30, 100, 300, 1000]),
    "chip thickness": ("mm", 0.03, 1.4, [0.03, 0.1, 0.3, 1]),
}


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{words}</text>'


def dot(x: float, y: float, colour: str, hollow: bool) -> str:
    fill = "none" if hollow else colour
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.8" fill="{fill}" stroke="{colour}"/>'


def panel(title: str, quantity: str, points: list[Point]) -> Iterator[str]:
    unit, low, high, ticks = AXES[quantity]

    def place(value: float) -> float:
        if not low <= value <= high:
            raise ValueError(f"{value} {unit} is off the axis of {quantity}")
        return SIDE * math.log(value / low) / math.log(high / low)

    band = place(1.15 * low)
    corners = [(0, SIDE), (0, SIDE - band), (SIDE - band, 0), (SIDE, 0), (SIDE, band), (band, SIDE)]
    yield '<polygon fill="#eee" points="' + " ".join(f"{x:.1f},{y:.1f}" for x, y in corners) + '"/>'
    yield f'<path d="M0 {SIDE}L{SIDE} 0H0V{SIDE}H{SIDE}V0" fill="none" stroke="#444"/>'
    yield text(SIDE / 2, -8, title)
    yield text(SIDE / 2, SIDE + 34, f"Measured, {unit}")
    for tick in ticks:
        x = place(tick)
        yield f'<path d="M{x:.1f} {SIDE}v4M0 {SIDE - x:.1f}h-4" stroke="#444"/>'
        yield text(x, SIDE + 17, f"{tick:g}") + text(-7, SIDE - x + 4, f"{tick:g}", "end")
    for point in points:
        if point.quantity == quantity and point.found is not None:
            x, y = place(point.measured), SIDE - place(point.found)
            yield dot(x, y, COLOURS[point.source], point.fitted)


def row(top: float, panels: Iterable[Iterator[str]], label: str) -> Iterator[str]:
    """Panels side by side, with one label for their upright axes."""
    yield f'<g transform="translate(14 {top + SIDE / 2}) rotate(-90)">{text(0, 0, label)}</g>'
    for column, parts in enumerate(panels):
        yield f'<g transform="translate({LEFT + column * (SIDE + GAP)} {top})">'
        yield from parts
        yield "</g>"


def key(x: float, y: float, source: str, words: str) -> str:
    return dot(x + 3, y - 4, COLOURS[source], False) + text(x + 12, y, words, "start")


def document(width: int, height: int, font: int, parts: list[str]) -> str:
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'font-family="sans-serif" font-size="{font}">'
    )
    return "\n".join([head, '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"])


def figure(points: dict[str, list[Point]]) -> str:
    """The temperatures of each model. At 4:3 it stands beside the README's picture of the tool."""
    panels = (panel(MODELS[model], "temperature", own) for model, own in points.items())
    parts = list(row(34, panels, "Computed, °C"))
    shown = {point.source for own in points.values() for point in own}
    for i, source in enumerate(name for name in INSTRUMENTS if name in shown):
        parts.append(key(LEFT, 316 + 20 * i, source, f"{source}: {INSTRUMENTS[source]}"))
    parts.append(text(LEFT, 424, "Hollow: used to fit a constant. Grey band: within 15%.", "start"))
    return document(584, 438, 15, parts)


def forces_figure(points: dict[str, list[Point]]) -> str:
    """Forces and chips, in a row of panels for each model."""
    quantities = [quantity for quantity in AXES if quantity != "temperature"]
    shown = {p.source for own in points.values() for p in own if p.quantity in quantities}
    sources = [source for source in COLOURS if source in shown]
    parts = [key(LEFT + 100 * i, 22, source, source) for i, source in enumerate(sources)]
    note = "Filled: tested. Hollow: used to fit a constant. Grey band: within 15%."
    parts.append(text(LEFT, 44, note, "start"))
    for i, (model, own) in enumerate(points.items()):
        panels = (panel(f"{MODELS[model]}: {name}", name, own) for name in quantities)
        parts += row(78 + i * (SIDE + 76), panels, "Computed, in the same unit")
    width = LEFT + len(quantities) * (SIDE + GAP) - 40
    return document(width, 48 + len(points) * (SIDE + 76), 13, parts)


def write(points: dict[str, list[Point]]) -> None:
    """Both figures of docs/validation.md."""
    docs = HERE.parent / "docs"
    (docs / "parity-forces.svg").write_text(forces_figure(points))
    (docs / "parity.svg").write_text(figure(points))
