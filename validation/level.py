"""The level of the predicted chip's temperatures, source by source, and their fall under flood."""

import statistics
from pathlib import Path
from typing import Any

import numpy

import measured
from measured import HERE, MECHANICS, Point, Row, Solve, errors_by_set, rows_of, run_all

# What is assumed for the curves of da Silva and Wallbank.
LOW_ALLOY = {
    "insert": {"code": "CNMG120408", "material": "P20"},
    "cut.workpiece": "4140",
    "cut.depth": 2,
    "cut.approach_angle": 95,
    "cut.rake_angle": 0,
    "cut.flank_wear": 0.05,
}
AMBIENT = 20


def pyrometer(solve: Solve, mechanics: str) -> list[Point]:
    runs = solve(HERE / "pyrometer.toml", {"cut.mechanics": mechanics})["runs"]
    label = "Petryaeva", "steel-45", True, "temperature"
    return [Point(*label, r["comparison"]["measured"], r["comparison"]["predicted"]) for r in runs]


def low_alloy_cut(row: Row) -> dict[str, Any]:
    return LOW_ALLOY | {
        "cut.speed": float(row["speed (m/min)"]),
        "cut.feed": float(row["feed (mm)"]),
    }


def dry_rows() -> list[Row]:
    return [row for row in rows_of("dry-and-wet.csv") if row["coolant"] == "dry"]


def low_alloy(solve: Solve, mechanics: str) -> list[Point]:
    rows = dry_rows()
    label = "da Silva", "4140", True, "temperature"
    return [
        Point(*label, float(row["temperature (C)"]), run["zones"]["rake_contact"]["mean"])
        for row, run in zip(rows, run_all(solve, mechanics, map(low_alloy_cut, rows)))
    ]


def titanium(solve: Solve, mechanics: str) -> list[Point]:
    """The rise for each GPa of specific cutting force, in the middle of the uncut thicknesses."""
    rows, uncut, width = rows_of("titanium-temperatures.csv"), 0.175, 2
    tool = {"cut.workpiece": "Ti-6Al-4V", "cut.rake_angle": 0, "cut.depth": width}
    cuts = (
        tool | {"cut.feed": uncut, "cut.speed": float(row["uncut_x_speed (mm m/min)"]) / uncut}
        for row in rows
    )
    points = []
    for row, run in zip(rows, run_all(solve, mechanics, cuts)):
        specific_force = run["heat"]["cutting_force"] / (uncut * width) / 1000
        found = (run["zones"]["rake_contact"]["mean"] - AMBIENT) / specific_force
        label = row["source"], row["work"], False, "rise over specific force"
        points.append(Point(*label, float(row["rise_over_kc (K/GPa)"]), found))
    return points


def steel(solve: Solve, mechanics: str) -> list[Point]:
    """The contact temperatures that the steels' friction is fitted to."""
    rows = [row for row in rows_of("temperatures.csv") if row["source"] != "Arrazola"]
    orthogonal = measured.temperatures(solve, mechanics, rows)
    return orthogonal + low_alloy(solve, mechanics) + pyrometer(solve, mechanics)


def mean_errors(points: list[Point]) -> dict[str, float]:
    """Of each source, in percent."""
    return {
        source: statistics.fmean(error for error in errors if error is not None)
        for (source, _, _), errors in errors_by_set(points).items()
    }


def errors_at_friction(solve: Solve, friction: float) -> dict[str, float]:
    own = {f"materials.{work}.friction": friction for work in ("steel-45", "4140")}

    def with_friction(case: Path, settings: dict[str, Any]) -> Any:
        return solve(case, settings | own)

    return mean_errors(steel(with_friction, "predicted"))


def fit_friction(solve: Solve) -> dict[str, tuple[float, dict[str, float]]]:
    """With each source left out, and with "none": the friction that gives the other sources' mean
    errors their least squares, and every source's mean error at that friction."""
    tried = [1.0, 1.3, 1.6, 2.0, 2.5, 3.2]
    found = [errors_at_friction(solve, friction) for friction in tried]
    frictions = numpy.geomspace(tried[0], tried[-1], 500)
    curves = {
        source: numpy.interp(numpy.log(frictions), numpy.log(tried), [e[source] for e in found])
        for source in found[0]
    }
    fits = {}
    for left_out in ["none", *curves]:
        squares = sum(curve**2 for source, curve in curves.items() if source != left_out)
        best = int(numpy.argmin(squares))
        fits[left_out] = float(frictions[best]), {s: float(c[best]) for s, c in curves.items()}
    return fits


def falls(solve: Solve, cooling: dict[str, Any]) -> list[tuple[float, float]]:
    """For each cut under water, the measured fall of the contact's mean and the computed one."""
    wet_rows = [row for row in rows_of("dry-and-wet.csv") if row["coolant"] == "water"]
    in_air = {(row["speed (m/min)"], row["feed (mm)"]): row for row in dry_rows()}
    pairs = [(in_air[row["speed (m/min)"], row["feed (mm)"]], row) for row in wet_rows]
    dry = run_all(solve, "predicted", (low_alloy_cut(row) for row, _ in pairs))
    wet = run_all(solve, "predicted", (low_alloy_cut(row) | cooling for row, _ in pairs))
    return [
        (
            float(rows[0]["temperature (C)"]) - float(rows[1]["temperature (C)"]),
            first["zones"]["rake_contact"]["mean"] - second["zones"]["rake_contact"]["mean"],
        )
        for rows, first, second in zip(pairs, dry, wet)
    ]


def report_falls(solve: Solve) -> None:
    causes: dict[str, dict[str, Any]] = {
        "flood": {"cooling.preset": "flood"},
        "an even film of 2000": {"cooling.film": 2000},
        "that film, and boiling on the flank": {
            "cooling.film": 2000,
            "cooling.faces.flank.preset": "flood",
        },
        "lubrication, with the weak film of mql": {"cooling.preset": "mql"},
        "work and air 20 K colder": {"cooling.ambient": 0},
    }
    for name, cooling in causes.items():
        print(f"fall with {name}:", *(f"{found:.0f}" for _, found in falls(solve, cooling)))
    print("measured:", *(f"{read:.0f}" for read, _ in falls(solve, {})))


def report(solve: Solve) -> dict[str, list[Point]]:
    """Prints the temperatures of docs/validation.md, and returns each model's points."""
    infrared = [row for row in rows_of("temperatures.csv") if row["source"] == "Arrazola"]
    points = {
        model: steel(solve, model)
        + measured.temperatures(solve, model, infrared)
        + titanium(solve, model)
        for model in MECHANICS
    }
    measured.print_tables(*points.values())
    for left_out, (friction, errors) in fit_friction(solve).items():
        cells = ", ".join(f"{source} {error:+.1f}%" for source, error in errors.items())
        print(f"without {left_out}: a friction of {friction:.2f} gives {cells}")
    report_falls(solve)
    return points
