"""The predicted chip together with every other feature."""

from pathlib import Path

import pytest
from pytest import approx

import shapes
from support import (
    CASES,
    PREDICTED,
    ZONAL,
    layer,
    near,
    numbers,
    solve,
    solve_to_folder,
    table,
    variants,
    write,
)
from test_chip import TURNING

HEADLINES = ["zones.insert.max", "zones.rake_contact.mean", "zones.flank_contact.mean"]


def agree(first, second, share):
    assert [first[name] for name in HEADLINES] == [near(second[name], share) for name in HEADLINES]
    assert first["heat.cutting_force"] == approx(second["heat.cutting_force"], rel=share)


@pytest.mark.parametrize("name", ["holder", "hot-properties", "coolant", "honed-edge"])
def test_the_real_tool(name):
    summary = solve(CASES / f"{name}.toml", PREDICTED)
    for run in summary.get("runs", [summary]):
        assert run["heat.mechanics"] == "predicted" and run["valid"]
        assert run["balance.in"] == approx(run["balance.out"], rel=1e-5)
        assert run["heat.tool_share"] * run["process.power"] == approx(run["balance.in"], rel=1e-4)


def test_a_level_table_of_conductivity_is_the_constant():
    """The table takes the nonlinear solver, and the constant the linear one."""
    level = {"materials.P20.conductivity": [[0, 40], [2000, 40.0001]]}
    agree(*variants(write(TURNING), {"table": level, "constant": {}}).values(), 3e-4)


def test_a_zone_lends_its_friction_only_where_it_lies():
    slick = {"like": "TiN", "friction_factor": 0.3, "conductivity": 40}
    zones = {"tip": {"radius": 1.2}, "wide": {"radius": 5}}
    layers = {on: {"coating": [layer("slick", 2, on)]} for on in ("flank", "tip", "wide", "all")}
    runs = variants(
        write(TURNING), {"bare": {}, **layers}, {"materials.slick": slick, "zones": zones}
    )
    force = {name: run["heat.cutting_force"] for name, run in runs.items()}
    assert force["flank"] == approx(force["bare"], rel=0.002)
    assert force["wide"] == approx(force["all"], rel=0.002)
    assert force["all"] + 30 < force["tip"] < force["bare"] - 30


def test_a_step_file_agrees_with_the_built_in_insert():
    from_file = {"file": str(shapes.cnmg("cnmg.step").resolve()), "material": "P20"}
    case = write(TURNING)
    agree(solve(case, {"insert": from_file}), solve(case), 0.005)


def test_a_long_cut_in_time_ends_at_the_steady_state():
    case, coarse = write(TURNING), {"mesh.refine": 0.5}
    timed = solve(case, coarse | {"time": {"duration": 120, "frames": 0}})
    agree(timed, solve(case, coarse), 0.003)
    means = timed["history.zones.rake_contact.mean"]
    assert means[0] < means[len(means) // 2] < means[-1]


def test_a_contours_stations_are_single_cuts():
    contour = solve_to_folder(
        CASES / "contour.toml", PREDICTED | {"contour.stations": 3, "contour.from": -0.5}
    )
    rows = table("out/stations.csv")
    assert contour["heat.mechanics"] == "predicted" and len(rows) == 3
    assert max(float(row["zones.insert.max"]) for row in rows) == contour["zones.insert.max"]


def test_a_search_meets_its_limit():
    search = {
        "vary": {"cut.speed": [60, 400]},
        "limits": {"zones.substrate.max": {"max": 1100}},
        "goal": "productivity",
    }
    case = write(TURNING)
    best = solve(case, {"optimize": search})
    alone = solve(case, {"cut.speed": best["optimum.values"]["cut.speed"]})
    assert alone["zones.substrate.max"] == near(1100, 0.005)
    assert best["optimum.binding"] == ["zones.substrate.max <= 1100"]


@pytest.mark.parametrize(
    "truth",
    [
        {"materials.4140.strength_factor": 0.85, "materials.4140.thrust_factor": 1.2},
        {"materials.4140.merchant_angle": 78, "materials.4140.contact_factor": 0.8},
        {"materials.P20.friction_factor": 0.4, "cut.hardness": 330},
    ],
    ids=["forces", "chip", "tool and work"],
)
def test_calibration_recovers_the_factors(truth):
    case, coarse = write(TURNING), {"mesh.refine": 0.5}
    names = ["heat.cutting_force", "heat.thrust_force", "zones.rake_contact.mean"]
    runs = solve(case, coarse | truth | {"sweep": {"cut.speed": [120, 240]}})["runs"]
    rows = [[run["inputs"]["cut.speed"], *(run[name] for name in names)] for run in runs]
    lines = [",".join(map(str, row)) for row in [["speed", *names], *rows]]
    Path("readings.csv").write_text("\n".join(lines))
    study = {"measurements.file": "readings.csv", "calibrate.parameters": list(truth)}
    fitted = solve(case, coarse | study)["calibration.parameters"]
    assert [entry["value"] for entry in fitted] == approx(list(truth.values()), rel=0.01)


def test_ranks_change_nothing():
    case = write(TURNING)
    agree(solve(case, ranks=2), solve(case), 1e-4)
    study = {"mesh.refine": 0.6, "sweep": {"cut.speed": [100, 200], "cut.feed": [0.1, 0.2, 0.3]}}
    for shared, serial in zip(solve(case, study, ranks=2)["runs"], solve(case, study)["runs"]):
        assert numbers(shared) == approx(numbers(serial), rel=1e-8, abs=1e-8)


def test_a_long_sweep_agrees_with_its_runs_alone():
    """A long sweep steers by a Green's matrix, and a single run does not."""
    sweep = {"cut.speed": {"from": 100, "to": 300, "count": 12}, "cut.feed": [0.1, 0.2, 0.4]}
    for row in solve(ZONAL, PREDICTED | {"sweep": sweep})["runs"][::17]:
        agree(row, solve(ZONAL, PREDICTED | dict(row["inputs"])), 0.005)
