"""What each stage of the imaging subset costs, against telegl's own plain copy."""

import statistics
from pathlib import Path

from programs import ENVIRONMENT, on_telegl, output_of, program
from tables import print_heading, print_row, rate_text, ratio_text, verdict

PLAIN = "rgba8"
# The most that each scene may cost, in plain copies.
TARGETS = {"color-table": 4, "color-matrix": 4, "convolution-3x3": 10, "separable-7x7": 15}


def report(build: Path, rounds: int) -> None:
    rates: dict[str, list[float]] = {name: [] for name in (PLAIN, *TARGETS)}
    for _ in range(rounds):
        for name, found in rates.items():
            command = on_telegl(build) + program(build, "time", name, "telegl", "pbuffer")
            found.append(float(output_of(command, ENVIRONMENT)))
    plain = statistics.median(rates[PLAIN])
    print_heading(f"Copies of 1024x1024 a second through the imaging subset, the median of {rounds} rounds.",
                  "scene", "telegl", "plain copy", "cost", "target")
    for name, most in TARGETS.items():
        rate = statistics.median(rates[name])
        print_row(f"`{name}`", rate_text(rate), rate_text(plain), ratio_text(plain, rate),
                  f"at most {most}x, {verdict(plain <= most * rate)}")
