"""Scores the predicted chip on the three forces of bar turning, with fresh and worn edges."""

import math
import statistics
from typing import Any

from measured import Point, Row, Solve, print_tables, rows_of, run_all

CHINCHANIKAR_RAKE = 3  # degrees; his paper does not give the groove's
RUN_IN = 0.05  # mm, the wear land of a fresh edge after its first seconds; an estimate
CVD = [
    {"material": name, "thickness": thickness}
    for name, thickness in [("TiCN", 10), ("Al2O3", 6), ("TiCN", 1), ("TiN", 1)]
]
ALLOY_STEEL = {"cut.workpiece": "H13", "insert.material": "mixed-ceramic"}
# What stands for each source's tool and work. A chamfered tool is given by its codes alone.
TOOLS: dict[str, dict[str, Any]] = {
    "Chinchanikar": {
        "insert.code": "CNMG120408",
        "insert.material": "P10",
        "coating": CVD,
        "cut.workpiece": "4340",
        "cut.approach_angle": 75,
        "cut.rake_angle": CHINCHANIKAR_RAKE,
    },
    "Bartarya": {
        "insert.code": "TNGA160408S01525",
        "holder.code": "PTGNR2020K16",
        "insert.material": "PCBN",
        "cut.workpiece": "100Cr6-hardened",
    },
    "Fnides": ALLOY_STEEL | {"insert.code": "SNGA120408T01020", "holder.code": "PSBNR2525M12"},
    "Lalwani": ALLOY_STEEL | {"insert.code": "TNMA160408S01525", "holder.code": "MTJNR2525M16"},
    "Laouissi": {
        "insert.code": "SNGA120408",
        "insert.material": "Si3N4",
        "cut.workpiece": "grey-iron",
        "cut.approach_angle": 75,
        "cut.rake_angle": -6,
    },
}
# Bartarya's forces set two constants, and Fnides's decided between two values of a third.
FITTED = {"Bartarya", "Fnides"}
WORN_TOOL = {
    "insert.code": "TNMG160404",
    "insert.material": "P25",
    "coating": CVD,
    "cut.workpiece": "4140",
    "cut.hardness": "200 HV",
    "cut.approach_angle": 93,
    "cut.rake_angle": 6,
    "cooling.preset": "flood",
}
FORCES = {"cutting": "cutting (N)", "feed": "feed_force (N)", "passive": "passive (N)"}
BLANK = "output.report = false\nmesh.refine = 0.5\n"


def regime(row: Row) -> dict[str, Any]:
    return {
        "cut.speed": float(row["speed (m/min)"]),
        "cut.feed": float(row["feed (mm)"]),
        "cut.depth": float(row["depth (mm)"]),
    }


def fresh_cut(row: Row) -> dict[str, Any]:
    cut = TOOLS[row["source"]] | regime(row) | {"cut.flank_wear": RUN_IN}
    if row["hardness (HRC)"]:
        cut["cut.hardness"] = row["hardness (HRC)"] + " HRC"
    if row["tool"].startswith("coated") and "coating" not in cut:
        cut["coating"] = [{"material": "TiN", "thickness": 1}]
    return cut


def readings(row: Row) -> dict[str, float]:
    forces = {name: float(row[column]) for name, column in FORCES.items() if row[column]}
    if "feed" in forces:
        forces["thrust"] = math.hypot(forces["feed"], forces["passive"])
    return forces


def fresh(solve: Solve, mechanics: str, rows: list[Row]) -> list[Point]:
    return [
        Point(
            row["source"],
            row["work"],
            row["source"] in FITTED,
            f"{name} force",
            force,
            run and run["heat"][f"{name}_force"],
        )
        for row, run in zip(rows, run_all(solve, mechanics, map(fresh_cut, rows), BLANK))
        for name, force in readings(row).items()
    ]


def worn(solve: Solve, rows: list[Row]) -> list[Point]:
    """Each worn edge's forces over those of the fresh edge in the same cut. Replicas are pooled."""
    cuts: dict[tuple[float, ...], list[Row]] = {}
    for row in rows:
        cuts.setdefault((*regime(row).values(), float(row["VB (mm)"])), []).append(row)
    cases = (WORN_TOOL | regime(own[0]) | {"cut.flank_wear": cut[-1]} for cut, own in cuts.items())
    runs = dict(zip(cuts, run_all(solve, "predicted", cases, BLANK)))
    points = []
    for name in "cutting", "thrust":
        read = {cut: statistics.fmean(readings(r)[name] for r in own) for cut, own in cuts.items()}
        found = {cut: run["heat"][f"{name}_force"] for cut, run in runs.items()}
        for cut in cuts:
            new = (*cut[:-1], 0.0)
            if cut != new:
                label = "Canal", "H13", False, f"{name} force at {cut[-1]} mm of wear, over fresh"
                points.append(Point(*label, read[cut] / read[new], found[cut] / found[new]))
    return points


def report(solve: Solve) -> None:
    points = fresh(solve, "predicted", rows_of("turning-forces.csv"))
    print_tables(points + worn(solve, rows_of("worn-forces.csv")))
