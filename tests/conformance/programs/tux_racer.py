"""Plays Extreme Tux Racer from its first screen to a race."""

import statistics
import struct
import subprocess
import tempfile
import time

from drivers import Driver
from pictures import Picture
from programs import output_of
from servers import Failure, x_server

PATIENCE = 40  # Seconds.


def screenshot(environment: dict[str, str]) -> Picture:
    dump = subprocess.run(["xwd", "-root", "-silent"], env=environment, capture_output=True, check=True).stdout
    width, height = struct.unpack_from(">II", dump, 16)
    words, pixels = dump[-4 * width * height:], bytearray(3 * width * height)
    for channel in range(3):
        pixels[channel::3] = words[2 - channel::4]
    return Picture(width, height, bytes(pixels))


def shows_snow(picture: Picture) -> bool:
    """The menus are blue, and a course is white in the foreground."""
    foreground = b"".join(picture.rows()[2 * picture.height // 3:])
    return statistics.median(foreground[::30]) > 150


def race(driver: Driver) -> Picture:
    """Returns the screen soon after the start. Return takes the default on every menu, and skips the intro."""
    with x_server("800x600") as display, tempfile.TemporaryDirectory(prefix="telegl-home-") as home:
        driver = driver.setting(DISPLAY=display, HOME=home, XDG_CONFIG_HOME=home, ALSOFT_DRIVERS="null")
        with driver.running(["/usr/games/etr"]) as process:
            deadline, snowy_turns = time.monotonic() + PATIENCE, 0
            while process.poll() is None and time.monotonic() < deadline:
                output_of(["xdotool", "key", "Return"], driver.environment)
                time.sleep(0.5)
                picture = screenshot(driver.environment)
                snowy_turns = snowy_turns + 1 if shows_snow(picture) else 0
                if snowy_turns == 4:
                    return picture
    raise Failure(f"it reached no race on {driver.name}")
