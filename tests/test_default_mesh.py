"""Honed, coated jobs on the default mesh. `./dev bench settled` tries many more."""

import pytest
from pytest import approx

from support import layer, release_1_1, solve, solve_to_folder, table, warns, write

TENSION, RATE = "stress.substrate.tension", "wear.relative_rate"


def job(coating, edge_radius=30, material="P25", code="CNMG120408", **cut):
    usual = {"workpiece": "4140", "speed": 180, "feed": 0.25, "depth": 1.5, "rake_angle": 6}
    insert = {"code": code, "material": material, "edge_radius": edge_radius}
    return write(
        {"insert": insert, "coating": coating, "cut": usual | {"approach_angle": 95} | cut}
    )


def test_the_peak_is_inside_the_contact_and_its_layers_agree_with_the_zones():
    coating = [layer("TiCN", 8), layer("Al2O3", 6)]
    case = job(coating, 40, speed=250, feed=0.3, depth=2, flank_wear=0.1)
    result = solve_to_folder(
        case, {"cooling.film": 2000, "wear": {}} | release_1_1("4140", "Al2O3")
    )
    assert 0.8 < result["zones.insert.max_x"] < 1.8 and 0.8 < result["wear.crater.x"] < 1.8
    rows = table("out/figures/layers.csv")
    substrate = next(float(row["Temperature (°C)"]) for row in rows if row["series"] == "P25")
    assert substrate == approx(result["zones.substrate.max"], abs=5)


def test_the_crater_grows_steadily_with_the_depth():
    case = job([layer("TiAlN", 4)])
    rates = [solve(case, {"wear": {}, "cut.depth": depth})[RATE] for depth in (0.34, 0.35, 0.36)]
    assert rates == sorted(rates)
    assert rates[1] == approx(
        solve(case, {"wear": {}, "cut.depth": 0.35, "mesh.refine": 2})[RATE], 0.05
    )


def test_the_tension_on_a_hone_is_settled():
    """Release 1.1 gave 456 to 463 MPa on meshes 1.5 to 2.2 times as fine."""
    settings = {"stress": {}} | release_1_1("4140", "TiAlN")
    assert solve(job([layer("TiAlN", 4)]), settings)[TENSION] == approx(460, 0.1)


@pytest.mark.parametrize("mode", ["stress", "wear"])
def test_a_tolerance_covers_stress_and_wear(mode):
    case, settings = job([]), {"mesh.refine": 0.3, "mesh.tolerance": 0.1}
    heat = solve(case, settings)["mesh.estimated_error"]
    assert solve(case, settings | {mode: {}})["mesh.estimated_error"] > 1.5 * heat


def test_stress_on_two_ranks_agrees_on_a_honed_edge():
    cut = {"workpiece": "Ti-6Al-4V", "speed": 69, "feed": 0.2, "depth": 0.5, "rake_angle": 20}
    case = job(
        [layer("TiN", 8)], 25, "M20", "TNMG160408", approach_angle=91, flank_wear=0.05, **cut
    )
    alone, shared = (solve(case, {"stress.length": 0.5}, ranks=ranks) for ranks in (1, 2))
    assert shared[TENSION] == approx(alone[TENSION], abs=0.1)


@pytest.mark.parametrize("mechanics", ["laws", "predicted"])
def test_a_held_face_beside_a_contact_is_solved_and_its_key_is_named(mechanics):
    case = job([layer("AlTiN", 3)], flank_wear=0.1, mechanics=mechanics)
    jet = {"zones.jet": {"face": "both", "radius": 5}, "mesh.refine": 0.5}
    held, strong = (
        solve(case, jet | {"cooling.faces.jet": {"film": film, "temperature": -196}})
        for film in (1e9, 1e6)
    )
    assert warns(held, "cooling.faces.jet.film") and not warns(strong, "cooling.faces.jet.film")
    assert held["balance.in"] == approx(held["balance.out"], 1e-4)
    assert held["zones.insert.max"] == approx(strong["zones.insert.max"], 0.01)
