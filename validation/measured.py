"""Scores both kinds of mechanics on the published forces and temperatures of data/."""

import csv
import statistics
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from random_cases import toml

HERE = Path(__file__).resolve().parent
Solve = Callable[[Path, dict[str, Any]], Any]
Row = dict[str, str]
CASE = HERE / "measured.toml"
MECHANICS = "predicted", "laws"


@dataclass
class Point:
    source: str
    work: str
    fitted: bool
    quantity: str
    measured: float
    found: float | None  # None where the model refuses the cut

    @property
    def error(self) -> float | None:
        """In percent."""
        return None if self.found is None else 100 * (self.found / self.measured - 1)


def rows_of(name: str) -> list[Row]:
    with open(HERE / "data" / name, newline="") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


def cut_of(row: Row, feed: str, depth: str) -> dict[str, Any]:
    return {
        "cut.workpiece": row["work"],
        "cut.speed": float(row["speed (m/min)"]),
        "cut.feed": float(row[feed]),
        "cut.depth": float(row[depth]),
        "cut.rake_angle": float(row["rake"]),
    }


def temperature_cut(row: Row) -> dict[str, Any]:
    hardness = {"cut.hardness": float(row["hardness (HB)"])} if row["hardness (HB)"] else {}
    return (
        cut_of(row, "feed (mm)", "depth (mm)")
        | hardness
        | {
            "insert.nose_radius": float(row["nose_radius (mm)"]),
            "materials.K20.conductivity": float(row["tool_conductivity"]),
        }
    )


def force_cut(row: Row, mechanics: str) -> dict[str, Any]:
    """The laws take no account of the hone, and it would only cost a mesh."""
    hone = float(row["edge_radius (um)"]) * (mechanics == "predicted")
    return cut_of(row, "uncut (mm)", "width (mm)") | {"insert.edge_radius": hone}


def run_all(
    solve: Solve, mechanics: str, cuts: Iterable[dict[str, Any]], case: str = CASE.read_text()
) -> list[Any]:
    """A result for each change to a case, or None if it is refused."""
    lines = (f"r{number} = {toml(cut)}\n" for number, cut in enumerate(cuts))
    study = Path("measured-rows.toml")
    study.write_text(case + "[variants]\n" + "".join(lines))
    runs = solve(study, {"cut.mechanics": mechanics})["runs"]
    return [run if run["status"] == "ok" else None for run in runs]


def forces(solve: Solve, mechanics: str, rows: list[Row]) -> list[Point]:
    cuts = (force_cut(row, mechanics) for row in rows)
    points = []
    for row, run in zip(rows, run_all(solve, mechanics, cuts)):
        per_width, uncut = 1 / float(row["width (mm)"]), float(row["uncut (mm)"])
        for quantity, column, name, scale in [
            ("cutting force", "cutting (N/mm)", "cutting_force", per_width),
            ("thrust force", "thrust (N/mm)", "thrust_force", per_width),
            ("chip thickness", "chip (mm)", "chip_compression", uncut),
        ]:
            if row[column]:
                found = run and run["heat"][name] * scale
                label = row["source"], row["work"], row["use"] == "fit"
                points.append(Point(*label, quantity, float(row[column]), found))
    return points


def temperatures(solve: Solve, mechanics: str, rows: list[Row]) -> list[Point]:
    return [
        Point(
            row["source"],
            row["work"],
            row["source"] != "Arrazola",
            "temperature",
            float(row["temperature (C)"]),
            run and run["zones"]["rake_contact"]["mean" if row["quantity"] == "mean" else "max"],
        )
        for row, run in zip(rows, run_all(solve, mechanics, map(temperature_cut, rows)))
    ]


def errors_by_set(points: list[Point]) -> dict[tuple[str, str, str], list[float | None]]:
    sets: dict[tuple[str, str, str], list[float | None]] = {}
    for point in points:
        sets.setdefault((point.source, point.work, point.quantity), []).append(point.error)
    return sets


def describe(errors: list[float | None]) -> str:
    """The mean error, and in brackets the mean of its size and its range."""
    known = [error for error in errors if error is not None]
    refused = f"; {len(errors) - len(known)} refused" * (len(known) < len(errors))
    if not known:
        return refused[2:]
    mean, size = statistics.fmean(known), statistics.fmean(map(abs, known))
    return f"{mean:+.0f} ({size:.0f}; {min(known):+.0f} to {max(known):+.0f}){refused}"


def print_tables(*models: list[Point]) -> None:
    """The sets that are tested and those that are fitted, with a column for each model's points."""
    columns = [errors_by_set(points) for points in models]
    fitted = {(p.source, p.work, p.quantity) for p in models[0] if p.fitted}
    for use in "tested", "fitted":
        print(f"| Data, {use} | Quantity | Rows | Error |")
        for key, errors in columns[0].items():
            if (key in fitted) == (use == "fitted"):
                cells = " | ".join(describe(column[key]) for column in columns)
                print("| {}, {} | {} | {} | {} |".format(*key, len(errors), cells))


def report(solve: Solve) -> dict[str, list[Point]]:
    """Prints the orthogonal forces of docs/validation.md, and returns each model's points."""
    points = {model: forces(solve, model, rows_of("forces.csv")) for model in MECHANICS}
    print_tables(*points.values())
    return points
