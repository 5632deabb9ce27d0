"""The Python package, as a script uses it."""

import html
import multiprocessing
import os
import pickle
import shutil
import signal
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy
import pandas
import pytest

import insert_fem
from processes import children, is_running, megabytes, wait_until
from support import (
    BARE,
    CASES,
    LAWS,
    MPI,
    PREDICTED,
    PROGRAM,
    ROOT,
    ZONAL,
    near,
    refusal,
    run,
    solve_example,
    solve_to_folder,
)

ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT / "python"), "INSERT_FEM": str(PROGRAM)}


@pytest.fixture
def fem():
    with insert_fem.Solver(PROGRAM) as solver:
        yield solver


def pid_of(solver):
    return solver._worker.process.pid


@pytest.mark.parametrize("mechanics", [LAWS, PREDICTED])
def test_a_change_of_cut_keeps_the_mesh_and_agrees_with_the_case_alone(fem, mechanics):
    unknowns = fem.run(ZONAL, mechanics)["mesh.unknowns"]
    for change in (
        {"cut.speed": 250, "cut.feed": 0.15},
        {"cut.feed": 0.28},
        {"cut.depth": 1.3},
        {"cut.feed": 0.08},
    ):
        result, alone = fem.run(ZONAL, mechanics | change), solve_to_folder(
            ZONAL, mechanics | change
        )
        assert result["mesh.unknowns"] == unknowns or change.get("cut.feed", 0) < 0.1
        for name in "zones.insert.max", "zones.rake_contact.mean", "probes.pyrometer.temperature":
            assert result[name] == near(alone[name], 0.005), (change, name)
        assert len(result.warnings) == len(alone["warnings"])


def test_nothing_of_an_earlier_case_stays(fem):
    fem.run(ZONAL)
    for change in (
        {"coating.1.thickness": 12},
        {"cooling.ambient": 60},
        {"insert.material": "K20", **LAWS},
        {"cut.flank_wear": 0.4},
        {"probes.deep": {"at": [1, 1, -1]}},
        {"insert.code": "DNMG150608"},
        {},
    ):
        result, alone = fem.run(ZONAL, change), solve_to_folder(ZONAL, change)
        for name in "zones.insert.max", "zones.rake_contact.mean", "zones.substrate.mean":
            assert result[name] == near(alone[name], 0.005), (change, name)


def test_a_dict_with_numpy_numbers_and_files_from_the_present_folder(fem):
    case = tomllib.loads((CASES / "vendor-step.toml").read_text())
    Path("cad").mkdir()
    shutil.copy(CASES / "grooved.step", "cad")
    os.chdir("cad")
    case["insert"]["file"] = Path("grooved.step")
    result = fem.run(
        case, {"cut.speed": numpy.int64(150), "cut.feed": numpy.float32(0.25)}, exact=True
    )
    alone = solve_to_folder(CASES / "vendor-step.toml", {"cut.speed": 150, "cut.feed": 0.25})
    assert result["zones.insert.max"] == alone["zones.insert.max"]
    os.remove("grooved.step")
    with pytest.raises(insert_fem.InputError, match="grooved.step"):
        fem.run(case)


def test_other_forms_of_one_case(fem):
    text, change = BARE.read_text(), {"cut.speed": numpy.longdouble(170)}
    expected = pytest.approx(fem.run(BARE, change)["zones.insert.max"], rel=1e-9)
    assert fem.run(text, pandas.Series(change))["zones.insert.max"] == expected
    with pickle.loads(pickle.dumps(fem)) as other:
        assert other.run(tomllib.loads(text) | change)["zones.insert.max"] == expected
    with pytest.raises(insert_fem.InputError, match="max_unknowns"):
        fem.run(BARE, change | {"mesh.max_unknowns": 3000})


def test_a_calibration_has_the_columns_of_its_csv(fem):
    study = fem.run(
        ROOT / "validation/pyrometer-calibrated.toml", {"mesh.refine": 0.6}, output="out"
    )
    assert set(study.to_pandas()) == set(pandas.read_csv("out/runs.csv"))


def test_bad_input_raises_the_programs_sentence(fem):
    Path("case.toml").write_text(BARE.read_text().replace("speed", "sped"))
    with pytest.raises(insert_fem.InputError) as raised:
        fem.run("case.toml")
    assert f"insert-fem: {raised.value}\n" == refusal("case.toml")
    for value, cause in (-1, "cut.speed"), (numpy.nan, "cut.speed .* finite"), (1j, "complex"):
        with pytest.raises(insert_fem.InputError, match=cause):
            fem.run(BARE, {"cut.speed": value})
    with pytest.raises(insert_fem.RunError, match="time_limit"):
        fem.run(BARE, {"mesh.refine": 4, "mesh.time_limit": 0.1})
    with pytest.raises(KeyError, match="the nearest is zones.insert.max"):
        fem.run(BARE)["zones.insrt.max"]
    assert not fem.run(BARE, {"cut.speed": 1500}).valid


def test_the_field_and_report_outlast_the_solver_and_the_file():
    shutil.copy(ZONAL, "case.toml")
    with insert_fem.Solver(PROGRAM) as fem:
        fem.run("case.toml")
        result = fem.run("case.toml", {"cut.feed": 0.27, "title": '"><script>'})
        family = [pid_of(fem), *children(pid_of(fem))]
    os.remove("case.toml")
    assert os.listdir() == [] and not any(map(is_running, family))
    with pytest.raises(insert_fem.ProgramError, match="closed"):
        fem.run(BARE)
    field, peak = pickle.loads(pickle.dumps(result)).field, result["zones.insert.max"]
    assert field.temperature.max() == pytest.approx(peak, abs=1e-6)
    assert field.points.shape == (len(field.temperature), 3)
    assert field.material_names == ["T15K6", "TiC", "TiN"] and set(field.layer) == {0, 1, 2}
    shown = result._repr_html_()
    assert f"{peak:.0f} °C" in html.unescape(shown) and "<script" not in html.unescape(shown)


def test_a_field_is_refused_if_its_geometry_file_has_changed(fem):
    solve_to_folder(BARE, {"output.mesh": True})
    shutil.copy("out/mesh.msh", "tool.msh")
    case = tomllib.loads(BARE.read_text())
    case["insert"]["file"] = "tool.msh"
    result = fem.run(case)
    solve_to_folder(BARE, {"output.mesh": True, "mesh.refine": 0.6})
    shutil.copy("out/mesh.msh", "tool.msh")
    with pytest.raises(insert_fem.RunError, match="has changed"):
        result.field


def test_a_folder_holds_what_the_worker_answered(fem):
    result = fem.run(ZONAL, output="one.out", field=True)
    stored = insert_fem.load("one.out")
    assert (
        result == stored
        and stored.tree == solve_to_folder(ZONAL)
        and result.report == stored.report
    )
    for name, array in vars(stored.field).items():
        assert numpy.array_equal(array, getattr(result.field, name)), name
    earlier = insert_fem.load("one.out")
    fem.run(BARE, output="one.out")
    with pytest.raises(insert_fem.InputError, match="load it again"):
        earlier.field


def test_a_study_as_a_table(fem):
    settings = {"sweep": {"cut.speed": numpy.array([150, -1, 200])}, "output.fields": True}
    with pytest.warns(insert_fem.RunsFailedWarning, match="1 of 3 runs failed; run 2"):
        study = fem.run(BARE, settings, output="study.out")
    table, written = insert_fem.load("study.out").to_pandas(), pandas.read_csv("study.out/runs.csv")
    assert set(table) == set(written) and table.equals(study.to_pandas()) and not study.valid
    for name in "run", "inputs.cut.speed", "zones.insert.max":
        assert numpy.allclose(table[name], written[name], equal_nan=True)
    last = study.runs[2]
    assert last["inputs.cut.speed"] == 200
    assert last.field.temperature.max() == pytest.approx(last["zones.insert.max"])
    with pytest.raises(KeyError, match="the run failed"):
        study.runs[1]["zones.insert.max"]


def test_a_contour_and_its_series(fem):
    result = fem.run(CASES / "contour.toml")
    assert result.tree == solve_example("contour") and "<svg" in result.report
    stations, written = result.to_pandas("stations"), pandas.read_csv("out/stations.csv")
    assert list(stations) == list(written)
    assert numpy.allclose(stations["zones.insert.max"], written["zones.insert.max"], equal_nan=True)


def test_load_reads_release_1_0_and_names_what_it_cannot():
    folders = sorted((ROOT / "tests/format1").glob("*.out"))
    finished = [folder for folder in folders if (folder / "summary.json").exists()]
    assert finished and len(finished) < len(folders)
    for folder in finished:
        result = insert_fem.load(folder)
        peaks = result.to_pandas()["zones.insert.max"]
        assert peaks.min() > 20 and repr(result)
        assert result.is_study or result.field.temperature.max() == pytest.approx(peaks[0])
    for folder in set(folders) - set(finished):
        with pytest.raises(insert_fem.InputError, match="--resume"):
            insert_fem.load(folder)
    for text, cause in ("{", "cannot read"), ("[]", "not written by"), ('{"format": 9}', "upgrade"):
        Path("summary.json").write_text(text)
        with pytest.raises(insert_fem.InputError, match=cause):
            insert_fem.load(".")


def test_the_program_is_found_by_its_variable_and_then_the_path(monkeypatch):
    monkeypatch.setenv("PATH", str(PROGRAM.parent))
    monkeypatch.setenv("INSERT_FEM", "missing")
    with pytest.raises(insert_fem.ProgramError, match="INSERT_FEM names missing"):
        insert_fem.Solver()
    monkeypatch.delenv("INSERT_FEM")
    with insert_fem.Solver() as fem:
        assert fem.program == str(PROGRAM)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(insert_fem.ProgramError, match="not on the PATH"):
        insert_fem.Solver()
    with pytest.raises(insert_fem.ProgramError, match="ended with status 1"):
        insert_fem.Solver("/bin/false").run(BARE)


def test_a_killed_worker_starts_again(fem):
    before = fem.run(BARE)
    os.kill(pid_of(fem), signal.SIGKILL)
    wait_until(lambda: fem._worker.process.poll())
    assert fem.run(BARE) == before


def test_threads_and_forked_children_get_their_own_answers(fem):
    def peak(speed):
        return fem.run(BARE, {"cut.speed": speed}, exact=True)["zones.insert.max"]

    speeds = [120, 160, 200]
    expected = list(map(peak, speeds))
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(peak, speeds)) == expected
    context, pid = multiprocessing.get_context("fork"), pid_of(fem)
    answers = context.SimpleQueue()
    child = context.Process(target=lambda: answers.put(peak(160)))
    with fem._lock:  # as when another thread is in a run
        child.start()
    child.join(120)
    assert child.exitcode == 0
    assert answers.get() == expected[1] and peak(120) == expected[0] and pid_of(fem) == pid


@pytest.mark.parametrize("way", ["Ctrl-C", "Ctrl-C with a thread", "interrupt", "kill"])
def test_a_stopped_script_leaves_no_process(way):
    script = f"""
import insert_fem, signal
from concurrent.futures import ThreadPoolExecutor
signal.signal(signal.SIGINT, signal.default_int_handler)
radii = {{"from": 0.4, "to": 1.2, "count": 2000}}
job = lambda: insert_fem.Solver().run("{BARE}", {{"sweep": {{"insert.nose_radius": radii}}}})
{"ThreadPoolExecutor().submit(job).result()" if "thread" in way else "job()"}
"""
    environment = ENVIRONMENT | {"TMPDIR": os.getcwd()}
    with subprocess.Popen(
        [sys.executable, "-c", script], env=environment, start_new_session=True
    ) as python:
        wait_until(lambda: list(Path().glob("*/.insert-fem-progress/*/rows-*")))
        (worker,) = children(python.pid)
        family = [worker, *children(worker)]
        number = signal.SIGKILL if way == "kill" else signal.SIGINT
        (os.killpg if "Ctrl-C" in way else os.kill)(python.pid, number)
        python.wait(60)
    wait_until(
        lambda: not any(map(is_running, family)), seconds=0 if number == signal.SIGINT else 30
    )
    assert len(family) == 2 and not list(Path().glob("insert-fem*"))


def test_each_rank_of_a_script_under_mpi_has_its_own_solver():
    script = f"""
import insert_fem
print(insert_fem.Solver().run("{BARE}", exact=True)["zones.insert.max"])
"""
    printed = subprocess.check_output(
        ["mpirun", "-n", "2", sys.executable, "-c", script], env=ENVIRONMENT | MPI, timeout=300
    )
    assert printed.count(str(solve_to_folder(BARE)["zones.insert.max"]).encode()) == 2


@pytest.mark.unsanitized
def test_memory_is_flat_and_the_cache_is_bounded(fem):
    def after(requests, settings):
        for i in range(requests):
            fem.run(BARE, {"mesh.refine": 0.6} | settings(i))
            with pytest.raises(insert_fem.InputError):
                fem.run(BARE, {"cut.speed": -i})
        return megabytes(pid_of(fem))

    early, late = (after(n, lambda i: {"cut.speed": 150 + i / 50}) for n in (100, 2000))
    assert late < early + 3
    early, late = (
        after(n, lambda i: {"insert.nose_radius": 0.5 + i / 100 + n / 1e4}) for n in (10, 30)
    )
    assert late < 1.15 * early


def test_the_package_has_the_programs_version():
    assert run("--version").stdout.split()[1] == insert_fem.__version__
