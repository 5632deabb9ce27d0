"""What release 1.1 stored still opens, runs and resumes. Never regenerate tests/release-1.1."""

import json
import shutil
from pathlib import Path

import pytest

import insert_fem
from support import ROOT, near, numbers, parse, run, solve


@pytest.fixture(autouse=True)
def stored(scratch):
    shutil.copytree(ROOT / "tests" / "release-1.1", "old")


def test_a_result_with_wear_opens_and_its_case_runs():
    summary = parse(Path("old/wear.out/summary.json").read_text())
    result = insert_fem.load("old/wear.out")
    assert result.to_pandas()["wear.life"][0] == pytest.approx(summary["wear.life"])
    assert result.field.temperature.max() == pytest.approx(summary["zones.insert.max"])
    for case in "old/wear.toml", "old/wear.out/case.toml":
        again = solve(case)
        assert numbers(again).keys() >= numbers(summary).keys()
        assert again["wear.life"] == pytest.approx(summary["wear.life"], rel=0.02)
        assert again["zones.rake_contact.mean"] == near(summary["zones.rake_contact.mean"], 0.005)


def test_a_calibrated_case_meets_its_reading_with_a_narrow_band():
    result = solve("old/calibrated.toml")
    band = result["uncertainty.probes.pyrometer.temperature"]
    assert result["probes.pyrometer.temperature"] == near(700, 0.005)
    assert 0.9 * 700 < band["low"] < 700 < band["high"] < 1.1 * 700


def test_an_unfinished_predicted_sweep_keeps_its_rows_bands_and_pictures():
    (journal,) = Path("old/sweep.out").glob(".*-progress/*/rows-*")
    rows = [json.loads(line) for line in journal.read_text().splitlines()]
    done = run("old/sweep.toml", "-o", "old/sweep.out", "--resume")
    assert "3 of 4 runs are already done" in done.stderr
    runs = parse(Path("old/sweep.out/summary.json").read_text())["runs"]
    assert [row["zones"] for row in runs[:3]] == [row["zones"] for row in rows]
    assert {row["heat.mechanics"] for row in runs} == {"predicted"}
    for baseline, coated in zip(runs[:2], runs[2:]):  # stored against stored, and against new
        change = coated["verdict.zones.insert.max"]
        assert change["change"] == pytest.approx(
            coated["zones.insert.max"] - baseline["zones.insert.max"]
        )
        assert change["low"] < change["change"] < change["high"] < 0
    drawn = {path.stem for path in Path("old/sweep.out/figures").glob("*.svg")}
    assert drawn >= {"tool", "corner", "stack", "layers", "chip-flow", "rake-1", "rake-coolest"}
