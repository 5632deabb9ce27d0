"""A run in time is judged in the cut, though it may end in a pause, and starts from cold."""

from pathlib import Path

import pytest
from pytest import approx

from support import BARE, LAWS, PREDICTED, near, run, solve, solve_example, warns

CYCLE = {"in_cut": 0.2, "out_of_cut": 0.1, "tolerance": 0.02, "frames": 0}
ENDS_IN_CUT, ENDS_IN_PAUSE = (
    {"time": CYCLE | {"duration": duration}, "mesh.refine": 0.4} for duration in (0.2, 0.3)
)
CONTACT = "zones.rake_contact.mean"


def both(settings):
    return solve(BARE, ENDS_IN_CUT | settings), solve(BARE, ENDS_IN_PAUSE | settings)


def test_the_end_of_the_last_cut_is_reported():
    cut, pause = both({})
    assert pause[CONTACT] < 300
    assert pause[f"time.cut_end.{CONTACT}"] == near(cut[CONTACT], 0.002)


@pytest.mark.parametrize("name", [CONTACT, "probes.pyrometer.temperature"])
def test_a_limit_holds_in_the_cut(name):
    search = {"vary": {"cut.speed": [80, 300]}, "limits": {name: {"max": 800}}}
    cut, pause = (best["optimum.values"]["cut.speed"] for best in both({"optimize": search}))
    assert pause == approx(cut, 0.01) and pause < 200


def test_a_reading_is_fitted_in_the_cut():
    fit = {"probes.pyrometer.measured": 800, "calibrate.parameters": ["cut.force_factor"]}
    cut, pause = (result["calibration.parameters"][0]["value"] for result in both(fit))
    assert pause == approx(cut, 0.01) and 0.9 < pause < 1.1


def test_a_table_of_readings_is_compared_in_the_cut():
    Path("lab.csv").write_text("speed,pyrometer\n150,760\n180,800\n")
    cut, pause = both({"measurements.file": str(Path("lab.csv").resolve())})
    assert pause["comparison.mean_error_percent"] == approx(
        cut["comparison.mean_error_percent"], abs=0.3
    )


def test_the_cutting_limit_and_a_far_life_are_announced_as_in_a_steady_run():
    tests = [{"speed": 260, "feed": 0.2, "depth": 1, "life": 5}]
    settings = {"materials.T15K6.cutting_limit": 500, "wear.tests": tests, "cut.speed": 110}
    for result in solve(BARE, settings | {"mesh.refine": 0.4}), *both(settings):
        assert warns(result, "past the cutting limit") and warns(result, "far from the speeds")


def test_the_table_of_error_bars_shows_the_cut():
    doubt = {"uncertainty": {"library": False, "cut.feed": {"sd": 0.01}}}
    lines = run(BARE, settings=ENDS_IN_PAUSE | doubt).stdout.splitlines()
    row = next(line for line in lines if "Probe pyrometer (°C), as the cut ends" in line)
    assert float(row.split("ends")[1].split()[0]) > 700


def test_the_interrupted_example_stays_below_its_steady_peak():
    result = solve_example("interrupted-cut")
    assert result["time.highest_peak"] <= result["time.steady_peak"]


@pytest.mark.parametrize("model", [LAWS, PREDICTED])
def test_a_cold_tool_warms_toward_its_steady_peak_from_below(model):
    result = solve(BARE, model | {"time": {"duration": 0.05, "frames": 0}, "mesh.refine": 0.6})
    assert result["time.highest_peak"] < result["time.steady_peak"]
