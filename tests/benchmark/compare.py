"""Runs gl-benchmark on telegl, llvmpipe and virgl, and prints Markdown tables of the results."""

import argparse
import contextlib
import json
import os
import re
import signal
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import cost
import imaging
import links
import real_programs
import scaling
import sharing

import whole_programs
from programs import ENVIRONMENT, LLVMPIPE, VIRGL, check_status, on_telegl, output_of, program
from servers import Failure, telegl_server, virgl_server
from tables import print_heading, print_row, rate_text, ratio_text, verdict

MEBIBYTE = 1 << 20
# What a server's peak may grow by beyond the texture: thread stacks, strips and whole huge pages.
MEMORY_ALLOWANCE = 8 * MEBIBYTE
# The mean difference, of 255, within which a picture counts as llvmpipe's.
PICTURE_TOLERANCE = 2
# Measurements that are not one scene's rate.
REPORTS = {"glxgears": whole_programs.report_glxgears, "start": whole_programs.report_start,
           "scaling": scaling.report, "imaging": imaging.report, "link": links.report,
           "sharing": sharing.report, "cost": cost.report, "mujoco": real_programs.report_mujoco,
           "screensavers": real_programs.report_screensavers}


@dataclass
class Scene:
    """A line of `gl-benchmark list`."""

    name: str
    description: str
    target: float
    copied_pixels: int
    needed_bytes: int
    draws: bool


@dataclass
class Trial:
    """One way to run a scene, and its rate in each round."""

    column: str
    path: str
    command: list[str]
    environment: dict[str, str]
    rates: list[float] = field(default_factory=list)
    failure: str = ""

    def run(self) -> None:
        if self.failure:
            return
        try:
            self.rates.append(float(output_of(self.command, self.environment)))
        except Failure as failure:
            self.failure = str(failure)


def trials_of(scene: Scene, build: Path, peers: dict[str, dict[str, str]]) -> list[Trial]:
    def command(renderer: str, path: str) -> list[str]:
        return program(build, "time", scene.name, renderer, path, *(["0.6"] if scene.draws else []))

    trials = [Trial("telegl", "pbuffer", on_telegl(build) + command("telegl", "pbuffer"), ENVIRONMENT)]
    for peer, environment in peers.items():
        trials += [Trial(peer, path, command(peer, path), environment) for path in ("pbuffer", "fbo")]
    if scene.copied_pixels:
        trials += [Trial(column, "rows", program(build, "memcpy", scene.name, threads), ENVIRONMENT)
                   for column, threads in (("memcpy, 1 core", "1"), ("memcpy, 2 cores", "2"))]
    return trials


def best_rate(trials: list[Trial], column: str) -> float:
    """The median of the better path, or 0 if none worked."""
    working = [trial for trial in trials if trial.column == column and not trial.failure]
    return max((statistics.median(trial.rates) for trial in working), default=0)


def picture_difference(scene: Scene, build: Path) -> float:
    with tempfile.TemporaryDirectory(prefix="telegl-bench-") as folder:
        ours, theirs = f"{folder}/telegl.png", f"{folder}/llvmpipe.png"
        output_of(on_telegl(build) + program(build, "picture", scene.name, "telegl", ours), ENVIRONMENT)
        output_of(program(build, "picture", scene.name, "llvmpipe", theirs), LLVMPIPE)
        return float(output_of(program(build, "difference", ours, theirs), ENVIRONMENT))


def compare_speed(scenes: list[Scene], build: Path, rounds: int) -> bool:
    """Returns whether telegl ran every scene correctly."""
    columns = ["telegl", "llvmpipe", "virgl", "memcpy, 1 core", "memcpy, 2 cores"]
    notes = []
    correct = True
    with contextlib.ExitStack() as servers:
        peers = {"llvmpipe": LLVMPIPE}
        try:
            servers.enter_context(virgl_server(LLVMPIPE))
            peers["virgl"] = VIRGL
        except Failure as failure:
            notes.append(f"virgl was left out: {failure}")
        print_heading(f"Steps a second, the median of {rounds} rounds. Copies are 1024x1024 unless said.",
                      "scene", *columns, "to virgl", "to llvmpipe", "target")
        for scene in scenes:
            trials = trials_of(scene, build, peers)
            for _ in range(rounds):
                for trial in trials:
                    trial.run()
            rates = [best_rate(trials, column) for column in columns]
            telegl, llvmpipe, virgl = rates[:3]
            outcome = verdict(telegl >= scene.target * llvmpipe) if telegl and llvmpipe else "unknown"
            print_row(f"`{scene.name}`: {scene.description}", *map(rate_text, rates),
                      ratio_text(telegl, virgl), ratio_text(telegl, llvmpipe),
                      f"{scene.target:g}x, {outcome}")
            notes += [f"`{scene.name}` on {trial.column} ({trial.path}): {trial.failure}"
                      for trial in trials if trial.failure]
            correct = correct and telegl > 0
            if scene.draws and telegl:
                difference = picture_difference(scene, build)
                notes.append(f"`{scene.name}` differs from llvmpipe's picture by {difference:.2f} of 255")
                correct = correct and difference < PICTURE_TOLERANCE
    if notes:
        print("", *(f"- {note}" for note in notes), sep="\n")
    return correct


def peak_growth(scene: Scene, build: Path) -> int:
    """How far a fresh server's resident memory rises above its level before the scene's steps."""
    with telegl_server(build, ENVIRONMENT) as server:
        command = on_telegl(build, "--server", server.address) + program(build, "memory", scene.name, "telegl")
        with subprocess.Popen(command, env=ENVIRONMENT, text=True, stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as client:
            assert client.stdin and client.stdout
            peaks: list[int] = []
            while client.stdout.readline():
                if not peaks:
                    server.reset_peak()
                peaks.append(server.peak_bytes())
                print(file=client.stdin, flush=True)
            errors = client.communicate()[1]
        check_status(client.returncode, errors)
        return peaks[1] - peaks[0]


def report_memory(scenes: list[Scene], build: Path) -> None:
    print_heading("Growth of the server's peak resident memory, in MiB.",
                  "scene", "growth", "texture", "beyond the texture", "target")
    for scene in scenes:
        growth = peak_growth(scene, build)
        excess = growth - scene.needed_bytes
        print_row(f"`{scene.name}`: {scene.description}",
                  *(f"{size / MEBIBYTE:.1f}" for size in (growth, scene.needed_bytes, excess)),
                  f"under {MEMORY_ALLOWANCE // MEBIBYTE}, {verdict(excess < MEMORY_ALLOWANCE)}")


def describe_machine() -> str:
    processor = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", processor)
    vectors = [name for name in ("avx512bw", "avx2", "sse4_2", "asimd") if name in processor.split()]
    return ", ".join([model[1] if model else os.uname().machine, f"{len(os.sched_getaffinity(0))} cores",
                      *vectors[:1]])


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("scenes", nargs="*", metavar="SCENE", help="the scenes to run (default: all)")
    parser.add_argument("--rounds", type=int, default=3, help="how often to run each driver (default: 3)")
    parser.add_argument("--seconds", type=float, default=1, help="for each of glmark2's scenes (default: 1)")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if not 0 < options.seconds <= 30:
        parser.error("--seconds must be more than 0, and at most 30")
    build = options.build.resolve()
    listing = output_of(program(build, "list"), ENVIRONMENT).splitlines()
    known = {scene.name: scene for scene in (Scene(**json.loads(line)) for line in listing)}
    everything = [*known, *REPORTS, "glmark2"]
    for name in options.scenes:
        if name not in everything and name not in real_programs.GLMARK2_SCENES:
            parser.error(f"there is no scene named {name!r}; the scenes are {', '.join(everything)}, "
                         "and those of glmark2, such as glmark2-terrain")
    chosen = options.scenes or everything
    scenes = [known[name] for name in chosen if name in known]

    print(describe_machine())
    timed = [scene for scene in scenes if scene.target]
    correct = not timed or compare_speed(timed, build, options.rounds)
    if weighed := [scene for scene in scenes if scene.needed_bytes]:
        report_memory(weighed, build)
    for name in chosen:
        if name in REPORTS:
            REPORTS[name](build, options.rounds)
    if shaded := [scene for name, scene in real_programs.GLMARK2_SCENES.items() if {name, "glmark2"} & set(chosen)]:
        real_programs.report_glmark2(build, options.rounds, options.seconds, shaded)
    return 0 if correct else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(f"bench: {failure}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
