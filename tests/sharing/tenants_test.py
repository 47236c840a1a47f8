"""Real programs that share a server and reach its limits. Usage: tenants_test.py BUILD"""

import subprocess
import unittest

from harness import BUILD, PROGRAM, Case, eventually, run


class Tenants(Case):
    def test_256_programs_at_once_each_get_their_own_picture(self) -> None:
        self.start_server("--grace", "1")  # On a machine this busy, a program may exit before its goodbye has left.
        clients = [self.spawn(self.command("check", seed), {"TELEGL_COMPRESSION": ("auto", "always")[seed % 2]},
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) if seed % 16 else
                   self.start_client("check", seed) for seed in range(256)]
        for seed, client in enumerate(clients):
            assert client.stdout
            self.assertTrue(seed % 16 == 0 or client.stdout.readline() == "ready\n")
        self.assertEqual(self.metric("telegl_sessions"), 256)
        for client in clients:
            assert client.stdin
            client.stdin.close()
        self.assertEqual([client.wait() for client in clients], [0] * 256)
        eventually(lambda: self.metric("telegl_sessions") == 0)

    def test_a_program_at_its_limit_gets_out_of_memory_and_draws_on(self) -> None:
        self.start_server("--client-memory", "48MiB")
        for compression in ("auto", "always"):  # Through shared memory, and in chunks.
            for side, fitting in ((1024, range(8, 12)), (4096, [0])):
                result = run(*self.command("hoard", side), TELEGL_COMPRESSION=compression)
                self.assertEqual(result.returncode, 0, result.stderr)
                self.assertIn(int(result.stdout), fitting)

    def test_one_program_too_many_is_told_so_and_the_server_is_not_ready(self) -> None:
        self.start_server("--max-clients", "1")
        first = self.start_client("check", 1)
        self.assertIn("the server is at its limit of 1 client", run(*self.command("check", 2)).stderr)
        self.assertEqual(self.http("/readyz"), (503, b"the server is at its limit of clients\n"))
        self.assertEqual(self.http("/healthz")[0], 200)
        first.communicate()
        eventually(lambda: self.http("/readyz")[0] == 200)

    def test_a_killed_programs_long_call_is_stopped_well_within_the_grace(self) -> None:
        self.start_server("--grace", "3600")
        heavy = self.start_client("heavy", 20, TELEGL_COMPRESSION="always")
        eventually(lambda: self.metric("telegl_load_ratio") > 0.1)
        heavy.kill()
        eventually(lambda: b'"session_count": 0' in self.http("/api/status")[1])

    def test_a_private_server_ignores_the_settings_of_a_shared_one(self) -> None:
        result = run(BUILD / "bin/telegl", "run", "--", PROGRAM, "check", TELEGL_TOKEN_FILE=self.file("tokens", "a b"),
                     TELEGL_TLS_CERT="absent", TELEGL_CA_FILE="absent", TELEGL_ADMIN_LISTEN="nowhere")
        self.assertEqual((result.returncode, result.stderr), (0, ""))


unittest.main()
