"""Cases that are valid, but not what their author meant."""

import math

import pytest
from pytest import approx

from support import BARE, PLATE, ZONAL, check, layer, parse, refusal, run, solve, warns, write


@pytest.mark.parametrize(
    "settings",
    [
        {"heat.q1": 1e6, "cut.contact_length": 20},
        {"heat.q1": [[0, 1e6], [20, 1e6]], "cut.contact_length": 20},
        {"heat.q1": [[0, 1e6], [1e9, 1e6]], "cut": {"depth": 1, "approach_angle": 90}},
    ],
)
def test_a_flux_acts_only_on_the_face(settings):
    result = solve(PLATE, settings)
    assert result["balance.in"] == approx(12.7, rel=1e-6) and warns(result, "only 12.7 mm2")
    assert result["heat.q1"] == approx(1e6)


@pytest.mark.parametrize("flux", [1e6, [[0, 1e6], [20, 1e6]]])
def test_a_flux_passes_over_the_hole(flux):
    result = solve(
        PLATE, {"heat.q1": flux, "cut.contact_length": 20, "cut.depth": 12.7, "insert.hole": 5}
    )
    assert result["balance.in"] == approx(12.7**2 - math.pi * 2.5**2, rel=0.002)


@pytest.mark.parametrize("key", ["coating.2.thickness", "materials.TiC.conductivity"])
def test_a_sweep_of_what_no_run_has_is_told(key):
    study = {
        "variants": {"bare": {}, "TiN": {"coating": [layer("TiN", 5)]}},
        "sweep": {key: [3, 6]},
    }
    assert warns(check(BARE, study), key, "no effect")
    study["variants"]["two"] = {"coating": [layer("TiN", 5), layer("TiC", 2)]}
    assert not warns(check(BARE, study), "no effect")


def test_check_refuses_the_runs_that_are_too_large():
    study = {"mesh.refine": 20, "mesh.max_unknowns": 50000, "sweep": {"cut.speed": [150, 200]}}
    rows = parse(run("check", BARE, "--json", settings=study, status=3).stdout)["runs"]
    assert all("past the limit" in row["error"] for row in rows)


@pytest.mark.parametrize(
    "limits", [[1000, 100000, 4000], [100000, 4000, 1000], [4000, 1000, 100000]]
)
def test_the_limit_on_unknowns_holds_in_any_order(limits):
    rows = solve(ZONAL, {"sweep": {"mesh.max_unknowns": limits}}, status=3)["runs"]
    assert [row["status"] == "ok" for row in rows] == [limit == 100000 for limit in limits]


def test_a_very_short_cut_heats_a_skin_and_cools_nothing():
    settings = {"coating": [], "heat.q1": 1e8, "time": {"duration": 1e-4, "frames": 0}}
    result = solve(PLATE, settings | {"materials.T15K6": {"density": 1e4, "specific_heat": 272}})
    half_space = 2 * 1e8 * math.sqrt(1e-5 * 1e-4 / math.pi) / 27.2
    assert result["zones.rake_contact.max"] == approx(half_space, rel=0.1)
    assert result["zones.rake_contact.mean"] == approx(half_space, rel=0.04)
    assert solve(BARE, {"time": settings["time"]})["zones.insert.min"] >= 20
    assert warns(solve(BARE, {"time": settings["time"], "mesh.refine": 0.25}), "so short a time")


def test_help_and_a_key_outside_its_table():
    assert run("help").stdout == run("help", "fit").stdout == run("--help").stdout
    for key, meant in ("speed", "cut.speed"), ("feed", "cut.feed"), ("code", "insert.code"):
        assert f"the nearest is {meant}" in refusal(write({key: 150}))
    assert "the nearest is sweep" in refusal(write({"swep": {}}))
