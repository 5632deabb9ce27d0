"""The wear of a fresh edge: against Usui's law worked by hand, and with every kind of run."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import insert_fem
import life
from random_cases import toml
from support import (
    BARE,
    CASES,
    LAWS,
    PLATE,
    PREDICTED,
    PROGRAM,
    ZONAL,
    check,
    layer,
    numbers,
    refusal,
    solve,
    solve_to_folder,
    variants,
    warns,
)

FRESH = {"wear.model": "fresh"}
COARSE = {"mesh.refine": 0.5} | FRESH
B = 21950
# An evenly hot plate wears fastest at the edge, where the pressure is three times its mean.
EVEN = COARSE | {
    "heat.q1": 0,
    "cooling.ambient": 900,
    "cut.speed": 120,
    "cut.feed": 0.2,
    "cut.chip_compression": 2,
    "cut.rake_angle": 0,
    "cut.cutting_force": 520,
    "cut.thrust_force": 200,
}
RATE = 3 * 520 / 1.3 * 60e6 * math.exp(-B / 1173.15)  # um/min, for a constant of 1/MPa


def tested(speed, feed=0.2, **measured):
    return {"speed": speed, "feed": feed, "depth": 1} | measured


tested.__test__ = False


def kelvins(result):
    return result["zones.rake_contact.mean"] + 273.15


def test_with_no_measurement_there_are_ratios_and_no_minutes():
    wear = solve(PLATE, EVEN)["wear"]
    hotter = math.exp(B * (1 / 1173.15 - 1 / 1273.15))
    assert wear["relative_rate"] == approx(1.2 * 0.6 / hotter, 1e-6)
    assert wear["relative_life"] == approx(hotter / 1.2, 1e-6)
    assert wear["crater.distance"] == approx(0, abs=1e-9)
    assert not [name for name in numbers(wear) if name.split(".")[-1] in ("life", "time", "rate")]


def test_constants_give_the_time_through_each_layer_and_to_the_craters_limit():
    constants = {"coating.1.wear_constant": 0.002, "coating.2.wear_constant": 0.0005}
    wear = solve(PLATE, EVEN | constants | {"wear.constant": 0.012})["wear"]
    outer, inner = 3 / (0.0005 * RATE), 5 / (0.002 * RATE)
    assert wear["crater.rate"] == approx(0.0005 * RATE, 1e-6)
    assert (wear["layer_2.time"], wear["layer_1.time"]) == approx((outer, outer + inner), 1e-6)
    assert wear["life"] == approx(outer + inner + (120 - 8) / (0.012 * RATE), 1e-6)


def test_a_layer_under_one_with_no_constant_has_no_time():
    wear = solve(PLATE, EVEN | {"coating.1.wear_constant": 0.002, "wear.constant": 0.01})["wear"]
    assert "layer_1" not in wear and "layer_2" not in wear and "life" in wear


@pytest.mark.parametrize("mechanics", [LAWS, PREDICTED])
def test_the_map_is_usuis_law_and_peaks_inside_the_contact(mechanics):
    result = solve_to_folder(ZONAL, mechanics | FRESH)
    crater, field = result["wear.crater"], insert_fem.load("out").field
    fastest = field.wear_rate.argmax()
    assert 0.9 < field.wear_rate[fastest] <= 1
    assert math.dist(field.points[fastest, :2], (crater["x"], crater["y"])) < 0.25
    assert 0.2 < crater["distance"] / result["heat.contact_length"] < 0.9
    assert result["zones.rake_contact.mean"] < crater["temperature"] <= result["heat.contact_peak"]
    rubbing = crater["pressure"] / 1000 * crater["chip_speed"] / 100
    heat = math.exp(B * (1 / 1273.15 - 1 / (crater["temperature"] + 273.15)))
    assert result["wear.relative_rate"] == approx(rubbing * heat, 1e-9)
    assert not field.wear_rate[np.hypot(*field.points[:, :2].T) > 2.5].any()


@pytest.mark.parametrize("mechanics", [LAWS, PREDICTED])
def test_one_life_carries_to_another_cut(mechanics):
    settings = COARSE | mechanics | {"wear.tests": [tested(180, life=20)]}
    same, faster = (solve(BARE, settings | {"cut.speed": speed}) for speed in (180, 220))
    assert same["wear.life"] == same["process.life"] == approx(20, 1e-4)
    expected = 20 * 180 / 220 * math.exp(B * (1 / kelvins(faster) - 1 / kelvins(same)))
    assert faster["wear.life"] == approx(expected, 1e-4) and expected < 15
    assert "life_missing" not in faster["process"]


def test_one_crater_carries_to_another_cut():
    settings = COARSE | {"wear.tests": [tested(180, crater_depth="0.03 mm", time="300 s")]}
    same, faster = (solve(BARE, settings | {"cut.speed": speed})["wear"] for speed in (180, 220))
    assert (same["crater.rate"], same["life"]) == approx((6, 20), 1e-4)
    assert faster["life"] == approx(20 * same["relative_rate"] / faster["relative_rate"], 1e-4)


def test_a_crater_through_known_layers_sets_the_substrates_constant():
    test = tested(180, crater_depth=40, time=25)
    constants = {"coating.1.wear_constant": 0.1, "coating.2.wear_constant": 0.02}
    wear = solve(ZONAL, COARSE | constants | {"wear.tests": [test], "wear.crater_limit": 40})[
        "wear"
    ]
    assert wear["life"] == approx(25, 1e-4) and wear["layer_1.time"] < 25
    constants["coating.2.wear_constant"] = 1e-5
    assert "the layers alone last" in refusal(ZONAL, settings=constants | {"wear.tests": [test]})


@pytest.mark.parametrize("kind", ["life", "crater"])
def test_two_tests_give_back_the_activation_that_made_them(kind):
    truth = {"wear": {"activation": 9000, "reference_life": 3, "constant": 1e-7}}
    rows = solve(BARE, COARSE | truth | {"sweep": {"cut.speed": [140, 230]}})["runs"]
    tests = [
        tested(row["inputs"]["cut.speed"], life=row["wear.life"])
        if kind == "life"
        else tested(row["inputs"]["cut.speed"], crater_depth=4 * row["wear.crater.rate"], time=4)
        for row in rows
    ]
    result = solve(BARE, COARSE | {"wear.tests": tests})
    name = "reference_life" if kind == "life" else "constant"
    assert result["wear.activation"] == approx(9000, 1e-3)
    assert result["wear"][name] == approx(truth["wear"][name], 0.01)
    assert not warns(result, "Usui's")


def test_lives_that_heat_cannot_explain_keep_usuis_activation():
    result = solve(BARE, COARSE | {"wear.tests": [tested(140, life=5), tested(230, life=30)]})
    assert result["wear.activation"] == B
    assert warns(result, "heat cannot explain") and warns(result, "misses one of its tests")


def test_a_test_stays_with_the_tool_that_it_was_made_on():
    tools = {
        "bare": {},
        "TiC": {"coating": [layer("TiC", 5)]},
        "own": {"coating": [layer("TiN", 5)], "wear.tests": [tested(180, life=55)]},
    }
    rows = variants(BARE, tools, COARSE | {"wear.tests": [tested(180, life=20)]}, ranks=2)
    assert (rows["bare"]["wear.life"], rows["own"]["wear.life"]) == approx((20, 55), 0.05)
    cooler = math.exp(B * (1 / kelvins(rows["TiC"]) - 1 / kelvins(rows["bare"])))
    assert rows["TiC"]["wear.life_ratio"] == approx(cooler) and rows["TiC"]["wear.rate_ratio"] < 1
    assert rows["own"]["wear.life_ratio"] == approx(55 / 20, 0.05)
    assert [warns(row, "the wear was measured with") for row in rows.values()] == [0, 1, 0]

    swept = {"wear.tests": [tested(180, life=20)], "sweep": {"cooling.seat": [5000, 500]}}
    cooled, hot = solve(BARE, COARSE | swept)["runs"]
    assert cooled["wear.life"] == approx(20, 1e-3) and hot["wear.life"] < 19


def test_a_layers_constant_pins_the_activation_whichever_variant_has_it():
    tools = {"bare": {}, "coated": {"coating": [layer("TiC", 5) | {"wear_constant": 0.01}]}}
    tests = {"wear.tests": [tested(150, life=40), tested(220, life=9)]}
    summary = solve(BARE, COARSE | tests | {"variants": tools})
    assert [row["wear.activation"] for row in summary["runs"]] == [B, B]
    assert warns(summary, "do not set wear.activation")
    rows = variants(BARE, {"one": {}, "other": {"wear.activation": 9000}}, COARSE)
    assert not {"rate_ratio", "life_ratio"} & set(rows["other"]["wear"])


def test_the_crater_is_where_a_zone_leaves_the_face_bare():
    zoned = {"zones.nose.radius": 1, "cut.depth": 3, "coating": [layer("TiAlN", 4, "nose")]}
    constants = {"coating.1.wear_constant": 1e-5, "wear.constant": 1e-3}
    crater = solve(ZONAL, COARSE | LAWS | zoned | constants)["wear.crater"]
    assert math.hypot(crater["x"], crater["y"]) >= 0.999
    assert crater["rate"] * crater["life"] == approx(120)


def test_a_test_is_not_lent_to_another_metal_or_moved_without_a_word():
    Path("tested.toml").write_text(
        f"wear.tests = [{toml(tested(180, life=20))}]\n{BARE.read_text()}"
    )
    rows = variants("tested.toml", {"steel": {}, "light": {"cut.workpiece": "Al-6061"}}, COARSE)
    assert "life" not in rows["light"]["wear"] and warns(rows["light"], "no life on Al-6061")
    assert not warns(solve("tested.toml", COARSE | {"cut.speed": 200}), "as it is set")
    assert warns(solve("tested.toml", COARSE | {"coating": [layer("TiN", 4)]}), "coating as it is")


def test_the_resolved_case_keeps_the_tests_and_not_their_constants():
    result = solve_to_folder(
        BARE, COARSE | {"wear.tests": [tested(150, life=40), tested(220, life=9)]}
    )
    Path("out/case.toml").rename("resolved.toml")
    assert "reference_life" not in Path("resolved.toml").read_text()
    assert numbers(solve("resolved.toml")) == numbers(result)
    pasted = {name: result["wear"][name] for name in ("activation", "reference_life")}
    assert solve(BARE, COARSE | {"wear": pasted})["wear.life"] == approx(result["wear.life"])


def test_a_search_limits_life_stress_and_heat_together_on_any_workpiece():
    limits = {
        "process.life": {"min": 15},
        "zones.insert.max": {"max": 1100},
        "stress.substrate.von_mises": {"max": 1500},
    }
    settings = {"stress": {}, "mesh.refine": 0.4, "optimize.limits": limits, "output.report": False}
    best = solve(CASES / "tool-life.toml", settings | FRESH)
    assert 15 <= best["process.life"] < 15.15 and best["process.life_law"] == "wear.life"
    assert best["zones.insert.max"] <= 1100.1 and best["stress.substrate.von_mises"] <= 1500.1
    assert len(best["optimum.binding"]) == 2


def test_the_cheapest_cut_follows_from_a_tested_life():
    search = {"goal": "cost", "vary": {"cut.speed": [100, 300]}, "edge_cost": 8, "change_time": 2}
    settings = COARSE | {"wear.tests": [tested(180, life=20)], "optimize": search}
    best = solve(BARE, settings)
    assert best["process.cost"] == approx(
        (1 + 10 / best["wear.life"]) / best["process.removal_rate"]
    )
    assert 110 < best["optimum.values"]["cut.speed"] < 180


def test_a_cases_own_law_comes_before_the_wear():
    settings = COARSE | {"wear.reference_life": 2, "laws.own": {"result": "life", "constant": 77}}
    result = solve(BARE, settings)
    assert result["process.life"] == 77 != result["wear.life"]


def test_contours_time_and_python_have_the_same_life():
    settings = COARSE | PREDICTED | {"wear.tests": [tested(180, life=20)], "cut.speed": 200}
    steady = solve(BARE, settings)["wear.life"]
    timed = solve(BARE, settings | {"time": {"duration": 0.01, "frames": 0, "tolerance": 0.02}})
    assert timed["process.life"] == approx(steady, 0.05) and warns(timed, "steady, unbroken")
    arc = {"shape": "convex", "radius": 30, "from": 0, "to": 0.01, "stations": 2}
    turned = solve(BARE, settings | {"contour": arc})
    assert turned["contour.life_used"] == approx(turned["contour.time"] / steady, 0.05)
    with insert_fem.Solver(PROGRAM) as fem:
        assert fem.run(BARE, settings, exact=True)["wear.life"] == approx(steady, 1e-3)
        assert fem.run(BARE, settings).field.wear_rate.max() > 0.8
    assert "[wear] gives it" in check(BARE, settings)["process.life_missing"]


def test_a_crater_within_the_top_layer_gives_that_layers_time_and_no_life():
    settings = COARSE | {"coating": [layer("TiC", 8), layer("TiN", 6)]}
    result = solve(BARE, settings | {"wear.tests": [tested(180, crater_depth=4, time=10)]})
    assert result["wear.layer_2.time"] == approx(15, 1e-3)
    assert "life" not in result["wear"] and warns(result, "never left the top layer, TiN")


def test_a_life_far_from_the_tests_is_doubted():
    result = solve(BARE, COARSE | {"wear.tests": [tested(240, life=5)], "cut.speed": 110})
    assert warns(result, "far from what was measured")


def test_one_constant_explains_deloziers_lives_as_well_as_the_reference_model_does():
    """An independent program of the same equations leaves a factor of 1.7."""
    scatter = life.scatters(life.delozier(), solve, PREDICTED)
    assert scatter["Usui's B"] <= 1.85
    assert (scatter["Taylor, speed"], scatter["Taylor, all"]) == approx((2.0, 1.3), abs=0.06)


@pytest.mark.parametrize(
    "case, settings, words",
    [
        (BARE, {"wear.tests": [tested(180)]}, "needs a life, or a crater_depth"),
        (BARE, {"wear.tests": [tested(180, crater_depth=30)]}, "needs the time"),
        (BARE, {"wear.tests": [tested(180, crater_depth=0.08, time=5)]}, "crater_depth"),
        (BARE, {"wear.tests": [{"life": 5}]}, "speed of a test of wear is missing"),
        (BARE, {"wear.tests": [tested(180, life=5) | {"depth": 90}]}, "(in wear.tests.1)"),
        (BARE, COARSE | {"wear.tests": [tested(900, 0.6, life=1)]}, "melts the work"),
        (
            BARE,
            {"wear.tests": [tested(180, life=5)], "sweep": {"wear.activation": [9e3, 2e4]}},
            "varied by [variants]",
        ),
        (PLATE, {"wear": {}}, "needs the chip's pressure"),
    ],
)
def test_bad_input_names_its_cause(case, settings, words):
    assert words in refusal(case, settings=settings)
