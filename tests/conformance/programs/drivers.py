"""The drivers on which real programs are compared."""

import contextlib
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

from programs import ENVIRONMENT, LLVMPIPE, VIRGL, on_telegl, output_of, program
from servers import Failure

# Blender takes these for signs of OpenGL 4, and without its functions then puts every object at the origin.
HIDDEN = ("GL_ARB_base_instance", "GL_ARB_multi_draw_indirect", "GL_ARB_shader_draw_parameters")


@dataclass(frozen=True)
class Driver:
    name: str  # What GL_RENDERER contains.
    prefix: list[str]
    environment: dict[str, str]

    def setting(self, **variables: str) -> "Driver":
        return replace(self, environment=self.environment | variables)

    def output_of(self, *command: str) -> str:
        return output_of([*self.prefix, *command], self.environment)

    @contextlib.contextmanager
    def running(self, command: list[str], output: int | IO[bytes] = subprocess.DEVNULL,
                errors: int | IO[bytes] = subprocess.DEVNULL) -> Iterator["subprocess.Popen[bytes]"]:
        """Runs a program for no longer than the block lasts, nor than two minutes."""
        with subprocess.Popen(["timeout", "--kill-after=5", "120", *self.prefix, *command], env=self.environment,
                              stdin=subprocess.DEVNULL, stdout=output, stderr=errors) as process:
            try:
                yield process
            finally:
                process.terminate()  # `timeout` passes it on to all of the program's processes.

    def require_named_in(self, log: str, program: str) -> None:
        if not re.search(rf"renderer:\s*{self.name}", log, re.IGNORECASE):
            raise Failure(f"{program} does not give {self.name} as its renderer: {log[-300:]}")

    def require_renderer(self, build: Path) -> None:
        """Checks GL_RENDERER through both GLX and EGL, since libglvnd falls back to Mesa in silence."""
        self.output_of(*program(build, "first-pixel", self.name))
        if f"renderer string: {self.name}" not in self.output_of("glxinfo", "-B"):
            raise Failure(f"GLX's renderer is not {self.name}")


def telegl(build: Path, display: str) -> Driver:
    return Driver("telegl", on_telegl(build), ENVIRONMENT | {"DISPLAY": display})


def llvmpipe(display: str) -> Driver:
    return Driver("llvmpipe", [], LLVMPIPE | {"DISPLAY": display})


def exact(mesa: Driver) -> Driver:
    """Turns off llvmpipe's short cuts in texture filtering, and hides F16C, with which mediump has only 16 bits."""
    return mesa.setting(GALLIVM_PERF="no_rho_approx,no_quad_lod,no_aos_sampling", GALLIUM_OVERRIDE_CPU_CAPS="sse4.1")


def held_to(model: Driver, mesa: Driver) -> Driver:
    """Hides later versions, with which programs would take other paths."""
    offer = model.output_of("glxinfo")
    version, glsl = re.findall(r"OpenGL (?:shading language )?version string: ([\d.]+)", offer)
    embedded = re.findall(r"OpenGL ES profile version string: OpenGL ES ([\d.]+)", offer)[0]
    return mesa.setting(MESA_GL_VERSION_OVERRIDE=f"{version}COMPAT", MESA_GLSL_VERSION_OVERRIDE=glsl.replace(".", ""),
                        MESA_GLES_VERSION_OVERRIDE=embedded,
                        MESA_EXTENSION_OVERRIDE=" ".join(f"-{name}" for name in HIDDEN if name not in offer))


def virgl(display: str) -> Driver:
    return Driver("virgl", [], VIRGL | {"DISPLAY": display})
