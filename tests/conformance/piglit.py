"""Runs one piglit case on a chosen driver, under an X server of its own, and judges what it prints."""

import contextlib
import json
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lists import Case, Failure

# What would steer a program to another driver, server or display.
STEERING = ("TELEGL_", "__GLX_", "__EGL_", "LIBGL_", "MESA_", "GALLIUM_", "EGL_", "PIGLIT_", "WAYLAND_")


@dataclass
class Result:
    case: Case
    verdict: str  # Piglit's pass, warn, skip or fail; or crash or timeout.
    output: str


@dataclass
class Driver:
    name: str  # What GL_RENDERER contains.
    prefix: list[str]
    variables: dict[str, str]


def telegl(build: Path) -> Driver:
    """Each case gets a private server, so that one that brings its server down takes no other with it."""
    return Driver("telegl", [str(build.resolve() / "bin/telegl"), "run", "--"], {"TELEGL_LOG": "errors"})


def llvmpipe() -> Driver:
    return Driver("llvmpipe", [], {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"})


def find_piglit() -> Path:
    for folder in sorted(Path("/usr/lib").glob("*/piglit")):
        return folder
    raise Failure("piglit is not installed")


def stop(process: "subprocess.Popen[bytes]") -> None:
    """Asks first, which lets `telegl run` end a server that hangs."""
    process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


@contextlib.contextmanager
def x_server(with_glx: bool) -> Iterator[str]:
    """Runs an Xvfb for as long as the block lasts, and yields its display's name."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp", "-noreset"]
    try:
        process = subprocess.Popen(command + ([] if with_glx else ["-extension", "GLX"]),
                                   stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    except OSError as error:
        raise Failure(f"cannot run Xvfb: {error.strerror}") from error
    try:
        number = process.stdout.readline().decode().strip() if process.stdout else ""
        if not number:
            raise Failure("Xvfb did not start")
        yield f":{number}"
    finally:
        stop(process)


def judge(output: str, status: int) -> str:
    """A case passes if it says so, none of its subtests says otherwise, and it then ends well."""
    verdict = "crash"
    subtests: list[str] = []
    for text in re.findall(r"PIGLIT: (\{.*\})", output):
        with contextlib.suppress(json.JSONDecodeError):
            report = json.loads(text)
            verdict = report.get("result", verdict)
            subtests += report.get("subtest", {}).values()
    if status < 0 or (status != 0 and verdict == "pass"):
        return "crash"
    return "fail" if verdict == "pass" and "fail" in subtests else verdict


def run_case(case: Case, driver: Driver, display: str, timeout: float) -> Result:
    piglit = find_piglit()
    environment = {name: value for name, value in os.environ.items() if not name.startswith(STEERING)}
    environment |= driver.variables | {"DISPLAY": display, "PIGLIT_PLATFORM": "glx", "PIGLIT_SOURCE_DIR": str(piglit)}
    program = piglit / "bin" / case.command[0]
    if not program.is_file():
        return Result(case, "crash", f"piglit has no program named {case.command[0]}\n")
    command = [*driver.prefix, str(program), *case.command[1:], "-auto"]
    # A file, since a child that outlives the case would hold a pipe open.
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, env=environment, cwd=piglit, stdin=subprocess.DEVNULL, stdout=log,
                                   stderr=log)
        try:
            status = process.wait(timeout)
        except subprocess.TimeoutExpired:
            status = None
        finally:
            stop(process)
        log.seek(0)
        output = log.read().decode(errors="replace")
    return Result(case, "timeout" if status is None else judge(output, status), output)


def require_renderer(driver: Driver, display: str) -> None:
    """libglvnd falls back to Mesa in silence, and Mesa would pass."""
    output = run_case(Case("glinfo", ("glinfo",)), driver, display, 60).output
    if not re.search(rf"GL_RENDERER *=.*{driver.name}", output):
        raise Failure(f"the renderer is not {driver.name}. Piglit's glinfo wrote:\n{output}")
