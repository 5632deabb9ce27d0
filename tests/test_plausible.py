"""No absurd number passes quietly. The ranges are those that a machinist would believe."""

from pathlib import Path

import pytest
from pytest import approx

from support import (
    CASES,
    LAWS,
    ZONAL,
    check,
    layer,
    run,
    solve,
    solve_to_folder,
    table,
    variants,
    warns,
    write,
)

CVD = [layer("TiCN", 8), layer("Al2O3", 6), layer("TiN", 1)]


def job(substrate, workpiece, speed, **others):
    cut = {"speed": speed, "feed": 0.25, "depth": 2, "approach_angle": 95, "rake_angle": 6}
    insert = {"code": "CNMG120408", "material": substrate}
    return write({"insert": insert, "cut": cut | {"workpiece": workpiece}, **others})


def column(summary, name):
    return [row[name] for row in summary["runs"]]


def rises(values):
    return all(a < b for a, b in zip(values, values[1:]))


def test_inconel_is_plausible_as_predicted_and_invalid_by_the_laws():
    case = job("K20", "Inconel-718", 40, coating=[layer("TiAlN", 3)], cooling={"preset": "flood"})
    result = solve(case)
    assert result["valid"] and 900 < result["zones.insert.max"] < 1100
    result = solve_to_folder(case, LAWS)
    assert not result["valid"] and result["heat.melting_point"] == 1297
    assert result["warnings"][0].startswith("the result is invalid")
    assert "the result is invalid" in Path("out/report.html").read_text()


def test_an_own_hardened_steel_melts_at_1500_unless_its_forces_are_measured():
    steel = {"conductivity": 30, "density": 7810, "specific_heat": 475, "tensile_strength": 2200}
    laws = {"kienzle_force": 4500, "kienzle_exponent": 0.25, "thrust_ratio": 1.2}
    case = write(
        {
            "insert": {"code": "CNGA120408S01020", "material": "CBN"},
            "holder": {"code": "DCLNR2525M12"},
            "cut": {"workpiece": "x", "speed": 150, "feed": 0.1, "depth": 0.2, "rake_angle": -26},
            "materials": {
                "CBN": {"conductivity": 44},
                "x": steel | laws | {"chip_compression": 1.5},
            },
        }
    )
    result = solve(case)
    assert not result["valid"] and "assumed for the work, 1500 C" in result["warnings"][0]
    result = solve(case, {"cut.cutting_force": 90, "cut.thrust_force": 140})
    assert result["valid"] and 800 < result["zones.insert.max"] < 1100


def test_an_invalid_run_leads_a_studys_warnings_and_is_marked_in_its_table():
    summary = solve_to_folder(job("K20", "Inconel-718", 40, sweep={"cut.speed": [8, 60]}), LAWS)
    assert column(summary, "valid") == [True, False]
    assert "the result is invalid" in summary["warnings"][0]
    assert [row["valid"] for row in table("out/runs.csv")] == ["true", "false"]


def test_melting_in_the_middle_of_a_run_in_time_or_of_a_contour():
    low = {"materials.steel-45.melting_point": 500, "mesh.refine": 0.5}
    pause = solve(CASES / "interrupted-cut.toml", low | {"time.frames": 0})
    assert pause["zones.insert.max"] < 500 and not pause["valid"]
    assert not solve(CASES / "contour.toml", low | {"contour.stations": 3})["valid"]


def test_a_search_does_not_pass_melting():
    search = {"vary": {"cut.speed": [5, 80]}, "limits": {"process.power": {"max": 50000}}}
    case = job("P20", "Inconel-718", 40, optimize=search, mesh={"refine": 0.6})
    best = solve(case, LAWS)
    assert best["valid"] and best["heat.contact_peak"] == approx(1297, abs=10)
    done = run(case, settings=LAWS | {"optimize.vary": {"cut.speed": [60, 80]}}, status=1)
    assert "heat.contact_peak" in done.stderr


def test_the_limit_of_800_is_for_the_sources_grades_and_their_mean():
    cuts = {
        "hot peak": {"coating": [], "cut.speed": 150},
        "hot mean": {"coating": [], "cut.speed": 240},
        "other grade": {"coating": [], "cut.speed": 240, "insert.material": "P20"},
    }
    peak, mean, other = variants(ZONAL, cuts, LAWS).values()
    assert peak["zones.substrate.max"] > 800 > peak["heat.cutting_temperature"]
    assert other["heat.cutting_temperature"] > 800
    assert [warns(run, "cutting limit") for run in (peak, mean, other)] == [False, True, False]


def test_coatings_keep_their_ranking_at_every_depth():
    stacks = {"bare": [], "flash": [layer("TiN", 0.1)], "TiC": [layer("TiC", 6)], "CVD": CVD}
    study = {name: {"coating": stack} for name, stack in stacks.items()}
    study["TiAlN"] = {"coating": [layer("TiAlN", 3)]}
    case = job("T15K6", "C45", 200, variants=study, sweep={"cut.depth": [0.5, 2, 4]})
    summary = solve(case, {"cut.rake_angle": 15, "mesh.refine": 0.6})
    for depth in 0.5, 2, 4:
        rows = [row for row in summary["runs"] if row["inputs"]["cut.depth"] == depth]
        peak = {row["variant"]: row["zones.substrate.max"] for row in rows}
        assert peak["bare"] > peak["flash"] > 0.97 * peak["bare"]
        assert peak["bare"] > peak["TiAlN"] > peak["TiC"] > peak["CVD"]
    assert warns(summary, "ranking of these coatings rests on an estimate")
    assert warns(summary, "lives", "different laws")


def test_lives_of_different_laws_are_marked():
    summary = solve_to_folder(
        job("P20", "steel-45", 200, sweep={"insert.material": ["T15K6", "VK8"]})
    )
    assert warns(summary, "lives", "different laws") and warns(
        summary["runs"][1], "not measured on"
    )
    assert len({row["process.life_law"] for row in table("out/runs.csv")}) == 2


@pytest.mark.parametrize("work, speed", [("4140", 200), ("304", 140), ("Ti64", 45), ("718", 30)])
def test_flood_is_never_hotter(work, speed):
    heavy = {
        "insert": {"code": "WNMG080412", "material": "K20"},
        "holder": {"code": "PWLNR2525M08"},
        "coating": CVD,
        "cut": {"workpiece": work, "speed": speed, "feed": 0.4, "depth": 4, "rake_angle": 6},
        "sweep": {"cooling.preset": ["flood", "dry"]},
        "mesh": {"refine": 0.6},
    }
    summary = solve(write(heavy))
    assert rises(column(summary, "zones.insert.max"))
    assert rises(column(summary, "zones.substrate.max"))


def test_negative_rake_is_hotter():
    summary = solve(job("T15K6", "steel-45", 200, sweep={"cut.rake_angle": [30, 15, 6, -6, -20]}))
    assert rises(column(summary, "zones.insert.max")) and rises(column(summary, "process.power"))


def test_wear_heats_the_flank_and_does_not_cool_the_chip():
    summary = solve(job("T15K6", "steel-45", 200, sweep={"cut.flank_wear": [0.1, 0.2, 0.5, 0.8]}))
    assert rises(column(summary, "zones.flank_contact.mean"))
    assert rises(column(summary, "process.power"))
    assert rises(column(summary, "zones.insert.max")[1:])
    assert rises(column(summary, "zones.rake_contact.mean")[1:])


@pytest.mark.parametrize(
    "settings, words",
    [
        ({"coating": [layer("TiN", 0.1)]}, "the effect of a whole coating"),
        ({"cut.flank_wear": 0.4}, "reads cool"),
        ({"cut.rake_angle": 0, "cut.hardness": 300}, "no account of cut.hardness"),
        ({"cut.rake_angle": 0, "materials.T15K6.friction": 0.3}, "a tool has a friction_factor"),
        ({"cut.rake_angle": 0, "materials.C45.friction_factor": 0.3}, "a workpiece has a friction"),
    ],
)
def test_what_a_model_cannot_follow_is_announced(settings, words):
    case = job("T15K6", "C45", 200)
    assert warns(check(case, settings), words) and not warns(check(case), words)


def test_a_chip_that_is_nearly_molten_is_announced():
    slow, fast = solve(job("P20", "718", 30, sweep={"cut.speed": [30, 400]}))["runs"]
    assert fast["valid"] and warns(fast, "comes within") and not warns(slow, "comes within")


def test_the_first_instant_of_a_predicted_cut_is_not_below_ambient():
    result = solve(job("P25", "4140", 200, time={"duration": 1e-4, "frames": 0}))
    assert result["zones.insert.min"] >= 20


def test_the_thrust_cap_does_not_jump_at_45_degrees():
    light = {"cut.depth": 0.5, "cut.feed": 0.05, "cut.rake_angle": -10} | LAWS
    case = job("T15K6", "steel-45", 300, coating=[layer("TiN", 4)])
    at, past = (check(case, light | {"cut.approach_angle": angle}) for angle in (45, 45.01))
    assert past["heat.thrust_force"] == approx(at["heat.thrust_force"], rel=1e-3)
    assert warns(at, "capped") and warns(past, "capped")
