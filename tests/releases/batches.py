"""Finds the calls in a client's batches, and so what the pixels that come back are made of."""

import re
import struct
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from replies import data_of

NUMBERS = {"uint8_t": "B", "int8_t": "b", "uint16_t": "H", "int16_t": "h", "uint32_t": "I", "int32_t": "i",
           "uint64_t": "Q", "int64_t": "q", "float": "f", "double": "d"}
ATTACHED = 0xFFFFFFFF

GL_COLOR_INDEX, GL_STENCIL_INDEX, GL_DEPTH_COMPONENT = 0x1900, 0x1901, 0x1902
# By the type of a readback.
COLOR_SAMPLES = {0x1401: "color8", 0x1403: "color16", 0x1406: "color-float", 0x8363: "color565"}
DEPTH_SAMPLES = {0x1403: "depth16", 0x1405: "depth32", 0x1406: "depth-float"}
FRAME_SAMPLES = ("color8", "color8", "color8", "color565", "exact")  # By Present.Format.


@dataclass(frozen=True)
class Layout:
    name: str
    arguments: list[tuple[str, str]]  # The type and name of each. An array's type ends with [].


def layouts_of(build: Path) -> dict[int, Layout]:
    """By opcode, from the headers that the build's encoders and decoder were compiled with."""
    folder = build / "generated/telegl_proto/proto"
    declarations = re.sub(r"std::span<const (?:std::)?(\w+)>", r"\1[]", (folder / "calls.h").read_text())
    signatures = dict(re.findall(r"virtual void (\w+)\((.*)\) = 0;", declarations))
    return {int(opcode): Layout(name, re.findall(r"([\w\[\]]+) (\w+)", signatures[name]))
            for name, opcode in re.findall(r"(\w+) = (\d+),", (folder / "opcodes.h").read_text())}


def samples_of(call: str, arguments: dict[str, Any]) -> str:
    if call == "FetchBuffer":
        return "color8"  # All that the scenes read into buffers.
    if "type" not in arguments or arguments.get("format") in (None, GL_COLOR_INDEX, GL_STENCIL_INDEX):
        return "exact"
    by_type = DEPTH_SAMPLES if arguments["format"] == GL_DEPTH_COMPONENT else COLOR_SAMPLES
    return by_type.get(arguments["type"], "exact")


class BatchReader:
    """Reads all of one client's messages, in order."""

    def __init__(self, layouts: dict[int, Layout]) -> None:
        self._layouts = layouts
        self._pieces: dict[tuple[int, int], bytes] = {}

    def calls_in(self, message: Any) -> list[tuple[str, dict[str, Any]]]:
        """The name and the numbers of each."""
        data, position, calls = self._with_known_pieces(message), 0, []

        def take(kind: str) -> Any:
            nonlocal position
            value, = struct.unpack_from("<" + NUMBERS[kind], data, position)
            position += struct.calcsize(NUMBERS[kind])
            return value

        while message.HasField("batch") and position < len(data):
            layout, numbers = self._layouts[take("uint16_t")], {}
            for kind, name in layout.arguments:
                if not kind.endswith("[]"):
                    numbers[name] = take(kind)
                elif (size := take("uint32_t")) not in (0, ATTACHED):
                    position += -position % 8 + size
            calls.append((layout.name, numbers))
        return calls

    def _with_known_pieces(self, message: Any) -> bytes:
        data = data_of(message)
        for piece in message.pieces:
            name = (piece.hash_low, piece.hash_high)
            if piece.known:
                data = data[:piece.offset] + self._pieces[name] + data[piece.offset:]
            self._pieces[name] = data[piece.offset:piece.offset + piece.size]
        return data
