"""`insert-fem worker` through its pipes, and the mesher's process behind it."""

import base64
import json
import os
import signal
import subprocess
from pathlib import Path

import numpy
import pytest

from processes import children, is_running, ticks, wait_until
from support import BARE, PROGRAM, ZONAL, numbers, parse, refusal, run, solve_to_folder, variants

GOOD = {"case": str(BARE), "exact": True}
ENDLESS = {
    "case": str(BARE),
    "set": {"sweep": {"insert.nose_radius": {"from": 0.4, "to": 1.2, "count": 2000}}},
}


def converse(*lines, arguments=(), **options):
    text = b"\n".join(x if isinstance(x, bytes) else json.dumps(x).encode() for x in lines)
    done = subprocess.run(
        [PROGRAM, "worker", *arguments], input=text, capture_output=True, **options
    )
    assert done.returncode == 0, done.stderr
    return [parse(line) for line in done.stdout.splitlines()]


class Client(subprocess.Popen):
    def send(self, request):
        self.stdin.write(json.dumps(request).encode() + b"\n")
        self.stdin.flush()

    def ask(self, request=None):
        if request:
            self.send(request)
        return parse(self.stdout.readline())


@pytest.fixture
def worker():
    Path("tmp").mkdir()
    environment = os.environ | {"TMPDIR": str(Path("tmp").resolve())}
    with Client(
        [PROGRAM, "worker"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
    ) as client:
        yield client
        client.kill()


@pytest.mark.smoke
def test_an_exact_answer_is_the_commands_and_leaves_no_file():
    (answer,) = converse(
        {
            "id": [1766000000.1234567, "x"],
            "case": str(ZONAL),
            "set": {"cut.speed": "700 sfm"},
            "exact": True,
        }
    )
    assert (
        os.listdir() == [] and answer["id"] == [1766000000.1234567, "x"] and answer["status"] == 0
    )
    assert answer["result"] == solve_to_folder(ZONAL, {"cut.speed": "700 sfm"})


BAD = {
    b"{": "must be JSON on one line",
    b"\xff\xfe{\x00}\x00": "must be JSON",
    b"\x00": "must be JSON",
    b"[1]": "must be an object",
    b"{}": "needs one of case and toml",
    b'{"case": "a", "toml": "b"}': "needs one of case and toml",
    b'{"case": "a", "case": "b"}': "duplicate",
    b'{"case": 3}': "case must be a file's name or an object",
    b'{"case": "none.toml"}': "none.toml",
    b'{"case": "."}': "Is a directory",
    b'{"cas": "a"}': "the nearest is case",
    b'{"case": "a", "cut.speed": 1}': "case keys go in set",
    b'{"case": "a", "output": ""}': "output must be a folder's name",
    b'{"case": "a", "directory": "none"}': "cannot enter none",
    b'{"case": {"cut": {"speed": null}}}': "speed has no value",
    b'{"case": {"cut": {"sped": 1}}}': "speed",
    b'{"case": {"cut": 1e999}}': "overflow",
    b'{"toml": "title = bare"}': "toml:1: text needs quotes",
    b'{"case": {"cut": %s}}' % (b"[" * 100 + b"]" * 100): "nested too deeply",
    b"[" * 100000: "must be JSON",
    b" " * 5000000 + b"{}": "longer than the limit",
}


def test_every_bad_request_gets_its_cause_and_the_next_is_answered():
    tokens = [GOOD | {"exact": False, "mesh": token} for token in ("?", "AAAA", "/" * 64)]
    *refused, last = converse(
        *BAD, *tokens, b"", b" \r", b"\xef\xbb\xbf" + json.dumps(GOOD).encode() + b"\r"
    )
    assert len(refused) == len(BAD) + len(tokens) and last["status"] == 0
    for answer, cause in zip(refused, [*BAD.values(), *["not one that was made"] * len(tokens)]):
        assert answer["status"] == 2 and cause in answer["error"] and "result" not in answer


def test_an_error_is_the_commands_sentence():
    Path("sub").mkdir()
    Path("sub/case.toml").write_text(BARE.read_text() + "\n[probes.far]\nat = [90, 0, 0]\n")
    there, here = converse(
        {"id": 1, "case": "case.toml", "directory": "sub"}, {"case": "case.toml"}
    )
    assert f"insert-fem: {there['error']}\n" == refusal("case.toml", cwd="sub") and there["id"] == 1
    assert f"insert-fem: {here['error']}\n" == refusal("case.toml")


def test_a_repeat_gives_another_worker_the_same_mesh():
    changes = [
        {"case": str(ZONAL), "set": {"cut.feed": feed}, "repeat": True} for feed in (0.2, 0.25)
    ]
    first, second = converse(*changes)
    assert first["repeat.mesh"] == second["repeat.mesh"]
    (again,) = converse(second["repeat"] | {"field": True, "report": True})
    assert numbers(again["result"]) == pytest.approx(numbers(second["result"]), rel=1e-9)
    assert again["result.warnings"] == second["result.warnings"]
    array = again["field.temperature"]
    peak = numpy.frombuffer(base64.b64decode(array["data"]), array["type"]).max()
    assert peak == pytest.approx(second["result.zones.insert.max"])
    assert f"{peak:.0f} °C" in again["report"]


def test_what_libraries_print_stays_out_of_the_answers():
    answers = converse(GOOD, GOOD, arguments=["--", "-ksp_view", "-log_view"])
    assert [answer["status"] for answer in answers] == [0, 0]
    assert "reads requests on standard input" in refusal("worker", "case.toml")


def test_a_study_leaves_no_folder(worker):
    settings = {"sweep": {"cut.speed": [150, -1, 200]}}
    answer = worker.ask({"case": str(BARE), "set": settings})
    assert os.listdir() == ["tmp"] and not list(Path("tmp").glob("insert-fem*"))
    assert answer["status"] == 3 and "<svg" in answer["report"]
    alone = solve_to_folder(BARE, settings, status=3)["runs"]
    assert list(map(numbers, answer["result.runs"])) == list(map(numbers, alone))


@pytest.mark.parametrize("end", [signal.SIGINT, signal.SIGTERM, "the client leaves"])
def test_a_busy_worker_ends_with_nothing_left(worker, end):
    worker.send(ENDLESS)
    wait_until(lambda: list(Path("tmp").glob("*/.insert-fem-progress/*/rows-*")))
    (mesher,) = children(worker.pid)
    worker.stdout.close() if isinstance(end, str) else worker.send_signal(end)
    assert worker.wait(60) < 0
    assert not is_running(mesher) and not list(Path("tmp").glob("insert-fem*"))


def test_the_mesher_ends_with_a_killed_solver(worker):
    worker.ask(GOOD)
    (mesher,) = children(worker.pid)
    os.kill(mesher, signal.SIGSTOP)
    worker.kill()
    wait_until(lambda: not is_running(mesher))


def test_a_crash_or_hang_of_the_mesher_fails_one_request(worker):
    def request(radius, limit=100):
        return GOOD | {"set": {"insert.nose_radius": radius, "mesh.time_limit": limit}}

    assert worker.ask(request(0.5))["status"] == 0
    os.kill(children(worker.pid)[0], signal.SIGSTOP)
    answer = worker.ask(request(0.6, limit=1))
    assert answer["status"] == 1 and "within mesh.time_limit, 1 s" in answer["error"]
    assert worker.ask(request(0.6))["status"] == 0

    (mesher,) = children(worker.pid)
    idle = ticks(mesher)
    worker.send(GOOD | {"set": {"mesh.refine": 5}})
    wait_until(lambda: ticks(mesher) > idle + 2)
    os.kill(mesher, signal.SIGSEGV)
    answer = worker.ask()
    assert answer["status"] == 1 and "it crashed" in answer["error"]
    assert worker.ask(request(0.7))["status"] == 0

    (mesher,) = children(worker.pid)
    os.kill(mesher, signal.SIGKILL)
    wait_until(lambda: not is_running(mesher))
    assert worker.ask(request(0.9))["status"] == 0


def test_a_mesh_past_its_time_limit_is_a_failed_row():
    slow = {"insert.nose_radius": 0.5, "mesh.refine": 4, "mesh.time_limit": 0.1}
    rows = variants(
        BARE, {"before": {}, "slow": slow, "after": {"insert.nose_radius": 1}}, status=3
    )
    assert [row["status"] for row in rows.values()] == ["ok", "failed", "ok"]
    assert "mesh.time_limit" in rows["slow"]["error"]


@pytest.mark.unsanitized
@pytest.mark.parametrize("words", [["--help"], ["init"], ["materials"], ["check", ZONAL]])
def test_quick_commands_load_no_heavy_library(words):
    loaded = run(*words, env=os.environ | {"LD_DEBUG": "files"}).stderr
    assert "libglib" in loaded
    assert not [name for name in ("petsc", "gmsh", "libmpi", "hdf5") if name in loaded]
