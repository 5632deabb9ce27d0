"""The life of a fresh edge against measured lives, beside Taylor's law."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
BARE = HERE.parent / "cases" / "rhombic-bare.toml"
Array = NDArray[np.float64]
Solve = Callable[[Path, dict[str, Any]], Any]


@dataclass
class Lives:
    cuts: Array  # rows of speed, feed and depth
    minutes: Array
    tool: dict[str, Any]


def read(name: str) -> Array:
    lines = (HERE / "data" / name).read_text().splitlines()
    return np.loadtxt([line for line in lines if not line.startswith("#")][1:], delimiter=",")


def delozier() -> Lives:
    """The source names no tool, steel or depth, so these are assumed."""
    table = read("tool-life.csv")
    cuts = np.column_stack([table[:, :2], np.full(len(table), 2.0)])
    tool = {"insert.material": "P20", "cut.approach_angle": 75, "cut.rake_angle": -6}
    return Lives(cuts, table[:, 2], tool)


def factorial() -> Lives:
    """Its levels are coded. We take the steps that turn its effects into the powers of the source's
    law for bare T15K6, around a cut for which that law gives the centre's life."""
    table = read("tool-life-factorial.csv")
    effects = np.linalg.lstsq(table[:8, :3], np.log(table[:8, 3]), rcond=None)[0]
    steps = -effects / (np.array([1, 0.61, 0.18]) / 0.22)
    centre = np.array([60 * 2.73 / (14.75**0.22 * 0.3**0.61 * 1.5**0.18), 0.3, 1.5])
    return Lives(centre * np.exp(table[:, :3] * steps), table[:, 3], {})


def residuals(factors: list[Array], values: Array) -> Array:
    design = np.column_stack([np.ones(len(values)), *factors])
    return np.asarray(values - design @ np.linalg.lstsq(design, values, rcond=None)[0])


def left_out(factors: list[Array], values: Array, groups: NDArray[np.intp]) -> Array:
    """Each cut's errors when all its repeats are left out of the fit."""
    design, errors = np.column_stack([np.ones(len(values)), *factors]), np.zeros(len(values))
    for group in np.unique(groups):
        own = groups == group
        line = np.linalg.lstsq(design[~own], values[~own], rcond=None)[0]
        errors[own] = values[own] - design[own] @ line
    return errors


def factor(errors: Array) -> float:
    return math.exp(math.sqrt(np.mean(errors**2)))


def scatters(lives: Lives, solve: Solve, settings: dict[str, Any]) -> dict[str, float]:
    """The root mean square of each law's errors, as a factor."""
    cuts, groups = np.unique(lives.cuts, axis=0, return_inverse=True)
    groups = groups.ravel()
    keys = "cut.speed", "cut.feed", "cut.depth"
    named = {f"cut{i}": dict(zip(keys, map(float, cut))) for i, cut in enumerate(cuts)}
    runs = solve(BARE, lives.tool | settings | {"wear.model": "fresh", "variants": named})["runs"]
    relative = np.log([run["wear"]["relative_life"] for run in runs])[groups]
    coldness = np.array([1e3 / (run["zones"]["rake_contact"]["mean"] + 273.15) for run in runs])
    life, logs = np.log(lives.minutes), np.log(lives.cuts)
    laws: dict[str, tuple[list[Array], Array]] = {
        "Usui's B": ([], life - relative),
        "fitted B": ([coldness[groups]], life + logs[:, 0]),
        "Taylor, speed": ([logs[:, 0]], life),
        "Taylor, all": ([column for column in logs.T if np.ptp(column)], life),
    }
    found = {name: factor(residuals(*law)) for name, law in laws.items()}
    found |= {f"{name}, left out": factor(left_out(*law, groups)) for name, law in laws.items()}
    one_test = np.subtract.outer(life - relative, life - relative)
    found["one test, for the other cuts"] = factor(one_test[np.not_equal.outer(groups, groups)])
    found["B, K"] = 1e3 * np.polyfit(coldness[groups], life + logs[:, 0], 1)[0]
    found["invalid cuts"] = sum(not run["valid"] for run in runs)
    return found


def report(solve: Solve) -> None:
    for source in delozier, factorial:
        print(f"{source.__name__}: {np.unique(source().cuts, axis=0).round(3).tolist()}")
        for mechanics in "predicted", "laws":
            found = scatters(source(), solve, {"cut.mechanics": mechanics})
            print(f"  {mechanics}: " + "; ".join(f"{name} {x:.2f}" for name, x in found.items()))
