"""pin.py BUILD: records a build's shim and interface as a release, in a folder beside this file."""

import argparse
import contextlib
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path

import interface
from batches import layouts_of
from product import ENVIRONMENT, PATIENCE, running_server
from recorder import Recorder
from recording import Recording

HERE = Path(__file__).resolve().parent
CALL_TABLE = [HERE.parents[1] / "proto/calls.txt", *HERE.parents[1].glob("proto/calls/*.txt")]
sys.path.append(str(HERE.parent / "benchmark"))
x_server = import_module("servers").x_server


@dataclass(frozen=True)
class Session:
    scenes: str
    is_near: bool = False
    variables: dict[str, str] = field(default_factory=dict)
    server_flags: str = ""
    screen_depth: int = 0  # Of its X server, if it needs one.
    cuts: int = 0


SESSIONS = {
    "near": Session(
        "primitives points-and-lines transformations lighting evaluators selection-and-feedback fragment-tests "
        "blending fog occlusion-queries texture-formats texture-sampling texture-targets texture-environments "
        "pixel-rectangles copies imaging large-images vertex-arrays buffer-objects display-lists "
        "framebuffer-objects multisampling shared-contexts errors", is_near=True),
    "near-es": Session("es", is_near=True),
    "near-window": Session("window-frames accumulation", is_near=True, screen_depth=24),
    "near-indexed-window": Session("color-indices", is_near=True, screen_depth=8),
    "near-at-its-limit": Session("out-of-memory", is_near=True, server_flags="--client-memory 64MiB"),
    # The cache holds a few images, so that both ends must drop the same ones.
    "distant": Session("large-images buffer-objects display-lists pixel-rectangles es", server_flags="--cache 600KiB"),
    "distant-strict": Session("copies imaging texture-environments errors", variables={"TELEGL_GL": "1.1"}),
    "distant-window": Session("window-frames", screen_depth=16),
    "distant-uncompressed": Session("large-images", variables={"TELEGL_COMPRESSION": "never"}),
    "distant-resumed": Session("large-images occlusion-queries errors", cuts=4),
}


def record(build: Path, program: Path, session: Session) -> Recording:
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        environment = ENVIRONMENT | session.variables
        if session.screen_depth:
            environment["DISPLAY"] = stack.enter_context(x_server(depth=session.screen_depth))
        server = stack.enter_context(running_server(build, session.server_flags.split()))
        recorder = Recorder(server, layouts_of(build), folder / "scenes", session.cuts)
        with recorder.listening(folder / "proxy", session.is_near), (folder / "scenes").open("w") as scene_names:
            subprocess.run([build / "bin/telegl", "run", "--server", f"unix:{folder}/proxy", "--", program,
                            *session.scenes.split()], env=environment, stdout=scene_names, check=True, timeout=PATIENCE)
    return recorder.recording(session.server_flags.split())


def calls_that_are_sent() -> set[str]:
    table = "".join(file.read_text() for file in CALL_TABLE)
    rows = re.findall(r"^(?:record )?\d+ +(?:gl)?(\w+)(.*)", table, re.MULTILINE)
    return {name for name, attributes in rows if "local" not in attributes.split()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--scenes", type=Path, help="the release-scenes program, if not the build's own")
    options = parser.parse_args()
    build = options.build.resolve()
    release = HERE / interface.output_of(build / "bin/telegl-server", "--version").split()[-1]
    if release.exists():
        sys.exit(f"pin: {release} is pinned already; raise the version in CMakeLists.txt first")

    program = options.scenes or build / "tests/bin/release-scenes"
    recordings = {name: record(build, program, session) for name, session in SESSIONS.items()}
    if missing := calls_that_are_sent().difference(*(recording.calls for recording in recordings.values())):
        sys.exit(f"pin: no scene makes these calls; add them to {HERE / 'scenes'}: {' '.join(sorted(missing))}")
    with running_server(build) as server:
        schema = server.schema()
    facts = interface.facts_of(build, schema, recordings["near-es"])

    release.mkdir()
    (release / "messages.desc").write_bytes(schema.descriptor)
    interface.save(facts, release)
    for name, recording in recordings.items():
        recording.save(release / f"{name}.tar.xz")
    print(f"Pinned {release}")


if __name__ == "__main__":
    main()
