"""Tells a picture that is rounded differently from the release's from one that is wrong."""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

numpy, Image = map(import_module, ("numpy", "PIL.Image"))


@dataclass(frozen=True)
class Samples:
    dtype: str
    white: float
    tolerance: float  # As a fraction of white.


# Two steps of a colour buffer, since a filtered texel and the blend after it may each round the other way.
COLOR_TOLERANCE = 2.01 / 255
DEPTH_TOLERANCE = 1.01 / 65535
SAMPLES = {
    "exact": Samples("u1", 255, 0),
    "color8": Samples("u1", 255, COLOR_TOLERANCE),
    "color16": Samples("<u2", 65535, COLOR_TOLERANCE),
    "color-float": Samples("<f4", 1, COLOR_TOLERANCE),
    "color565": Samples("<u2", 1, 1.01 / 31),
    "depth16": Samples("<u2", 65535, DEPTH_TOLERANCE),
    "depth32": Samples("<u4", 2**32 - 1, DEPTH_TOLERANCE),
    "depth-float": Samples("<f4", 1, DEPTH_TOLERANCE),
}
# A vertex that rounds the other way can move an edge across a few pixels' centres. A changed rule moves whole edges.
MOST_MOVED = 1 / 1000


def decode(pixels: bytes, samples: str, width: int, height: int) -> Any:
    """Rows of pixels of channels, from 0 to 1."""
    values = numpy.frombuffer(pixels, SAMPLES[samples].dtype).reshape(height, width, -1)
    if samples == "color565":
        return numpy.concatenate([(values >> 11) / 31, (values >> 5 & 63) / 63, (values & 31) / 31], axis=2)
    return values.astype(float) / SAMPLES[samples].white


def _has_like_neighbour(picture: Any, other: Any, tolerance: float) -> Any:
    """For each pixel of `picture`, whether `other` has its like no more than a pixel away."""
    height, width, _ = picture.shape
    padded = numpy.pad(other, ((1, 1), (1, 1), (0, 0)), mode="edge")
    return numpy.any([(abs(picture - padded[y:y + height, x:x + width]) <= tolerance).all(axis=2)
                      for y in range(3) for x in range(3)], axis=0)


def fault_in(picture: Any, released: Any, samples: str) -> str | None:
    """What is wrong with a decoded picture, or None if rounding explains how it differs."""
    tolerance = SAMPLES[samples].tolerance
    differs = ~(abs(picture - released) <= tolerance).all(axis=2)
    if not differs.any():
        return None
    moved = _has_like_neighbour(picture, released, tolerance) & _has_like_neighbour(released, picture, tolerance)
    if differs.mean() <= MOST_MOVED and moved[differs].all():
        return None
    rows, columns = differs.nonzero()
    return (f"{len(rows)} pixels differ, by up to {abs(picture - released).max():.3g} of white, "
            f"from ({columns.min()}, {rows.min()}) to ({columns.max()}, {rows.max()})")


def save_comparison(path: Path, picture: Any, released: Any) -> None:
    """Writes the released picture, today's, and where they differ, side by side and first row lowest."""
    panels = numpy.concatenate([released, picture, (picture != released).any(axis=2, keepdims=True)
                                * numpy.ones_like(picture)], axis=1)
    colors = panels[::-1, :, :3] if panels.shape[2] >= 3 else panels[::-1, :, 0]
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray((numpy.nan_to_num(colors).clip(0, 1) * 255).round().astype(numpy.uint8)).save(path)
