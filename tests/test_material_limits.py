"""An edge that deforms, a coating that oxidises, and pairs that react."""

import pytest

from support import check, layer, solve, variants, warns, write
from test_friction import JOB
from test_library import LIBRARY

CVD = [layer("TiCN", 8), layer("kappa-Al2O3", 3), layer("TiN", 1)]
PVD = [layer("TiAlN", 3)]
# Substrate, coating, work, m/min, mm/rev and mm: estimates of the fastest cuts in catalogues.
ORDINARY = [
    ("P25", CVD, "4140", 250, 0.3, 2),
    ("P10", CVD, "steel-45", 400, 0.3, 2),
    ("P20", [], "4140", 120, 0.3, 2),
    ("P25", [layer("TiCN", 4)], "steel-45", 220, 0.3, 2),
    ("M20", PVD, "316L", 200, 0.25, 2),
    ("K10", CVD, "grey-iron", 400, 0.35, 2),
    ("S10", PVD, "Inconel-718", 55, 0.2, 2),
    ("N10", [layer("DLC", 1)], "Al-7075", 600, 0.25, 2),
]


def settings(substrate, coating, work, speed, feed, depth):
    cut = {"cut.workpiece": work, "cut.speed": speed, "cut.feed": feed, "cut.depth": depth}
    return cut | {"insert.material": substrate, "coating": coating}


def test_every_tool_material_has_its_limit():
    for name, entry in LIBRARY.items():
        limit = {"substrate": "deformation_limit", "coating": "oxidation_limit"}.get(entry["kind"])
        assert (limit or "family") in entry, name


def test_ordinary_cuts_pass():
    cuts = {f"cut{i}": settings(*cut) for i, cut in enumerate(ORDINARY)}
    for row in variants(write(JOB), cuts).values():
        assert not any(warns(row, words) for words in ("deform", "oxidis", "reacts")), row["run"]


def test_a_cut_that_is_far_too_fast_deforms_the_edge_and_oxidises_the_outer_layer():
    case, fast = write(JOB), settings(
        "P20", [layer("TiC", 2), layer("TiN", 3)], "4140", 600, 0.3, 2
    )
    result = solve(case, fast)
    assert warns(result, "deformation limit of P20", "an estimate")
    assert warns(result, "oxidation limit of TiN") and not warns(result, "oxidation limit of TiC")
    short = solve(case, fast | {"time": {"duration": 2e-4, "tolerance": 0.05, "frames": 0}})
    assert not warns(short, "deformation limit")


def test_a_heavier_load_deforms_a_cooler_edge():
    result = solve(write(JOB), settings("S10", [], "Inconel-718", 120, 0.2, 2))
    assert warns(result, "the edge may deform") and result["zones.substrate.max"] < 1200


@pytest.mark.parametrize(
    "tool, reacting, inert",
    [
        ("diamond", ["4140", "304", "grey-iron", "718", "H13"], ["Ti64", "6061", "brass"]),
        ("DLC", ["steel-45"], ["copper"]),
        ("PCD", ["ductile-iron", "718"], ["7075"]),
        ("Si3N4", ["1020", "316L"], ["grey-iron", "718"]),
        ("Al2O3", ["Ti64", "2024"], ["4140", "718"]),
        ("mixed-ceramic", ["Ti64"], ["H13"]),
    ],
)
def test_pairs_that_react(tool, reacting, inert):
    coats = LIBRARY[tool]["kind"] == "coating"
    made = {"coating": [layer(tool, 3)]} if coats else {"insert.material": tool}
    runs = check(write(JOB), made | {"sweep": {"cut.workpiece": reacting + inert}})["runs"]
    expected = [True] * len(reacting) + [False] * len(inert)
    assert [warns(row, f"{tool} reacts with") for row in runs] == expected


def test_a_buried_layer_and_a_derived_workpiece_react_too():
    mine = {"cut.workpiece": "mine", "materials.mine.like": "Ti64", "coating": CVD}
    assert warns(check(write(JOB), mine), "kappa-Al2O3 reacts with mine, so once it is bare")
