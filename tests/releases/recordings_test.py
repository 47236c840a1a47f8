"""recordings_test.py BUILD: a replay tells a broken server from a sound one, and the recorder still works."""

import re
import struct
import sys
import tempfile
import unittest
from pathlib import Path

import numpy

import interface
import rounding
import pin
from product import running_server
from replay import RELEASES, Verdict, judge, recordings_of, replay, schema_of
from replies import Incompatible

BUILD = Path(sys.argv.pop(1)).resolve()
SCHEMA = schema_of(RELEASES[0])
GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE = 0x302, 0x303, 1


class Pictures(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        step = next(step for step in recordings_of(RELEASES[0])["near"].steps if step.outcome.pixels)
        cls.released = rounding.decode(step.outcome.pixels, step.samples, *step.outcome.region[2:])

    def setUp(self) -> None:
        self.picture = self.released.copy()
        self.background = self.released[0, 0]
        self.drawn = numpy.argwhere((self.released != self.background).any(axis=2))

    def fault(self, samples: str = "color8") -> str | None:
        return rounding.fault_in(self.picture, self.released, samples)

    def test_every_last_bit_may_differ_in_colours_but_not_in_indices(self) -> None:
        self.picture += numpy.random.default_rng(1).integers(-1, 2, self.picture.shape) / 255
        self.assertIsNone(self.fault())
        self.assertIsNotNone(self.fault("exact"))

    def test_an_edge_may_cross_a_pixel(self) -> None:
        y, x = self.drawn[-1]
        self.picture[y + 1, x] = self.picture[y, x]
        self.assertIsNone(self.fault())

    def test_one_pixel_of_another_colour_is_wrong(self) -> None:
        self.picture[40, 50, 1] += 3 / 255
        self.assertRegex(self.fault(), r"^1 pixels differ, by up to 0.0118 of white, from \(50, 40\) to \(50, 40\)")

    def test_a_missing_point_is_wrong(self) -> None:
        y, x = self.drawn[0]
        self.picture[y, x] = self.background
        self.assertIsNotNone(self.fault())

    def test_a_picture_that_has_moved_by_a_pixel_is_wrong(self) -> None:
        self.picture = numpy.roll(self.picture, 1, axis=1)
        self.assertIsNotNone(self.fault())

    def test_not_a_number_is_wrong(self) -> None:
        self.picture[3, 3] = numpy.nan
        self.assertIsNotNone(self.fault("color-float"))


class Replays(unittest.TestCase):
    """To change a call in a recording is to play it to a server that misreads that call."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def verdict_with(self, old: bytes, new: bytes, scene: str) -> Verdict:
        recording = recordings_of(RELEASES[0])["near"]
        step = next(step for step in recording.steps if step.scene == scene and old in step.message)
        step.message = step.message.replace(old, new, 1)
        return judge(replay(BUILD, SCHEMA, recording), recording, self.folder)

    def test_a_wrong_picture_is_named_and_saved(self) -> None:
        blend = struct.Struct("<HII")
        fault, = self.verdict_with(blend.pack(141, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA),
                                   blend.pack(141, GL_SRC_ALPHA, GL_ONE), "blending").faults
        self.assertRegex(fault, r"^blending, message \d+, ReadPixels: \d+ pixels differ")
        self.assertTrue(Path(fault.partition(": see ")[2]).read_bytes().startswith(b"\x89PNG"))

    def test_a_last_bit_is_reported_and_is_no_fault(self) -> None:
        verdict = self.verdict_with(struct.pack("<Hff", 12, 0.2, 0.2), struct.pack("<Hff", 12, 0.204, 0.2), "fog")
        self.assertEqual(verdict.faults, [])
        self.assertRegex("\n".join(verdict.inexact), r"(?m)^fog, message \d+, ReadPixels$")

    def test_a_wrong_answer_is_a_fault(self) -> None:
        fault, = self.verdict_with(struct.pack("<HI", 180, 9), struct.pack("<HI", 180, 10),
                                   "selection-and-feedback").faults
        self.assertRegex(fault, r"RenderMode: value \d+ of its answer is 10.0, and was 9.0")

    def test_a_missing_error_is_a_fault(self) -> None:
        fault, = self.verdict_with(struct.pack("<Hf", 125, -1), struct.pack("<Hf", 125, 1), "errors").faults
        self.assertRegex(fault, r'and was "context \d+, call \d+: glLineWidth raises 0x501')

    def test_an_opcode_that_has_gone_ends_the_replay(self) -> None:
        with self.assertRaisesRegex(Incompatible, "INVALID_ARGUMENT.*unknown opcode 65000"):
            self.verdict_with(struct.pack("<Hf", 125, -1), struct.pack("<Hf", 65000, -1), "errors")

    def test_a_capability_that_has_gone_is_a_fault(self) -> None:
        recording = recordings_of(RELEASES[0])["near-es"]
        fault, = judge(replay(BUILD, SCHEMA, recording, ["--grace", "0"]), recording, self.folder).faults
        self.assertRegex(fault, "^the welcome grants .*'shared_memory'], and granted .*'resume']")

    def test_every_vector_target_gives_the_same_bytes(self) -> None:
        usage = interface.output_of(BUILD / "bin/telegl-server", "--help")
        fastest, *others = re.findall(r"--vector-target .*{(.*)}", usage)[0].split(",")
        for name, recording in recordings_of(RELEASES[-1]).items():
            if name.startswith("near"):
                outcomes = replay(BUILD, schema_of(RELEASES[-1]), recording, ["--vector-target", fastest]).outcomes
                for target in others:
                    theirs = replay(BUILD, schema_of(RELEASES[-1]), recording, ["--vector-target", target]).outcomes
                    differing = [number for number in {*outcomes, *theirs} if outcomes[number] != theirs[number]]
                    self.assertEqual(differing, [], f"{name} on {target}")

    def test_this_build_can_be_recorded_and_replayed(self) -> None:
        with running_server(BUILD) as server:
            schema = server.schema()
        for name in ("near-es", "distant-resumed"):
            with self.subTest(name):
                recording = pin.record(BUILD, BUILD / "tests/bin/release-scenes", pin.SESSIONS[name])
                self.assertEqual([step.cause for step in recording.steps].count("resume"), pin.SESSIONS[name].cuts)
                verdict = judge(replay(BUILD, schema, recording), recording, self.folder)
                self.assertEqual((verdict.faults, verdict.inexact), ([], []))
                self.assertGreater(verdict.exact, 0)


unittest.main()
