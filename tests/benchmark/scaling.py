"""Measures how telegl's rate changes with threads, clients, triangles and pixels."""

import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from programs import ENVIRONMENT, on_telegl, output_of, program
from servers import telegl_server
from tables import print_heading, print_row, verdict

CLIENTS = 8


def rate(build: Path, scene: str, **variables: str) -> float:
    command = on_telegl(build) + program(build, "time", scene, "telegl", "pbuffer", "0.6")
    return float(output_of(command, ENVIRONMENT | variables))


def total_rate(build: Path, scene: str, clients: int) -> float:
    """Of clients that share a server, all counting over the same two seconds."""
    with telegl_server(build, ENVIRONMENT) as server, ThreadPoolExecutor(clients) as pool:
        start = time.time() + 0.5 + 0.15 * clients
        command = on_telegl(build, "--server", server.address) + program(
            build, "count", scene, "telegl", str(start), str(start + 2))
        return sum(pool.map(lambda _: float(output_of(command, ENVIRONMENT)), range(clients))) / 2


def report(build: Path, rounds: int) -> None:
    def row(title: str, first: Callable[[], float], second: Callable[[], float], target: str,
            is_met: Callable[[float], bool]) -> None:
        pairs = sorted(((first(), second()) for _ in range(rounds)), key=lambda pair: pair[0] / pair[1])
        ratio = statistics.median(one / other for one, other in pairs)
        print_row(title, *(f"{value:.1f}" for value in pairs[rounds // 2]), f"{ratio:.2f}x",
                  f"{target}, {verdict(is_met(ratio))}")

    print_heading("Scaling, in frames a second.", "`scaling`", "first", "second", "ratio", "target")
    for scene in ("mesh", "layers"):
        row(f"`{scene}` on 2 threads, and on 1", partial(rate, build, scene, TELEGL_THREADS="2"),
            partial(rate, build, scene, TELEGL_THREADS="1"), "at least 1.8x", lambda ratio: ratio >= 1.8)
    row(f"`mesh` from {CLIENTS} clients in all, and from one", partial(total_rate, build, "mesh", CLIENTS),
        partial(total_rate, build, "mesh", 1), "at least 0.9x", lambda ratio: ratio >= 0.9)
    for small, large in (("mesh", "mesh-tenfold"), ("layers-tenth", "layers")):
        row(f"`{small}`, and `{large}`", partial(rate, build, small), partial(rate, build, large),
            "at most 11x", lambda ratio: ratio <= 11)
