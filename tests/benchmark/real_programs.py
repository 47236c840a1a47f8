"""Measures programs that others wrote: MuJoCo's recorder, glmark2, and replays of screensavers."""

import contextlib
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from programs import LLVMPIPE, program
from servers import Failure, virgl_server, x_server
from tables import medians, print_heading, print_row, rate_text, ratio_text, verdict

sys.path.append(str(Path(__file__).resolve().parents[1] / "conformance/programs"))

import drivers  # noqa: E402
import glmark2  # noqa: E402
import mujoco  # noqa: E402
import screensavers  # noqa: E402
from drivers import Driver  # noqa: E402
from pictures import SHADER_TOLERANCE, TOLERANCE, mean_error  # noqa: E402

GLMARK2_SCENES = {f"glmark2-{name}": name for name in glmark2.SCENES}
WINDOW = screensavers.Window(1920, 1080)
FILM_SECONDS = 1
RECORDED_FRAMES = 49
SEED = 1
DRAWN = 12
# The draw takes three from these, and the rest from all. Without shaders, none of the programs uses a second
# texture unit. MuJoCo does.
TRILINEAR = ("antspotlight", "carousel", "flipscreen3d", "fliptext", "gflux", "glslideshow", "helios", "hyperspace",
             "jigsaw", "lattice", "mirrorblob", "photopile", "pixelcity", "polyhedra", "skyrocket", "unicrud")
COLUMNS = ("telegl", "llvmpipe", "virgl", "to virgl", "to llvmpipe", "target", "error, of 255")


@contextlib.contextmanager
def contestants(build: Path) -> Iterator[list[Driver]]:
    """Yields telegl, llvmpipe and, if it starts, virgl."""
    with contextlib.ExitStack() as servers:
        display = servers.enter_context(x_server(WINDOW.screen()))
        found = [drivers.telegl(build, display), drivers.llvmpipe(display)]
        for driver in found:
            driver.require_renderer(build)
        with contextlib.suppress(Failure):
            servers.enter_context(virgl_server(LLVMPIPE))
            drivers.virgl(display).output_of(*program(build, "first-pixel", "virgl"))
            found.append(drivers.virgl(display))
        yield found


def median_rates(rate_on: Callable[[Driver], float], among: list[Driver], rounds: int) -> list[float]:
    """Of telegl, llvmpipe and virgl, which take turns. virgl's is 0 if it is absent or fails."""
    def rate(driver: Driver) -> float:
        with contextlib.suppress(*([Failure] if driver.name == "virgl" else [])):
            return rate_on(driver)
        return 0

    runs = [[rate(driver) for driver in among] for _ in range(rounds)]
    return [*medians(runs), 0.0][:3]


def print_rates(title: str, rates: list[float], target: float, error: float | None = None) -> None:
    telegl, llvmpipe, virgl = rates
    print_row(title, *map(rate_text, rates), ratio_text(telegl, virgl), ratio_text(telegl, llvmpipe),
              f"{target:g}x, {verdict(telegl >= target * llvmpipe)}", "" if error is None else f"{error:.2f}")


def require_likeness(errors: dict[str, float], tolerance: float = TOLERANCE) -> None:
    if wrong := [name for name, error in errors.items() if error >= tolerance]:
        raise Failure(f"the picture is not llvmpipe's in {', '.join(wrong)}")


def report_mujoco(build: Path, rounds: int) -> None:
    model = mujoco.HUMANOID
    with contestants(build) as among, tempfile.TemporaryDirectory(prefix="telegl-bench-") as folder:
        def rate_on(driver: Driver) -> float:
            film, start = Path(folder, driver.name), time.perf_counter()
            mujoco.record("mujoco-record", model, driver, FILM_SECONDS, film)
            return film.stat().st_size / (3 * model.width * model.height) / (time.perf_counter() - start)

        rates = median_rates(rate_on, among, rounds)
        error = mean_error(*(mujoco.frames_of(Path(folder, driver.name), model)[-1] for driver in among[:2]))
    print_heading(f"Frames a second of the whole process, filming {FILM_SECONDS} s at {model.width}x{model.height}.",
                  "`mujoco`", *COLUMNS)
    print_rates("`mujoco-record`, humanoid.xml", rates, 2, error)
    require_likeness({"mujoco": error})


def report_glmark2(build: Path, rounds: int, seconds: float, names: list[str]) -> None:
    with contestants(build) as among:
        print_heading(f"Frames a second at 800x600 under Xvfb, over {seconds:g} s. Mesa's cache of shaders is warm.",
                      "`glmark2`", *COLUMNS)
        table, errors = [], {}
        for name in names:
            scene = glmark2.Scene("glmark2", name)
            errors[name] = mean_error(*scene.frames(build, *among[:2])[-1])
            table.append(median_rates(partial(scene.frame_rate, seconds=seconds), among, rounds))
            print_rates(f"`{name}`", table[-1], 1, errors[name])
    print_rates("Score, which is the mean", [statistics.mean(rates) if all(rates) else 0 for rates in zip(*table)], 1)
    print_rates("Geometric mean", geometric_means(table), 1)
    require_likeness(errors, SHADER_TOLERANCE)


def geometric_means(table: list[list[float]]) -> list[float]:
    return [statistics.geometric_mean(rates) if all(rates) else 0 for rates in zip(*table)]


def draw(names: list[str]) -> list[str]:
    generator = random.Random(SEED)
    drawn: list[str] = []
    for kind, total in ((TRILINEAR, 3), (names, DRAWN)):
        drawn += generator.sample([name for name in kind if name not in drawn], total - len(drawn))
    return drawn


def report_screensavers(build: Path, rounds: int) -> None:
    savers = screensavers.installed()
    traces = {name: screensavers.Trace(savers[name], build / f"traces/{WINDOW}/{name}.trace")
              for name in draw(list(savers))}
    with contestants(build) as among:
        telegl, llvmpipe = among[:2]
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(partial(screensavers.Trace.record, build=build, telegl=telegl, window=WINDOW,
                                  frames=RECORDED_FRAMES),
                          [trace for trace in traces.values() if not trace.file.exists()]))
        print_heading(f"Frames a second of replays at {WINDOW} under Xvfb.", "`screensavers`", *COLUMNS)
        table, errors = [], {}
        for name, trace in traces.items():
            # Coming first, this also fills Mesa's cache of compiled shaders.
            frame = trace.best_frame(llvmpipe)
            if not frame:
                raise Failure(f"{trace.file} has too few frames; delete it to record it again")
            errors[name] = mean_error(trace.frame_at(frame[0], telegl), frame[1])
            table.append(median_rates(trace.frame_rate, among, rounds))
            print_rates(f"`{name}`", table[-1], 1, errors[name])
    print_rates("Geometric mean", geometric_means(table), 2)
    require_likeness(errors)
