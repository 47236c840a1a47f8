"""A built tree's server, running, and the messages that it says it speaks."""

import contextlib
import os
import socket
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

# These come without types.
grpc, descriptor_pb2, message_factory, text_format = map(import_module, (
    "grpc", "google.protobuf.descriptor_pb2", "google.protobuf.message_factory", "google.protobuf.text_format"))

ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith(("TELEGL_", "DISPLAY"))}
PATIENCE = 60

# As much of gRPC's reflection service as it takes to ask for one file.
REFLECTION = """
  name: "reflection.proto" package: "reflection"
  message_type { name: "Request" field { name: "file_containing_symbol" number: 4 type: TYPE_STRING } }
  message_type { name: "Reply" field { name: "found" number: 4 type: TYPE_MESSAGE type_name: ".reflection.Files" } }
  message_type { name: "Files" field { name: "files" number: 1 type: TYPE_BYTES label: LABEL_REPEATED } }
"""


class Schema:
    """The message types of one .proto file, as attributes."""

    def __init__(self, descriptor: bytes) -> None:
        self.descriptor = descriptor
        self.file = descriptor_pb2.FileDescriptorProto.FromString(descriptor)
        self._factory = message_factory.MessageFactory()
        self._factory.pool.Add(self.file)

    def __getattr__(self, name: str) -> Any:
        return self._factory.GetPrototype(self._factory.pool.FindMessageTypeByName(f"{self.file.package}.{name}"))


@dataclass
class Server:
    path: Path  # Of its socket.
    log: Path

    def channel(self) -> Any:
        return grpc.insecure_channel(f"unix:{self.path}")

    def schema(self) -> Schema:
        reflection = Schema(text_format.Parse(REFLECTION, descriptor_pb2.FileDescriptorProto()).SerializeToString())
        request = reflection.Request(file_containing_symbol="telegl.v1.Renderer").SerializeToString()
        with self.channel() as channel:
            ask = channel.stream_stream("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo")
            reply, = ask(iter([request]), timeout=PATIENCE)
        return Schema(reflection.Reply.FromString(reply).found.files[0])


@contextlib.contextmanager
def running_server(build: Path, flags: Sequence[str] = ()) -> Iterator[Server]:
    with tempfile.TemporaryDirectory(prefix="telegl-release-") as folder:
        server = Server(Path(folder, "socket"), Path(folder, "log"))
        ours, theirs = socket.socketpair()
        command = [str(build / "bin/telegl-server"), "--listen", f"unix:{server.path}", "--parent-fd",
                   str(theirs.fileno()), *flags]
        with theirs, server.log.open("w") as log:
            process = subprocess.Popen(command, env=ENVIRONMENT, stderr=log, pass_fds=[theirs.fileno()])
        with process, ours:  # The server stops when the socket closes.
            ours.settimeout(PATIENCE)
            if not ours.recv(4096).startswith(b"ready"):
                raise RuntimeError(f"the server did not start: {server.log.read_text()}")
            yield server
        if process.returncode != 0:
            raise RuntimeError(f"the server ended with status {process.returncode}: {server.log.read_text()}")
