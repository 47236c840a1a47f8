"""Compares the pictures of real programs on telegl and on llvmpipe."""

import argparse
import os
import random
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
sys.path.append(str(ROOT / "tests/benchmark"))

import applications  # noqa: E402
import drivers  # noqa: E402
import gallery  # noqa: E402
import glmark2  # noqa: E402
import mujoco  # noqa: E402
import screensavers  # noqa: E402
import tux_racer  # noqa: E402
from gallery import Outcome  # noqa: E402
from pictures import SHADER_TOLERANCE, TOLERANCE, Picture, mean_error  # noqa: E402
from servers import Failure, x_server  # noqa: E402

REQUIRED_SHARE = 0.95
WINDOW = screensavers.Window(400, 300)
# A program that shows less contrast than this in the first number of frames is recorded again, for the next.
FAINT = 0.5
RECORDED_FRAMES = (33, 161)
COPIERS = ("euphoria", "feedback", "glblur", "noof", "pixelcity")
# Each run's model, and whether it is under headless EGL.
MUJOCO_RUNS = {"mujoco-humanoid": (mujoco.HUMANOID, False), "mujoco-flag": (mujoco.FLAG, False),
               "mujoco-mug": (mujoco.MUG, False), "mujoco-egl": (mujoco.HUMANOID, True)}
GAME = "extremetuxracer"
GLMARK2_SCENES = {f"{program}-{name}": glmark2.Scene(program, name, str(WINDOW))
                  for program in glmark2.API_OF_PROGRAM for name in glmark2.SCENES}
# These must all match. A few screensavers may differ.
EXACT = (*applications.APPLICATIONS, *GLMARK2_SCENES, *MUJOCO_RUNS)


@dataclass
class Suite:
    telegl: drivers.Driver
    llvmpipe: drivers.Driver
    build: Path
    report: Path

    def check_screensaver(self, screensaver: screensavers.Screensaver) -> Outcome:
        trace = screensavers.Trace(screensaver, self.build / f"traces/{WINDOW}/{screensaver.name}.trace")
        for frames in RECORDED_FRAMES:
            trace.record(self.build, self.telegl, WINDOW, frames)
            frame = trace.best_frame(self.llvmpipe)
            if frame and frame[1].contrast() >= FAINT:
                break
        if not frame:
            return Outcome(screensaver.name, note="llvmpipe showed no frame")
        call, theirs = frame
        return gallery.compare(screensaver.name, trace.frame_at(call, self.telegl), theirs, self.report)

    def check_mujoco(self, name: str) -> Outcome:
        """Reports the frame that differs most."""
        model, headless = MUJOCO_RUNS[name]
        recorder = mujoco.headless_recorder(self.report) if headless else "mujoco-record"
        films = []
        with tempfile.TemporaryDirectory(prefix="telegl-film-") as folder:
            film = Path(folder, "film")
            for driver in (self.telegl, self.llvmpipe):
                mujoco.record(recorder, model, mujoco.without_display(driver) if headless else driver, 0.04, film)
                films.append(mujoco.frames_of(film, model))
        ours, theirs = max(zip(*films, strict=True), key=lambda pair: mean_error(*pair))
        return gallery.compare(name, ours, theirs, self.report)

    def check_glmark2(self, name: str) -> Outcome:
        return self.compare_shaded(name, GLMARK2_SCENES[name].frames(self.build, self.telegl, self.llvmpipe))

    def check_application(self, name: str) -> Outcome:
        with x_server("1024x768") as display:
            ours, theirs = (applications.picture_of(name, driver.setting(DISPLAY=display), self.build)
                            for driver in (self.telegl, drivers.held_to(self.telegl, drivers.exact(self.llvmpipe))))
        return self.compare_shaded(name, [(ours, theirs)])

    def compare_shaded(self, name: str, frames: list[tuple[Picture, Picture]]) -> Outcome:
        """Reports the frame that differs most."""
        if all(theirs.contrast() < FAINT for _, theirs in frames):
            raise Failure("llvmpipe's picture is blank")
        ours, theirs = max(frames, key=lambda pair: mean_error(*pair))
        return replace(gallery.compare(name, ours, theirs, self.report), tolerance=SHADER_TOLERANCE)

    def check_game(self) -> Outcome:
        gallery.keep_pictures(GAME, tux_racer.race(self.telegl), tux_racer.race(self.llvmpipe), self.report)
        return Outcome(GAME, note="it reached a race, though no two are alike enough to measure", pictured=True)


def attempt(name: str, check: Callable[[], Outcome]) -> Outcome:
    try:
        outcome = check()
    except Failure as failure:
        outcome = Outcome(name, note=str(failure), broken=True)
    verdict = "FAIL" if outcome.broken else "ok" if outcome.matches() else "DIFFERS" if outcome.error else "ran"
    print(f"{verdict:8} {name}: {outcome.summary()}\n", end="", flush=True)
    return outcome


def passes(outcomes: list[Outcome]) -> bool:
    savers = [outcome for outcome in outcomes if outcome.name not in (*EXACT, GAME)]
    exact = [outcome.matches() for outcome in outcomes if outcome.name in EXACT]
    matches = sum(outcome.matches() for outcome in savers)
    broken = sum(outcome.broken for outcome in outcomes)
    print(f"{matches} of {len(savers)} screensavers are within {TOLERANCE} of 255, and {sum(exact)} of {len(exact)} "
          f"other pictures match; programs that fail to run: {broken}")
    # The programs are random, and a few differ by design, so even a small sample may have one that does.
    allowed = max((1 - REQUIRED_SHARE) * len(savers), 1 if len(savers) > len(COPIERS) else 0)
    return not broken and len(savers) - matches <= allowed and all(exact)


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev conformance programs", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="the programs to run (default: all)")
    parser.add_argument("--sample", type=int, metavar="N",
                        help="run mujoco-egl, the screensavers that copy to textures, N more, and N of glmark2's")
    parser.add_argument("--seed", type=int, default=1, help="of the sample (default: 1)")
    parser.add_argument("--jobs", type=int, default=2 * len(os.sched_getaffinity(0)), metavar="N",
                        help="default: two for each core, since the programs sleep between frames")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help=argparse.SUPPRESS)
    options = parser.parse_args()
    savers = screensavers.installed()
    others = [name for name in savers if name not in COPIERS]
    groups = {program: [name for name, scene in GLMARK2_SCENES.items() if scene.program == program]
              for program in glmark2.API_OF_PROGRAM}
    names = list(dict.fromkeys(name for given in options.names for name in groups.get(given, [given])))
    for name in names:
        if name not in (*savers, *EXACT, GAME):
            parser.error(f"{name!r} is not a GL screensaver, a scene such as glmark2-es2-terrain, or one of "
                         + ", ".join([*groups, *applications.APPLICATIONS, *MUJOCO_RUNS, GAME]))
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    if options.sample is not None:
        if names or not 0 <= options.sample <= len(others):
            parser.error(f"--sample takes a number from 0 to {len(others)}, and no names")
        generator = random.Random(options.seed)
        names = ["mujoco-egl", *COPIERS, *generator.sample(others, options.sample),
                 *generator.sample(list(GLMARK2_SCENES), min(options.sample, len(GLMARK2_SCENES)))]
    names = names or [GAME, *EXACT, *COPIERS, *others]

    build = options.build.resolve()
    report = build / "conformance/programs"
    report.mkdir(parents=True, exist_ok=True)
    with x_server(WINDOW.screen()) as display:
        suite = Suite(drivers.telegl(build, display), drivers.llvmpipe(display), build, report)
        suite.telegl.require_renderer(build)
        suite.llvmpipe.require_renderer(build)

        def check(name: str) -> Outcome:
            if name in savers:
                return attempt(name, partial(suite.check_screensaver, savers[name]))
            if name == GAME:
                return attempt(name, suite.check_game)
            if name in GLMARK2_SCENES:
                return attempt(name, partial(suite.check_glmark2, name))
            return attempt(name, partial(suite.check_mujoco if name in MUJOCO_RUNS else suite.check_application, name))

        pool = ThreadPoolExecutor(options.jobs)
        try:
            outcomes = list(pool.map(check, names))
        finally:
            pool.shutdown(cancel_futures=True)
    print(f"The pictures are in {os.path.relpath(gallery.write_page(outcomes, report))}")
    return 0 if passes(outcomes) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failure, OSError) as failure:
        print(f"conformance: {failure}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
