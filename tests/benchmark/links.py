"""Measures telegl over a slow link: its rates, its lag, and the bytes that it sends."""

import re
import subprocess
import time
from pathlib import Path

from programs import ENVIRONMENT, check_status, on_telegl, output_of, program
from relay import DOWN, UP, Link, relay
from servers import telegl_server, x_server
from tables import print_heading, print_row, rate_text, verdict

ROUND_TRIP = 0.04
SLOW_BITS_A_SECOND = 20e6
READBACK_BYTES = 1920 * 1080 * 4
ARRAY_BYTES = 1600 * 3 * 24
GEARS_FRAMES = 500


def bytes_a_step(build: Path, server: str, scene: str, direction: int, steps: int = 12) -> float:
    """After the first step, with everything that gRPC and HTTP/2 add."""
    def total(count: int) -> int:
        link = Link(bits_a_second=5 * SLOW_BITS_A_SECOND)
        with relay(server, link) as address:
            output_of(on_telegl(build, "--server", address) + program(build, "run", scene, "telegl", str(count)),
                      ENVIRONMENT)
        return link.carried[direction]

    return (total(1 + steps) - total(1)) / steps


def glxgears(build: Path, address: str) -> tuple[float, float]:
    """Frames shown a second, start included, and the most that one was behind, in milliseconds."""
    with x_server() as display:
        variables = {"DISPLAY": display, "TELEGL_LOG": "stats", "LD_LIBRARY_PATH": str(build / "tests/lib")}
        command = ["env", "LD_PRELOAD=libframe-limit.so", f"FRAME_LIMIT={GEARS_FRAMES}", "glxgears", "-geometry",
                   "800x600"]
        start = time.perf_counter()
        result = subprocess.run(on_telegl(build, "--server", address) + command, env=ENVIRONMENT | variables,
                                capture_output=True, text=True, timeout=60)
        elapsed = time.perf_counter() - start
    check_status(result.returncode, result.stderr)
    return GEARS_FRAMES / elapsed, float(re.findall(r"(\d+) ms at most", result.stderr)[0])


def report(build: Path, rounds: int) -> None:
    def row(title: str, figure: str, target: str, is_met: bool) -> None:
        print_row(title, figure, f"{target}, {verdict(is_met)}")

    print_heading("Through a relay on loopback.", "`link`", "telegl", "target")
    with telegl_server(build, ENVIRONMENT) as server:
        with relay(server.address, Link(ROUND_TRIP)) as address:
            command = on_telegl(build, "--server", address) + program(build, "time", "errors", "telegl", "pbuffer", "2")
            rate = float(output_of(command, ENVIRONMENT))
        row("`errors` at a 40 ms round trip, steps a second", rate_text(rate), "100,000", rate >= 100_000)
        with relay(server.address, Link(ROUND_TRIP, SLOW_BITS_A_SECOND)) as address:
            rate, lag = glxgears(build, address)
        row("glxgears at 800x600, 40 ms and 20 Mbit/s, frames a second", rate_text(rate), "60", rate >= 60)
        row("The most that one of those frames is behind, in ms", f"{lag:.0f}", "at most 150", lag <= 150)
        ratio = READBACK_BYTES / bytes_a_step(build, server.address, "readback", DOWN)
        row("`readback`, times smaller than raw", f"{ratio:.0f}", "60", ratio >= 60)
        size = bytes_a_step(build, server.address, "readback-still", DOWN)
        row("An unchanged frame, in bytes", f"{size:.0f}", "under 1,024", size < 1024)
        share = bytes_a_step(build, server.address, "arrays", UP) / ARRAY_BYTES
        row("A frame of unchanged client arrays, of their size", f"{share:.2%}", "under 1%", share < 0.01)
