"""The libraries: which were found, doing without some, and their failures."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest

from support import (
    BARE,
    BUILD,
    CASES,
    LAWS,
    PLATE,
    PREDICTED,
    ROOT,
    ZONAL,
    faulty,
    near,
    parse,
    refusal,
    run,
    solve,
    solve_example,
    solve_to_folder,
    warns,
)

pytestmark = pytest.mark.smoke

PLAIN = os.environ | {"INSERT_FEM_WITHOUT": "cholmod,hypre,mumps"}


def listed(**options):
    first, *rest = run("--version", **options).stdout.splitlines()
    return {"insert_fem": first.split()[1]} | dict(line.split(maxsplit=1) for line in rest)


def test_the_readmes_probe():
    assert solve(ZONAL)["probes.pyrometer.temperature"] == near(630.9, 0.0025)


def test_version_names_what_is_loaded():
    software = listed()
    loaded = subprocess.check_output(["ldd", *BUILD.glob("insert-fem-*er")], text=True)
    for name, library in ("gmsh", "libgmsh"), ("petsc", "libpetsc"):
        release = re.search(rf"{library}\w*\.so\.(\d+\.\d+)", loaded)[1]
        assert software[name].startswith(f"{release}.")
    assert re.fullmatch(r"(Open MPI|MPICH) \d+\.\d+\.\d+", software["mpi"])
    assert re.fullmatch(r"\d+\.\d+\.\d+", software["hdf5"])
    assert listed(env=PLAIN) == software | {"solvers": "PETSc's own"}


@pytest.mark.parametrize("settings", [{}, {"sweep": {"cut.speed": [150]}, "output.fields": True}])
def test_results_record_the_software(settings):
    software = listed()
    assert solve_to_folder(BARE, settings)["software"] == software
    for path in "out/result.hdf", *Path("out").glob("fields/*.hdf"):
        with h5py.File(path) as file:
            assert {key: text[()].decode() for key, text in file["software"].items()} == software
    assert f"Gmsh {software['gmsh']}" in Path("out/report.html").read_text()


def test_resuming_with_another_gmsh_gets_a_warning():
    study = {"sweep": {"cut.speed": [150, 200]}}
    solve_to_folder(BARE, study)
    assert not warns(solve_to_folder(BARE, study, "--resume"), "some rows are from")
    next(Path("out").glob(".*-progress/*/makers")).write_text("insert-fem 1.0.0 and Gmsh 3.0\n")
    assert warns(solve_to_folder(BARE, study, "--resume"), "some rows are from", "Gmsh 3.0")
    assert not warns(solve_to_folder(BARE, study), "some rows are from")


COARSE = {"mesh.refine": 0.5}
THICKNESSES = {"coating.1.thickness": {"from": 1, "to": 12, "count": 21}}
JOBS = {
    "one case": (ZONAL, {}, 1),
    "two ranks": (ZONAL, {}, 2),
    "large": (ZONAL, {"mesh.refine": 2}, 1),
    "predicted": (ZONAL, COARSE | PREDICTED, 1),
    "regimes": (CASES / "regime-sweep.toml", COARSE, 2),
    "thicknesses": (ZONAL, COARSE | {"sweep": THICKNESSES}, 1),
    "k(T)": (CASES / "hot-properties.toml", COARSE, 2),
    "time": (CASES / "warm-up.toml", {"mesh.refine": 0.4, "time.frames": 0}, 1),
}


@pytest.mark.parametrize("job", JOBS)
def test_petscs_own_solvers_give_the_same_temperatures(job):
    case, settings, ranks = JOBS[job]
    usual = solve(case, settings)
    run(
        case, "-o", "out", "--", "-ksp_view", ":view.txt", settings=settings, ranks=ranks, env=PLAIN
    )
    plain, view = parse(Path("out/summary.json").read_text()), Path("view.txt").read_text()
    assert re.search("type: (gamg|cholesky)", view) and not re.search(
        "(?i)cholmod|hypre|mumps", view
    )
    for one, other in zip(usual.get("runs", [usual]), plain.get("runs", [plain]), strict=True):
        for name in "zones.insert.max", "zones.rake_contact.mean", "zones.substrate.mean":
            assert other[name] == near(one[name], 1e-4 if job == "time" else 2e-5)


def test_an_unknown_exclusion_is_refused():
    assert 'not "hyper"' in refusal(BARE, env=os.environ | {"INSERT_FEM_WITHOUT": "hyper"})


def test_options_that_petsc_never_used():
    done = run(BARE, "--json", "--", "-ksp_tpye", "cg", "ksp_view", "--set", "cut.speed=200")
    result = parse(done.stdout)
    assert warns(result, "-ksp_tpye was not used") and "warning: the PETSc option" in done.stderr
    assert warns(result, '"ksp_view"', "not used") and warns(result, "--set was not used")
    used = "-ksp_type", "cg", "-log_view", ":log", "-options_left", "0", "-memory_view", "0"
    assert solve(ZONAL, {"mesh.refine": 2} | LAWS, "--", *used)["warnings"] == []


def test_what_libraries_print_stays_out_of_the_json():
    done = run(BARE, "-o", "out", "--json", "--", "-ksp_view", "-log_view")
    assert done.stdout == Path("out/summary.json").read_text()
    assert "KSP Object" in done.stderr and "Event Stage" in done.stderr


def test_every_column_of_a_block_is_checked():
    """The first run has no load, so even a method that solves nothing gets it right."""
    study = {"sweep": {"heat.q1": [0, 1e6]}, "mesh.refine": 0.5}
    rows = solve(PLATE, study, "--", "-ksp_type", "preonly", "-pc_type", "jacobi", status=3)["runs"]
    assert "its residual is" in rows[1]["error"]


def test_a_file_is_not_read_if_no_process_can_be_started_for_it():
    for verb in [], ["check"]:
        done = run(*verb, CASES / "vendor-step.toml", env=faulty("no-spawn"), status=1)
        assert "cannot start" in done.stderr and "temporarily unavailable" in done.stderr


def test_cells_are_tetrahedra_that_meet_face_to_face():
    """VTK's releases agree on these, and not on which way up a wedge is."""
    result = solve_example("honed-edge")
    with h5py.File("out/result.hdf") as file:
        grid = file["VTKHDF"]
        assert set(grid["Types"][()]) == {24}
        cells, points = grid["Connectivity"][()].reshape(-1, 10), grid["Points"][()]
        coating = grid["CellData/layer"][()] > 0
    corners = points[cells[:, :4]]
    volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6
    assert volumes[coating].min() > 0
    assert volumes[coating].sum() == pytest.approx(result["zones.coating.volume"], rel=0.01)
    middles, places = {}, np.unique(points.round(9), axis=0, return_inverse=True)[1].ravel()
    for cell in places[cells]:
        for (a, b), middle in zip([(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)], cell[4:]):
            ends = frozenset((cell[a], cell[b]))
            assert middles.setdefault(middle, ends) == ends


def test_the_source_needs_no_new_jansson():
    """The compiler holds GLib to its oldest release; Jansson 2.14 added these."""
    symbols = subprocess.check_output(["nm", BUILD / "libcore.a"], text=True)
    assert "json_object_get" in symbols
    assert not re.search(r"json_object_(getn|setn|deln|iter_key_len)", symbols)


@pytest.mark.unsanitized
def test_petsc_dir_is_taken_and_remembered():
    def configure(*words, **variables):
        return subprocess.run(words, env=base | variables, text=True, capture_output=True)

    base = {key: text for key, text in os.environ.items() if not key.startswith("PETSC_")}
    found = subprocess.check_output(["pkg-config", "--path", "PETSc"], text=True, env=base).strip()
    own = Path("petsc/arch/lib/pkgconfig/PETSc.pc").resolve()
    own.parent.mkdir(parents=True)
    shutil.copy(found, own)
    refused = configure("meson", "setup", "build", ROOT, PETSC_DIR=str(own.parents[3]))
    assert refused.returncode and "there is no lib/pkgconfig/PETSc.pc" in refused.stdout
    given = {"PETSC_DIR": str(own.parents[3]), "PETSC_ARCH": "arch", "CC": "mpicc"}
    for done in (
        configure("meson", "setup", "build", ROOT, "-Dcholmod=disabled", **given),
        configure("meson", "setup", "build", ROOT, "--reconfigure"),
    ):
        assert done.returncode == 0 and str(own).lower() in done.stdout.lower(), done.stdout
    linear = "libcore.a.p/solver_linear.c.o", "libcore.a.p/solver_packages.c.o"
    assert configure("ninja", "-C", "build", *linear).returncode == 0
    symbols = subprocess.check_output(["nm", *linear], cwd="build", text=True)
    assert "KSPSolve" in symbols and not re.search("cholmod_|factor_attach", symbols)
