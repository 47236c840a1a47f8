"""TELEGL_SERVER with several addresses, or a name that has several. Usage: choice_test.py BUILD"""

import json
import socket
import unittest

from fleet import BUILD, LOST, ROOT, FleetCase, eventually, run


class Choice(FleetCase):
    def unused_address(self, listens=False):
        taken = self.enterContext(socket.socket())
        taken.bind(("127.0.0.1", 0))
        if listens:
            taken.listen()
        return f"127.0.0.1:{taken.getsockname()[1]}"

    def test_clients_pass_over_servers_that_are_dead_silent_full_or_draining(self):
        full, draining, good = self.add_server("--max-clients", "1"), self.add_server(), self.add_server()
        self.hold_worker(full.address, 100, 101)
        self.hold_worker(draining.address, 110, 111)
        draining.process.terminate()
        eventually(lambda: draining.events("draining"))
        addresses = f" {self.unused_address()}, {self.unused_address(True)},{full.address},,{draining.address}," \
                    f"{good.address},\r\n"
        for frame in range(6):
            result = run(*self.turntable(addresses, frame, frame))
            self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertEqual([server.events("a client has come") for server in (full, draining, good)], [1, 1, 6])

    def test_clients_spread_over_idle_servers(self):
        servers = [self.add_server("--threads", "1") for _ in range(2)]
        for worker in range(8):
            self.hold_worker(",".join(server.address for server in servers), 10 * worker, 10 * worker + 1)
        self.assertGreaterEqual(min(server.clients() for server in servers), 2)

    def test_each_address_of_a_name_is_a_server_whose_certificate_has_that_name(self):
        certificate, key = self.make_certificate("farm.test")
        flags = ("--tls-cert", certificate, "--tls-key", key, "--max-clients", "1")
        first = self.add_server(*flags, listen="127.0.0.2:0")
        port = first.address.split(":")[1]
        second = self.add_server(*flags, listen=f"127.0.0.3:{port}")
        variables = {"LD_PRELOAD": "libnss_wrapper.so", "TELEGL_CA_FILE": str(certificate),
                     "NSS_WRAPPER_DISABLE_DEEPBIND": "1", "ASAN_OPTIONS": "verify_asan_link_order=0",
                     "NSS_WRAPPER_HOSTS": str(self.file("hosts", "127.0.0.2 farm.test\n127.0.0.3 farm.test\n"))}
        workers = [self.hold_worker(f"farm.test:{port}", frame, frame + 1, **variables) for frame in (0, 10)]
        self.assertEqual((first.clients(), second.clients()), (1, 1))

        third = run(*self.turntable(f"farm.test:{port}", 20, 20), **variables)
        self.assertEqual(third.returncode, LOST)
        for number in ("127.0.0.2", "127.0.0.3"):
            self.assertRegex(third.stderr, rf"farm.test:{port} \({number}\): [^;]*limit of 1 client")
        self.assertEqual([worker.finish() for worker in workers], [(0, "")] * 2)

    def test_status_reports_on_each_server(self):
        server, dead = self.add_server(), self.unused_address()
        result = run(BUILD / "bin/telegl", "status", "--json", "--server", f"{dead},{server.address}")
        self.assertEqual(result.returncode, 0)
        self.assertEqual([(each["address"], each["ok"]) for each in json.loads(result.stdout)["servers"]],
                         [(dead, False), (server.address, True)])

    def test_localhost_in_capitals_may_be_sent_a_token_without_tls(self):
        server = self.add_server("--token-file", self.file("tokens", "farm sesame"))
        result = run(*self.turntable(server.address.replace("127.0.0.1", "LOCALHOST"), 0, 0), TELEGL_TOKEN="sesame")
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_a_host_alone_has_the_usual_ports(self):
        # In a network of its own, where those ports are free.
        script = """ip link set lo up
            "$0/bin/telegl-server" --listen localhost --admin-listen 127.0.0.1 --health-listen 127.0.0.1 &
            trap 'kill $!' EXIT
            until TELEGL_ADMIN_LISTEN=127.0.0.1 "$1" 2>/dev/null && "$0/bin/telegl" status --server localhost; do
                kill -0 $! || exit; sleep 0.05
            done
            ss -Hltn"""
        alone = ("unshare", "--map-root-user", "--net")
        if run(*alone, "true").returncode != 0:
            self.skipTest("this machine makes no network namespaces")
        result = run(*alone, "sh", "-c", script, BUILD, ROOT / "deploy/container/is-healthy")
        self.assertIn("localhost:7411", result.stdout)
        for port in (7411, 7412, 7413):
            self.assertRegex(result.stdout, rf"127\.0\.0\.1]?:{port} ")

    def test_a_wrong_list_is_refused_with_the_place_of_the_mistake(self):
        for addresses, cause in (("127.0.0.1:1,7411", "in address 2, a port needs a host"),
                                 (",", "expected host:port"), ("127.0.0.1:1," * 257, "more than 256 servers")):
            self.assertIn(cause, run(*self.turntable(addresses, 0, 0)).stderr)


unittest.main()
