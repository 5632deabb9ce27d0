"""The tests that are written in C, and rules about the source."""

import re
import subprocess

import pytest

from support import BUILD, ROOT, run

FOLDERS = ["base", "materials", "cutting", "mesh", "solver", "postproc", "study", "cli"]


@pytest.mark.parametrize(
    "program, name",
    [
        ("solver", "third-order"),
        ("solver", "nafems-t3"),
        ("cutting", "scallops"),
        ("cutting", "strips"),
    ],
)
def test_in_c(program, name):
    done = subprocess.run(
        [BUILD / "tests" / program, "-p", f"/{name}"], capture_output=True, text=True
    )
    assert done.returncode == 0 and f"ok 1 /{name}" in done.stdout, done.stdout + done.stderr


def test_parsers_survive_the_fuzz_corpus():
    inputs = sorted((ROOT / "tests" / "corpus").iterdir())
    assert inputs and subprocess.run([BUILD / "tests" / "fuzz", *inputs]).returncode == 0


@pytest.mark.parametrize("folder", FOLDERS)
def test_includes_run_one_way(folder):
    allowed = set(FOLDERS[: FOLDERS.index(folder) + 1]) - (
        {"cutting"} if folder == "solver" else set()
    )
    for path in (ROOT / folder).glob("*.[ch]*"):
        assert set(re.findall(r'#include "(\w+)/', path.read_text())) <= allowed, path


def test_only_the_command_line_prints_or_exits():
    for path in (path for folder in FOLDERS[:-1] for path in (ROOT / folder).glob("*.c")):
        assert not re.search(r"\b(printf|puts|exit|MPI_Abort)\(|stderr", path.read_text()), path


@pytest.mark.parametrize("page", ["case", "results"])
def test_generated_pages_are_current(page):
    assert run("reference", page).stdout == (ROOT / "docs" / f"{page}.md").read_text(), "./dev docs"
