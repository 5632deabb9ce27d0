"""A worker that serves many tests, since starting the program takes longer than most solves."""

import json
import os
import select
import subprocess
from pathlib import Path

from support import PROGRAM, ROOT, TIME_LIMIT


class OpenWorker:
    def __init__(self):
        self.process = None
        self.answers = {}

    def ask(self, case, settings):
        """The answer's text. A request that reads none of a test's own files is solved once."""
        request = {"case": str(case), "set": settings | {"output.report": False}, "exact": True}
        key = json.dumps(request)
        if key in self.answers:
            return self.answers[key]
        answer = self.exchange(request | {"directory": os.getcwd()})
        reads_own_files = 'file"' in key or not Path(case).is_relative_to(ROOT)
        if not reads_own_files:
            self.answers[key] = answer
        return answer

    def exchange(self, request):
        if not self.process:
            self.process = subprocess.Popen(
                [PROGRAM, "worker"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd="/"
            )
        try:
            self.process.stdin.write(json.dumps(request).encode() + b"\n")
            self.process.stdin.flush()
            ready, _, _ = select.select([self.process.stdout], [], [], TIME_LIMIT)
            assert ready, "the worker gave no answer in time"
            answer = self.process.stdout.readline().decode()
            assert answer.endswith("\n"), f"the worker ended with status {self.process.wait()}"
        except BaseException:  # the next test gets a new one
            self.process.kill()
            self.stop()
            raise
        return answer

    def stop(self):
        """Returns its exit status."""
        process, self.process = self.process, None
        if not process:
            return 0
        process.communicate(timeout=TIME_LIMIT)
        return process.returncode
