"""Runs piglit's cases on a chosen driver, and judges what they print."""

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
STEERING = ("TELEGL_", "__GLX_", "__EGL_", "LIBGL_", "MESA_", "GALLIUM_", "EGL_", "PIGLIT_", "WAYLAND_", "DISPLAY")
# How many scripts one shader_runner takes. More save on starting, and cost more to repeat after a crash.
BATCH_SIZE = 40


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
    """Each process gets a private server, so that one that brings its server down takes no other with it."""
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


def read_reports(output: str) -> tuple[str, list[tuple[str, str]]]:
    """Returns the verdict that a program printed, and the name and verdict of each subtest."""
    verdict = "crash"
    subtests: list[tuple[str, str]] = []
    for text in re.findall(r"PIGLIT: (\{.*\})", output):
        with contextlib.suppress(json.JSONDecodeError):
            report = json.loads(text)
            verdict = report.get("result", verdict)
            subtests += report.get("subtest", {}).items()
    return verdict, subtests


def judge(output: str, status: int) -> str:
    """A case passes if it says so, none of its subtests says otherwise, and it then ends well."""
    verdict, subtests = read_reports(output)
    if status < 0 or (status != 0 and verdict == "pass"):
        return "crash"
    return "fail" if verdict == "pass" and any(each == "fail" for _, each in subtests) else verdict


def execute(command: list[str], driver: Driver, variables: dict[str, str], timeout: float) -> tuple[int | None, str]:
    """Runs a program in piglit's folder. Returns its status, or None if it took too long, and its output."""
    piglit = find_piglit()
    environment = {name: value for name, value in os.environ.items() if not name.startswith(STEERING)}
    environment |= driver.variables | variables | {"PIGLIT_SOURCE_DIR": str(piglit)}
    # A file, since a child that outlives the case would hold a pipe open.
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen([*driver.prefix, *command], env=environment, cwd=piglit, stdin=subprocess.DEVNULL,
                                   stdout=log, stderr=log)
        try:
            status = process.wait(timeout)
        except subprocess.TimeoutExpired:
            status = None
        finally:
            stop(process)
        log.seek(0)
        return status, log.read().decode(errors="replace")


def execute_case(case: Case, driver: Driver, display: str, timeout: float) -> tuple[int | None, str]:
    program = find_piglit() / "bin" / case.command[0]
    if not program.is_file():
        return 127, f"piglit has no program named {case.command[0]}\n"
    if case.headless:
        variables = {"PIGLIT_PLATFORM": "surfaceless_egl"}
    else:
        needs_egl = program.name.endswith(("_gles2", "_gles3")) or (case.may_skip and "egl" in case.name)
        variables = {"PIGLIT_PLATFORM": "x11_egl" if needs_egl else "glx", "DISPLAY": display}
    return execute([str(program), *case.command[1:]], driver, variables, timeout)


def run_case(case: Case, driver: Driver, display: str, timeout: float) -> Result:
    status, output = execute_case(case, driver, display, timeout)
    return Result(case, "timeout" if status is None else judge(output, status), output)


def batches_of(cases: list[Case]) -> list[list[Case]]:
    """Groups the scripts that can share a process. They come from one folder, since reports name only the file."""
    batches: list[list[Case]] = []
    filling: dict[tuple[str, Path], list[Case]] = {}
    for case in cases:
        if case.headless and case.command[0].startswith("shader_runner"):
            key = case.command[0], Path(case.command[1]).parent
            if key not in filling or len(filling[key]) == BATCH_SIZE:
                filling[key] = []
                batches.append(filling[key])
            filling[key].append(case)
        else:
            batches.append([case])
    return batches


def run_batch(batch: list[Case], driver: Driver, display: str, timeout: float) -> list[Result]:
    """A case that does not pass in company runs again alone, and so do all if their process ends badly."""
    passed: list[Case] = []
    if len(batch) > 1:
        program, _, *options = batch[0].command
        command = (program, *(case.command[1] for case in batch), *options, "-report-subtests")
        status, output = execute_case(Case("batch", command, headless=True), driver, display, timeout)
        subtests = read_reports(output)[1] if status == 0 else []
        passed = [case for case in batch if (Path(case.command[1]).stem, "pass") in subtests]
    return [Result(case, "pass", "") if case in passed else run_case(case, driver, display, timeout) for case in batch]


def require_renderer(driver: Driver, display: str) -> None:
    """libglvnd falls back to Mesa in silence, and Mesa would pass."""
    output = run_case(Case("glinfo", ("glinfo", "-auto")), driver, display, 60).output
    if not re.search(rf"GL_RENDERER *=.*{driver.name}", output):
        raise Failure(f"the renderer is not {driver.name}. Piglit's glinfo wrote:\n{output}")
