"""Arrazola's infrared test as it was run: a narrow tool that cuts for seconds and is read after."""

import itertools
import os
from pathlib import Path
from typing import Any

import gmsh

from measured import CASE, Row, Solve, rows_of, temperature_cut

CUTTING = 3  # s; they cut for 2 to 5
SECTION = 5  # mm, the length and the height of the tool; assumed
DELAYS = 1, 2, 5, 10  # ms


def half_tool(path: Path, width: float, length: float, height: float) -> dict[str, Any]:
    """Writes a block whose face x = 0 is the tool's plane of symmetry, and returns its [insert]."""
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.model.occ.addBox(0, 0, -height, width, length, height)
    gmsh.model.occ.synchronize()
    kept = os.dup(1)
    with open(os.devnull, "w") as nowhere:  # OpenCASCADE prints whatever Gmsh is told
        os.dup2(nowhere.fileno(), 1)
        gmsh.write(str(path))
    os.dup2(kept, 1)
    os.close(kept)
    gmsh.finalize()
    # The program might take the rake face for a flank.
    frame = {"corner": [0, 0, 0], "edge_direction": [1, 0, 0], "rake_direction": [0, 0, 1]}
    return {"file": str(path.resolve()), "material": "K20"} | frame


def at(times: list[float], values: list[float], time: float) -> float:
    for (t0, v0), (t1, v1) in itertools.pairwise(zip(times, values)):
        if t0 <= time <= t1:
            return v0 + (v1 - v0) * (time - t0) / (t1 - t0)
    raise ValueError(time)


def as_run(solve: Solve, row: Row) -> str:
    half_cut, feed = float(row["depth (mm)"]) / 2, float(row["feed (mm)"])
    half_width = half_cut + 3 * feed
    insert = half_tool(Path("narrow.step"), half_width, SECTION, SECTION)
    side = {f"p{i}": {"at": [half_width, 0.1 * i, -0.001]} for i in range(1, 9)}
    settings: dict[str, Any] = temperature_cut(row) | {
        "insert": insert | {"edge_radius": 5},
        "cut.depth": half_cut,
        "cooling.seat": 1e9,  # held at ambient, the coolest that it can be
        "probes": side,
        "time": {"duration": CUTTING + 0.05, "in_cut": CUTTING, "out_of_cut": 1, "frames": 0},
    }
    del settings["insert.nose_radius"]
    history = solve(CASE, settings)["history"]
    times, peak = history["time"], history["zones"]["rake_contact"]["max"]
    seen = [at(times, peak, CUTTING + delay / 1000) for delay in (0, *DELAYS)]
    seen.append(max(at(times, p["temperature"], CUTTING) for p in history["probes"].values()))
    measured = float(row["temperature (C)"])
    cut = f"{row['work']}, {row['speed (m/min)']}, {row['feed (mm)']}"
    return f"| {cut} | {measured:.0f} | " + " | ".join(f"{value:.0f}" for value in seen) + " |"


def report(solve: Solve) -> None:
    later = " | ".join(f"{delay} ms" for delay in DELAYS)
    print(f"| Work, m/min, mm | Measured | In the cut | {later} | Side face |")
    for row in rows_of("temperatures.csv"):
        if row["source"] == "Arrazola":
            print(as_run(solve, row))
