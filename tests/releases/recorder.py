"""A proxy between a shim and its server, which records the client session and can cut its stream."""

import contextlib
import socket
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from batches import FRAME_SAMPLES, BatchReader, Layout, samples_of
from product import Server, grpc
from recording import Recording, Step
from replies import RENDER, Replies, present_of, terms_of


class Recorder:
    def __init__(self, server: Server, layouts: dict[int, Layout], scene_names: Path, cuts: int) -> None:
        """The program appends each scene's name to `scene_names`. The first `cuts` large readbacks are cut off."""
        self._server, self._schema = server, server.schema()
        self._batches = BatchReader(layouts)
        self._scene_names = scene_names
        self._cuts_left = cuts
        self._replies = Replies()
        self._steps: list[Step] = []
        self._numbered: dict[int, Step] = {}
        self._calls: set[str] = set()

    @contextlib.contextmanager
    def listening(self, path: Path, shares_memory: bool) -> Iterator[None]:
        proxy = grpc.server(ThreadPoolExecutor(4))
        proxy.add_generic_rpc_handlers([grpc.method_handlers_generic_handler(
            "telegl.v1.Renderer", {"Render": grpc.stream_stream_rpc_method_handler(self._relay)})])
        proxy.add_insecure_port(f"unix:{path}")
        proxy.start()
        with self._server.channel() as self._channel, socket.socket(socket.AF_UNIX) as memory_socket:
            if shares_memory:
                memory_socket.bind(f"{path}.memory")
                memory_socket.listen()
                threading.Thread(target=self._pass_memory_on, args=(memory_socket,), daemon=True).start()
            try:
                yield
            finally:
                proxy.stop(grace=5).wait()

    def recording(self, server_flags: list[str]) -> Recording:
        for number, outcome in self._replies.outcomes.items():
            self._numbered[number].outcome = outcome
        return Recording(server_flags, terms_of(self._replies.welcome), sorted(self._calls), self._replies.errors,
                         self._steps)

    def _pass_memory_on(self, listener: socket.socket) -> None:
        with listener.accept()[0] as shim:
            shim.recv(24, socket.MSG_WAITALL)
            self._replies.share_memory(self._server.path, pass_on_to=shim)

    def _relay(self, requests: Iterator[bytes], context: Any) -> Iterator[bytes]:
        """Cuts take turns to lose a reply on its way down, and a message on its way up."""
        lost_reply: list[int] = []

        def forwarded() -> Iterator[bytes]:
            with contextlib.suppress(grpc.RpcError):
                for request in requests:
                    step = self._note(request)
                    if step and self._cuts_left and step.cause == "ReadPixels":
                        self._cuts_left -= 1
                        step.is_lost = self._cuts_left % 2 == 0
                        if step.is_lost:
                            stream.cancel()
                            return
                        lost_reply.append(len(self._numbered))
                    yield request
            stream.cancel()  # To close it well would end the client session.

        stream = self._channel.stream_stream(RENDER)(forwarded())
        with contextlib.suppress(grpc.RpcError):
            for reply in stream:
                message = self._schema.ServerMessage.FromString(reply)
                if message.reply_to in lost_reply:
                    break
                if not message.HasField("resumed"):
                    self._replies.take(message)
                yield reply
            else:
                return
        stream.cancel()
        context.abort(grpc.StatusCode.UNAVAILABLE, "the stream is cut")

    def _note(self, request: bytes) -> Step | None:
        """None for a message that a player would make for itself: a receipt, or one that is sent again."""
        message = self._schema.ClientMessage.FromString(request)
        if message.HasField("receipt") or message.number in self._numbered:
            return None
        step = Step(self._scene_names.read_text().split()[-1], request, cause=message.WhichOneof("body"))
        if calls := self._batches.calls_in(message):
            self._calls.update(name for name, _ in calls)
            step.cause, step.samples = calls[-1][0], samples_of(*calls[-1])
        if present := present_of(message):
            step.cause, step.samples = "present", FRAME_SAMPLES[present.format]
        if (block := message.batch.attachment).size:
            step.attachment = self._replies.memory[block.offset:block.offset + block.size]
        self._steps.append(step)
        if message.number:
            self._numbered[message.number] = step
            self._replies.expect(message)
        return step
