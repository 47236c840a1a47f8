"""Runs MuJoCo's recorder, which draws with shadows, reflections and multisampling into a framebuffer object."""

import subprocess
from dataclasses import dataclass, replace
from pathlib import Path

from drivers import Driver
from pictures import Picture
from programs import ENVIRONMENT, output_of
from servers import Failure

MODELS = Path("/usr/share/mujoco/model")
RECORDER_SOURCE = Path("/usr/share/doc/libmujoco-samples/examples/record.cc")


@dataclass(frozen=True)
class Model:
    file: str
    width: int = 640  # Of its offscreen buffer.
    height: int = 480


HUMANOID = Model("humanoid/humanoid.xml", 800, 800)
FLAG = Model("flag/flag.xml")
MUG = Model("mug/mug.xml")


def headless_recorder(folder: Path) -> str:
    """The packaged recorder opens a window with GLFW. Its source can use EGL instead."""
    recorder = folder / "mujoco-record-egl"
    if not recorder.exists():
        output_of(["g++", "-DMJ_EGL", str(RECORDER_SOURCE), "-lmujoco", "-lEGL", "-o", str(recorder)], ENVIRONMENT)
    return str(recorder)


def without_display(driver: Driver) -> Driver:
    environment = {name: value for name, value in driver.environment.items() if name != "DISPLAY"}
    return replace(driver, environment=environment | {"EGL_PLATFORM": "surfaceless"})


def record(recorder: str, model: Model, driver: Driver, seconds: float, film: Path) -> None:
    """Films that much simulated time, at 30 frames a second."""
    film.unlink(missing_ok=True)
    command = [recorder, str(MODELS / model.file), str(seconds), "30", str(film)]
    with driver.running(command, subprocess.PIPE, subprocess.STDOUT) as process:
        output = process.communicate()[0].decode(errors="replace").strip()
    # It prints a dot for ten frames, or an x after a GL error, and ends with 1 when all is well.
    if process.returncode != 1 or set(output.rpartition("\n")[2]) != {"."} or "Warning" in output:
        raise Failure(f"{recorder} ended on {driver.name} with status {process.returncode}: {output[-200:]}")


def frames_of(film: Path, model: Model) -> list[Picture]:
    data, size = film.read_bytes(), 3 * model.width * model.height
    if not data or len(data) % size:
        raise Failure(f"the film of {model.file} is not made of {model.width}x{model.height} frames")
    return [Picture(model.width, model.height, data[start:start + size]).upside_down()
            for start in range(0, len(data), size)]
