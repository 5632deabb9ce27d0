"""Filice's buried thermocouple, with the cut in the middle of an edge."""

from pathlib import Path
from typing import Any

from infrared import at, half_tool
from measured import CASE, Point, Row, Solve, print_tables, rows_of

WALL, THICKNESS = 3, 4.7  # mm
EDGE = 12.7  # mm; assumed
SEATS = 5000, 20000  # W/(m2 K), in place of the unknown holder
SETTLED = 5  # s; the curves begin on a hot tool, so their first readings are left out


def settings(row: Row, seat: float) -> dict[str, Any]:
    insert = half_tool(Path("half.step"), EDGE / 2, EDGE, THICKNESS)
    return {
        "insert": insert | {"edge_radius": 20},
        "cut.speed": float(row["speed (m/min)"]),
        "cut.feed": float(row["feed (mm)"]),
        "cut.depth": WALL / 2,
        "cut.rake_angle": 0,
        "cooling.seat": seat,
        "probes.buried.at": [0.001, 1, -float(row["below_rake (mm)"])],
    }


def points(solve: Solve, seat: float) -> list[Point]:
    found, histories = [], {}
    for row in rows_of("buried-thermocouple.csv"):
        if row["time (s)"] == "steady":
            kind = "steady"
            value = solve(CASE, settings(row, seat))["probes"]["buried"]["temperature"]
        elif float(row["time (s)"]) >= SETTLED:
            kind, place = "warming up", row["below_rake (mm)"]
            if place not in histories:
                time = {"time": {"duration": 31, "frames": 0}}
                histories[place] = solve(CASE, settings(row, seat) | time)["history"]
            curve = histories[place]["probes"]["buried"]["temperature"]
            value = at(histories[place]["time"], curve, float(row["time (s)"]))
        else:
            continue
        label = "Filice", "steel-45", False, f"{kind}, with a seat of {seat:g}"
        found.append(Point(*label, float(row["temperature (C)"]), value))
    return found


def report(solve: Solve) -> None:
    print_tables([point for seat in SEATS for point in points(solve, seat)])
