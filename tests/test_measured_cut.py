"""A measured force or chip belongs to one tool and one cut, and reaches the others as a factor."""

import pytest
from pytest import approx

from support import (
    BARE,
    CASES,
    LAWS,
    PREDICTED,
    check,
    layer,
    refusal,
    solve,
    solve_to_folder,
    variants,
    warns,
)

CUTTING, THRUST, PEAK = "heat.cutting_force", "heat.thrust_force", "zones.insert.max"
MEASURED = {"cut.cutting_force": 470, "cut.thrust_force": 250}
COARSE = {"mesh.refine": 0.4}
TOOLS = {"bare": {}, "TiN": {"coating": [layer("TiN", 5)]}}
# A predicted chip is not quite in proportion to its factors, since heat softens it.
BOTH = pytest.mark.parametrize("model, error", [(LAWS, 1e-6), (PREDICTED, 0.02)])


@BOTH
def test_a_coating_keeps_its_effect_on_the_forces_and_the_heat(model, error):
    free = variants(BARE, TOOLS, COARSE | model)
    held = variants(BARE, TOOLS, COARSE | model | MEASURED)
    for name, measured in (CUTTING, 470), (THRUST, 250):
        assert held["bare"][name] == approx(measured, 1e-3)
        assert held["TiN"][name] == approx(measured * free["TiN"][name] / free["bare"][name], error)
    as_computed = {f"cut.{name.split('.')[1]}": free["bare"][name] for name in (CUTTING, THRUST)}
    same = variants(BARE, TOOLS, COARSE | model | as_computed)
    gains = [runs["bare"][PEAK] - runs["TiN"][PEAK] for runs in (free, same, held)]
    assert gains[1] == approx(gains[0], 0.01) and gains[2] > 100


def test_the_measured_tool_is_the_cases_own_though_no_variant_is_that_tool():
    coated = {"TiC": {"coating": [layer("TiC", 5)]}, "TiN": TOOLS["TiN"]}
    settings = COARSE | MEASURED | {"coating": []}
    with_bare, without = (variants(BARE, own, settings) for own in (TOOLS, coated))
    assert without["TiN"][CUTTING] == approx(with_bare["TiN"][CUTTING])
    assert "unclear which was measured" in refusal(BARE, settings=MEASURED | {"variants": coated})


@BOTH
def test_a_sweep_passes_through_the_measured_cut(model, error):
    sweep = COARSE | model | {"sweep": {"cut.feed": [0.15, 0.2, 0.3]}}
    free, held = (
        [run[CUTTING] for run in solve(BARE, sweep | own)["runs"]] for own in ({}, MEASURED)
    )
    assert held == approx([470 * force / free[1] for force in free], error)


@BOTH
def test_a_search_and_a_contour_follow_the_measured_cut(model, error):
    search = {"vary": {"cut.feed": [0.2, 0.3]}, "limits": {PEAK: {"max": 1400}}}
    stated, moved = (solve(BARE, COARSE | model | {"cut.feed": feed}) for feed in (0.2, 0.3))
    best = solve(BARE, COARSE | model | MEASURED | {"optimize": search})
    assert best["optimum.values"]["cut.feed"] == approx(0.3)
    assert best[CUTTING] == approx(470 * moved[CUTTING] / stated[CUTTING], error)

    arc = COARSE | model | {"contour.stations": 3, "contour.from": -0.4}
    free, held = (
        solve(CASES / "contour.toml", arc | own)["stations.heat.cutting_force"]
        for own in ({}, {"cut.cutting_force": 400})
    )
    assert max(held) > 1.03 * min(held)
    assert held == approx([held[0] * force / free[0] for force in free], error)


@pytest.mark.parametrize(
    "key, value, name",
    [
        ("cut.chip_compression", 2.6, "heat.chip_compression"),
        ("cut.contact_length", 0.6, "heat.contact_length"),
    ],
)
def test_a_measured_chip_is_carried_too(key, value, name):
    free, held = (variants(BARE, TOOLS, COARSE | own) for own in ({}, {key: value}))
    assert held["bare"][name] == approx(value)
    assert held["TiN"][name] == approx(value * free["TiN"][name] / free["bare"][name], 1e-6)


def test_a_variant_or_a_row_keeps_its_own_measurement():
    own = TOOLS | {"TiN": TOOLS["TiN"] | {"cut.cutting_force": 333}}
    assert variants(BARE, own, COARSE | MEASURED)["TiN"][CUTTING] == approx(333)
    rows = solve(BARE, COARSE | MEASURED | {"sweep": {"cut.cutting_force": [400, 500]}})["runs"]
    assert [row[CUTTING] for row in rows] == approx([400, 500])


def test_a_factor_from_one_study_can_be_stated_in_another():
    carried = variants(BARE, TOOLS, COARSE | MEASURED)["TiN"]
    factor = carried["heat.carried.cutting_force_factor"]
    stated = solve(BARE, COARSE | TOOLS["TiN"] | {"cut.cutting_force_factor": factor})
    assert stated[CUTTING] == approx(carried[CUTTING])


def test_a_test_of_wear_at_another_speed_has_carried_forces():
    wear = COARSE | {"wear.tests": [{"speed": 150, "feed": 0.3, "depth": 1, "life": 20}]}
    own = {key: solve(BARE, COARSE)[f"heat.{key[4:]}"] for key in MEASURED}
    assert solve(BARE, wear | own)["wear.life"] == approx(solve(BARE, wear)["wear.life"], 1e-4)


def test_two_ranks_carry_as_one_does():
    settings = COARSE | PREDICTED | MEASURED
    alone, shared = (variants(BARE, TOOLS, settings, ranks=ranks) for ranks in (1, 2))
    assert shared["TiN"][CUTTING] == approx(alone["TiN"][CUTTING], 1e-4)


def test_an_unclear_cut_is_refused_and_an_unfair_comparison_is_announced():
    search = {"vary": {"cut.feed": [0.2, 0.3]}, "limits": {PEAK: {"max": 1400}}}
    rows = {"sweep": {"cut.cutting_force": [400, 500]}, "optimize": search}
    assert "unclear which cut was measured" in refusal(BARE, settings=rows)
    other = MEASURED | {"variants": {"steel": {}, "stainless": {"cut.workpiece": "304"}}}
    assert warns(check(BARE, other), "says nothing of another workpiece")
    second = {"variants": TOOLS | {"TiN": TOOLS["TiN"] | MEASURED}}
    assert warns(check(BARE, second), "the baseline has none")


def test_variants_that_all_change_the_cut_leave_the_measurement_where_it_was():
    heavy = {"cut.feed": 0.3}
    alike = {"dry": heavy, "wet": heavy | {"cooling.film": 2000}}
    two, three = (variants(BARE, own, COARSE | MEASURED) for own in (alike, alike | {"same": {}}))
    assert two["dry"][CUTTING] == approx(three["dry"][CUTTING]) and two["dry"][CUTTING] > 600


@pytest.mark.parametrize("model", [LAWS, PREDICTED])
def test_the_uncertainty_of_a_measurement_is_carried_with_it(model):
    doubt = {"uncertainty": {"library": False, "cut.cutting_force": {"sd": 20}}}
    rows = solve(BARE, COARSE | model | MEASURED | doubt | {"sweep": {"cut.feed": [0.2, 0.25]}})
    band = rows["runs"][0][f"uncertainty.{CUTTING}.inputs"]
    assert band["high"] - band["low"] == approx(2 * 1.645 * 20, 0.15)


def test_a_fitted_force_keeps_narrowing_the_band_in_a_sweep():
    fit = {"probes.pyrometer.measured": 800, "calibrate.parameters": ["cut.cutting_force"]}
    solve_to_folder(BARE, COARSE | MEASURED | fit | {"uncertainty": {}})
    sweep = {"sweep": {"cut.speed": [180, 190]}}
    fitted, unfitted = (
        solve("out/calibrated.toml", sweep | own)["runs"][0][f"uncertainty.{PEAK}"]
        for own in ({}, {"fitted": []})
    )
    assert fitted["high"] - fitted["low"] < 0.6 * (unfitted["high"] - unfitted["low"])


@pytest.mark.parametrize("key", ["cut.cutting_force_factor", "materials.steel-45.strength_factor"])
def test_a_factor_that_a_measurement_sets_cannot_be_fitted(key):
    fit = {"probes.pyrometer.measured": 800, "calibrate.parameters": [key]}
    assert "cannot be fitted" in refusal(BARE, settings=PREDICTED | MEASURED | fit)
    assert warns(check(BARE, MEASURED | {"cut.thrust_force_factor": 2}), "has no effect beside")
