"""What the programs do when the world around them fails.

RUN: python3 %s %t
"""

import json
import os
import pty
import resource
import shutil
import signal
import subprocess
import sys
import time
import unittest
from pathlib import Path

# No solver decides the second assertion: it is the Collatz conjecture.
ENDLESS = """#include <hornbeam.h>
int main(void) {
  unsigned long first = hornbeam_uint() + 2ul, n = first;
  hornbeam_assert(first > 0 || n == 0);
  do
    n = n % 2 ? 3 * n + 1 : n / 2;
  while (n > first);
  hornbeam_assert(n != first || first < 3);
}
"""
VIOLATED = "#include <assert.h>\nint main(int n, char **v) { assert(n < 9); }"
EVERY_SIGNAL = signal.SIGINT, signal.SIGTERM, signal.SIGKILL


def wait_until(condition):
    for _ in range(6000):
        if result := condition():
            return result
        time.sleep(0.02)
    raise TimeoutError


class Faults(unittest.TestCase):
    def setUp(self):
        self.folder = Path(SCRATCH, self.id())
        shutil.rmtree(self.folder, ignore_errors=True)
        (self.folder / "tmp").mkdir(parents=True)
        os.chdir(self.folder)
        Path("endless.c").write_text(ENDLESS)
        Path("violated.c").write_text(VIOLATED)
        # Every descendant inherits this, which is how they are found.
        self.environment = os.environ | {"TMPDIR": str(self.folder / "tmp"),
                                         "TERM": "xterm"}
        self.environment.pop("NO_COLOR", None)

    def tearDown(self):
        wait_until(lambda: not self.processes())
        self.assertEqual(os.listdir("tmp"), [])
        self.assertEqual(list(Path().rglob("*.part-*")), [])

    def processes(self, name=""):
        found = []
        for entry in Path("/proc").glob("[0-9]*"):
            try:
                if (f"TMPDIR={self.folder}/tmp\0".encode()
                        in (entry / "environ").read_bytes()
                        and name in (entry / "comm").read_text()):
                    found.append(int(entry.name))
            except OSError:
                pass
        return sorted(found)

    def start(self, *command, **options):
        # A job in the background starts with SIGINT ignored.
        options.setdefault("preexec_fn", lambda: signal.signal(
            signal.SIGINT, signal.SIG_DFL))
        options.setdefault("stdout", subprocess.PIPE)
        options.setdefault("stderr", subprocess.STDOUT)
        return subprocess.Popen(command, env=self.environment, text=True,
                                **options)

    def expect(self, status, text, process):
        with process:
            output = process.communicate()[0]
        self.assertIn(text, output)
        self.assertEqual(process.returncode, status, output)
        return output

    def script(self, name, body):
        Path(name).write_text(f"#!/bin/sh\n{body}\n")
        Path(name).chmod(0o755)

    def copy_without_solver(self):
        shutil.copy(shutil.which("hornbeam"), ".")
        self.environment["PATH"] = "/usr/bin:/bin"

    def test_signals_to_the_verifier(self):
        for number in EVERY_SIGNAL:
            run = self.start("hornbeam", "--timeout=0", "--format=json",
                             "endless.c")
            wait_until(lambda: len(self.processes("hornbeam-solve")) > 2)
            run.send_signal(number)
            output = self.expect(-number, "", run)
            wait_until(lambda: not self.processes())
            if number != signal.SIGKILL:
                self.assertEqual(json.loads(output)["results"][1]["reason"],
                                 "the run was interrupted")

    def test_signals_reach_the_children_of_an_outside_solver(self):
        self.script("solver", "trap '' TERM; sleep 1000; true")
        Path("task.pl").write_text("false :- true.")
        for number in EVERY_SIGNAL:
            run = self.start("hornbeam-solve", "--solver=./solver", "task.pl")
            wait_until(lambda: self.processes("sleep"))
            run.send_signal(number)
            self.assertEqual(self.expect(-number, "", run), "")
            wait_until(lambda: not self.processes())

    def test_killed_analysis(self):
        run = self.start("hornbeam", "--timeout=0", "endless.c")
        wait_until(lambda: self.processes("hornbeam-solve"))
        child = Path(f"/proc/{run.pid}/task/{run.pid}/children").read_text()
        os.kill(int(child), signal.SIGKILL)
        self.expect(3, "holds: the analysis died: Killed", run)

    def test_solver_that_writes_nonsense(self):
        self.copy_without_solver()
        for body, cause in [
                ("head -c 99999 /dev/urandom", "the solver gave no answer"),
                ("printf 'query 1 maybe\\nso\\nend\\n'",
                 "the solver gave no answer"),
                ("echo 'out of memory' >&2; exit 1",
                 "the solver ended with status 1: out of memory")]:
            self.script("hornbeam-solve", body)
            self.expect(3, cause, self.start(
                "./hornbeam", "--provers=horn", "violated.c"))

    def test_clang_that_is_broken_or_hangs(self):
        version = subprocess.check_output(["clang", "-dumpversion"], text=True)
        clang = "clang-" + version.split(".")[0]
        self.environment["PATH"] = f"{self.folder}:{os.environ['PATH']}"
        self.script(clang, "exec sleep 1000")
        self.expect(3, "violated.c: warning: could not decide whether this "
                    "assertion holds: the time limit of 0.2 s was reached",
                    self.start("hornbeam", "--timeout=0.2", "violated.c"))
        Path(clang).write_text("#!/no/such/interpreter\n")
        self.expect(2, f"cannot run '{self.folder}/{clang}'",
                    self.start("hornbeam", "violated.c"))

    def test_input_that_never_comes(self):
        reading, writing = os.pipe()
        self.expect(0, "unknown\n; time limit", self.start(
            "hornbeam-solve", "--timeout=0.1", "-", stdin=reading))
        os.close(reading)
        os.close(writing)

    def test_full_disk(self):
        with open("/dev/full", "w") as full:
            run = self.start("hornbeam", "--timeout=0", "violated.c",
                             stdout=full, stderr=subprocess.PIPE)
        self.assertIn("No space left on device", run.communicate()[1])
        self.assertEqual(run.returncode, 2)

    def test_file_that_cannot_be_finished_stays_as_it_was(self):
        Path("report.html").write_text("earlier")
        Path("violated.c").write_text(VIOLATED + "\n" * 9999)
        self.expect(2, "write 'report.html': File too large", self.start(
            "hornbeam", "--timeout=0", "--format=html", "--output=report.html",
            "violated.c", preexec_fn=lambda: resource.setrlimit(
                resource.RLIMIT_FSIZE, (99999, 99999))))
        self.assertEqual(Path("report.html").read_text(), "earlier")

    def test_read_only_folder(self):
        # Not even root can write there.
        self.environment["TMPDIR"] = "/proc"
        for prover, warning in [("horn", "cannot create '/proc/cache/v1'"),
                                ("execute", "cannot keep a trace")]:
            self.expect(1, f"warning: {warning}", self.start(
                "hornbeam", "--timeout=0", "--cache=/proc/cache",
                f"--provers={prover}", "violated.c"))
        output = self.expect(2, "cannot write '/proc/harness.c'", self.start(
            "hornbeam", "--timeout=0", "--replay=/proc/harness.c",
            "violated.c"))
        self.assertIn("1 violated", output)

    def test_closed_pipe(self):
        reading, writing = os.pipe()
        os.close(reading)
        run = self.start("hornbeam", "violated.c", stdout=writing,
                         stderr=subprocess.PIPE)
        os.close(writing)
        self.assertEqual(run.communicate()[1], "")
        self.assertEqual(run.returncode, -signal.SIGPIPE)

    def on_terminal(self, until):
        """What a terminal shows. Ctrl-C comes once it shows `until`."""
        screen, device = pty.openpty()
        run = self.start("hornbeam", "--timeout=0", "endless.c", stdout=device,
                         stderr=device, start_new_session=True)
        os.close(device)
        shown = b""
        while until not in shown:
            shown += os.read(screen, 999)
        os.killpg(run.pid, signal.SIGINT)
        self.assertEqual(run.wait(), -signal.SIGINT)
        while b" s)" not in shown:
            shown += os.read(screen, 999)
        os.close(screen)
        return shown

    def test_terminal(self):
        shown = self.on_terminal(b"hornbeam: 1 of 2 decided")
        self.assertIn(b"\033[1;35mwarning: ", shown)
        self.assertIn(b"2 assertions: 1 proved, 1 unknown", shown)
        self.environment["NO_COLOR"] = "1"
        self.assertNotIn(b"\033[1", self.on_terminal(b"decided"))


SCRATCH = sys.argv.pop()
unittest.main()
