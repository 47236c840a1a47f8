"""A recorded client session: what a released shim sent, and what came of each message."""

import hashlib
import io
import json
import tarfile
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any


@dataclass
class Outcome:
    """What a program gets from one message, however that was cut up, compressed and carried."""

    no_room: bool = False
    answer: list[float] = field(default_factory=list)
    region: list[int] = field(default_factory=list)  # The x, y, width and height of `pixels`.
    pixels: bytes = b""


@dataclass
class Step:
    scene: str
    message: bytes  # A ClientMessage, as it crossed the wire.
    attachment: bytes = b""  # What the shim had put in shared memory for it.
    is_lost: bool = False  # The stream was cut before the server had it.
    cause: str = ""  # The last call of a batch, or the kind of any other message.
    samples: str = "exact"  # What its pixels are made of: a key of rounding.SAMPLES.
    outcome: Outcome = field(default_factory=Outcome)


@dataclass
class Recording:
    server_flags: list[str]
    granted: list[str] = field(default_factory=list)  # The welcome's terms.
    calls: list[str] = field(default_factory=list)  # Each that its batches hold.
    errors: list[str] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    def save(self, path: Path) -> None:
        """Writes a .tar.xz of session.json, in which bytes are named, and a file for each name."""
        files: dict[str, bytes] = {}

        def named(data: bytes) -> dict[str, str]:
            name = hashlib.sha1(data).hexdigest()[:12]
            files[name] = data
            return {"file": name}

        files["session.json"] = json.dumps(asdict(self), default=named, indent=1).encode()
        with tarfile.open(path, "w:xz", format=tarfile.USTAR_FORMAT) as archive:
            for name, data in files.items():
                member = tarfile.TarInfo(name)
                member.size = len(data)
                archive.addfile(member, io.BytesIO(data))

    @staticmethod
    def load(path: Path) -> "Recording":
        with tarfile.open(path) as archive:
            files = {member.name: file.read() for member in archive if (file := archive.extractfile(member))}

        def resolved(members: dict[str, Any]) -> Any:
            return files[members["file"]] if "file" in members else members

        session = json.loads(files["session.json"], object_hook=resolved)
        steps = [Step(**step | {"outcome": Outcome(**step["outcome"])}) for step in session["steps"]]
        return Recording(**session | {"steps": steps})
