"""Starts the servers that the benchmark needs, and reads their memory."""

import contextlib
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# Mesa 22.3 looks for virgl's server nowhere else.
VIRGL_SOCKET = Path("/tmp/.virgl_test")


class Failure(Exception):
    """A program did not start, crashed or gave a wrong result."""


@dataclass
class TeleglServer:
    address: str
    process_id: int

    def peak_bytes(self) -> int:
        status = Path(f"/proc/{self.process_id}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) * 1024

    def processor_seconds(self) -> float:
        user, system = Path(f"/proc/{self.process_id}/stat").read_text().rsplit(")", 1)[1].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def reset_peak(self) -> None:
        """Lowers the peak to the memory that is resident now: see proc(5)."""
        Path(f"/proc/{self.process_id}/clear_refs").write_text("5")


def is_listening(socket: Path) -> bool:
    accepts_connections = "00010000"
    rows = (line.split(maxsplit=7) for line in Path("/proc/net/unix").read_text().splitlines())
    return any(row[3] == accepts_connections and row[-1] == str(socket) for row in rows)


@contextlib.contextmanager
def serving(command: list[str], socket: Path, environment: dict[str, str]) -> Iterator[int]:
    """Runs a server for as long as the block lasts, and yields its process ID once it listens."""
    if is_listening(socket):
        raise Failure(f"another server is listening on {socket}")
    try:
        process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL,
                                   stderr=subprocess.DEVNULL)
    except OSError as error:
        raise Failure(f"cannot run {command[0]}: {error.strerror}") from error
    try:
        deadline = time.monotonic() + 10
        while not is_listening(socket):
            if process.poll() is not None or time.monotonic() > deadline:
                raise Failure(f"{' '.join(command)} did not start listening")
            time.sleep(0.01)
        yield process.pid
    finally:
        process.kill()
        process.wait()
        with contextlib.suppress(OSError):
            socket.unlink()


@contextlib.contextmanager
def telegl_server(build: Path, environment: dict[str, str]) -> Iterator[TeleglServer]:
    with tempfile.TemporaryDirectory(prefix="telegl-bench-") as folder:
        socket = Path(folder, "socket")
        address = f"unix:{socket}"
        with serving([str(build / "bin/telegl-server"), "--listen", address], socket, environment) as pid:
            yield TeleglServer(address, pid)


@contextlib.contextmanager
def x_server(size: str = "1280x1024", depth: int = 24) -> Iterator[str]:
    """Runs an Xvfb, and yields its DISPLAY."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", f"{size}x{depth}"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            assert process.stdout
            number = process.stdout.readline().strip()
            if not number:
                raise Failure("Xvfb did not start")
            yield f":{number}"
        finally:
            process.terminate()


def virgl_server(environment: dict[str, str]) -> contextlib.AbstractContextManager[int]:
    return serving(["virgl_test_server", "--use-egl-surfaceless"], VIRGL_SOCKET, environment)
