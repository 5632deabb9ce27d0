"""Every pair of modes runs or is refused by name, and a second mode loses no warning of the first.

A new feature joins by adding a line to `modes`. MODE_SEED chooses other jobs.
"""

import functools
import itertools
import json
import os
import random
import re
from dataclasses import dataclass, field

import pytest

import shapes
from support import layer, parse, run, write

SEED = int(os.environ.get("MODE_SEED", 1))


@dataclass
class Mode:
    tables: dict = field(default_factory=dict)  # what it adds to the case
    result: str = "zones.insert.max"  # a result that shows that it acted


def modes(speed):
    """A search and a fit barely move the cut, so that its warnings still hold."""
    cycle = {"duration": 0.3, "in_cut": 0.2, "out_of_cut": 0.1, "tolerance": 0.05, "frames": 0}
    arc = {"shape": "convex", "radius": 20, "from": -0.5, "to": 0.1, "stations": 3}
    search = {
        "vary": {"cut.speed": [speed, speed + 1]},
        "limits": {"zones.insert.max": {"max": 1450}},
    }
    fit = {"parameters": ["cut.force_factor"], "bounds": {"cut.force_factor": [0.99, 1.01]}}
    reading = {"at": "contact-end", "spot": 0.2, "measured": 700}
    test = {"speed": speed / 3, "feed": 0.1, "depth": 1, "life": 30}
    uneven = [
        layer("TiC", 4) | {"graded_to": "TiN", "edge_factor": 1.4, "resistance": 1e-8},
        layer("TiC", 2) | {"laminated_with": "TiAlN", "period": 250, "flank_thickness": 1},
    ]
    face = {"insert": {"land_width": 0.3, "groove_angle": 15}, "cut": {"seat_tilt": -3}}
    return {
        "time": Mode({"time": cycle}, "time.highest_peak"),
        "contour": Mode({"contour": arc}, "contour.uncut"),
        "search": Mode({"optimize": search}, "optimum.evaluations"),
        "calibration": Mode(
            {"calibrate": fit, "probes": {"spot": reading}}, "calibration.converged"
        ),
        "variants": Mode({"variants": {"first": {}, "second": {"cooling.seat": 3000}}}, "runs"),
        "bands": Mode(
            {"uncertainty": {"library": False, "cut.feed": {"sd": 0.005}, "samples": 200}},
            "uncertainty.zones.insert.max.high",
        ),
        "stress": Mode({"stress": {"length": 0.5}}, "stress.substrate.tension"),
        "wear": Mode({"wear": {"tests": [test]}}, "wear.life"),
        "holder": Mode({"holder": {"code": "PCLNR2525M12"}}, "zones.holder.mean"),
        "jet": Mode({"cooling": {"preset": "co2", "pressure": 10, "aim": "rake"}}),
        "file": Mode({"insert": {"file": "insert.step"}}),
        "face": Mode(face),
        "layers": Mode(
            {"coating": uneven, "insert": {"skin": {"thickness": 20, "material": "VK8"}}}
        ),
        "tip": Mode(
            {"insert": {"tip": {"material": "T15K6", "length": 4, "thickness": 2}}},
            "zones.insert_tip.max",
        ),
        "ranks": Mode(),
        "worker": Mode(),
    }


# The words with which a pair is refused.
REFUSED = {("time", "contour"): ["[time]", "[contour]"], ("layers", "tip"): ["skin", "tip"]}
# Warnings that no longer hold with a mode, since it replaces what they are about.
REPLACED = {
    "wear": "the law life-",
    "variants": "no spare readings",
    "face": "assume an edge radius",
    "file": "groove",
}
PAIRS = list(itertools.combinations(modes(100), 2))


def random_job(mechanics):
    """It is hot and worn enough for warnings of its own."""
    rng = random.Random(f"{SEED} {mechanics}")
    return {
        "insert": {"code": "CNMG120408", "material": "T15K6"},
        "coating": [layer("TiC", rng.randrange(3, 8))],
        "cut": {
            "workpiece": "steel-45",
            "mechanics": mechanics,
            "speed": rng.randrange(300, 360),
            "feed": rng.uniform(0.2, 0.25),
            "depth": rng.uniform(0.8, 1.2),
            "approach_angle": 95,
            "rake_angle": rng.randrange(5, 16),
            "flank_wear": 0.4,
            "diameter": 80,
        },
        "materials": {"TiC": {"working_limit": 400}},
        "mesh": {"refine": 0.3},
        "output": {"report": False},
    }


@functools.cache
def outcome(mechanics, *names):
    """The summary, or the message of a refusal."""
    case = random_job(mechanics)
    for name in names:
        for key, table in modes(case["cut"]["speed"])[name].tables.items():
            case[key] = table if isinstance(table, list) else case.get(key, {}) | table
    if "face" in names:
        del case["cut"]["rake_angle"]
    if "file" in names:
        shapes.cnmg("insert.step")
    path = write(case)
    options = {"ranks": 2 if "ranks" in names else 1, "status": None}
    if "worker" in names:
        request = json.dumps({"case": str(path)}) + "\n"
        answer = parse(run("worker", input=request, **options | {"status": 0}).stdout)
        assert answer["status"] in (0, 2), answer["error"]
        return answer.get("error") or answer["result"]
    done = run(path, "--json", **options)
    assert done.returncode in (0, 2), done.stderr
    return done.stderr if done.returncode else parse(done.stdout)


def parts(summary):
    """A study's summary, and its first run."""
    return [summary, *summary.get("runs", [])[:1]]


def has_result(summary, name):
    for part in parts(summary):
        try:
            return part[name] is not None
        except KeyError:
            continue
    return False


def warnings(summary):
    """Without their numbers, and without the runs of a study that they are about."""
    found = (text for part in parts(summary) for text in part.get("warnings", []))
    return {
        re.sub(r"-?\d[\d.]*(e[-+]\d+)?", "#", re.sub(r" \([^(]* runs?\)$", "", text))
        for text in found
    }


@pytest.mark.parametrize("first, second", PAIRS)
def test_pair(first, second):
    mechanics = random.Random(f"{SEED} {first} {second}").choice(["laws", "predicted"])
    both = outcome(mechanics, first, second)
    if (first, second) in REFUSED:
        assert all(word in both for word in REFUSED[first, second]), both
        return
    assert not isinstance(both, str), both
    for name in first, second:
        assert has_result(both, modes(100)[name].result), name
        alone = outcome(mechanics, name)
        assert len(warnings(alone)) >= 2, alone
        lost = warnings(alone) - warnings(both)
        for words in (REPLACED[own] for own in (first, second) if own in REPLACED):
            lost = {text for text in lost if words not in text}
        assert not lost, name
