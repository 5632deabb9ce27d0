"""Which friction a coating has, the three forces, and the level against measurements."""

import math
import statistics
from pathlib import Path

import pytest
from pytest import approx

import level
import measured
import turning
from support import BARE, LAWS, PREDICTED, ZONAL, check, layer, solve, variants, warns, write

CVD = [layer("TiCN", 8), layer("Al2O3", 6)]
JOB = {
    "insert": {"code": "CNMG120408", "material": "P25"},
    "cut": {
        "workpiece": "4140",
        "speed": 200,
        "feed": 0.25,
        "depth": 2,
        "approach_angle": 95,
        "rake_angle": 6,
    },
    "mesh": {"refine": 0.5},
}


def coarse(case, settings):
    return solve(case, settings | {"mesh.refine": 0.4})


@pytest.mark.parametrize(
    "substrate, work, factor",
    [
        ("T15K6", "steel-45", 0.28),
        ("T5K10", "C45", 0.28),
        ("P10", "steel-45", 0.9),
        ("P30", "steel-45", 0.9),
        ("T15K6", "4140", 0.9),
        ("grade", "steel-45", 0.9),
        ("T15K6", "steel", 0.9),
    ],
)
def test_the_dissertations_friction_stays_with_its_tools(substrate, work, factor):
    derived = {"grade": {"like": "T15K6"}, "steel": {"like": "steel-45"}}
    case = write(JOB | {"coating": [layer("TiN", 3)], "materials": derived})
    pair = {"insert.material": substrate, "cut.workpiece": work}
    assert check(case, pair)["heat.mechanics"] == ("laws" if factor == 0.28 else "predicted")
    found, stated = (
        check(case, pair | PREDICTED | own)["heat.thrust_force"]
        for own in ({}, {"materials.TiN.friction_factor": factor})
    )
    assert found == stated


def test_an_iso_class_that_is_told_to_use_the_laws_borrows_its_old_grades():
    own, borrowed = (check(ZONAL, LAWS | {"insert.material": name}) for name in ("T5K10", "P30"))
    assert borrowed["heat.cutting_force"] == own["heat.cutting_force"]
    assert warns(borrowed, "P30 has no measured force law, so that of T5K10")
    mixed = {"insert.material": "P10", "materials.T15K6.conductivity": 40}
    assert warns(check(ZONAL, mixed), "[materials.T15K6] does not change the substrate P10")
    life = solve(ZONAL, {"insert.material": "P10", "mesh.refine": 0.3})
    assert life["process.life_law"] == "life-T15K6-TiN" and warns(life, "and not on P10")


def test_a_flash_of_tin_on_a_cvd_stack_does_little():
    tools = {"CVD": {"coating": CVD}, "topped": {"coating": [*CVD, layer("TiN", 1)]}}
    topped = variants(write(JOB), tools)["topped"]
    assert abs(topped["change.zones.insert.max"]) < 50 > abs(topped["change.zones.substrate.max"])
    assert not warns(topped, "conductivity table")


def test_the_laws_say_how_far_a_predicted_chip_would_differ():
    by_laws, predicted = solve(ZONAL), solve(ZONAL, PREDICTED)
    (sentence,) = by_laws["warnings"]
    for words, name in ("peak", "zones.insert.max"), ("cutting force", "heat.cutting_force"):
        said = int(sentence.split(f"the {words} by ")[1].split("%")[0])
        assert said == approx(100 * (predicted[name] / by_laws[name] - 1), abs=3)
    assert not warns(solve(ZONAL, LAWS), "a predicted chip") and not solve(BARE)["warnings"]


def test_the_laws_feed_and_passive_forces_are_petryaevas():
    heat = check(BARE, {"cut.approach_angle": 92, "cut.depth": 2})["heat"]
    assert heat["feed_force"] == approx(420 * 2**1.3 * 0.2**0.5)
    assert heat["passive_force"] == approx(680 * 2**0.39 * 0.2**0.78)


@pytest.mark.parametrize("mechanics", [LAWS, PREDICTED])
@pytest.mark.parametrize("approach", [45, 75, 89])
def test_a_straight_edges_thrust_is_square_to_it(mechanics, approach):
    sharp = {"insert.code": "SNMN120400", "cut.approach_angle": approach}
    heat = check(write(JOB), sharp | mechanics)["heat"]
    assert heat["feed_force"] == approx(heat["thrust_force"] * math.sin(math.radians(approach)))
    assert heat["passive_force"] == approx(heat["thrust_force"] * math.cos(math.radians(approach)))


def test_one_part_of_the_thrust_is_compared_by_itself():
    Path("data.csv").write_text("feed (mm/rev),Radial force (N)\n0.2,150\n0.3,210\n")
    runs = coarse(BARE, {"measurements.file": str(Path("data.csv").resolve())})["runs"]
    assert [run["comparison.predicted"] for run in runs] == [r["heat.passive_force"] for r in runs]


def test_each_steel_sources_contact_temperature_is_within_12_percent():
    """The steels' friction is fitted to these, so this only guards the fit."""
    errors = level.mean_errors(level.steel(coarse, "predicted"))
    assert len(errors) == 4 and max(map(abs, errors.values())) < 12


@pytest.mark.parametrize(
    "source, most", [("Chinchanikar", {"cutting": 12, "thrust": 20}), ("Bartarya", {"cutting": 25})]
)
def test_published_turning_forces(source, most):
    """Without a mesh, which moves the forces by about 1%."""
    errors = {name: [] for name in most}
    for row in [row for row in measured.rows_of("turning-forces.csv") if row["source"] == source]:
        heat = check(write({}), turning.fresh_cut(row))["heat"]
        for name in most:
            errors[name].append(100 * (heat[f"{name}_force"] / turning.readings(row)[name] - 1))
    for name in most:
        assert abs(statistics.fmean(errors[name])) < most[name]


def test_the_two_stainless_steels_agree():
    sweep = {"cut.workpiece": ["304", "316L"], "cut.speed": [80, 220], "cut.feed": [0.1, 0.35]}
    peaks = [run["zones.insert.max"] for run in coarse(write(JOB), {"sweep": sweep})["runs"]]
    assert peaks[:4] == approx(peaks[4:], abs=60)
