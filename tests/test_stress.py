"""[stress]: against closed forms and CalculiX, and with every kind of run."""

import math
import os
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from pytest import approx

import insert_fem
from calculix_stress import Chip, Solid, solve_folder
from support import (
    BARE,
    CASES,
    LAWS,
    PLATE,
    PREDICTED,
    PROGRAM,
    ZONAL,
    layer,
    numbers,
    refusal,
    run,
    solve,
    solve_example,
    solve_to_folder,
    variants,
    warns,
)

STRESS = {"stress": {}, "mesh.refine": 0.5}
EVEN = {"heat": {"model": "prescribed", "q1": 0}, "cooling.ambient": 520}
CARBIDE = {"materials.T15K6": {"modulus": 650, "poisson_ratio": 0.2, "expansion": 5}}
FILM = {"materials.film": dict(like="TiC", modulus=400, poisson_ratio=0.25, expansion=9)}
BIAXIAL, MISMATCH = 400e3 / 0.75, -4e-6


def film(thickness, residual, on="all"):
    return layer("film", thickness, on) | {"residual_stress": residual}


def stresses(result):
    found = numbers(result["stress"])
    return {name: value for name, value in found.items() if name[-2] != "_" and "." in name}


@pytest.mark.parametrize("residual, ambient", [(0, 520), (600, 20), (-3000, 820), (450, -100)])
@pytest.mark.parametrize("insert", [{}, {"insert.edge_radius": 40, "insert.clearance": 7}])
def test_a_thin_layer_has_the_stress_of_the_formula(residual, ambient, insert):
    settings = STRESS | EVEN | CARBIDE | FILM | insert | {"coating": [film(3, residual)]}
    found = solve(BARE, settings | {"cooling.ambient": ambient})["stress.layer_1"]
    assert found["in_plane_mean"] == approx(residual + BIAXIAL * MISMATCH * (ambient - 20), 0.01)


def test_each_of_a_stack_with_a_step_has_it_even_beside_the_step():
    stack = [film(2, 500, "nose"), film(1, -2000), film(2, 0, "rake")]
    found = solve(ZONAL, STRESS | EVEN | CARBIDE | FILM | {"coating": stack})["stress"]
    for number, residual in enumerate([500, -2000, 0], 1):
        exact = residual + BIAXIAL * MISMATCH * 500
        assert found[f"layer_{number}.in_plane_mean"] == approx(exact, abs=15)
        assert found[f"layer_{number}.in_plane_min"] == approx(exact, abs=60)


@pytest.mark.parametrize(
    "tool",
    [
        {},
        {"insert.hole": 0, "insert.edge_radius": 50},
        {"holder.code": "PCLNR2525M12"},
        {"insert": {"file": str(CASES / "grooved.step")}},
        {"coating": [layer("T15K6", 8, "rake"), layer("T15K6", 5)]},
    ],
)
def test_one_material_that_is_evenly_hot_has_no_stress(tool):
    """Held fast, it would have 2,800 MPa."""
    found = stresses(solve(BARE, STRESS | EVEN | tool))
    assert len(found) >= 6 and max(map(abs, found.values())) < 0.1


def test_it_grows_by_its_expansion():
    solve_to_folder(BARE, STRESS | EVEN | CARBIDE)
    field = insert_fem.load("out").field
    moved = field.displacement - 5e-6 * 500 * field.points
    assert np.ptp(moved, axis=0) == approx([0, 0, 0], abs=1e-7)
    assert field.displacement[field.points[:, 2].argmin(), 2] == approx(0, abs=1e-8)


def test_the_normal_force_goes_through_the_insert_to_the_seat():
    forces = {"cut.cutting_force": 800, "cut.thrust_force": 300, "cut.rake_angle": 10}
    result = solve_to_folder(PLATE, STRESS | forces | {"coating": [], "stress.loads": ["forces"]})
    sine, cosine = math.sin(math.radians(10)), math.cos(math.radians(10))
    normal = 800 * cosine - 300 * sine
    assert result["stress.reaction.seat"] == approx(normal, 1e-4)
    assert result["stress.reaction.pocket"] == approx(800 * sine + 300 * cosine, 1e-4)
    # The mean of a stress over a body is the moment of the forces on it.
    field = insert_fem.load("out").field
    corners = field.points[field.connectivity.reshape(-1, 10)[:, :4]]
    volumes = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6
    assert volumes @ field.stress[:, 2] == approx(-normal * 4.76, 1e-3)


@pytest.mark.parametrize("mechanics", [LAWS, PREDICTED])
@pytest.mark.parametrize(
    "cut",
    [
        {},
        {"cut.flank_wear": 0, "cut.rake_angle": -6, "insert.edge_radius": 30},
        {"insert.chamfer_width": 0.2, "holder.code": "PCLNR2525M12", "cut.flank_wear": 0.3},
    ],
)
def test_the_supports_bear_the_cutting_forces(mechanics, cut):
    result = solve(ZONAL, STRESS | mechanics | cut)
    reaction, heat = result["stress.reaction"], result["heat"]
    for name in "cutting_force", "thrust_force":
        assert reaction[name] == approx(heat[name], 1e-4)
    assert math.hypot(reaction["seat"], reaction["pocket"]) == approx(
        math.hypot(heat["cutting_force"], heat["thrust_force"]), 2e-3
    )


def test_an_interface_passes_on_the_chips_pressure_and_friction():
    """Zorev's parabola, averaged over half a disc at the edge."""
    forces = {"cut.cutting_force": 1000, "cut.thrust_force": 400, "cut.rake_angle": 0}
    settings = FILM | forces | {"coating": [film(2, 0, "rake")], "stress.loads": ["forces"]}
    found = solve(PLATE, settings)["stress.layer_1"]
    depth = 4 * 0.05 / (3 * math.pi)
    assert found["interface_pressure"] == approx(3 * 1000 / 1.3 * (1 - depth / 1.3) ** 2, 0.04)
    assert found["interface_shear"] == approx(1.5 * 400 / 1.3, 0.08)
    assert found["interface_pressure_y"] < 0.1 and found["interface_pressure_x"] < 1


@pytest.mark.parametrize("length", [0.02, 0.1, 0.4])
def test_a_rim_passes_on_the_layers_force(length):
    settings = STRESS | EVEN | FILM | {"coating": [film(4, -3000, "rake")], "cooling.ambient": 20}
    found = solve(BARE, settings | {"insert.code": "RNMN120400", "stress.length": length})[
        "stress.layer_1"
    ]
    half_disc = math.pi * length**2 / 8
    assert found["interface_shear"] == approx(3000 * 0.004 * length / half_disc, 0.03)


@pytest.mark.skipif(not shutil.which("ccx"), reason="Debian 13 has no CalculiX")
@pytest.mark.parametrize(
    "tool, loaded", [({"coating.1.on": "rake"}, 1), ({"insert.edge_radius": 80}, 0)]
)
def test_calculix_finds_the_same_stress_in_a_coated_rounded_insert(tool, loaded):
    """The deck of the peer lays forces and residual stress on flat faces only."""
    settings = {
        "stress.loads": ["heat"] + ["forces", "residual"] * loaded,
        "stress.length": 1,  # no finer cells for the stress, whose extremes are not compared
        "coating.1.residual_stress": 450,
        "coating.2.residual_stress": -3000,
        "insert.hole": 0,
        "heat": {"model": "prescribed", "q1": 2e7},
        "cut.flank_wear": 0,
        "cut.cutting_force": 500,
        "cut.thrust_force": 250,
        "cut.rake_angle": 0,
        "output.mesh": True,
    }
    result = solve_to_folder(ZONAL, settings | tool)
    solids = [
        Solid(530e3, 0.22, 6e-6),
        Solid(450e3, 0.19, 7.4e-6, 450 * loaded),
        Solid(397e3, 0.24, 9.4e-6, -3000 * loaded),
    ]
    chip = Chip(result["heat.contact_length"], 500 * loaded, 250 * loaded)
    for ours, theirs in solve_folder(Path("out"), solids, chip):
        peak = np.abs(theirs).max()
        spread = np.sqrt(np.mean((ours - theirs) ** 2, axis=0)).max()
        print(f"peak {np.abs(ours).max() / peak - 1:.2%}, rms {spread / peak:.2%}")
        assert np.abs(ours).max() == approx(peak, 0.02) and spread < 0.02 * peak


@pytest.mark.smoke
def test_ranks_and_solvers_agree():
    settings = STRESS | PREDICTED | {"holder.code": "PCLNR2525M12", "wear": {}}
    alone = solve(ZONAL, settings)
    bare_petsc = os.environ | {"INSERT_FEM_WITHOUT": "cholmod,hypre,mumps"}
    for options in {"ranks": 2}, {"env": bare_petsc}, {"ranks": 2, "env": bare_petsc}:
        other = solve(ZONAL, settings, **options)
        assert stresses(other) == approx(stresses(alone), abs=0.1)
        assert other["wear.relative_rate"] == approx(alone["wear.relative_rate"], 1e-3)


def test_a_sweep_gives_what_single_runs_do():
    sweep = {"coating.2.residual_stress": [-3000, 0, 600], "materials.TiN.modulus": [300, 500]}
    rows = solve(ZONAL, STRESS | {"sweep": sweep}, ranks=2)["runs"]
    for row in rows[0], rows[-1]:
        alone = solve(ZONAL, STRESS | row["inputs"])
        assert stresses(row) == approx(stresses(alone), abs=0.1)
    assert rows[0]["stress.coating.in_plane_min"] == rows[0]["stress.layer_2.in_plane_min"] < -3000


def test_loads_add_up():
    loads = {name: {"stress.loads": [name]} for name in ("heat", "forces", "residual")}
    rows = variants(ZONAL, loads | {"all": {}}, STRESS | {"coating.2.residual_stress": -900})
    means = [row["stress.layer_2.in_plane_mean"] for row in rows.values()]
    assert sum(means[:3]) == approx(means[3], abs=0.01) and min(map(abs, means)) > 1


def test_the_default_mesh_is_near_a_finer_one():
    settings = {"stress": {}, "coating.1.residual_stress": 450, "coating.2.residual_stress": 600}
    coarse, fine = (stresses(solve(ZONAL, settings | {"mesh.refine": r})) for r in (1, 1.6))
    for name in fine:
        # The cutting zone's rim follows the cells, and a layer's tension rises across it.
        at_rim = name.startswith("cutting_zone") and name.endswith("in_plane_max")
        assert coarse[name] == approx(fine[name], rel=0.02, abs=25 if at_rim else 15), name
    assert coarse["coating.spall_release"] == approx(fine["coating.spall_release"], 0.04)


def test_a_long_pause_gives_a_range_from_cold_to_the_cut():
    """It cools fully, so the layer swings between its residual stress and the steady cut's."""
    settings = STRESS | FILM | {"coating": [film(3, 500, "rake")], "cooling.seat": 1e6}
    settings |= {"heat": {"model": "prescribed", "q1": 2e7}, "cut.flank_wear": 0}
    settings |= {"mesh.refine": 0.35, "stress.loads": ["heat", "residual"], "stress.length": 1}
    steady = solve(BARE, settings)["stress.layer_1"]
    cycle = {"duration": 80, "in_cut": 20, "out_of_cut": 20, "frames": 0, "tolerance": 0.01}
    found = solve_to_folder(BARE, settings | {"time": cycle})["stress.layer_1"]
    assert "in_plane_range" not in steady
    assert found["in_plane_min"] == approx(steady["in_plane_min"], 0.02)
    assert found["in_plane_range"] == approx(500 - steady["in_plane_min"], 0.03)
    field = insert_fem.load("out").field
    assert np.median(field.stress[field.layer == 1, 0]) == approx(500, 0.01)
    assert 0.8 < field.stress_range[field.layer == 1].max() / found["in_plane_range"] < 1.1


def test_a_cold_tool_meets_the_full_force_as_it_enters():
    settings = STRESS | {"mesh.refine": 0.35, "cut.rake_angle": 5} | LAWS
    cold = solve(BARE, settings | {"stress.loads": ["forces"]})["stress.substrate"]
    cycle = {"duration": 0.02, "in_cut": 0.001, "out_of_cut": 0.019, "frames": 0}
    found = solve(BARE, settings | {"time": cycle | {"tolerance": 0.01}})["stress.substrate"]
    assert found["tension"] > 0.95 * cold["tension"] and found["in_plane_range"] > cold["tension"]


def test_the_fields_are_stored_and_served():
    settings = STRESS | {"holder.code": "PCLNR2525M12"}
    result = solve_to_folder(ZONAL, settings)
    with h5py.File("out/result.hdf") as file:
        assert file["stress/layer_2/in_plane_min"].attrs["units"] == "MPa"
        assert file["stress/layer_2/in_plane_min_x"].attrs["units"] == "mm"
        assert file["VTKHDF/CellData/stress"].attrs["units"] == "MPa"
    stored = insert_fem.load("out").field
    assert np.array_equal(np.isnan(stored.von_mises), stored.body > 0)
    highest = stored.von_mises[(stored.body == 0) & (stored.layer == 0)].max()
    assert highest == approx(result["stress.substrate.von_mises"], 0.15)
    with insert_fem.Solver(PROGRAM) as fem:
        served = fem.run(ZONAL, settings, exact=True, field=True).field
        assert fem.run(ZONAL, field=True).field.stress is None
    assert served.stress == approx(stored.stress, abs=0.01, nan_ok=True)


def test_error_control_and_contours_end_with_their_stress():
    refined = solve(BARE, STRESS | {"mesh.tolerance": 0.05})
    assert refined["stress.unknowns"] == 3 * refined["mesh.unknowns"]
    arc = {"shape": "convex", "radius": 30, "from": -0.05, "to": 0.4, "stations": 3}
    turned = solve(BARE, STRESS | {"contour": arc})
    assert turned["stations.stress.reaction.cutting_force"] == approx(
        turned["stations.heat.cutting_force"], 1e-4
    )


def test_a_search_stops_at_a_limit_on_stress():
    search = {"vary": {"cut.feed": [0.1, 0.5]}, "limits": {"stress.substrate.von_mises.max": 1200}}
    best = solve(BARE, STRESS | {"optimize": search, "cut.speed": 120, "mesh.refine": 0.35})
    assert 1190 < best["stress.substrate.von_mises"] <= 1200.1
    assert best["optimum.binding"] == ["stress.substrate.von_mises <= 1200"]


def test_the_designed_coating_meets_its_limits_and_is_held_by_stress():
    best = solve_example("design-for-stress")
    assert len(best["optimum.values"]) == 3
    assert best["zones.substrate.max"] <= 765 * 1.002
    assert warns(best, "better ones may exist")
    assert best["stress.substrate.tension"] == approx(395, 0.01)


def test_what_is_missing_or_doubtful_is_said():
    result = solve(ZONAL, STRESS | {"materials.T15K6.cracking_stress": 200})
    assert warns(result, "coating.2.residual_stress is not given", "-3000 MPa from PVD")
    assert warns(result, "the substrate is pulled with", "200 MPa")
    assert warns(solve(BARE, STRESS | EVEN), "leaves out the cutting forces")
    assert '"-3 GPa"' in run(ZONAL, settings=STRESS | {"coating.2.residual_stress": -3}).stderr


@pytest.mark.parametrize(
    "settings, words",
    [
        ({"materials.mine.conductivity": 30, "insert.material": "mine"}, "the modulus of mine"),
        ({"materials.TiN.expansion": 9.4e-6}, "write 9.4, not 9.4e-06"),
        ({"materials.TiN.modulus": 397000}, "materials.TiN.modulus"),
        ({"stress.loads": ["thermal"]}, 'not "thermal"'),
        ({"mesh.max_unknowns": 9000}, "[stress] would have"),
    ],
)
def test_bad_input_names_its_cause(settings, words):
    assert words in refusal(ZONAL, settings=STRESS | settings)


def test_units_are_converted():
    plain = {"materials.TiN": {"modulus": 400, "expansion": 9}, "coating.2.residual_stress": -2000}
    typed = {
        "materials.TiN": {"modulus": "400000 MPa", "expansion": "9e-6 1/K"},
        "coating.2.residual_stress": "-2 GPa",
    }
    rows = variants(ZONAL, {"plain": plain, "typed": typed}, STRESS)
    assert stresses(rows["typed"]) == approx(stresses(rows["plain"]), abs=0.01)
