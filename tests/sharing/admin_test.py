"""The admin port, `telegl status` and the log. Usage: admin_test.py BUILD"""

import io
import json
import signal
import socket
import unittest

from PIL import Image
from prometheus_client.parser import text_string_to_metric_families

from harness import Case, eventually

TENANT = 'a"\\}<b>é'
PROGRAM_NAME = '<img src=x>"\x1b[2J'
PRINTED_NAME = '<img src=x>"\\x1b[2J'


class Admin(Case):
    def start(self) -> None:
        self.start_server("--token-file", self.file("tokens", f"{TENANT} tenant-secret"),
                          "--admin-token-file", self.file("admins", "root admin-secret"))
        self.client = self.start_client("show", 5, PROGRAM_NAME, TELEGL_TOKEN="tenant-secret")

    def test_probes_and_metrics_need_no_token_and_count_what_happened(self) -> None:
        self.start()
        self.assertEqual((self.http("/healthz"), self.http("/readyz?x=1")), ((200, b"ok\n"), (200, b"ready\n")))
        self.assertEqual(self.http("/healthz", method="HEAD"), (200, b""))
        self.status()
        families = text_string_to_metric_families(self.http("/metrics")[1].decode())
        samples = {sample.name: sample for family in families for sample in family.samples}
        self.assertEqual(samples["telegl_sessions"].value, 1)
        self.assertEqual(samples["telegl_errors_total"][1:3], ({"tenant": TENANT}, 1))
        self.assertEqual(samples["telegl_refusals_total"][1:3], ({"reason": "access_denied"}, 1))
        self.assertAlmostEqual(samples["telegl_calls_total"].value, 2 * 722, delta=20)
        self.assertGreater(samples["telegl_received_bytes_total"].value, 722 * 30)
        self.assertGreater(samples["telegl_sent_bytes_total"].value, 0)
        self.assertGreater(samples["telegl_memory_bytes"].value, 960 * 600 * 4)
        self.assertGreaterEqual(samples["telegl_queue_seconds_count"].value, 5)
        self.assertGreaterEqual(samples["telegl_reply_seconds_count"].value, 3)

    def test_names_pictures_and_actions_need_an_admin_token(self) -> None:
        self.start()
        self.assertEqual(json.loads(self.http("/api/status")[1])["session_count"], 1)
        self.assertNotIn(b"img", self.http("/api/status")[1])
        self.assertNotIn("listeners", self.api())
        for token, cause in (("", b"admin token is missing"), ("tenant-secret", b"admin token is wrong")):
            for path, method in (("/api/sessions/1/picture", "GET"), ("/api/sessions/1", "DELETE")):
                status, body = self.http(path, token, method)
                self.assertEqual(status, 401)
                self.assertIn(cause, body)
        self.assertEqual(self.http("/api/sessions/1", "admin-secret")[0], 405)
        self.assertEqual(self.http("/api/sessions/2", "admin-secret", "DELETE")[0], 404)
        self.assertEqual(self.http("/api/sessions/1", "admin-secret", "DELETE")[0], 204)
        eventually(lambda: self.metric("telegl_sessions") == 0)
        self.assertIn("the operator has ended this client session", self.client.communicate()[1])
        self.assertNotIn("secret", self.log_file.read_text())

    def test_a_picture_is_the_clients_frame_shrunk_and_upright(self) -> None:
        self.start()
        picture = Image.open(io.BytesIO(self.http("/api/sessions/1/picture", "admin-secret")[1]))
        self.assertEqual(picture.size, (480, 300))
        self.assertEqual([picture.getpixel((5, y)) for y in (0, 14, 15, 299)], [(255, 0, 0)] * 2 + [(0, 0, 102)] * 2)

    def green_of(self, session: int) -> int:
        picture = self.http(f"/api/sessions/{session}/picture", "admin-secret")[1]
        return Image.open(io.BytesIO(picture)).getpixel((5, 5))[1]

    def test_a_pbuffers_swaps_are_frames_and_its_picture_has_its_last_primitive(self) -> None:
        self.start_server("--admin-token-file", self.file("admins", "root admin-secret"))
        self.start_client("swap", 7)
        eventually(lambda: self.api()["sessions"][0]["frames"] == 7)
        self.assertEqual(self.green_of(1), 7)
        self.start_client("unflushed", 99)
        eventually(lambda: self.api()["sessions"][1]["calls"] > 100)
        self.assertEqual(self.green_of(2), 99)

    def test_a_request_about_an_earlier_run_of_the_server_is_refused(self) -> None:
        flags = ("--admin-token-file", self.file("admins", "root admin-secret"))
        self.start_server(*flags)
        earlier = self.api()["instance"]
        self.restart_server(*flags)
        self.start_client("check", 1)
        for path, method in (("/api/sessions/1/picture", "GET"), ("/api/sessions/1", "DELETE")):
            status, body = self.http(f"{path}?x=1&instance={earlier}", "admin-secret", method)
            self.assertEqual(status, 409)
            self.assertIn(b"another run of the server", body)
        self.assertEqual(self.metric("telegl_sessions"), 1)
        present = self.api()["instance"]
        self.assertEqual(self.http(f"/api/sessions/1?instance={present}", "admin-secret", "DELETE")[0], 204)

    def test_a_quiet_clients_error_is_listed_beside_a_noisy_ones_with_a_count_for_each_reason(self) -> None:
        self.start_server()
        self.start_client("show", 5, "quiet")
        self.start_client("noisy", 100)
        errors = [(error["session"], error["reason"], error["count"]) for error in self.api()["recent_errors"]]
        self.assertEqual(errors[:2], [(2, "border 101 is not 0 or 1", 2), (2, "border 100 is not 0 or 1", 1)])
        self.assertEqual(errors[-1], (1, "border 2 is not 0 or 1", 1))
        self.assertIn("quiet (1): glCopyTexImage2D", self.status().stdout)

    def test_a_draining_server_says_so(self) -> None:
        self.start_server()
        self.start_client("check", 1)
        readiness = ("ready", "draining", "why_not_ready")
        self.assertEqual([self.api()[name] for name in readiness], [True, False, ""])
        self.server.send_signal(signal.SIGTERM)
        eventually(lambda: [self.api()[name] for name in readiness] == [False, True, "the server is stopping"])

    def test_the_api_the_terminal_and_the_log_agree_and_keep_names_as_text(self) -> None:
        self.start()
        api = json.loads(self.http("/api/status", "admin-secret")[1])
        terminal = json.loads(self.status("--json", TELEGL_TOKEN="admin-secret").stdout)
        for view in (api, terminal):
            for record in view["sessions"] + view["recent_errors"]:
                self.assertEqual((record["program"], record["tenant"]), (PRINTED_NAME, TENANT))
                for time in ("seconds", "busy_seconds", "call_seconds") if "id" in record else ("seconds_ago",):
                    del record[time]
        self.assertEqual((api["sessions"], api["recent_errors"]), (terminal["sessions"], terminal["recent_errors"]))
        self.assertIn(f"{PRINTED_NAME} (1): glCopyTexImage2D: GL_INVALID_VALUE",
                      self.status(TELEGL_TOKEN="tenant-secret").stdout)
        self.assertIn((1, PRINTED_NAME, TENANT),
                      [(event.get("client"), event.get("program"), event.get("tenant")) for event in self.events()])

    def test_without_tokens_clients_are_listed_for_this_machine_alone_and_nothing_can_be_done(self) -> None:
        self.start_server()
        self.start_client("check", 1)
        self.assertIn(b"tenant-program", self.http("/api/status")[1])
        self.assertNotIn(b"tenant-program", self.http("/api/status", Host="elsewhere.test")[1])
        self.assertIn(b"--admin-token-file", self.http("/api/sessions/1", "anything", "DELETE")[1])

    def test_bad_requests_and_idle_connections_do_not_shut_out_a_probe(self) -> None:
        self.start_server()
        host, port = self.admin.split(":")
        connections = [self.enterContext(socket.create_connection((host, int(port)))) for _ in range(200)]
        connections[-1].sendall(b"\x00\xff nonsense\r\n\r\n")
        self.assertTrue(connections[-1].recv(100).startswith(b"HTTP/1.1 400"))
        self.assertEqual([self.http(path)[0] for path in ("/healthz", "/../etc/passwd")], [200, 404])
        self.assertEqual(self.http("/metrics", method="POST")[0], 405)


unittest.main()
