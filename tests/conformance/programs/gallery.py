"""Writes the page that shows llvmpipe's pictures beside telegl's."""

import html
from dataclasses import dataclass
from pathlib import Path

from pictures import TOLERANCE, Picture, mean_error

GAIN = 8
COLUMNS = {"llvmpipe": "llvmpipe", "telegl": "telegl", "difference": f"difference &times; {GAIN}"}


@dataclass
class Outcome:
    name: str
    error: float | None = None  # The mean, of 255, if there were pictures to compare.
    note: str = ""
    pictured: bool = False
    broken: bool = False  # It works on llvmpipe, and not on telegl.
    tolerance: float = TOLERANCE

    def matches(self) -> bool:
        return self.error is not None and self.error < self.tolerance

    def summary(self) -> str:
        return "; ".join(filter(None, ["" if self.error is None else f"{self.error:.2f} of 255", self.note]))


def keep_pictures(name: str, ours: Picture, theirs: Picture, folder: Path) -> None:
    for column, picture in zip(COLUMNS, (theirs, ours, ours.difference(theirs).brightened(GAIN))):
        picture.write_png(folder / f"{name}-{column}.png")


def compare(name: str, ours: Picture, theirs: Picture, folder: Path) -> Outcome:
    keep_pictures(name, ours, theirs, folder)
    return Outcome(name, mean_error(ours, theirs), "nearly blank" if theirs.is_blank() else "", pictured=True)


def write_page(outcomes: list[Outcome], folder: Path) -> Path:
    lines = ['<!doctype html><meta charset="utf-8"><title>Real programs on telegl</title>',
             "<style>body { font-family: sans-serif } img { width: 400px; display: block }</style>",
             "<table><tr><th>program" + "".join(f"<th>{title}" for title in COLUMNS.values())]
    for outcome in sorted(outcomes, key=lambda each: (each.broken, each.error or 0), reverse=True):
        lines.append(f"<tr><td><b>{outcome.name}</b><br>{html.escape(outcome.summary())}")
        if outcome.pictured:
            lines += [f'<td><img loading="lazy" alt="{column}" src="{outcome.name}-{column}.png">'
                      for column in COLUMNS]
    page = folder / "index.html"
    page.write_text("\n".join([*lines, "</table>\n"]), encoding="utf-8")
    return page
