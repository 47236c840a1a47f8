"""Measures what clients of one server cost it, and each other."""

import contextlib
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from programs import ENVIRONMENT, on_telegl, output_of
from servers import Failure, TeleglServer, telegl_server
from tables import print_heading, print_row, verdict

READBACKS = 1000
IDLE_CLIENTS = 100
CYCLES = 5000
MEBIBYTE = 1 << 20


def tenant(build: Path, server: TeleglServer, role: str, number: int) -> list[str]:
    return [*on_telegl(build, "--server", server.address), str(build / "tests/bin/tenant-program"), role, str(number)]


@contextlib.contextmanager
def running(commands: list[list[str]]) -> Iterator[None]:
    """Enters once each has said that it is ready."""
    with contextlib.ExitStack() as stack:
        processes = []
        for command in commands:
            process = stack.enter_context(
                subprocess.Popen(command, env=ENVIRONMENT, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
            stack.callback(process.kill)
            processes.append(process)
            if not process.stdout or process.stdout.readline() != b"ready\n":
                raise Failure(f"{' '.join(command)} did not start")
        yield
        if any(process.poll() is not None for process in processes):
            raise Failure("a client ended before the measurement did")


def resident_bytes(server: TeleglServer) -> int:
    time.sleep(0.5)  # For the last client's memory to be freed.
    server.reset_peak()
    return server.peak_bytes()


def report_latency(build: Path) -> None:
    print_heading(f"A light client's draw and 64x64 readback, {READBACKS:,} times, in milliseconds.", "`sharing`",
                  "median", "99th percentile", "longest", "target")
    neighbours: dict[str, list[int]] = {
        "alone": [], "beside a client that blends 1080p layers without pause": [0],
        "beside one whose every call is a million such layers": [20], "beside four of those": [20] * 4}
    for title, depths in neighbours.items():
        with telegl_server(build, ENVIRONMENT) as server:
            with running([tenant(build, server, "heavy", depth) for depth in depths]):
                output = output_of(tenant(build, server, "light", READBACKS), ENVIRONMENT)
        times = sorted(1000 * float(word) for word in output.split())
        median, tail = times[len(times) // 2], times[len(times) * 99 // 100]
        print_row(title, f"{median:.2f}", f"{tail:.2f}", f"{times[-1]:.2f}",
                  f"under 20, {verdict(tail < 20)}" if len(depths) == 1 else "")


def report_memory(build: Path) -> None:
    print_heading("The server's resident memory, in MiB.", "`sharing`", "before", "after", "difference", "target")
    with telegl_server(build, ENVIRONMENT) as server:
        before = resident_bytes(server) / MEBIBYTE
        with running([tenant(build, server, "check", seed) for seed in range(IDLE_CLIENTS)]):
            after = resident_bytes(server) / MEBIBYTE
        each = (after - before) / IDLE_CLIENTS
        print_row(f"{IDLE_CLIENTS} idle clients that have drawn at 64x64", f"{before:.1f}", f"{after:.1f}",
                  f"{each:.2f} each", f"under 2, {verdict(each < 2)}")

    with telegl_server(build, ENVIRONMENT) as server, ThreadPoolExecutor(2) as pool:
        def after_cycles(count: int) -> float:
            commands = (tenant(build, server, "die", seed) for seed in range(count))
            statuses = pool.map(lambda command: subprocess.call(command, env=ENVIRONMENT), commands)
            if any(status != -9 for status in statuses):
                raise Failure("a client drew a wrong picture, or could not connect")
            return resident_bytes(server) / MEBIBYTE

        before, after = after_cycles(CYCLES // 10), after_cycles(CYCLES)
        print_row(f"{CYCLES:,} clients that connect, draw and are killed, after {CYCLES // 10} to warm up",
                  f"{before:.1f}", f"{after:.1f}", f"{after - before:.1f}", f"under 2, {verdict(after - before < 2)}")


def report(build: Path, _rounds: int) -> None:
    report_latency(build)
    report_memory(build)
