"""Programs and servers in forks, debuggers, other languages and tight limits.
Usage: surroundings_test.py BUILD CLASS"""

import os
import re
import signal
import socket
import subprocess
import sys
import time
import unittest
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).resolve().parents[2] / "sharing"))

from harness import BUILD, Case, eventually, run  # noqa: E402

TELEGL = BUILD / "bin/telegl"
PROBE = BUILD / "tests/bin/egl_probe"
PICTURE = "255 51 0 from telegl"
HOST = Path(__file__).resolve().with_name("python_host.py")


class Surroundings(Case):
    def start_tls_server(self, *flags: Any) -> Path:
        """Returns the certificate, which is its own authority."""
        pem = self.folder / "server.pem"
        run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj",
            "/CN=server", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", pem, "-out", pem).check_returncode()
        self.start_server("--tls-cert", pem, "--tls-key", pem, *flags)
        return pem

    def on_server(self, *program: Any) -> list[Any]:
        return [TELEGL, "run", "--server", self.address, "--", *program]

    def start_python(self, scenario: str, **variables: str) -> subprocess.Popen[str]:
        """Returns once it has printed a line. It goes on when its input ends."""
        program = self.spawn(self.on_server(sys.executable, HOST, scenario), variables, stdin=subprocess.PIPE,
                             stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.assertEqual(program.stdout.readline(), "1\n")
        return program


class Forks(Surroundings):
    def expect_all_to_draw(self, **variables: Any) -> None:
        result = run(*self.on_server(BUILD / "tests/bin/fork_probe"), **variables)
        self.assertEqual(result.stdout, "60 children drew, 0 wrong\n", result.stderr)
        # Those children alone that touch what they inherited.
        self.assertEqual([line[:31] for line in result.stderr.splitlines()], ["telegl: this process was forked"] * 30)

    def test_children_of_a_busy_near_client_draw(self) -> None:
        self.start_server()
        self.expect_all_to_draw()

    def test_children_of_a_busy_client_with_tls_draw(self) -> None:
        self.expect_all_to_draw(TELEGL_CA_FILE=self.start_tls_server(), TELEGL_COMPRESSION="always")

    def test_a_child_does_not_keep_its_dead_parents_client_session(self) -> None:
        self.start_server()
        parent = self.start_python("leave_a_child")
        parent.wait()
        eventually(lambda: re.search("client sessions +0\n", self.status().stdout))
        self.assertEqual(parent.communicate(), ("2\n", ""))


class Launchers(Surroundings):
    def test_a_relative_authority_is_found_after_a_change_of_folder(self) -> None:
        pem = self.start_tls_server()
        result = run("env", "-C", self.folder, *self.on_server("env", "-C", "/", PROBE), TELEGL_CA_FILE=pem.name)
        self.assertIn(PICTURE, result.stdout, result.stderr)


class Stops(Surroundings):
    def test_neither_a_stopped_program_nor_a_stopped_server_loses_a_context(self) -> None:
        """Side by side, for longer than a silent link is borne. The first program runs for a moment between."""
        self.start_server()
        stepped = self.start_python("draw_twice")
        self.start_server()
        waiting = [self.start_python("draw_twice", TELEGL_COMPRESSION=way) for way in ("auto", "always")]
        self.server.send_signal(signal.SIGSTOP)
        for seconds in (6, 11):
            stepped.send_signal(signal.SIGSTOP)
            time.sleep(seconds)
            stepped.send_signal(signal.SIGCONT)
        self.server.send_signal(signal.SIGCONT)
        for program in (stepped, *waiting):
            self.assertEqual((*program.communicate(), program.returncode), ("2\n", "", 0))


class Language(Surroundings):
    def test_a_dead_server_is_known_for_dead_in_german(self) -> None:
        german = {"LC_ALL": "C.UTF-8", "LANGUAGE": "de"}
        self.assertIn("nicht gefunden", run("cat", self.folder / "absent", **german).stderr)
        self.start_server("--grace", "3600")
        program = self.start_python("draw_in_own_language", TELEGL_COMPRESSION="always", **german)
        self.server.kill()
        self.assertIn("it closed the connection, and then connection refused\n", program.communicate(timeout=60)[1])


class Names(Surroundings):
    def test_a_name_that_resolves_at_the_second_try_is_reached(self) -> None:
        """In namespaces with nothing but loopback, and a name server that drops its first question."""
        isolated = ["unshare", "--net", "--mount", *(["--map-root-user"] if os.geteuid() else [])]
        if run(*isolated, "true").returncode:
            self.skipTest("this system makes no network namespaces")
        resolver = self.file("resolv.conf", "nameserver 127.0.0.1\noptions timeout:5 single-request\n")
        script = f"""ip link set lo up && mount --bind '{resolver}' /etc/resolv.conf || exit
            '{BUILD}/bin/telegl-server' --listen 127.0.0.1:7411 & server=$!
            '{sys.executable}' '{HOST.with_name("slow_resolver.py")}' '{TELEGL}' run --server far.test:7411 '{PROBE}'
            kill $server; wait"""
        result = run(*isolated, "sh", "-c", script)
        self.assertIn(PICTURE, result.stdout, result.stderr)


class Limits(Surroundings):
    def test_a_limit_on_files_costs_only_the_shared_memory(self) -> None:
        result = run("prlimit", f"--fsize={100 << 20}", TELEGL, "run", PROBE)
        self.assertIn(PICTURE, result.stdout)
        self.assertRegex(result.stderr, r"^[^\n]*no shared memory[^\n]*ulimit -f[^\n]*\n$")

    def test_a_server_with_little_address_space_works_or_says_what_it_needs(self) -> None:
        refused = run("prlimit", f"--as={160 << 20}", TELEGL, "run", PROBE, TELEGL_THREADS=2)
        self.assertEqual(refused.returncode, 125)
        needed = int(re.search(r"ulimit -v 163840 leaves too little .* needs (\d+)", refused.stderr)[1]) << 10
        for limit in range(needed + (1 << 20), needed + (1200 << 20), 100 << 20):
            result = run("prlimit", f"--as={limit}", TELEGL, "run", PROBE, TELEGL_THREADS=2)
            self.assertIn(PICTURE, result.stdout, f"{limit}: {result.stderr}")

    def test_an_abort_under_a_limit_on_address_space_is_explained(self) -> None:
        server = self.spawn(["prlimit", f"--as={4 << 30}", "--core=0", BUILD / "bin/telegl-server", "--listen",
                             "127.0.0.1:0", "--threads", "2"], {}, stderr=subprocess.PIPE)
        self.assertTrue(any(" is ready" in line for line in server.stderr))
        server.send_signal(signal.SIGABRT)
        self.assertIn("for want of address space under ulimit -v 4194304", server.communicate(timeout=60)[1])

    def test_a_program_with_little_address_space_works_or_is_told_why_not(self) -> None:
        self.start_server()
        worked = []
        for mebibytes in (*range(12, 48, 2), 100, 290, 400):
            result = run(*self.on_server("prlimit", f"--as={mebibytes << 20}", PROBE))
            worked.append(PICTURE in result.stdout)
            self.assertTrue(worked[-1] or (result.returncode > 0 and result.stderr), f"{mebibytes}: {result}")
        self.assertEqual(worked[-4:], [True] * 4)

    def test_a_server_at_its_limit_of_connections_says_so(self) -> None:
        flags = ("--max-connections", "1")
        for start in (self.start_server, self.start_tls_server):
            variables = {"TELEGL_CA_FILE": start(*flags) or ""}
            host, port = self.address.split(":")
            with socket.create_connection((host, int(port))):
                for result in (run(*self.on_server(PROBE), **variables), self.status(**variables)):
                    self.assertIn(f"{self.address}: it is at its limit of connections\n", result.stderr)
            eventually(lambda: PICTURE in run(*self.on_server(PROBE), **variables).stdout)


unittest.main()
