"""What SIGTERM does to a server that has clients. Usage: drain_test.py BUILD"""

import re
import unittest

import grpc

from fleet import BUILD, LOST, PATIENCE, FleetCase, eventually, run

SERVING, NOT_SERVING = b"\x08\x01", b"\x08\x02"


def health(address, service):
    with grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
        request = bytes([10, len(service)]) + service.encode()
        return channel.unary_unary("/grpc.health.v1.Health/Check")(request, timeout=PATIENCE)


class Drain(FleetCase):
    def test_it_turns_unready_refuses_newcomers_and_exits_after_its_last_client(self):
        server = self.add_server()
        worker = self.hold_worker(server.address, 0, 3)
        server.process.terminate()
        eventually(lambda: server.get("/readyz") == (503, "the server is stopping\n"))
        self.assertEqual(server.get("/healthz")[0], 200)
        self.assertEqual([health(server.address, name) for name in ("", "telegl.v1.Renderer")], [SERVING, NOT_SERVING])
        self.assertRegex(run(BUILD / "bin/telegl", "status", "--server", server.address).stdout,
                         "not ready +the server is stopping")
        newcomer = run(*self.turntable(server.address, 9, 9))
        self.assertEqual(newcomer.returncode, LOST)
        self.assertIn(f"{server.address}: the server is stopping", newcomer.stderr)

        self.assertEqual(worker.finish(), (0, ""))
        self.assertEqual(len(self.frames()), 4)
        self.assertEqual(server.process.wait(PATIENCE), 0)

    def test_the_deadline_or_a_second_signal_ends_the_clients_that_remain(self):
        for first, seconds in ((0, "1"), (10, "3600")):
            server = self.add_server("--drain", seconds)
            worker = self.hold_worker(server.address, first, first + 3)
            server.process.terminate()
            eventually(lambda: server.events("draining"))
            if seconds != "1":
                server.process.terminate()
            self.assertEqual(server.process.wait(PATIENCE), 0)
            status, errors = worker.finish()
            self.assertEqual(status, LOST)
            self.assertIn(f"lost the server at {server.address}", errors)

    def test_the_health_port_needs_no_tls_and_follows_readiness(self):
        certificate, key = self.make_certificate("farm.test")
        server = self.add_server("--tls-cert", certificate, "--tls-key", key, "--health-listen", "127.0.0.1:0",
                                 "--max-clients", "1")
        port = re.findall(r"health checks are answered at (\S+)", server.log.read_text())[0]
        self.assertEqual(health(port, "telegl.v1.Renderer"), SERVING)
        worker = self.hold_worker(server.address, 0, 1, TELEGL_CA_FILE=str(certificate), TELEGL_TLS_NAME="farm.test")
        eventually(lambda: health(port, "telegl.v1.Renderer") == NOT_SERVING)
        self.assertEqual(health(port, ""), SERVING)
        self.assertEqual(worker.finish(), (0, ""))
        eventually(lambda: health(port, "telegl.v1.Renderer") == SERVING)
        self.assertIn("not telegl-server", run(*self.turntable(port, 5, 5)).stderr)


unittest.main()
