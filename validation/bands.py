"""The model's own error, from the validation residuals; and how many measurements the bands hold.

Everything is a logarithm of a force, or of a rise above 20 C.
"""

import math
import statistics
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import level
import measured
import turning
from measured import HERE, MECHANICS, Solve

DEVIATIONS = statistics.NormalDist().inv_cdf(0.95)
INPUTS_ONLY = {"uncertainty.model_error": False}


@dataclass
class Miss:
    source: str
    work: str
    quantity: str
    counts: bool  # towards the model's error
    error: float  # the measurement over the model
    low: float  # the band of the inputs alone, over the model
    high: float

    @property
    def variance(self) -> float:
        return ((self.high - self.low) / (2 * DEVIATIONS)) ** 2

    def band(self, model_variance: float) -> tuple[float, float]:
        middle, spread = (self.low + self.high) / 2, math.sqrt(self.variance + model_variance)
        return middle - DEVIATIONS * spread, middle + DEVIATIONS * spread


def logarithms(run: Any, name: str, reading: float) -> tuple[float, float, float]:
    """A thrust that may vanish is counted from a twentieth of its value."""
    zero = 0 if name.startswith("heat") else 20
    value, band = run, run["uncertainty"]
    for step in name.split("."):
        value, band = value[step], band[step]
    error, low, high = (
        math.log(max((number - zero) / (value - zero), 0.05))
        for number in (reading, band["low"], band["high"])
    )
    return error, low, high


def forces(solve: Solve, mechanics: str) -> list[Miss]:
    rows, misses = measured.rows_of("forces.csv"), []
    cuts = (measured.force_cut(row, mechanics) | INPUTS_ONLY | {"mesh.refine": 0.5} for row in rows)
    for row, run in zip(rows, measured.run_all(solve, mechanics, cuts)):
        for quantity in "cutting", "thrust":
            if run and row[f"{quantity} (N/mm)"]:
                force = float(row[f"{quantity} (N/mm)"]) * float(row["width (mm)"])
                found = logarithms(run, f"heat.{quantity}_force", force)
                misses.append(
                    Miss(row["source"], row["work"], quantity, row["use"] != "fit", *found)
                )
    return misses


def temperatures(solve: Solve, mechanics: str) -> list[Miss]:
    """Arrazola's camera sees the face after the chip has gone, which is not what we compute."""
    rows, misses = measured.rows_of("temperatures.csv"), []
    cuts = (measured.temperature_cut(row) | INPUTS_ONLY for row in rows)
    for row, run in zip(rows, measured.run_all(solve, mechanics, cuts)):
        name = "zones.rake_contact." + ("mean" if row["quantity"] == "mean" else "max")
        found = logarithms(run, name, float(row["temperature (C)"]))
        counts = row["source"] != "Arrazola"
        misses.append(Miss(row["source"], row["work"], "temperature", counts, *found))
    return misses


def pyrometer(solve: Solve, mechanics: str) -> list[Miss]:
    study = solve(Path(HERE / "pyrometer.toml"), INPUTS_ONLY | {"cut.mechanics": mechanics})
    name = "probes.pyrometer.temperature"
    return [
        Miss("Petryaeva", "steel-45", "temperature", True, *found)
        for run in study["runs"]
        for found in [logarithms(run, name, run["comparison"]["measured"])]
    ]


def low_alloy(solve: Solve) -> list[Miss]:
    rows, name = level.dry_rows(), "zones.rake_contact.mean"
    cuts = (level.low_alloy_cut(row) | INPUTS_ONLY for row in rows)
    return [
        Miss("da Silva", "4140", "temperature", True, *found)
        for row, run in zip(rows, measured.run_all(solve, "predicted", cuts))
        for found in [logarithms(run, name, float(row["temperature (C)"]))]
    ]


def turning_forces(solve: Solve) -> list[Miss]:
    """Every third row. A part of the thrust counts by its share of it."""
    rows, misses = measured.rows_of("turning-forces.csv")[::3], []
    cuts = (turning.fresh_cut(row) | INPUTS_ONLY for row in rows)
    for row, run in zip(rows, measured.run_all(solve, "predicted", cuts, turning.BLANK)):
        read = turning.readings(row)
        found = {name: logarithms(run, f"heat.{name}_force", read[name]) for name in read}
        counts = row["source"] not in turning.FITTED
        for name, (error, low, high) in found.items():
            if name in ("feed", "passive"):
                share = error - found["thrust"][0]
                misses.append(Miss(row["source"], row["work"], f"{name} share", True, share, 0, 0))
            else:
                misses.append(Miss(row["source"], row["work"], name, counts, error, low, high))
    return misses


def leave_out_of_fit(solve: Solve, misses: list[Miss]) -> None:
    """Gives each source's temperatures the error that they have if they do not help to fit the
    friction."""
    fits = level.fit_friction(solve)
    for miss in misses:
        if miss.quantity == "temperature" and miss.source in fits:
            fitted, left_out = (fits[name][1][miss.source] for name in ("none", miss.source))
            miss.error -= math.log((100 + left_out) / (100 + fitted))


def model_error(misses: list[Miss]) -> tuple[float, float]:
    """The deviations between sets, less what their inputs explain, and within them. Each set of one
    source and workpiece weighs the same."""
    sets = defaultdict(list)
    for miss in misses:
        if miss.counts:
            sets[miss.source, miss.work].append(miss)
    common = statistics.fmean(
        statistics.fmean(m.error for m in own) ** 2 - statistics.fmean(m.variance for m in own)
        for own in sets.values()
    )
    local = statistics.fmean(statistics.variance(m.error for m in own) for own in sets.values())
    return math.sqrt(max(common, 0)), math.sqrt(local)


def coverage(misses: list[Miss], source: str) -> tuple[int, list[float]]:
    """The rows of a source that the band holds when it is left out, and the half-widths."""
    variance = math.hypot(*model_error([miss for miss in misses if miss.source != source])) ** 2
    bands = [(miss.error, *miss.band(variance)) for miss in misses if miss.source == source]
    held = sum(low <= error <= high for error, low, high in bands)
    return held, [50 * (math.exp(high) - math.exp(low)) for _, low, high in bands]


def report(solve: Solve) -> None:
    for mechanics in MECHANICS:
        found = [m for part in (temperatures, pyrometer, forces) for m in part(solve, mechanics)]
        if mechanics == "predicted":
            found += low_alloy(solve) + turning_forces(solve)
            leave_out_of_fit(solve, found)
        for quantity in dict.fromkeys(miss.quantity for miss in found):
            misses = [miss for miss in found if miss.quantity == quantity]
            print(
                "{}, {}: common {:.3f}, local {:.3f}".format(
                    mechanics, quantity, *model_error(misses)
                )
            )
            for source in dict.fromkeys(miss.source for miss in misses):
                held, widths = coverage(misses, source)
                print(
                    f"  {source}: {held} of {len(widths)}, +-{statistics.fmean(widths):.0f}%",
                    flush=True,
                )
