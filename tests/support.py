"""Runs the program as a user does."""

import csv
import json
import os
import subprocess
from pathlib import Path

import pytest

from random_cases import document, toml

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("INSERT_FEM_BUILD", ROOT / "build"))
PROGRAM = BUILD / "insert-fem"
CASES, VALIDATION, DATA = ROOT / "cases", ROOT / "validation", ROOT / "validation" / "data"
ZONAL, BARE, PLATE = (
    CASES / "zonal-coating.toml",
    CASES / "rhombic-bare.toml",
    (VALIDATION / "plate.toml"),
)
LAWS, PREDICTED = {"cut.mechanics": "laws"}, {"cut.mechanics": "predicted"}
MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_pml": "ob1",
}


def command(*arguments, settings=None, ranks=1):
    pairs = [
        word
        for key, value in (settings or {}).items()
        for word in ("--set", f"{key}={toml(value)}")
    ]
    words = list(map(str, arguments))
    own = words.index("--") if "--" in words else len(words)
    launcher = ["env", *map("=".join, MPI.items()), "mpirun", "-n", str(ranks)] * (ranks > 1)
    return [*launcher, str(PROGRAM), *words[:own], *pairs, *words[own:]]


def each_rank(script, **environment):
    """The command that runs a shell script on two ranks, with its number in $RANK."""
    script = f"RANK=${{OMPI_COMM_WORLD_RANK:-$PMI_RANK}}; {script}"
    return [
        "env",
        *map("=".join, (MPI | environment).items()),
        "mpirun",
        "-n",
        "2",
        "sh",
        "-c",
        script,
    ]


def faulty(*faults):
    """An environment in which the system misbehaves, in the ways that faults.c names."""
    sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
    preload = str(BUILD / "tests" / "faults.so")
    return os.environ | {
        "LD_PRELOAD": preload,
        "FAULT": ",".join(faults),
        "ASAN_OPTIONS": sanitizer,
    }


def run(*arguments, settings=None, ranks=1, status=0, **options):
    done = subprocess.run(
        command(*arguments, settings=settings, ranks=ranks),
        text=True,
        capture_output=True,
        timeout=900,
        **options,
    )
    assert status in (None, done.returncode), done.stderr
    return done


def built_with(words):
    return words in " ".join(run("--version").stdout.split())


class Tree(dict):
    """Results, looked up by their dotted names."""

    def __missing__(self, path):
        head, dot, rest = path.partition(".")
        if not dot:
            raise KeyError(path)
        return self[head][rest]


def parse(text):
    return json.loads(text, object_hook=Tree)


def solve(case, settings=None, *arguments, **options):
    return parse(run(case, "--json", "-o", "out", *arguments, settings=settings, **options).stdout)


def check(case, settings=None, **options):
    return parse(run("check", case, "--json", settings=settings, **options).stdout)


def refusal(*arguments, settings=None, **options):
    """The one line with which bad input is refused."""
    done = run(*arguments, settings=settings, status=2, **options)
    assert done.stdout == "" and done.stderr.count("\n") == 1, done.stderr
    return done.stderr


def variants(case, overrides, settings=None, **options):
    """Several runs from one process, by name."""
    summary = solve(case, {**(settings or {}), "variants": overrides}, **options)
    return {row["variant"]: row for row in summary["runs"]}


def write(tables, name="case.toml"):
    Path(name).write_text(document(tables))
    return Path(name)


def layer(material, thickness, on="all"):
    return {"material": material, "thickness": thickness, "on": on}


def near(temperature, share, ambient=20):
    """Equal to a temperature within a share of its rise."""
    return pytest.approx(temperature, abs=share * abs(temperature - ambient))


def numbers(tree, path=""):
    if isinstance(tree, dict):
        return {
            name: value
            for key, item in tree.items()
            for name, value in numbers(item, f"{path}{key}.").items()
        }
    return {path[:-1]: tree} if isinstance(tree, (int, float)) else {}


def warns(result, *words):
    return any(all(word in warning for word in words) for warning in result["warnings"])


def table(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))
