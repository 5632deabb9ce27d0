"""The evolving edge against measured lives and curves, beside Taylor's law."""

import csv
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from life import BARE, HERE, Solve, factor, left_out, read, residuals

Settings = dict[str, Any]
LONG_SERIES = 15  # minutes; the shorter ones are mostly running-in

# The sources name no insert but the first's, and no layer's thickness, so these are assumed.
COMMON: Settings = {"insert.code": "CNMG120408", "cut.mechanics": "predicted", "wear": {}}
WORKS = {
    "SUJ2": "100Cr6",
    "SUS304": "304",
    "AC3A": "Al-6061",
    "Ti": "Ti-6Al-4V",
    "S45C": "steel-45",
    "FC20": "grey-iron",
    "FCD45": "ductile-iron",
}


def stack(**layers: float) -> list[Settings]:
    return [{"material": name, "thickness": thickness} for name, thickness in layers.items()]


TOOLS: dict[str, Settings] = {
    "Cermet": {"insert.material": "cermet"},
    "Carbide P20": {"insert.material": "P20"},
    "Carbide K10": {"insert.material": "K10"},
    "Coating: TiCN": {"insert.material": "P20", "coating": stack(TiCN=5)},
    "Coating: Al2O3": {"insert.material": "P20", "coating": stack(TiCN=5, Al2O3=3)},
}


@dataclass
class Source:
    """One tool on one work. Each test is a [[wear.tests]]."""

    name: str
    settings: Settings
    tests: list[Settings] = field(default_factory=list)


def cvd() -> Source:
    settings = {
        "insert.material": "P10",
        "coating": stack(TiCN=10, Al2O3=7, TiN=1),
        "cut.workpiece": "4340",
        "cut.approach_angle": 75,
        "cut.rake_angle": 6,
        "wear.flank_limit": 0.2,
    }
    tests = [
        {"hardness": f"{hrc:g} HRC", "speed": speed, "feed": feed, "depth": depth, "life": life}
        for hrc, speed, feed, depth, life in read("cvd-life.csv").tolist()
    ]
    return Source("CVD on 4340", settings, tests)


def delozier() -> Source:
    settings = {"insert.material": "P20", "cut.approach_angle": 75, "cut.rake_angle": -6}
    tests = [
        {"speed": speed, "feed": feed, "depth": 2.0, "life": life}
        for speed, feed, life in read("tool-life.csv").tolist()
    ]
    return Source("Delozier", settings, tests)


def curves() -> list[Source]:
    lines = (HERE / "data" / "wear-curves.csv").read_text().splitlines()
    found: dict[str, Source] = {}
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        tool = next(name for name in TOOLS if row["tool"].startswith(name))
        settings = TOOLS[tool] | {
            "cut.workpiece": WORKS.get(row["work"], "Inconel-718"),
            "cut.approach_angle": 75,
            "cut.rake_angle": float(row["side_rake"]),
            "wear.clearance_angle": float(row["side_relief"]),
        }
        name = f"{row['laboratory']}, {row['work']}, {tool}"
        columns = "speed (m/min)", "feed (mm)", "depth (mm)", "time (min)", "VB (mm)"
        test = zip(("speed", "feed", "depth", "time", "flank_wear"), columns)
        source = found.setdefault(name, Source(name, settings))
        source.tests.append({key: float(row[column]) for key, column in test})
    return list(found.values())


def long_curves() -> list[Source]:
    return [one for one in curves() if max(test["time"] for test in one.tests) >= LONG_SERIES]


def cut_of(test: Settings) -> Settings:
    keys = "speed", "feed", "depth", "hardness"
    return {f"cut.{key}": test[key] for key in keys if key in test}


def run_tests(source: Source, solve: Solve, more: Settings) -> list[Any]:
    """The run of each test's cut."""
    cuts = {str(cut_of(test)): cut_of(test) for test in source.tests}
    variants = {f"cut{i}": cut for i, cut in enumerate(cuts.values())}
    settings = COMMON | source.settings | more | {"variants": variants}
    runs = dict(zip(cuts, solve(BARE, settings)["runs"]))
    return [runs[str(cut_of(test))] for test in source.tests]


def life_errors(source: Source, solve: Solve) -> list[float]:
    """The logarithm of each measured life over the library's."""
    runs = run_tests(source, solve, {})
    pairs = zip(source.tests, runs)
    return [math.log(test["life"] / run["wear"]["estimated_life"]) for test, run in pairs]


def life_scores(source: Source, solve: Solve) -> dict[str, float]:
    """Each law has its scale from these same lives."""
    errors = np.array(life_errors(source, solve))
    cuts = np.array([[test[key] for key in ("speed", "feed", "depth")] for test in source.tests])
    groups = np.unique(cuts, axis=0, return_inverse=True)[1].ravel()
    lives = np.log([test["life"] for test in source.tests])
    every = [column for column in np.log(cuts).T if np.ptp(column)]
    return {
        "one scale": factor(residuals([], errors)),
        "a constant": factor(residuals([], lives)),
        "Taylor in speed": factor(residuals(every[:1], lives)),
        "Taylor in all": factor(residuals(every, lives)),
        "Taylor in all, left out": factor(left_out(every, lives, groups)),
    }


def at_35_hrc() -> Source:
    source = cvd()
    source.tests = [test for test in source.tests if test["hardness"] == "35 HRC"]
    return source


FAR_LIMITS: Settings = {"wear.flank_limit": 1.5, "wear.crater_limit": 5000, "wear.steps": 12}


def flank_at(run: Any, time: float) -> float:
    history = run["wear_history"]
    return float(np.interp(time, history["time"], history["flank_wear"]))


def curve_errors(source: Source, solve: Solve) -> tuple[list[float], list[float]]:
    """VB at the other speeds from the middle one's curve: ours, and C time^m speed."""
    speeds = sorted({test["speed"] for test in source.tests})
    middle = [test for test in source.tests if test["speed"] == speeds[len(speeds) // 2]]
    others = Source(source.name, source.settings, [t for t in source.tests if t not in middle])
    runs = run_tests(others, solve, FAR_LIMITS | {"wear.tests": middle})
    ours = [
        math.log(flank_at(run, test["time"]) / test["flank_wear"])
        for test, run in zip(others.tests, runs)
    ]
    times, lands = np.log([[test["time"], test["flank_wear"]] for test in middle]).T
    line = np.polyfit(times, lands, 1)
    # Taylor's usual exponent for carbide is 0.25, so time counts as speed to the fourth.
    taylor = [
        float(np.polyval(line, math.log(test["time"] * (test["speed"] / middle[0]["speed"]) ** 4)))
        - math.log(test["flank_wear"])
        for test in others.tests
    ]
    return ours, taylor


def level_errors(source: Source, solve: Solve) -> list[float]:
    """The logarithm of each measured time over the library's, for the last point of each curve."""
    if "life" in source.tests[0]:
        return life_errors(source, solve)
    last = Source(
        source.name, source.settings, list({t["speed"]: t for t in source.tests}.values())
    )
    errors = []
    for test, run in zip(last.tests, run_tests(last, solve, FAR_LIMITS)):
        history = run["wear_history"]
        time = np.interp(test["flank_wear"], history["flank_wear"], history["time"])
        errors.append(math.log(test["time"] / time))
    return errors


def report_level(solve: Solve) -> None:
    """With no test: each source against the level that the others would set."""
    sources = [cvd(), delozier(), *(one for one in long_curves() if "AC3A" not in one.name)]
    errors = {source.name: level_errors(source, solve) for source in sources}
    means = {name: float(np.mean(own)) for name, own in errors.items()}
    squares = []
    for name, own in errors.items():
        level = np.mean([mean for other, mean in means.items() if other != name])
        squares.append(np.mean((np.array(own) - level) ** 2))
        print(f"  {name}: measured over estimated {math.exp(means[name]):.2f}")
    deviation = math.sqrt(np.mean(squares))
    print(f"no test, each source left out: {math.exp(deviation):.2f}", end="; ")
    print(f"90% within {math.exp(1.645 * deviation):.2f}")


def life_ratio(tool: str, settings: Settings, part: str, name: str, solve: Solve) -> float:
    bare, coated = (
        solve(BARE.with_name(f"rhombic-{own}.toml"), settings)[part][name] for own in ("bare", tool)
    )
    return float(coated / bare)


def report_dissertation(solve: Solve) -> None:
    """Her laws of life, and ours, for her coatings against her bare tool."""
    for tool in "tic", "tin", "zonal":
        hers = life_ratio(tool, {}, "process", "life", solve)
        ours = life_ratio(tool, {"wear": {}}, "wear", "estimated_life", solve)
        print(f"the dissertation's {tool} over bare: her laws {hers:.2f}, ours {ours:.2f}")


def as_factor(errors: Iterable[float]) -> float:
    return factor(np.array(list(errors)))


def report(solve: Solve) -> None:
    for name, source in ("CVD, 35 HRC", at_35_hrc()), ("CVD, all", cvd()), ("Delozier", delozier()):
        scores = life_scores(source, solve)
        print(f"{name}: " + "; ".join(f"{law} {score:.2f}" for law, score in scores.items()))
    ours, taylor = [], []
    for source in long_curves():
        own, law = curve_errors(source, solve)
        print(f"  {source.name}: {as_factor(own):.2f}; Taylor {as_factor(law):.2f}")
        ours += own
        taylor += law
    print(f"VB from the middle speed: {as_factor(ours):.2f}; Taylor {as_factor(taylor):.2f}")
    report_level(solve)
    report_dissertation(solve)
