"""Reads a server's replies as the first release's shim does. It shares no code with the product, which may change."""

import mmap
import os
import socket
import struct
from collections import defaultdict
from importlib import import_module
from pathlib import Path
from typing import Any

from recording import Outcome

numpy, zstandard = map(import_module, ("numpy", "zstandard"))

RENDER = "/telegl.v1.Renderer/Render"
FRAME_PIXEL_BYTES = (4, 4, 3, 2, 1)  # By Present.Format.


class Incompatible(Exception):
    """The server has done what the released shim would not accept."""


def data_of(message: Any) -> bytes:
    if size := message.decompressed_size:
        return bytes(zstandard.ZstdDecompressor().decompress(message.data, max_output_size=size))
    return bytes(message.data)


def present_of(request: Any) -> Any:
    """The frame that a client message asks for, or None."""
    holder = request.batch if request.HasField("batch") else request
    return holder.present if holder.HasField("present") else None


def terms_of(welcome: Any) -> list[str]:
    return [f"protocol {welcome.protocol_version}", f"cache of {welcome.cache_bytes}",
            *(capability.name for capability, _ in welcome.capabilities.ListFields())]


def rectangles_of(part: Any) -> list[list[int]]:
    return [part.changes[i:i + 4] for i in range(0, len(part.changes), 4)]


class Replies:
    """All that has come of a client session so far."""

    def __init__(self) -> None:
        self.outcomes: defaultdict[int, Outcome] = defaultdict(Outcome)  # By the number of the client's message.
        self.errors: list[str] = []
        self.received = 0
        self.acknowledged = 0
        self.welcome: Any = None
        self._requests: dict[int, Any] = {}
        self._canvases: dict[int, Any] = {}
        self._windows: dict[int, Any] = {}

    def share_memory(self, server_socket: Path, pass_on_to: socket.socket | None = None) -> None:
        with socket.socket(socket.AF_UNIX) as link:
            link.connect(f"{server_socket}.memory")
            link.sendall(struct.pack("<Q16s", self.welcome.session, self.welcome.secret))
            byte, descriptors, _, _ = socket.recv_fds(link, 1, 1)
        if not descriptors or os.fstat(descriptors[0]).st_size != 256 << 20:
            raise Incompatible("it gives no shared memory of 256 MiB")
        self.memory = mmap.mmap(descriptors[0], 0)
        if pass_on_to:
            socket.send_fds(pass_on_to, [byte], descriptors)
        os.close(descriptors[0])

    def expect(self, request: Any) -> None:
        self._requests[request.number] = request

    def take(self, message: Any) -> None:
        if message.number != self.received + 1:
            raise Incompatible(f"its message {message.number} follows {self.received}")
        self.received += 1
        # A reason is for people to read, and may be reworded.
        self.errors += (f"context {error.context}, call {error.sequence}: {error.call} raises {error.code:#x}"
                        f"{', unforeseen' if error.unforeseen else ''}, with {error.omitted} omitted"
                        for error in message.errors)
        if (body := message.WhichOneof("body")) == "welcome":
            self.welcome = message.welcome
        elif body:
            self._take_reply(message, body)
        elif message.reply_to:
            raise Incompatible(f"it replies to message {message.reply_to} with a new kind of message")
        if not self.acknowledged <= message.acknowledged <= max(self._requests):
            raise Incompatible(f"it acknowledges message {message.acknowledged} out of turn")
        self.acknowledged = message.acknowledged

    def _take_reply(self, message: Any, body: str) -> None:
        request = self._requests.get(message.reply_to)
        if message.reply_to <= self.acknowledged or not request or not request.acknowledge:
            raise Incompatible(f"it replies to message {message.reply_to}, which waits for no reply")
        outcome = self.outcomes[message.reply_to]
        outcome.no_room |= body == "no_room"
        outcome.answer += message.answer.values
        part = message.readback
        if body == "readback" and (rows := self._rows(request, message)) is not None:
            outcome.region = outcome.region or [part.x, part.y, part.width, 0]
            outcome.region[3] += part.height
            outcome.pixels += rows.tobytes()

    def _rows(self, request: Any, message: Any) -> Any:
        """A part's rows of bytes, without padding. None for tiles of which more are to come."""
        part = message.readback
        if part.HasField("tiles"):
            rows = self._apply_tiles(part, data_of(message))
            if not part.tiles.last:
                return None
        else:
            data = self._shared_bytes(part.shared, request.room) if part.HasField("shared") else data_of(message)
            rows = numpy.frombuffer(data, numpy.uint8)
        rows = rows.reshape(part.height, -1)
        if not (present := present_of(request)):
            return rows
        frame = rows[:, :part.width * FRAME_PIXEL_BYTES[present.format]].reshape(part.height, part.width, -1)
        return self._show_changes(present.surface, frame, part) if part.HasField("shared") else frame

    def _shared_bytes(self, shared: Any, room: Any) -> bytes:
        if not room.offset <= shared.offset <= room.offset + room.size - shared.size:
            raise Incompatible("it names shared memory that it was not offered")
        return self.memory[shared.offset:shared.offset + shared.size]

    def _show_changes(self, surface: int, frame: Any, part: Any) -> Any:
        """What a window shows, which is given only the rectangles that are said to have changed."""
        window = self._windows.get(surface)
        if window is None or window.shape != frame.shape:
            window = self._windows[surface] = frame.copy()
        for x, y, width, height in rectangles_of(part):
            window[y:y + height, x:x + width] = frame[y:y + height, x:x + width]
        return window

    def _apply_tiles(self, part: Any, data: bytes) -> Any:
        tiles = part.tiles
        if tiles.fresh:  # With a row of zeros before the first.
            shape = (1 + part.height, tiles.row_bytes // tiles.unit, tiles.unit)
            self._canvases[tiles.canvas] = numpy.zeros(shape, numpy.uint8)
        canvas = self._canvases[tiles.canvas]
        unit = canvas.shape[2]
        for x, y, width, height in rectangles_of(part):
            planes = numpy.frombuffer(data, numpy.uint8, unit * height * width).reshape(unit, height, width).copy()
            data = data[planes.size:]
            if unit >= 3:
                planes[[0, 2]] += planes[1]
            steps = planes.transpose(1, 2, 0).cumsum(axis=0, dtype=numpy.uint8)
            canvas[y + 1:y + 1 + height, x:x + width] = canvas[y, x:x + width] + steps
        if data:
            raise Incompatible("its tiles have too much data")
        return canvas[1:]
