"""Runs glmark2's scenes, for their pictures and for their frame rates."""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from drivers import Driver, exact
from pictures import Picture, read_snapshots
from servers import Failure

API_OF_PROGRAM = {"glmark2": "glx", "glmark2-es2": "egl"}
# Those that make up its score, in its order, under short names.
SCENES = {
    "build-arrays": "build:use-vbo=false",
    "build-buffers": "build:use-vbo=true",
    **{f"texture-{name}": f"texture:texture-filter={name}" for name in ("nearest", "linear", "mipmap")},
    **{f"shading-{name}": f"shading:shading={name}" for name in ("gouraud", "blinn-phong-inf", "phong", "cel")},
    **{f"bump-{name}": f"bump:bump-render={name}" for name in ("high-poly", "normals", "height")},
    "effect2d-edges": "effect2d:kernel=0,1,0;1,-4,1;0,1,0;",
    "effect2d-blur": "effect2d:kernel=1,1,1,1,1;1,1,1,1,1;1,1,1,1,1;",
    "pulsar": "pulsar:quads=5:texture=false:light=false",
    "desktop-blur": "desktop:windows=4:effect=blur:blur-radius=5:passes=1:separable=true",
    "desktop-shadow": "desktop:windows=4:effect=shadow",
    **{f"buffer-{name}": f"buffer:update-fraction=0.5:update-dispersion=0.9:columns=200:update-method={method}"
       for name, method in (("map", "map"), ("subdata", "subdata"), ("interleaved", "map:interleave=true"))},
    "ideas": "ideas:speed=duration",
    **{name: name for name in ("jellyfish", "terrain", "shadow", "refract")},
    "conditionals-none": "conditionals:vertex-steps=0:fragment-steps=0",
    "conditionals-fragment": "conditionals:vertex-steps=0:fragment-steps=5",
    "conditionals-vertex": "conditionals:vertex-steps=5:fragment-steps=0",
    **{f"function-{name}": f"function:fragment-steps=5:fragment-complexity={name}" for name in ("low", "medium")},
    "loop-unrolled": "loop:vertex-steps=5:fragment-steps=5:fragment-loop=false",
    "loop-constant": "loop:vertex-steps=5:fragment-steps=5:fragment-uniform=false",
    "loop-uniform": "loop:vertex-steps=5:fragment-steps=5:fragment-uniform=true",
}


@dataclass(frozen=True)
class Scene:
    program: str
    name: str
    size: str = "800x600"

    def frame_rate(self, driver: Driver, seconds: float, *wrapper: str) -> float:
        output = driver.output_of(*wrapper, self.program, "--size", self.size,
                                  "--benchmark", f"{SCENES[self.name]}:duration={seconds}")
        driver.require_named_in(output, self.program)
        milliseconds = re.search(r"FrameTime: ([\d.]+) ms", output)
        if not milliseconds or "Error" in output:
            raise Failure(f"{self.program} did not run {self.name} on {driver.name}: {' '.join(output.split()[-30:])}")
        return 1000 / float(milliseconds[1])

    def frames(self, build: Path, telegl: Driver, llvmpipe: Driver) -> list[tuple[Picture, Picture]]:
        """Records a few frames on telegl, the same in every run. Returns each as the two drivers replay it."""
        api = API_OF_PROGRAM[self.program]
        tracer = next(Path("/usr/lib").glob(f"*/apitrace/wrappers/{api}trace.so"))
        films = []
        with tempfile.TemporaryDirectory(prefix="telegl-trace-") as folder:
            trace = f"{folder}/trace"
            self.frame_rate(telegl.setting(LD_LIBRARY_PATH=f"{build}/tests/lib"), 4 if self.name == "ideas" else 0.75,
                            "env", f"LD_PRELOAD=libstepping-clock.so:{tracer}", f"TRACE_FILE={trace}")
            for driver in (telegl, exact(llvmpipe)):
                replay = ["eglretrace" if api == "egl" else "glretrace", "--benchmark", "--snapshot-prefix=-", trace]
                with driver.running(replay, subprocess.PIPE) as process:
                    assert process.stdout
                    # Mesa's first frame predates the window's size.
                    films.append([picture for _, picture in read_snapshots(process.stdout)][1:])
        ours, theirs = films
        if not ours or len(ours) != len(theirs):
            raise Failure(f"its replay gave {len(ours)} frames on telegl, and {len(theirs)} on llvmpipe")
        return list(zip(ours, theirs))
