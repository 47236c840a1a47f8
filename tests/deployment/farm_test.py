"""Servers behind a real HAProxy, with the configuration that we ship. Usage: farm_test.py BUILD"""

import re
import shutil
import signal
import socket
import ssl
import struct
import unittest
from concurrent.futures import ThreadPoolExecutor

from fleet import LOST, PATIENCE, ROOT, FleetCase, eventually, run
from relay import DOWN, UP, Link, relay

FRAMES, WORKERS = 300, 12


class Farm(FleetCase):
    def setUp(self):
        super().setUp()
        self.certificate, key = self.make_certificate("farm.test")
        self.both = self.file("both.pem", self.certificate.read_text() + key.read_text())
        tokens = self.file("tokens", "farm sesame")
        self.flags = ("--tls-cert", self.certificate, "--tls-key", key, "--token-file", tokens)
        self.variables = {"TELEGL_CA_FILE": str(self.certificate), "TELEGL_TLS_NAME": "farm.test",
                          "TELEGL_TOKEN": "sesame"}
        self.listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"
        self.servers = [self.add_server(*self.flags) for _ in range(3)]
        self.balancer = None

    def balance(self, bind=None):
        """Starts HAProxy, or one that takes over from the last, as a reload does."""
        text = (ROOT / "deploy/haproxy/haproxy.cfg").read_text()
        text = text.replace("bind :7411", f"bind {bind or f'fd@{self.listener.fileno()}'}")
        text = text.replace("/etc/haproxy/telegl.pem", str(self.both))
        text = text.replace("/etc/haproxy/telegl-ca.pem", str(self.certificate))
        pattern = re.findall(r"    server one .*\n", text)[0]
        text = re.sub(r"    server .*\n", "", text)
        for number, server in enumerate(self.servers):
            line = pattern.replace(" one ", f" s{number} ").replace("192.0.2.1:7411", server.address)
            text += line.replace("port 7412", f"port {server.admin.split(':')[1]}")
        old, self.balancer_log = self.balancer, self.folder / f"haproxy-{len(self.servers)}.log"
        with self.balancer_log.open("w") as log:
            program = shutil.which("haproxy") or "/usr/sbin/haproxy"
            self.balancer = self.spawn([program, "-db", "-f", self.file("haproxy.cfg", text)], {}, stderr=log,
                                       pass_fds=[self.listener.fileno()])
        if old:
            old.send_signal(signal.SIGUSR1)

    def render_alone(self, count):
        alone = self.add_server()
        with ThreadPoolExecutor() as pool:
            ranges = [(0, count // 2 - 1), (count // 2, count - 1)]
            for result in pool.map(lambda each: run(*self.turntable(alone.address, *each, "alone")), ranges):
                self.assertEqual((result.returncode, result.stderr), (0, ""))
        return self.frames("alone")

    def test_an_animation_survives_a_drain_a_death_and_a_new_server(self):
        self.balance()
        drained, killed, steady = self.servers
        share = FRAMES // WORKERS
        ranges, workers, homes = [(first, first + share - 1) for first in range(0, FRAMES, share)], [], []
        for frames in ranges:
            before = [server.clients() for server in self.servers]
            workers.append(self.hold_worker(self.address, *frames, **self.variables))
            homes += [server for server, count in zip(self.servers, before) if server.clients() > count]
        self.assertEqual([homes.count(server) for server in self.servers], [4, 4, 4])

        drained.process.terminate()
        killed.process.kill()
        added = self.add_server(*self.flags)
        self.servers.append(added)
        self.balance()

        def finish(worker, frames):
            first = worker.finish()
            return first, run(*self.turntable(self.address, *frames), **self.variables) if first[0] == LOST else None

        with ThreadPoolExecutor(WORKERS) as pool:
            outcomes = list(pool.map(finish, workers, ranges))
        for home, ((status, errors), retry) in zip(homes, outcomes):
            if home is killed:
                self.assertEqual(status, LOST)
                self.assertRegex(errors, f"(?s)lost the server at {self.address}.*the context was lost")
                self.assertEqual((retry.returncode, retry.stderr), (0, ""))
            else:
                self.assertEqual((status, errors), (0, ""))
        self.assertEqual(drained.process.wait(PATIENCE), 0)
        self.assertEqual(drained.events("a client has come"), 4)
        self.assertGreater(added.events("a client has come"), 0)

        frames = self.frames()
        self.assertEqual(len(set(frames.values())), FRAMES)
        self.assertTrue(frames == self.render_alone(FRAMES))

    def test_a_client_that_is_cut_off_goes_back_to_its_own_server_even_while_that_drains(self):
        path = self.folder / "balancer"
        self.balance(f"unix@{path}")
        eventually(path.exists)
        link = Link()
        address = self.enterContext(relay(f"unix:{path}", link))
        link.cuts = iter([(DOWN, 400_000), (UP, 8_000), (DOWN, 150_000), (DOWN, 200_000)])
        worker = self.hold_worker(address, 0, 39, **self.variables)
        home = next(server for server in self.servers if server.clients())
        home.process.terminate()
        eventually(lambda: "is DOWN" in self.balancer_log.read_text())
        self.assertEqual(worker.finish(), (0, ""))
        self.assertEqual(link.cuts_made, 4)
        self.assertEqual(sum(server.events("a client has come") for server in self.servers), 1)
        self.assertTrue(self.frames() == self.render_alone(40))

    def test_a_client_may_send_its_whole_window_in_one_round_trip(self):
        self.balance()
        tls = ssl.create_default_context(cafile=self.certificate)
        tls.set_alpn_protocols(["h2"])
        with tls.wrap_socket(socket.create_connection(self.listener.getsockname(), PATIENCE),
                             server_hostname="farm.test") as client, client.makefile("rb") as frames:
            settings_frame, initial_window_size = 4, 4
            client.sendall(b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + struct.pack(">3xB5x", settings_frame))
            length, kind = struct.unpack(">xHB5x", frames.read(9))
            self.assertEqual(kind, settings_frame)
            settings = dict(struct.iter_unpack(">HI", frames.read(length)))
        self.assertGreaterEqual(settings.get(initial_window_size, 65535), 8 << 20)

    def test_the_kernel_probes_an_idle_client_and_its_server_within_seconds(self):
        self.balance()
        self.hold_worker(self.address, 0, 1, **self.variables)
        home = next(server for server in self.servers if server.clients())
        for side in (f"src {self.address}", f"dst {home.address}"):
            timer = eventually(lambda: re.search(r"timer:\(keepalive,([^,]*)", run("ss", "-Htno", side).stdout))
            self.assertNotIn("min", timer[1], side)

    def test_with_no_server_behind_it_a_client_is_told_so(self):
        self.balance()
        for server in self.servers:
            server.process.kill()
        eventually(lambda: "has no server available" in self.balancer_log.read_text())
        self.assertIn("its balancer has no server to offer",
                      run(*self.turntable(self.address, 0, 0), **self.variables).stderr)


unittest.main()
