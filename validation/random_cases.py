"""Random valid inserts and cuts, as the variants of one study."""

import json
import math
import random
from collections.abc import Callable
from typing import Any

CORNERS = {"T": 60, "W": 80, "C": 80, "D": 55, "V": 35, "S": 90, "R": 90}
Table = dict[str, Any]


def toml(value: Any) -> str:
    """A value on one line."""
    if isinstance(value, dict):
        entries = (
            f"{json.dumps(key, ensure_ascii=False)} = {toml(item)}" for key, item in value.items()
        )
        return "{ " + ", ".join(entries) + " }"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def document(tables: Table) -> str:
    return "".join(f"{key} = {toml(value)}\n" for key, value in tables.items())


def edge_length(shape: str, circle: float) -> float:
    first = CORNERS[shape]
    second = {"T": 60, "W": 160}.get(shape, 180 - first)
    return circle / 2 * sum(1 / math.tan(math.radians(angle / 2)) for angle in (first, second))


def random_zone(rng: random.Random, insert: Table) -> Table:
    circle, face = insert["inscribed_circle"], rng.choice(["rake", "rake", "flank", "both"])
    nose = circle / 2 if insert["shape"] == "R" else insert["nose_radius"]
    gap = nose * (1 / math.sin(math.radians(CORNERS[insert["shape"]] / 2)) - 1)
    reach = gap + rng.uniform(0.3, circle / 2)
    return {"face": face} | rng.choice(
        [
            {"radius": reach},
            {"width": rng.uniform(0.2, 2)},
            {"polygon": [[-1, -1], [2 * reach, -1], [1.5 * reach, 1.2 * reach], [-1, 1.5 * reach]]},
        ]
    )


def random_case(rng: random.Random) -> Table:
    shape, circle = rng.choice(list(CORNERS)), rng.choice([6.35, 9.525, 12.7, 15.875, 19.05])
    insert: Table = {
        "shape": shape,
        "inscribed_circle": circle,
        "thickness": round(circle * 0.375, 2),
        "nose_radius": rng.choice([0, 0.2, 0.4, 0.8, 1.2, 1.6]),
        "hole": rng.choice([0, 0.4 * circle]),
        "clearance": rng.choice([0, 0, 5, 7, 11]),
        "edge_radius": rng.choice([0, 0, 0, rng.uniform(10, 80)]),
        "chamfer_width": rng.choice([0, 0, 0, rng.uniform(0.1, 0.25)]),
        "material": rng.choice(["T15K6", "T15K6", "T5K10", "VK8", "K20"]),
    }
    angle = rng.uniform(45, min(180 - CORNERS[shape], 120))
    deepest = (
        circle / 4
        if shape == "R"
        else edge_length(shape, circle) / 2 * math.sin(math.radians(angle))
    )
    case: Table = {
        "insert": insert,
        "zones": {"z": random_zone(rng, insert)},
        "coating": [
            {
                "material": rng.choice(["TiC", "TiN", "TiAlN", "Al2O3", "diamond"]),
                "thickness": 0.1 * 500 ** rng.random(),
                "on": rng.choice(["all", "all", "rake", "flank", "z"]),
            }
            for _ in range(rng.randrange(4))
        ],
        "cut": {
            "workpiece": rng.choice(["steel-45", "steel-45", "4140", "304", "Ti-6Al-4V"]),
            "speed": rng.uniform(60, 300),
            "feed": rng.uniform(0.08, 0.5),
            "depth": 0.1 * (deepest / 0.1) ** rng.random(),
            "approach_angle": angle,
            "rake_angle": rng.uniform(-8, 18),
            "flank_wear": rng.choice([0, 0.1, 0.15, 0.3]),
        },
        "probes": {"end": {"at": "contact-end", "spot": 0.2}},
    }
    if rng.random() < 0.15:
        case["holder"] = {"width": 25, "height": 25, "length": 150}
    return case


def random_study(
    seed: int, count: int, make: Callable[[random.Random], Table] = random_case
) -> str:
    rng = random.Random(seed)
    lines = (f"r{number} = {toml(make(rng))}\n" for number in range(count))
    return "[output]\nreport = false\n[variants]\n" + "".join(lines)


def random_layer(rng: random.Random) -> Table:
    names = ["TiC", "TiN", "TiAlN", "Al2O3", "TiCN"]
    layer: Table = {"material": rng.choice(names), "thickness": rng.uniform(0.5, 10)}
    profiles: list[Table] = [
        {},
        {"flank_thickness": rng.uniform(0.5, 10)},
        {"edge_factor": rng.uniform(0, 2), "edge_reach": rng.uniform(0.1, 1)},
        {"corner_factor": rng.uniform(0.3, 2)},
        {"on": "z", "taper": 0.2},
    ]
    makeups: list[Table] = [
        {},
        {"graded_to": rng.choice(names)},
        {"laminated_with": rng.choice(names), "period": 100, "boundary_resistance": 1e-9},
        {"resistance": 1e-7},
    ]
    return layer | rng.choice(profiles) | rng.choice(makeups)


def random_made_case(rng: random.Random) -> Table:
    """With a shaped rake face that the chip follows, uneven layers, and a skin or a tip."""
    case = random_case(rng)
    insert, cut = case["insert"], case["cut"]
    circle = insert["inscribed_circle"]
    insert["edge_radius"] = rng.choice([0, rng.uniform(10, 60), rng.uniform(10, 60)])
    insert["land_width"] = rng.choice([0, rng.uniform(0.1, 0.3), rng.uniform(0.1, 0.3)])
    insert["land_angle"] = rng.choice([0, rng.uniform(-5, 10)])
    insert["groove_width"] = rng.choice([0, 1, 1, 1]) * rng.uniform(0.08, 0.16) * circle
    insert["groove_angle"] = rng.uniform(8, 22)
    tip = {"material": "PCBN", "length": rng.uniform(0.6, 0.8) * circle, "thickness": circle / 8}
    parts: list[Table] = [{}, {"skin": {"thickness": rng.uniform(10, 40)}}, {"tip": tip}]
    insert |= rng.choice(parts)
    del cut["rake_angle"]
    cut |= {"seat_tilt": 0 if insert["clearance"] else -6, "depth": min(cut["depth"], circle / 6)}
    case["coating"] = [random_layer(rng) for _ in range(rng.randrange(3))]
    return case


def random_honed_case(rng: random.Random) -> Table:
    """A job of the kind that shops run, with a honed and mostly coated insert."""
    code, angle = rng.choice(
        [("CNMG120408", 95), ("DNMG150608", 93), ("TNMG160404", 91), ("SNMG120412", 75)]
    )
    work, substrate, speed = rng.choice(
        [
            ("4140", "P25", 200),
            ("steel-45", "T15K6", 180),
            ("304", "M20", 140),
            ("Ti-6Al-4V", "S10", 55),
        ]
    )
    stacks: list[list[str]] = [[], ["TiN"], ["TiAlN"], ["TiAlN"], ["TiCN", "Al2O3"]]
    return {
        "insert": {"code": code, "material": substrate, "edge_radius": rng.randrange(15, 61)},
        "coating": [
            {"material": material, "thickness": rng.randrange(2, 9)}
            for material in rng.choice(stacks)
        ],
        "cut": {
            "workpiece": work,
            "speed": round(speed * rng.uniform(0.7, 1.3)),
            "feed": round(rng.uniform(0.1, 0.35), 3),
            "depth": round(0.3 * 10 ** rng.random(), 2),
            "approach_angle": angle,
            "rake_angle": rng.choice([-6, 6, 6, 15]),
            "flank_wear": rng.choice([0, 0.05, 0.1, 0.15, 0.15]),
        },
    }
