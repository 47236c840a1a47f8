"""RGB pictures: reads them from a PNM stream, compares them, and writes them as PNG."""

import operator
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

# The mean difference, of 255, within which a picture counts as llvmpipe's.
TOLERANCE = 2
# The same for the programs that draw with shaders, which leave a driver fewer choices.
SHADER_TOLERANCE = 1


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    pixels: bytes  # From the top row down.

    def rows(self) -> list[bytes]:
        stride = 3 * self.width
        return [self.pixels[start:start + stride] for start in range(0, len(self.pixels), stride)]

    def upside_down(self) -> "Picture":
        return Picture(self.width, self.height, b"".join(reversed(self.rows())))

    def is_blank(self) -> bool:
        """Whether it is so close to one colour that a driver could match it by drawing nothing."""
        return self.contrast() < TOLERANCE

    def contrast(self) -> float:
        """The mean distance of a channel from its median, estimated from a scatter of pixels."""
        step = 3 * (self.width * self.height // 4000 | 1)
        total = 0.0
        for channel in range(3):
            values = sorted(self.pixels[channel::step])
            median = values[len(values) // 2]
            total += sum(abs(value - median) for value in values) / len(values)
        return total / 3

    def difference(self, other: "Picture") -> "Picture":
        return Picture(self.width, self.height, bytes(map(abs, map(operator.sub, self.pixels, other.pixels))))

    def mean(self) -> float:
        return sum(self.pixels) / len(self.pixels)

    def brightened(self, factor: int) -> "Picture":
        table = bytes(min(255, factor * value) for value in range(256))
        return Picture(self.width, self.height, self.pixels.translate(table))

    def write_png(self, file: Path) -> None:
        def chunk(kind: bytes, data: bytes) -> bytes:
            return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

        header = struct.pack(">IIBBBBB", self.width, self.height, 8, 2, 0, 0, 0)
        data = zlib.compress(b"".join(b"\0" + row for row in self.rows()), 1)
        file.write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", data) + chunk(b"IEND", b""))


def mean_error(ours: Picture, theirs: Picture) -> float:
    """From 0 to 255. Pictures of different sizes are as far apart as can be."""
    return ours.difference(theirs).mean() if (ours.width, ours.height) == (theirs.width, theirs.height) else 255


def read_snapshots(stream: IO[bytes]) -> Iterator[tuple[int, Picture]]:
    """Yields each picture that apitrace writes, with the number of the call after which it was taken."""
    for line in stream:
        if line == b"P6\n":
            call = int(stream.readline().lstrip(b"#"))
            width, height = map(int, stream.readline().split())
            stream.readline()
            pixels = stream.read(3 * width * height)
            if len(pixels) == 3 * width * height:
                yield call, Picture(width, height, pixels)
