"""The result folder: its files, and what survives a fault."""

import fcntl
import os
import resource
import shutil
import subprocess
import time
from pathlib import Path

import h5py
import pytest

from support import (
    BARE,
    CASES,
    LAWS,
    ROOT,
    ZONAL,
    built_with,
    command,
    example,
    near,
    numbers,
    parse,
    refusal,
    run,
    solve,
    solve_to_folder,
    table,
)

# The searches that have stress or life are slow, and have tests of their own.
EXAMPLES = sorted(
    path.stem
    for path in CASES.glob("*.toml")
    if "[grinding]" not in path.read_text() and not path.stem.startswith(("design-for", "thickest"))
)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_case_runs(name):
    printed = example(name)
    summary = parse(Path("out/summary.json").read_text())
    for result in summary.get("runs", [summary]):
        assert 300 < result.get("time", {}).get("highest_peak", result["zones.insert.max"]) < 1300
        if "time" not in result:
            assert result["balance.in"] == pytest.approx(result["balance.out"], rel=1e-6)
    assert f"{name}.out" in printed and Path("out/report.html").exists()


@pytest.mark.smoke
def test_one_tree_serves_json_and_hdf5():
    done = run(ZONAL, "--json", "-o", "out", settings=LAWS)
    assert done.stdout == Path("out/summary.json").read_text() and done.stderr == ""
    summary = parse(done.stdout)
    with h5py.File("out/result.hdf") as file:
        for name, value in numbers(summary).items():
            dataset = file[name.replace(".", "/")]
            assert dataset[()] == pytest.approx(+value, rel=1e-14) and dataset.attrs["units"], name
        assert file["zones/nose/area"].attrs["units"] == "mm2"
        assert list(file["VTKHDF/CellData/material"].attrs["names"]) == ["T15K6", "TiC", "TiN"]
    assert 18 <= len(run(ZONAL).stdout.splitlines()) <= 28
    quiet = run(BARE, "--quiet")
    assert quiet.stdout == quiet.stderr == ""


def test_probe_against_a_reading():
    probe = solve(ZONAL, {"probes.pyrometer.measured": 600})["probes.pyrometer"]
    assert probe["error"] == pytest.approx(probe["temperature"] - 600)
    assert probe["error_percent"] == pytest.approx(probe["error"] / 6)


def snapshot(folder="out"):
    return {
        str(path): path.read_bytes()
        for path in Path(folder).rglob("*")
        if path.is_file() and ".insert-fem-" not in str(path.parent)
    }


@pytest.fixture
def earlier():
    example("rhombic-bare")
    Path("out/notes.txt").write_text("mine")
    return snapshot()


@pytest.mark.parametrize(
    "options",
    [
        ["-ksp_type", "cg", "-pc_type", "none", "-ksp_max_it", "3"],
        ["-ksp_type", "preonly", "-pc_type", "jacobi"],
    ],
)
def test_a_solve_that_does_not_converge_is_a_failure(earlier, options):
    assert "did not converge" in run(ZONAL, "-o", "out", "--", *options, status=1).stderr
    assert snapshot() == earlier


def test_a_nonlinear_solve_that_does_not_converge_is_a_failure():
    done = run(BARE, "--", "-snes_max_it", "0", settings={"insert.material": "K20"}, status=1)
    assert "did not converge" in done.stderr and not Path("rhombic-bare.out").exists()


def test_bad_input_leaves_earlier_results(earlier):
    refusal(ZONAL, "-o", "out", settings={"probes.pyrometer.at": [50, 0, 0]})
    assert snapshot() == earlier


@pytest.mark.unsanitized  # HDF5 cannot free a file that it failed to close
@pytest.mark.parametrize(
    "case, room", [(ZONAL, 500), (ZONAL, 400_000), (CASES / "regime-sweep.toml", 50_000)]
)
def test_a_full_disk(earlier, case, room):
    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    if built_with("MPICH"):
        pytest.skip("the limit catches MPICH's shared memory, so that it cannot start")
    done = run(case, "-o", "out", "--quiet", status=1, preexec_fn=fill)
    assert done.stderr.count("\n") == 1 and "cannot write" in done.stderr
    assert "too large" in done.stderr and snapshot() == earlier


def test_a_folder_that_cannot_be_written():
    Path("file").write_text("mine")
    for folder in "file", "file/below", "/proc/no-room":
        assert "cannot write" in run(BARE, "-o", folder, status=1).stderr
    assert Path("file").read_text() == "mine"


def test_a_kill_during_the_write(earlier):
    process = subprocess.Popen(command(CASES / "warm-up.toml", "-o", "out", "--quiet"))
    while not list(Path("out").glob(".insert-fem-staging-*/*")):
        assert process.poll() is None
        time.sleep(0.005)
    process.kill()
    process.wait()
    assert snapshot() == earlier
    run(BARE, "-o", "out")
    assert not list(Path("out").glob(".insert-fem-staging*"))


def test_two_runs_aimed_at_one_folder(earlier):
    lock = os.open("out", os.O_RDONLY)
    fcntl.flock(lock, fcntl.LOCK_EX)
    assert "another run is writing" in run(ZONAL, "-o", "out", status=1).stderr
    os.close(lock)
    assert snapshot() == earlier


def test_a_result_that_is_open_in_a_viewer(earlier):
    with h5py.File("out/result.hdf") as viewer:
        new = solve_to_folder(ZONAL)
        assert viewer["zones/insert/max"][()] > 1000 > new["zones.insert.max"]


def test_only_our_own_files_are_replaced(earlier):
    run(BARE, "-o", "out", settings={"output.report": False})
    assert not Path("out/report.html").exists() and Path("out/notes.txt").read_text() == "mine"
    assert "overwrite the input" in refusal("out/case.toml", "-o", "out")
    Path("out/report.html").write_text("mine")
    assert "was not written by insert-fem" in refusal(BARE, "-o", "out")
    assert Path("out/report.html").read_text() == "mine"


@pytest.mark.smoke
def test_format_1_opens_runs_and_resumes():
    shutil.copytree(ROOT / "tests" / "format1", "old")
    stored = parse(Path("old/case.out/summary.json").read_text())
    with h5py.File("old/case.out/result.hdf") as file:
        assert file["format"][()] == 1
        assert file["VTKHDF/PointData/temperature"][()].max() == pytest.approx(
            stored["zones.insert.max"]
        )
    for case in "old/case.toml", "old/case.out/case.toml":
        result = solve_to_folder(case)
        assert numbers(result).keys() >= numbers(stored).keys()
        assert result["zones.rake_contact.mean"] == near(stored["zones.rake_contact.mean"], 0.005)
    done = run("old/sweep.toml", "-o", "old/sweep.out", "--resume")
    assert "2 of 4 runs are already done" in done.stderr
    peaks = [float(row["zones.insert.max"]) for row in table("old/sweep.out/runs.csv")]
    assert len(peaks) == 4 and peaks == sorted(peaks)
