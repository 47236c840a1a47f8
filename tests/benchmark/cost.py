"""Measures what one distant client costs a server, for sizing a farm."""

import statistics
import tempfile
from pathlib import Path

from programs import ENVIRONMENT, on_telegl, output_of, program
from servers import telegl_server
from tables import print_heading, print_row

FRAMES = 100


def cost_of(build: Path, command: list[str]) -> tuple[float, float]:
    """Milliseconds of the server's processor time a frame, and MiB of its memory."""
    with telegl_server(build, ENVIRONMENT) as server:
        seconds, memory = server.processor_seconds(), server.peak_bytes()
        output_of(on_telegl(build, "--server", server.address) + command,
                  ENVIRONMENT | {"TELEGL_COMPRESSION": "always"})
        return 1000 * (server.processor_seconds() - seconds) / FRAMES, (server.peak_bytes() - memory) / (1 << 20)


def report(build: Path, rounds: int) -> None:
    def turntable() -> tuple[float, float]:
        with tempfile.TemporaryDirectory(prefix="telegl-bench-") as folder:
            return cost_of(build, [str(build / "bin/turntable"), "1", str(FRAMES), folder])

    def scene(name: str) -> tuple[float, float]:
        return cost_of(build, program(build, "run", name, "telegl", str(FRAMES)))

    print_heading("What one client costs its server, with compression.", "`cost`", "processor ms a frame", "MiB")
    for title, measure in (("`turntable`: 92,000 triangles at 640x360, read back", turntable),
                           ("`readback`: 1,600 triangles at 1920x1080, read back", lambda: scene("readback")),
                           ("`mesh`: 200,000 triangles at 1920x1080", lambda: scene("mesh"))):
        print_row(title, *(f"{statistics.median(values):.0f}" for values in zip(*(measure() for _ in range(rounds)))))
