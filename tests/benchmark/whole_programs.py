"""Measures whole programs: glxgears in a window, and the time to a process's first pixel."""

import contextlib
import os
import re
import subprocess
import time
from pathlib import Path

from programs import ENVIRONMENT, LLVMPIPE, VIRGL, on_telegl, program
from servers import Failure, telegl_server, virgl_server, x_server
from tables import medians, print_heading, print_row, rate_text, ratio_text, verdict


def glxgears_rate(prefix: list[str], renderer: str, environment: dict[str, str]) -> float:
    """The first rate that it prints, which is for 5 seconds."""
    command = [*prefix, "timeout", "20", "stdbuf", "-oL", "glxgears", "-info"]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as process:
        try:
            assert process.stdout
            for line in process.stdout:
                if line.startswith("GL_RENDERER") and renderer not in line:
                    raise Failure(f"glxgears ran on {line.strip()}, not on {renderer}")
                if rate := re.search(r"([\d.]+) FPS", line):
                    return float(rate[1])
            raise Failure(f"glxgears printed no rate on {renderer}")
        finally:
            process.terminate()


def report_glxgears(build: Path, rounds: int) -> None:
    drivers: list[tuple[list[str], str, dict[str, str]]] = [(on_telegl(build), "telegl", ENVIRONMENT),
                                                            ([], "llvmpipe", LLVMPIPE)]
    with contextlib.ExitStack() as servers:
        display = {"DISPLAY": servers.enter_context(x_server())}
        with contextlib.suppress(Failure):
            servers.enter_context(virgl_server(LLVMPIPE))
            drivers.append(([], "virgl", VIRGL))
        rates = [[glxgears_rate(prefix, name, environment | display) for prefix, name, environment in drivers]
                 for _ in range(rounds)]
    telegl, llvmpipe, virgl, *_ = *medians(rates), 0.0
    print_heading("Frames shown a second, at 300x300 under Xvfb.",
                  "program", "telegl", "llvmpipe", "virgl", "to virgl", "to llvmpipe")
    print_row("`glxgears`", *map(rate_text, (telegl, llvmpipe, virgl)),
              f"{ratio_text(telegl, virgl)} of 2x, {verdict(telegl >= 2 * virgl) if virgl else 'unknown'}",
              f"{ratio_text(telegl, llvmpipe)} of 1x, {verdict(telegl >= llvmpipe)}")


def first_pixel(command: list[str], environment: dict[str, str]) -> tuple[float, float]:
    """Milliseconds until the program says that it has read a pixel, and its peak memory in MiB."""
    start = time.perf_counter()
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        if not process.stdout.readline():
            raise Failure(f"{' '.join(command)} read no pixel")
        elapsed = time.perf_counter() - start
        return 1000 * elapsed, os.wait4(process.pid, 0)[2].ru_maxrss / 1024


def report_start(build: Path, rounds: int) -> None:
    with telegl_server(build, ENVIRONMENT) as server:
        ours = on_telegl(build, "--server", server.address) + program(build, "first-pixel", "telegl")
        runs = [first_pixel(ours, ENVIRONMENT) + first_pixel(program(build, "first-pixel", "llvmpipe"), LLVMPIPE)
                for _ in range(5 * rounds)]
    our_time, our_memory, their_time, their_memory = medians(runs)
    print_heading("From the start of a process to its first pixel, against a running server.",
                  "`start`", "telegl", "llvmpipe", "target")
    print_row("Milliseconds", f"{our_time:.0f}", f"{their_time:.0f}", f"no more, {verdict(our_time <= their_time)}")
    print_row("The client's peak memory, in MiB", f"{our_memory:.0f}", f"{their_memory:.0f}",
              f"under half, {verdict(our_memory < their_memory / 2)}")
