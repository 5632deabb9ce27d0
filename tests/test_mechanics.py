"""Which mechanics a case and a study use, and that they say so."""

import json
import shutil
from pathlib import Path

import pytest

from support import (
    LAWS,
    PREDICTED,
    ROOT,
    check,
    layer,
    numbers,
    run,
    solve,
    solve_to_folder,
    variants,
    warns,
    write,
)

MEASURED = {
    "insert": {"code": "CNMG120408", "material": "T15K6"},
    "cut": {
        "workpiece": "steel-45",
        "speed": 180,
        "feed": 0.2,
        "depth": 1,
        "approach_angle": 93,
        "rake_angle": 15,
    },
    "mesh": {"refine": 0.5},
    "output": {"report": False},
}
OWN_LAW = {"cutting": [1500, 0.97, 0.87], "passive": [590, 0.23, 0.75], "feed": [260, 1.2, 0.44]}
TIALN, ALLOY = {"coating": [layer("TiAlN", 3)]}, {"cut.workpiece": "4140"}
CHOICES = {
    "a measured pair": ({}, "laws"),
    "a measured top layer": ({"coating": [layer("Al2O3", 5), layer("TiN", 2)]}, "laws"),
    "another layer on the flank": ({"coating": [layer("TiAlN", 3, "flank")]}, "laws"),
    "10 degrees less rake": ({"cut.rake_angle": 5}, "laws"),
    "10 degrees more rake": ({"cut.rake_angle": 25}, "laws"),
    "still less rake": ({"cut.rake_angle": 4.9}, "predicted"),
    "still more rake": ({"cut.rake_angle": 25.1}, "predicted"),
    "another coating": (TIALN, "predicted"),
    "another substrate": ({"insert.material": "P20"}, "predicted"),
    "another workpiece": (ALLOY, "predicted"),
    "a derived workpiece": ({"cut.workpiece": "x", "materials.x.like": "steel-45"}, "predicted"),
    "own constants": (ALLOY | {"materials.4140.kienzle_force": 2000}, "laws"),
    "own law": (
        TIALN | {"materials.steel-45.force_laws": [OWN_LAW | {"coating": "TiAlN"}]},
        "laws",
    ),
    "the wedge": (ALLOY | {"heat.model": "wedge"}, "laws"),
    "asked for laws": (ALLOY | LAWS, "laws"),
    "asked for a chip": (PREDICTED, "predicted"),
}


@pytest.mark.parametrize("settings, expected", CHOICES.values(), ids=CHOICES)
def test_the_default(settings, expected):
    assert check(write(MEASURED), settings)["heat.mechanics"] == expected


@pytest.mark.parametrize("settings, expected", [({}, "laws"), (ALLOY, "predicted")])
def test_the_resolved_case_states_the_mechanics_and_runs_the_same(settings, expected):
    first = solve_to_folder(write(MEASURED), settings)
    again = shutil.copy("out/case.toml", "again.toml")
    assert f'mechanics = "{expected}"' in Path(again).read_text()
    assert numbers(solve(again)["zones"]) == pytest.approx(numbers(first["zones"]))


def mechanics_of(summary):
    return {row["heat.mechanics"] for row in summary["runs"]}


def test_one_study_uses_one_mechanics():
    case = write(MEASURED)
    study = {"variants": {"bare": {}, "TiN": {"coating": [layer("TiN", 3)]}}}
    assert mechanics_of(solve_to_folder(case, study)) == {"laws"}
    assert mechanics_of(solve_to_folder(case, study | {"sweep": {"cut.rake_angle": [15, 0]}})) == {
        "predicted"
    }
    study["variants"]["TiAlN"] = TIALN
    assert mechanics_of(solve_to_folder(case, study)) == {"predicted"}
    assert 'mechanics = "predicted"' in Path("out/case.toml").read_text()
    study["variants"]["wedge"] = {"heat.model": "wedge"}
    forced = solve_to_folder(case, study)
    assert mechanics_of(forced) == {"laws"} and warns(forced, "so all use them")


@pytest.mark.parametrize(
    "key, values", [("cut.hardness", [170, 220]), ("materials.T15K6.friction_factor", [0.6, 1])]
)
def test_a_sweep_of_what_only_a_predicted_chip_takes(key, values):
    low, high = solve(write(MEASURED), {"sweep": {key: values}})["runs"]
    assert low["heat.cutting_force"] < 0.97 * high["heat.cutting_force"]


def test_variants_may_ask_for_both():
    runs = variants(write(MEASURED), {"laws": LAWS, "predicted": PREDICTED})
    assert [row["heat.mechanics"] for row in runs.values()] == list(runs)


@pytest.mark.parametrize("depth, warned", [(1, False), (0.5, True), (4, True)])
def test_the_laws_warn_when_they_compare_coatings_far_from_1_mm(depth, warned):
    study = {"variants": {"bare": {}, "TiC": {"coating": [layer("TiC", 6)]}}, "cut.depth": depth}
    assert warns(solve(write(MEASURED), study), "only near 1 mm") == warned


def test_a_sweep_of_release_1_is_finished_by_the_laws():
    """A real row of that release is put in the journal of a study that is now predicted."""
    study = {"sweep": {"cut.speed": [150, 200], "cut.rake_angle": [15, -6]}}
    case = write(MEASURED)
    assert mechanics_of(solve_to_folder(case, study)) == {"predicted"}
    stored = next((ROOT / "tests/format1/sweep.out").glob(".*-progress/*/rows-*"))
    old = json.loads(stored.read_text().splitlines()[0])
    (journal,) = Path("out").glob(".*-progress/*/rows-*")
    journal.write_text(json.dumps(old, separators=(",", ":")) + "\n")
    assert "1 of 4 runs" in run(case, "-o", "out", "--resume", settings=study).stderr
    resumed = solve_to_folder(case, study, "--resume")
    assert mechanics_of(resumed) == {"laws"} and warns(resumed, "release 1.0 began this study")
    assert resumed["runs"][0]["zones"] == old["zones"] and resumed["runs"][0]["valid"]
    assert 'mechanics = "laws"' in Path("out/case.toml").read_text()
    for row, fresh in list(zip(resumed["runs"], solve(case, study | LAWS)["runs"]))[1:]:
        assert numbers(row["zones"]) == pytest.approx(numbers(fresh["zones"]))
