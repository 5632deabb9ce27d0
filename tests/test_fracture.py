"""Cracking and spalling, against the closed forms of Hutchinson and Suo (1992) and Beuth (1992)."""

import math

import pytest
from pytest import approx

from support import BARE, CASES, PLATE, PREDICTED, layer, refusal, run, solve, variants, warns

# The layers lie on the top of a cold plate, and so have their residual stress alone.
COLD = {"stress": {}, "heat.q1": 0, "cooling.ambient": 20, "mesh.refine": 0.4}
PLANE_STRAIN = 400e9 / (1 - 0.25**2)


def films(*stack, substrate=400, **properties):
    material = dict(like="TiC", modulus=400, poisson_ratio=0.25)
    settings = COLD | {
        "materials.film": material | properties,
        "materials.T15K6": {"modulus": substrate, "poisson_ratio": 0.25},
        "coating": [layer("film", h, "rake") | {"residual_stress": s} | own for h, s, own in stack],
    }
    return solve(PLATE, settings)


def unit(thickness, stress):
    return (stress * 1e6) ** 2 * thickness * 1e-6 / PLANE_STRAIN


@pytest.mark.parametrize("thickness", [1, 4])
def test_a_channel_and_an_edge_release_what_the_closed_forms_give(thickness):
    result = films((thickness, 1000, {"adhesion": 20}), fracture_toughness=2)
    found = result["stress.layer_1"]
    assert found["crack_release"] == approx(1.976 * unit(thickness, 1000), 0.02)
    assert found["spall_release"] == approx(0.5 * unit(thickness, 1000), 0.02)
    assert found["crack_ratio"] == approx(found["crack_release"] * PLANE_STRAIN / 4e12)
    assert found["spall_ratio"] == approx(found["spall_release"] / 20)
    assert warns(result, "layer 1, film, may crack") == (thickness == 4)


def test_a_stiffer_substrate_holds_a_crack_back():
    soft, stiff = (films((1, 1000, {}), substrate=own)["stress.layer_1"] for own in (200, 1200))
    assert soft["crack_release"] > 1.15 * 1.976 * unit(1, 1000) > 1.35 * stiff["crack_release"]


def test_compression_spalls_and_does_not_crack():
    result = films((4, -3000, {"adhesion": 30}))
    assert result["stress.coating.spall_release"] == approx(0.5 * unit(4, 3000), 0.02)
    assert result["stress.coating.crack_release"] == approx(0, abs=0.01)
    assert warns(result, "layer 1, film, may spall")


def test_a_stack_releases_as_its_sum_and_its_moment():
    """Equal and opposite layers have no force, and bending frees three quarters of their energy."""
    same = films((1, 800, {}), (1, 800, {}))["stress"]
    assert same["layer_1.crack_release"] == approx(1.976 * unit(2, 800), 0.02)
    assert same["layer_1.spall_release"] == approx(2 * same["layer_2.spall_release"], 0.01)
    opposed = films((1, 800, {}), (1, -800, {}))["stress.layer_1"]
    assert opposed["spall_release"] == approx(0.75 * 0.5 * unit(2, 800), 0.02)
    assert opposed["crack_release"] == approx(math.pi / 4 * unit(1, 800), 0.02)


def test_an_uneven_layer_is_judged_where_it_is_thickest():
    found = films((2, -2000, {"corner_factor": [[3, 1], [9, 3]]}))["stress"]
    assert found["coating.spall_release"] == approx(0.5 * unit(6, 2000), 0.03)
    assert found["cutting_zone.spall_release"] == approx(0.5 * unit(2, 2000), 0.03)


def test_a_process_takes_the_usual_stress_and_the_cut_is_judged_apart():
    rows = variants(
        BARE,
        {name: {"coating": [layer("TiN", 5) | {"process": name}]} for name in ("CVD", "pvd")}
        | {"given": {"coating": [layer("TiN", 5) | {"process": "PVD", "residual_stress": 600}]}},
        PREDICTED | {"stress": {}, "mesh.refine": 0.4},
    )
    cvd, pvd = rows["CVD"]["stress"], rows["pvd"]["stress"]
    assert cvd["coating.in_plane_max"] == rows["given"]["stress.coating.in_plane_max"]
    assert cvd["cutting_zone.in_plane_max"] < 0.5 * cvd["coating.in_plane_max"]
    assert cvd["cutting_zone.crack_release"] < 0.25 * cvd["coating.crack_release"]
    assert pvd["cutting_zone.spall_release"] == pvd["coating.spall_release"]
    assert pvd["layer_1.in_plane_mean"] == approx(cvd["layer_1.in_plane_mean"] - 3600, abs=40)
    assert warns(rows["pvd"], "estimate for TiN", "-3000 MPa from PVD")


def test_a_process_that_the_library_lacks_is_refused():
    settings = {"stress": {}, "coating": [layer("diamond", 5) | {"process": "PVD"}]}
    assert "give the layer's residual_stress" in refusal("check", BARE, settings=settings)


def test_the_longest_life_that_does_not_spall_lies_inside_the_range():
    printed = run(CASES / "thickest-layer.toml", "-o", "out", settings={"mesh.refine": 0.35}).stdout
    best = printed.split("Best, by an estimate of the adhesion: layer 1 thickness ")[1]
    assert 3 < float(best.split()[0]) < 12
    assert "It is limited by: coating's spall ratio ≤ 1." in printed


def test_a_winner_that_may_spall_says_so_in_the_first_sentence():
    tools = {
        name: {"coating": [layer("TiAlN", thickness) | {"process": "PVD"}]}
        for name, thickness in [("thin", 2), ("thick", 15)]
    }
    study = {"variants": tools, "stress.length": 1, "mesh.refine": 0.4}
    lines = run(BARE, settings=PREDICTED | study).stdout.splitlines()
    first = next(line for line in lines if line.startswith("thick has the lowest"))
    assert first.endswith("but its coating may spall in the cut.")
