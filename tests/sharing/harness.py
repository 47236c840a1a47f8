"""Real servers and clients for a test to start. The test program's first argument is the build folder."""

import http.client
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

BUILD = Path(sys.argv.pop(1)).resolve()
PROGRAM = BUILD / "tests/bin/tenant-program"
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("TELEGL_")}
PATIENCE = 60


def eventually(condition: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.02)
    return result


def run(*command: Any, **variables: Any) -> subprocess.CompletedProcess[str]:
    environment = ENVIRONMENT | {name: str(value) for name, value in variables.items()}
    return subprocess.run(command, env=environment, input="", capture_output=True, text=True, timeout=PATIENCE)


class Case(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def file(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def spawn(self, command: list[Any], variables: dict[str, str], **options: Any) -> subprocess.Popen[str]:
        process = self.enterContext(subprocess.Popen(command, env=ENVIRONMENT | variables, text=True, **options))
        self.addCleanup(process.kill)
        return process

    def start_server(self, *flags: Any, admin: str = "127.0.0.1:0") -> None:
        """It logs JSON, and listens on two free loopback ports."""
        self.log_file = self.folder / "log"
        with self.log_file.open("w") as log:
            self.server = self.spawn([BUILD / "bin/telegl-server", "--listen", "127.0.0.1:0", "--admin-listen",
                                      admin, "--log-format", "json", *flags], {}, stderr=log)
        eventually(lambda: " is ready" in self.log_file.read_text() or self.server.poll() is not None)
        self.assertIsNone(self.server.poll(), self.log_file.read_text())
        self.address, self.admin = re.findall(r"127\.0\.0\.1:\d+", self.log_file.read_text())

    def events(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.log_file.read_text().split("\n")[:-1]]

    def reload(self) -> None:
        before = self.log_file.read_text().count("reloaded")
        self.server.send_signal(signal.SIGHUP)
        eventually(lambda: self.log_file.read_text().count("reloaded") > before)

    def command(self, role: str, number: int, program: Path = PROGRAM) -> list[Any]:
        return [BUILD / "bin/telegl", "run", "--server", self.address, "--", program, role, str(number)]

    def start_client(self, role: str, number: int, name: str = "", **variables: str) -> subprocess.Popen[str]:
        """Returns once it has drawn. It ends when its input does."""
        program = self.folder / name if name else PROGRAM
        if name:
            program.symlink_to(PROGRAM)
        client = self.spawn(self.command(role, number, program), variables, stdin=subprocess.PIPE,
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        assert client.stdout
        self.assertEqual(client.stdout.readline(), "ready\n")
        return client

    def status(self, *flags: str, **variables: Any) -> subprocess.CompletedProcess[str]:
        return run(BUILD / "bin/telegl", "status", "--server", self.address, *flags, **variables)

    def http(self, path: str, token: str = "", method: str = "GET", **headers: str) -> tuple[int, bytes]:
        connection = http.client.HTTPConnection(self.admin, timeout=PATIENCE)
        try:
            connection.request(method, path, headers=headers | ({"Authorization": f"Bearer {token}"} if token else {}))
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()

    def api(self, token: str = "") -> Any:
        return json.loads(self.http("/api/status", token)[1])

    def restart_server(self, *flags: Any) -> None:
        """On the same admin port."""
        self.server.kill()
        self.server.wait()
        self.start_server(*flags, admin=self.admin)

    def metric(self, name: str) -> float:
        lines = self.http("/metrics")[1].decode().splitlines()
        return float(dict(line.rsplit(" ", 1) for line in lines if not line.startswith("#"))[name])
