"""Finds the GL screensavers, runs them, and records and replays their calls with apitrace."""

import contextlib
import re
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from drivers import Driver
from pictures import Picture, read_snapshots
from programs import ENVIRONMENT, output_of
from servers import Failure

FOLDER = Path("/usr/libexec/xscreensaver")
API_OF_PACKAGE = {"xscreensaver-gl": "egl", "xscreensaver-gl-extra": "egl", "rss-glx": "glx"}
NOT_SCREENSAVERS = ("mapscroller.pl", "xscreensaver-gl-visual")
# These keep a program off the network and the loudspeaker.
ARGUMENTS = {"sonar": ["-ping", "simulation"], "mapscroller": ["-xrm", "*loaderProgram: no-maps"],
             "skyrocket": ["--volume", "0"]}
# The same for those that show text, and a picture of xscreensaver's own for those that show one.
PREFERENCES = """textMode: file
textFile: /usr/share/common-licenses/GPL-3
grabDesktopImages: False
grabVideoFrames: False
chooseRandomImages: False
"""
RECORDING_PATIENCE = 15  # Seconds, for a program that is slow to show its frames.


@dataclass(frozen=True)
class Window:
    width: int
    height: int

    def __str__(self) -> str:
        return f"{self.width}x{self.height}"

    def screen(self) -> str:
        """The size for the X server: rss-glx makes its windows half as wide and high as the screen."""
        return f"{2 * self.width}x{2 * self.height}"


@dataclass(frozen=True)
class Screensaver:
    name: str
    api: str

    def command(self, window: Window) -> list[str]:
        geometry = ["-geometry", str(window)] if self.api == "egl" else []
        return [str(FOLDER / self.name), *geometry, *ARGUMENTS.get(self.name, [])]


def installed() -> dict[str, Screensaver]:
    found = [Screensaver(file.name, api) for package, api in API_OF_PACKAGE.items()
             for file in map(Path, output_of(["dpkg-query", "--listfiles", package], ENVIRONMENT).splitlines())
             if file.parent == FOLDER and file.name not in NOT_SCREENSAVERS]
    return {screensaver.name: screensaver for screensaver in sorted(found, key=lambda each: each.name)}


@contextlib.contextmanager
def at_home(driver: Driver) -> Iterator[Driver]:
    """Gives programs our preferences in place of the user's."""
    with tempfile.TemporaryDirectory(prefix="telegl-home-") as home:
        Path(home, ".xscreensaver").write_text(PREFERENCES)
        Path(home, "no-maps").write_text("#!/bin/sh\nexec cat >/dev/null\n")
        Path(home, "no-maps").chmod(0o755)
        yield driver.setting(HOME=home, PATH=f"{home}:{FOLDER}:/usr/bin:/bin",
                             XDG_CACHE_HOME=driver.environment.get("XDG_CACHE_HOME", str(Path.home() / ".cache")))


@dataclass(frozen=True)
class Trace:
    screensaver: Screensaver
    file: Path

    def record(self, build: Path, telegl: Driver, window: Window, frames: int) -> None:
        """Runs the program itself on telegl, and raises a Failure if it ends badly."""
        screensaver, unfinished = self.screensaver, self.file.with_suffix(".part")
        self.file.parent.mkdir(parents=True, exist_ok=True)
        unfinished.write_bytes(b"")
        tracer = next(Path("/usr/lib").glob(f"*/apitrace/wrappers/{screensaver.api}trace.so"))
        # In a child that the program forks, apitrace starts an empty trace in the current folder.
        command = ["env", f"--chdir={self.file.parent}", f"LD_PRELOAD=libframe-limit.so:{tracer}",
                   f"FRAME_LIMIT={frames}", f"TRACE_FILE={unfinished}", *screensaver.command(window)]
        if screensaver.api == "glx":
            command += ["--vsync", "0"]  # Under Xvfb, Mesa's glXSwapIntervalSGI raises an X error.
        with at_home(telegl.setting(LD_LIBRARY_PATH=f"{build}/tests/lib")) as driver, \
                driver.running(command, errors=subprocess.PIPE) as process:
            try:
                last_words = process.communicate(timeout=RECORDING_PATIENCE)[1].decode(errors="replace").splitlines()
                if process.returncode != 0:
                    log = self.file.with_suffix(".log")
                    log.write_text("\n".join([*last_words, ""]))
                    raise Failure("; ".join([f"it ended on telegl with status {process.returncode}", *last_words[-3:],
                                             f"see {log}"]))
            except subprocess.TimeoutExpired:
                process.terminate()
                process.communicate()  # The pipe closes once the program has written the last of its calls.
        unfinished.replace(self.file)

    def replay_command(self, *options: str) -> list[str]:
        return ["eglretrace" if self.screensaver.api == "egl" else "glretrace", "--benchmark", *options,
                str(self.file)]

    def snapshots(self, driver: Driver, *options: str) -> Iterator[tuple[int, Picture]]:
        with driver.running(self.replay_command("--snapshot-prefix=-", *options), subprocess.PIPE) as process:
            assert process.stdout
            yield from read_snapshots(process.stdout)

    def best_frame(self, driver: Driver) -> tuple[int, Picture] | None:
        """The frame that shows most, and its call, from among every eighth."""
        frames = list(self.snapshots(driver, "--snapshot-interval=8"))[1:]  # Mesa's first predates the window's size.
        return max(frames, key=lambda frame: (frame[1].contrast(), frame[0])) if frames else None

    def frame_at(self, call: int, driver: Driver) -> Picture:
        for _, picture in self.snapshots(driver, f"--snapshot={call}"):
            return picture
        raise Failure(f"its replay on {driver.name} ended before call {call}")

    def frame_rate(self, driver: Driver) -> float:
        if rate := re.search(r"average of ([\d.]+) fps", driver.output_of(*self.replay_command())):
            return float(rate[1])
        raise Failure(f"the replay of {self.screensaver.name} on {driver.name} printed no rate")
