"""What shops know of coatings, as rules that the lives of random ordinary cuts must follow."""

import random
from collections.abc import Iterator
from typing import Any

from edge_life import stack
from random_cases import Table, document

INSERTS = {"CNMG120408": 95, "WNMG080412": 95, "DNMG150608": 93, "SNMG120408": 75, "TCMT16T304": 91}
CVD, PVD = stack(TiCN=8, Al2O3=6, TiN=1), stack(TiAlN=4)
FASTER = 1.25

# For each family: its works, their speeds in m/min, and the tools that are compared.
JOBS: dict[str, tuple[list[str], tuple[float, float], Table]] = {
    "steel": (
        ["steel-45", "4140", "1020", "4340", "100Cr6"],
        (200, 350),
        {
            "flash": {"coating": stack(TiN=0.5)},
            "diamond": {"coating": stack(diamond=8)},
            "PVD": {"coating": PVD},
            "CVD": {"coating": CVD},
            "more alumina": {"coating": stack(TiCN=8, Al2O3=9, TiN=1)},
        },
    ),
    "titanium": (
        ["Ti-6Al-4V"],
        (40, 100),
        {"alumina": {"coating": stack(Al2O3=6)}, "PCD": {"insert.material": "PCD"}},
    ),
    "aluminium": (
        ["Al-6061", "Al-7075", "Al-2024"],
        (250, 1000),
        {
            "PVD": {"coating": PVD},
            "CVD": {"coating": CVD},
            "DLC": {"coating": stack(DLC=2)},
            "diamond": {"coating": stack(diamond=8)},
        },
    ),
}


def study(seed: int, family: str) -> str:
    rng = random.Random(f"{seed} {family}")
    works, speeds, tools = JOBS[family]
    code, speed = rng.choice(list(INSERTS)), rng.uniform(*speeds)
    variants: Table = {"bare": {}} | tools
    if family == "steel":
        slower = {"cut.speed": speed / FASTER}
        variants |= {f"slower {name}": tools[name] | slower for name in ("PVD", "CVD")}
    substrate = rng.choice(["P10", "P20", "P25"]) if family == "steel" else "K10"
    return document(
        {
            "insert": {"code": code, "material": substrate},
            "cut": {
                "workpiece": rng.choice(works),
                "speed": speed,
                "feed": rng.uniform(0.12, 0.3),
                "depth": rng.uniform(0.8, 2.5),
                "approach_angle": INSERTS[code],
                "rake_angle": rng.uniform(0, 10),
                "mechanics": "predicted",
            },
            "mesh": {"refine": 0.8},
            "output": {"report": False},
            "wear": {},
            "variants": variants,
        }
    )


def lives(summary: Any) -> dict[str, float]:
    """Each over bare carbide's."""
    return {run["variant"]: run["wear"]["life_ratio"] for run in summary["runs"]}


def rules(family: str, life: dict[str, float]) -> dict[str, bool]:
    if family == "titanium":
        return {
            "alumina is no better than bare K10": life["alumina"] <= 1,
            "PCD is 2 to 20 times better": 2 <= life["PCD"] <= 20,
        }
    if family == "aluminium":
        return {"diamond wins": life["diamond"] == max(life.values())}
    return {
        "bare carbide has under 40% of a CVD stack's life": 1 / life["CVD"] < 0.4,
        "a flash of TiN adds under 30%": life["flash"] < 1.3,
        "more alumina lasts longer": life["more alumina"] > life["CVD"],
        "CVD gains on PVD with speed": life["CVD"] / life["PVD"]
        > life["slower CVD"] / life["slower PVD"],
        "diamond gains nothing": life["diamond"] <= 1,
    }


def faults(family: str, summary: Any) -> Iterator[str]:
    life = lives(summary)
    ratios = ", ".join(f"{name} {ratio:.3g}" for name, ratio in life.items())
    yield from (f"{rule} ({ratios})" for rule, holds in rules(family, life).items() if not holds)
