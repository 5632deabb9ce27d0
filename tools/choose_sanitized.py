"""Chooses cheap tests that run nearly every line that the suite runs, for `./dev coverage`."""

import argparse
import hashlib
import json
import subprocess
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
REDUNDANT = ROOT / "tests" / "redundant_under_sanitizers.txt"
HEADING = """\
# Written by `./dev coverage`. `./dev sanitize` skips these tests, which are slow or redundant.
# Any test that is not listed is sanitized.
"""
# Quicker tests are all kept. Most try odd input, which can overrun a buffer on no new line.
QUICK = 0.1  # s
# A slower test costs more under the sanitizers than the few lines that it alone runs are worth.
SLOWEST = 4.0  # s
LEAST_GAIN = 10  # new lines for each second

# A set of lines is an integer, with one bit for each line of the program.
Lines = int


@dataclass(frozen=True)
class Test:
    name: str
    seconds: float
    can_be_sanitized: bool
    lines: Lines


class Gcov:
    """Reads counts that one build has written. Those that many tests share are read once."""

    def __init__(self, build: Path) -> None:
        self.build = build.resolve()
        info = json.loads((build / "meson-info" / "meson-info.json").read_text())
        self.source = Path(info["directories"]["source"]).resolve()
        self.folder_names: dict[str, str | None] = {}
        self.bit_numbers: dict[tuple[str, int], int] = {}
        self.folders: dict[str, Lines] = defaultdict(int)
        self.known: dict[bytes, Lines] = {}
        # With no counts, gcov still lists the lines, and so those that no test runs are known.
        for report in self.reports(dict.fromkeys(self.build.rglob("*.gcno"), b"")):
            self.lines_run(report)

    def reports(self, counts_by_notes: dict[Path, bytes]) -> list[Any]:
        if not counts_by_notes:
            return []
        with tempfile.TemporaryDirectory() as folder:
            names = [f"{number}.gcno" for number in range(len(counts_by_notes))]
            for name, (notes, counts) in zip(names, counts_by_notes.items()):
                Path(folder, name).symlink_to(notes)
                if counts:
                    Path(folder, name).with_suffix(".gcda").write_bytes(counts)
            # Its status is not checked: a mesher that is killed may leave half a file.
            words = ["gcov", "--json-format", "--stdout", *names]
            done = subprocess.run(words, cwd=folder, capture_output=True)
        reports = [json.loads(line) for line in done.stdout.splitlines()]
        if len(reports) != len(names):
            raise SystemExit(f"gcov failed: {done.stderr.decode()}")
        return reports

    def folder_of(self, file: str) -> str | None:
        """None for what is not the program's own source."""
        if file not in self.folder_names:
            path = (self.build / file).resolve()
            foreign = path.is_relative_to(self.build) or path.is_relative_to(self.source / "tests")
            if foreign or not path.is_relative_to(self.source):
                self.folder_names[file] = None
            else:
                self.folder_names[file] = str(path.parent.relative_to(self.source))
        return self.folder_names[file]

    def lines_run(self, report: Any) -> Lines:
        lines = 0
        for file in report["files"]:
            folder = self.folder_of(file["file"])
            if folder is None:
                continue
            for line in file["lines"]:
                place = file["file"], line["line_number"]
                if place not in self.bit_numbers:
                    self.folders[folder] |= 1 << len(self.bit_numbers)
                    self.bit_numbers[place] = len(self.bit_numbers)
                if line["count"] > 0:
                    lines |= 1 << self.bit_numbers[place]
        return lines

    def read_test(self, trace: Path) -> Test:
        """tests/conftest.py writes the trace, in which gcov repeats the build's whole path."""
        mirror = trace / self.build.relative_to("/")
        digests = []
        unread = {}
        for path in mirror.rglob("*.gcda"):
            notes = self.build / path.relative_to(mirror).with_suffix(".gcno")
            counts = path.read_bytes()
            digest = hashlib.sha256(bytes(notes) + counts).digest()
            digests.append(digest)
            if digest not in self.known:
                unread[digest] = notes, counts
        for digest, report in zip(unread, self.reports(dict(unread.values()))):
            self.known[digest] = self.lines_run(report)
        lines = 0
        for digest in digests:
            lines |= self.known[digest]
        return Test(lines=lines, **json.loads((trace / "test.json").read_text()))


def lines_of(tests: list[Test]) -> Lines:
    lines = 0
    for test in tests:
        lines |= test.lines
    return lines


def choose(tests: list[Test]) -> list[Test]:
    """Takes the most new lines for a second, and then drops what later choices made needless."""
    quick = [test for test in tests if test.lines and test.seconds < QUICK]
    slow = [test for test in tests if test.seconds >= QUICK]
    available = lines_of(tests)
    chosen: list[Test] = []
    while True:
        missing = available & ~lines_of(quick + chosen)
        gains = [(test.lines & missing).bit_count() / test.seconds for test in slow]
        if max(gains) < LEAST_GAIN:
            break
        chosen.append(slow[gains.index(max(gains))])
    wanted = lines_of(quick + chosen)
    for test in sorted(chosen, key=lambda test: test.seconds, reverse=True):
        others = [other for other in chosen if other is not test]
        if lines_of(quick + others) == wanted:
            chosen = others
    return quick + chosen


def print_coverage(folders: dict[str, Lines], sets: dict[str, list[Test]]) -> None:
    def print_row(name: str, cells: list[str]) -> None:
        print(f"{name:22}" + "".join(f"{cell:>14}" for cell in cells))

    print_row("", ["lines", *sets])
    covered = [lines_of(tests) for tests in sets.values()]
    for name, lines in [*sorted(folders.items()), ("all", sum(folders.values()))]:
        shares = [f"{(own & lines).bit_count() / lines.bit_count():.1%}" for own in covered]
        print_row(name, [str(lines.bit_count()), *shares])
    print_row("tests", ["", *(str(len(tests)) for tests in sets.values())])
    seconds = [sum(test.seconds for test in tests) for tests in sets.values()]
    print_row("processor seconds", ["", *(f"{total:.0f}" for total in seconds)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build with b_coverage")
    parser.add_argument("traces", type=Path, help="the folder of pytest's --traces")
    arguments = parser.parse_args()
    gcov = Gcov(arguments.build)
    tests = [gcov.read_test(trace) for trace in arguments.traces.glob("test-*")]
    tests.sort(key=lambda test: test.name)
    if not lines_of(tests):
        raise SystemExit(f"{arguments.traces} has no counts from {arguments.build}")
    candidates = [test for test in tests if test.can_be_sanitized]
    listed = set(REDUNDANT.read_text().splitlines())
    before = [test for test in candidates if test.name not in listed]
    chosen = choose([test for test in candidates if test.seconds < SLOWEST])
    redundant = [test.name for test in candidates if test not in chosen]
    REDUNDANT.write_text(HEADING + "".join(f"{name}\n" for name in redundant))
    print_coverage(
        gcov.folders, {"whole suite": tests, "last choice": before, "new choice": chosen}
    )


if __name__ == "__main__":
    main()
