"""The shim as a guest in a process that has its own gRPC, forks, unloads it or exits. Usage: python_test.py BUILD"""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BUILD = Path(sys.argv.pop(1)).resolve()
HOST = Path(__file__).resolve().with_name("python_host.py")
FORKED = "telegl: this process was forked, and cannot use its parent's contexts"


class Guest(unittest.TestCase):
    def expect(self, scenario: str, output: str, complaints: int = 0) -> None:
        with tempfile.TemporaryDirectory() as folder:
            result = subprocess.run([BUILD / "bin/telegl", "run", "--", sys.executable, HOST, scenario],
                                    cwd=folder, capture_output=True, text=True, timeout=30)
        self.assertEqual((result.returncode, result.stdout.split()), (0, output.split()), result.stderr)
        self.assertEqual([line[:len(FORKED)] for line in result.stderr.splitlines()], [FORKED] * complaints)

    def test_the_programs_own_grpc_and_protobuf_work_beside_it(self) -> None:
        self.expect("grpc_first", "before 1 after 2")
        self.expect("gl_first", "1 between 2")

    def test_the_systems_grpc_keeps_its_logger(self) -> None:
        self.expect("grpc_logger", "1 1")

    def test_workers_forked_before_any_use_each_get_a_context(self) -> None:
        self.expect("workers", "1 2 3 4 5 6 7")

    def test_workers_forked_after_the_parent_has_drawn_each_get_a_context(self) -> None:
        self.expect("late_workers", "8 1 2 3 4 5 6 8")

    def test_a_child_forked_later_loses_the_parents_context_and_makes_its_own(self) -> None:
        self.expect("late_fork", "0x507 201 0 9 10", complaints=1)

    def test_a_child_forked_while_another_thread_draws_makes_its_own_context(self) -> None:
        self.expect("fork_while_drawing", "0 4")

    def test_the_program_may_exit_with_contexts_at_work(self) -> None:
        self.expect("exit_with_contexts", "5")

    def test_the_program_may_unload_egl_with_a_context_current(self) -> None:
        self.expect("unload", "telegl telegl telegl")


unittest.main()
