"""Two runs aimed at one folder, on disks whose locks work in part or not at all."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import h5py
import pytest

from processes import state, wait_until
from support import BARE, command, faulty, run

pytestmark = pytest.mark.smoke


def in_time(speed, frames):
    return {"mesh.refine": 0.4, "cut.speed": speed, "time": {"duration": 2, "frames": frames}}


def contents(folder):
    """What a reader sees. HDF5 stamps its files with the time, so a field stands for each."""
    seen = {}
    for path in Path(folder).rglob("*"):
        name = path.relative_to(folder)
        if path.is_dir() or name.parts[0].startswith((".", "displaced-")):
            continue
        if path.suffix != ".hdf":
            seen[name] = path.read_bytes()
            continue
        with h5py.File(path) as file:
            seen[name] = file.get("VTKHDF/PointData/temperature", file.get("run"))[()].tobytes()
    return seen


def alone(settings):
    run(BARE, "-o", "alone", settings=settings)
    return contents("alone")


@contextmanager
def started(settings, *faults):
    words = command(BARE, "-o", "out", "--quiet", settings=settings)
    with subprocess.Popen(words, env=faulty(*faults), stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def halt_at(process, pattern):
    while not list(Path("out").glob(pattern)):
        assert process.poll() is None
        time.sleep(0.001)
    process.send_signal(signal.SIGSTOP)


def finish(process):
    process.send_signal(signal.SIGCONT)
    return process.communicate(timeout=300)[1], process.returncode


def test_a_second_host_is_refused_where_only_files_can_be_locked():
    with started(in_time(120, 20), "file-locks") as first:
        halt_at(first, ".insert-fem-staging-*/0.part")
        second = run(BARE, "-o", "out", env=faulty("file-locks"), status=1)
        assert "another run is writing" in second.stderr
        assert finish(first) == ("", 0)
    assert contents("out") == alone(in_time(120, 20))


@pytest.mark.parametrize("fault, is_new", [("idle-locks", True), ("no-locks", False)])
def test_without_locks_one_run_keeps_the_folder_and_the_other_its_results(fault, is_new):
    if not is_new:
        run(BARE, "-o", "out", env=faulty(fault))
    with started(in_time(120, 20), fault) as first:
        halt_at(first, ".insert-fem-staging-*/4.part")
        run(BARE, "-o", "out", settings=in_time(200, 12), env=faulty(fault))
        message, status = finish(first)
    (aside,) = Path("out").glob("displaced-*")
    assert status == 1 and "another run wrote" in message and str(aside) in message
    assert contents("out") == alone(in_time(200, 12))
    assert contents(aside) == alone(in_time(120, 20))
    assert not list(Path("out").glob(".insert-fem-staging*"))


def test_a_run_that_stalls_among_its_renames_cannot_touch_the_next_result():
    with started(in_time(120, 20), "idle-locks", "stall") as first:
        wait_until(lambda: state(first.pid)[0] == "T")
        assert Path("out/frames/frame-0003.hdf").exists()
        run(BARE, "-o", "out", settings=in_time(200, 2), env=faulty("idle-locks"))
        message, status = finish(first)
    assert status == 1 and "another run wrote" in message
    assert contents("out") == alone(in_time(200, 2))


@pytest.mark.parametrize("other_feed", [0.2, 0.3], ids=["the same", "another"])
def test_two_studies_without_locks(other_feed):
    def study(feed):
        meshes = {"mesh.refine": [0.4, 0.41, 0.42, 0.43, 0.44, 0.45]}
        return {"output.fields": True, "cut.feed": feed, "sweep": meshes}

    with started(study(0.2), "idle-locks") as first:
        halt_at(first, ".insert-fem-progress/*/run-*.hdf")
        run(BARE, "-o", "out", settings=study(other_feed), env=faulty("idle-locks"))
        kept = contents("out"), {path: path.stat().st_mtime_ns for path in Path().glob("out/f*/*")}
        assert finish(first)[1] == 1
    assert contents("out") == kept[0] == alone(study(other_feed))
    assert all(path.stat().st_mtime_ns == written for path, written in kept[1].items())


def test_only_staging_that_is_surely_abandoned_is_removed():
    host = os.uname().nodename
    ended = subprocess.Popen(["true"])
    ended.wait()
    gone = ["", f"-{host}-{ended.pid}-abcdef", "-elsewhere-7-oldold"]
    kept = [f"-{host}-{os.getpid()}-abcdef", f"-elsewhere-{ended.pid}-abcdef"]
    for ending in gone + kept:
        Path(f"out/.insert-fem-staging{ending}").mkdir(parents=True)
        Path(f"out/.insert-fem-staging{ending}/0.part").touch()
    os.utime("out/.insert-fem-staging-elsewhere-7-oldold", (0, time.time() - 31 * 86400))
    run(BARE, "-o", "out")
    left = {path.name for path in Path("out").glob(".insert-fem-staging*")}
    assert left == {f".insert-fem-staging{ending}" for ending in kept}
