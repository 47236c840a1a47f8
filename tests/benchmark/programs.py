"""Runs programs on each driver."""

import os
import re
import signal
import subprocess
from pathlib import Path

from servers import Failure

# No setting of the caller's may select another server or driver.
ENVIRONMENT = {
    name: value for name, value in os.environ.items()
    if not re.match(r"TELEGL_SERVER|TELEGL_LISTEN|GALLIUM_DRIVER|__EGL_VENDOR|DISPLAY|WAYLAND_DISPLAY", name)
}
LLVMPIPE = ENVIRONMENT | {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}
VIRGL = LLVMPIPE | {"GALLIUM_DRIVER": "virpipe"}


def check_status(status: int, errors: str) -> None:
    if status < 0:
        raise Failure(f"crashed ({signal.strsignal(-status)})")
    if status > 0:
        raise Failure("; ".join(errors.splitlines()[-2:]) or f"exit status {status}")


def output_of(command: list[str], environment: dict[str, str]) -> str:
    try:
        result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Failure(str(error)) from error
    check_status(result.returncode, result.stderr)
    return result.stdout


def program(build: Path, *arguments: str) -> list[str]:
    return [str(build / "tests/bin/gl-benchmark"), *arguments]


def on_telegl(build: Path, *options: str) -> list[str]:
    """What goes before a command, to run it on telegl."""
    return [str(build / "bin/telegl"), "run", *options, "--"]
