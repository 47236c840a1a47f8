"""replay.py BUILD [--exact] [SERVER FLAG...]: plays every release's recordings to the server, and compares."""

import argparse
import contextlib
import math
import queue
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

import rounding
from product import PATIENCE, Schema, Server, grpc, running_server
from recording import Outcome, Recording, Step
from replies import RENDER, Incompatible, Replies, terms_of

RELEASES = sorted(path.parent for path in Path(__file__).resolve().parent.glob("*/messages.desc"))


def schema_of(release: Path) -> Schema:
    return Schema((release / "messages.desc").read_bytes())


def recordings_of(release: Path) -> dict[str, Recording]:
    return {path.name.removesuffix(".tar.xz"): Recording.load(path) for path in sorted(release.glob("*.tar.xz"))}


class Player:
    """Stands in for the released shim. Only what the shim copies from its server differs from the recording."""

    def __init__(self, server: Server, schema: Schema) -> None:
        self.replies = Replies()
        self._server, self._schema = server, schema
        self._channel = server.channel()
        self._sent: list[Any] = []  # Message 1 first.
        self._open_stream()

    def close(self) -> None:
        self._cut()
        self._channel.close()

    def play(self, steps: Sequence[Step]) -> None:
        for step, following in zip_longest(steps, steps[1:]):
            message = self._schema.ClientMessage.FromString(step.message)
            try:
                if message.HasField("resume"):
                    self._resume(message)
                elif message.HasField("goodbye"):
                    self._write(message)
                    for reply in self._stream:  # Which raises unless the stream ends well.
                        self.replies.take(self._schema.ServerMessage.FromString(reply))
                else:
                    self._send(message, step, is_cut_after=following is not None and following.cause == "resume")
            except grpc.RpcError as ending:
                raise Incompatible(f"{step.scene}, {step.cause}: {ending.code().name}: {ending.details()}") from None

    def wait_for_ending(self) -> None:
        """Until the server ends the stream, for whatever reason."""
        with contextlib.suppress(grpc.RpcError):
            list(self._stream)

    def _send(self, message: Any, step: Step, is_cut_after: bool) -> None:
        if message.HasField("use_shared_memory"):
            self.replies.share_memory(self._server.path)
        if step.attachment:
            self._fill(message.batch.attachment, step.attachment)
        if message.HasField("room"):
            self._wait_until_free(message.room)
        self._sent.append(message)
        self.replies.expect(message)
        if step.is_lost:
            return
        self._write(message)
        if is_cut_after:
            self._read()  # The server has replied, and the reply is lost.
        elif message.HasField("hello"):
            self.replies.take(self._read())
        elif message.acknowledge:
            self._wait_for(message.number)

    def _fill(self, block: Any, data: bytes) -> None:
        self._wait_until_free(block)
        self.replies.memory[block.offset:block.offset + block.size] = data

    def _wait_until_free(self, block: Any) -> None:
        for message in self._sent[self.replies.acknowledged:]:
            taken = message.batch.attachment
            if taken.offset < block.offset + block.size and block.offset < taken.offset + taken.size:
                self._wait_for(message.number)

    def _resume(self, message: Any) -> None:
        self._cut()
        self._open_stream()
        message.resume.session, message.resume.secret = self.replies.welcome.session, self.replies.welcome.secret
        self._write(message)
        answer = self._read()
        arrived = answer.resumed.received
        if not answer.HasField("resumed") or not self.replies.acknowledged <= arrived <= len(self._sent):
            raise Incompatible("it resumes from a message that it cannot have stopped at")
        for missing in self._sent[arrived:]:
            self._write(missing)
        self._wait_for(len(self._sent))

    def _open_stream(self) -> None:
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._stream = self._channel.stream_stream(RENDER)(iter(self._outbox.get, None), timeout=5 * PATIENCE)

    def _cut(self) -> None:
        self._stream.cancel()
        self._outbox.put(None)

    def _write(self, message: Any) -> None:
        if message.received:
            message.received = self.replies.received
        self._outbox.put(message.SerializeToString())

    def _read(self) -> Any:
        if (reply := next(self._stream, None)) is None:
            raise Incompatible("it ends the stream early")
        return self._schema.ServerMessage.FromString(reply)

    def _wait_for(self, number: int) -> None:
        while self.replies.acknowledged < number:
            self.replies.take(self._read())


def replay(build: Path, schema: Schema, recording: Recording, flags: Sequence[str] = ()) -> Replies:
    with running_server(build, [*recording.server_flags, *flags]) as server:
        player = Player(server, schema)
        try:
            player.play(recording.steps)
        finally:
            player.close()
    return player.replies


@dataclass
class Verdict:
    faults: list[str] = field(default_factory=list)
    inexact: list[str] = field(default_factory=list)  # What differs by no more than rounding explains.
    exact: int = 0

    def __str__(self) -> str:
        counts = f"{self.exact} exact, {len(self.inexact)} rounded differently, {len(self.faults)} wrong"
        return "\n  ".join([counts, *(f"rounded differently: {name}" for name in self.inexact), *self.faults])


def _fault_in(outcome: Outcome, step: Step, comparison: Path) -> str | None:
    released = step.outcome
    if outcome.no_room != released.no_room:
        return "it is refused" if outcome.no_room else "it is no longer refused"
    # Counts and names are small integers, and so must be equal. Depths and feedback are floats.
    for index, (value, old) in enumerate(zip_longest(outcome.answer, released.answer, fillvalue=math.nan)):
        if not math.isclose(value, old, rel_tol=1e-5, abs_tol=1e-4):
            return f"value {index} of its answer is {value}, and was {old}"
    if (outcome.region, len(outcome.pixels)) != (released.region, len(released.pixels)):
        return (f"it gives {len(outcome.pixels)} bytes of {outcome.region}, "
                f"and gave {len(released.pixels)} of {released.region}")
    if outcome.pixels == released.pixels:
        return None
    picture, old_picture = (rounding.decode(one.pixels, step.samples, *one.region[2:]) for one in (outcome, released))
    rounding.save_comparison(comparison, picture, old_picture)
    fault = rounding.fault_in(picture, old_picture, step.samples)
    return fault and f"{fault}: see {comparison}"


def judge(replies: Replies, recording: Recording, comparisons: Path) -> Verdict:
    """Leaves a PNG in `comparisons` for each picture that is not exact."""
    verdict = Verdict()
    if terms_of(replies.welcome) != recording.granted:
        verdict.faults.append(f"the welcome grants {terms_of(replies.welcome)}, and granted {recording.granted}")
    if replies.errors != recording.errors:
        error, old = next(pair for pair in zip_longest(replies.errors, recording.errors) if pair[0] != pair[1])
        verdict.faults.append(f"the first error that differs is \"{error}\", and was \"{old}\"")
    numbered = (step for step in recording.steps if step.cause not in ("resume", "goodbye"))
    for number, step in enumerate(numbered, start=1):
        outcome, name = replies.outcomes[number], f"{step.scene}, message {number}, {step.cause}"
        if outcome == step.outcome:
            verdict.exact += outcome != Outcome()
        elif fault := _fault_in(outcome, step, comparisons / f"{number}-{step.scene}.png"):
            verdict.faults.append(f"{name}: {fault}")
        else:
            verdict.inexact.append(name)
    return verdict


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--exact", action="store_true", help="fail if anything is even rounded differently")
    options, flags = parser.parse_known_args()
    passes = bool(RELEASES)
    for release in RELEASES:
        for name, recording in recordings_of(release).items():
            try:
                replies = replay(options.build, schema_of(release), recording, flags)
                verdict = judge(replies, recording, options.build / "tests/releases" / release.name / name)
            except Incompatible as fault:
                verdict = Verdict([f"the released shim would give up on this server: {fault}"])
            print(f"{release.name} {name}: {verdict}", flush=True)
            passes &= not verdict.faults and not (options.exact and verdict.inexact)
    return 0 if passes else 1


if __name__ == "__main__":
    sys.exit(main())
