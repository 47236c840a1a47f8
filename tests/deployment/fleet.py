"""Several real servers for one test, and workers that can be held in the middle of their frames."""

import contextlib
import fcntl
import json
import os
import re
import subprocess
import sys
import urllib.error
import urllib.request
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT / "tests/sharing"), str(ROOT / "tests/benchmark")]

from harness import BUILD as BUILD, PATIENCE as PATIENCE, Case, eventually as eventually, run as run  # noqa: E402

LOST = 75  # turntable's status when it has no server.


@dataclass
class Server:
    process: subprocess.Popen[str]
    log: Path
    address: str
    admin: str

    def get(self, path: str) -> tuple[int, str]:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(f"http://{self.admin}{path}", timeout=PATIENCE) as response:
                return response.status, response.read().decode()
        except urllib.error.HTTPError as error:
            return error.code, error.read().decode()

    def clients(self) -> int:
        return int(json.loads(self.get("/api/status")[1])["session_count"])

    def events(self, message: str) -> int:
        return self.log.read_text().count(message)


@dataclass
class Worker:
    """Its standard output is a full pipe, so it stops after its first frame until it is let go."""

    process: subprocess.Popen[str]
    output: int

    def finish(self) -> tuple[int, str]:
        while os.read(self.output, 1 << 16):
            pass
        errors = self.process.communicate(timeout=PATIENCE)[1]
        return self.process.returncode, errors


class FleetCase(Case):
    def add_server(self, *flags: Any, listen: str = "127.0.0.1:0") -> Server:
        log = self.folder / f"server-{len(list(self.folder.glob('server-*')))}.log"
        with log.open("w") as file:
            process = self.spawn([BUILD / "bin/telegl-server", "--listen", listen, "--admin-listen", "127.0.0.1:0",
                                  *flags], {}, stderr=file)
        eventually(lambda: " is ready" in log.read_text() or process.poll() is not None)
        self.assertIsNone(process.poll(), log.read_text())
        address, admin = re.findall(r"(?:listening on|admin page is at) (\S+)", log.read_text())
        return Server(process, log, address, admin)

    def make_certificate(self, name: str) -> tuple[Path, Path]:
        certificate, key = self.folder / "server.pem", self.folder / "server.key"
        run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj",
            f"/CN={name}", "-addext", f"subjectAltName=DNS:{name}", "-keyout", key, "-out", certificate
            ).check_returncode()
        return certificate, key

    def turntable(self, address: str, first: int, last: int, folder: str = "frames") -> list[Any]:
        return [BUILD / "bin/telegl", "run", "--server", address, "--", BUILD / "bin/turntable", str(first), str(last),
                self.folder / folder]

    def hold_worker(self, address: str, first: int, last: int, **variables: str) -> Worker:
        """Returns once it has written its first frame."""
        reader, writer = os.pipe()
        self.addCleanup(os.close, reader)
        with contextlib.closing(open(writer, "wb", buffering=0)) as pipe:
            pipe.write(bytes(fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ)))
            process = self.spawn(self.turntable(address, first, last), variables, stdout=pipe, stderr=subprocess.PIPE)
        eventually(lambda: (self.folder / f"frames/frame-{first:05}.png").exists() or process.poll() is not None)
        if process.poll() is not None:
            self.fail(process.communicate()[1])
        return Worker(process, reader)

    def frames(self, folder: str = "frames") -> dict[str, bytes]:
        return {file.name: file.read_bytes() for file in (self.folder / folder).iterdir()}
