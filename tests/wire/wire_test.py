"""wire_test.py BUILD [CLASS]: what crosses a link, and what becomes of a program whose link is cut."""

import contextlib
import json
import random
import re
import subprocess
import sys
import time
import unittest
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "benchmark"))

import links  # noqa: E402
from programs import ENVIRONMENT, on_telegl, output_of, program  # noqa: E402
from relay import DOWN, UP, Link, relay  # noqa: E402
from servers import telegl_server  # noqa: E402

BUILD = Path(sys.argv.pop(1)).resolve()


class WithServer(unittest.TestCase):
    variables = {}

    def setUp(self):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.server = stack.enter_context(telegl_server(BUILD, ENVIRONMENT | self.variables))
        self.link = Link()
        self.address = stack.enter_context(relay(self.server.address, self.link))

    def start(self, scene, steps, address=None, **variables):
        command = on_telegl(BUILD, "--server", address or self.address)
        process = subprocess.Popen(command + program(BUILD, "run", scene, "telegl", str(steps)), text=True,
                                   env=ENVIRONMENT | variables, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def chain(self, steps, address=None, **variables):
        output, errors = self.start("chain", steps, address, **variables).communicate(timeout=120)
        self.assertEqual(errors, "")
        return output.split()

    def session_count(self):
        command = [str(BUILD / "bin/telegl"), "status", "--json", "--server", self.server.address]
        return len(json.loads(output_of(command, ENVIRONMENT))["sessions"])

    def assert_sessions_become(self, count):
        deadline = time.monotonic() + 30
        while self.session_count() != count:
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)


class Sizes(WithServer):
    def test_a_turning_torus_is_sixty_times_smaller_than_raw(self):
        self.assertLess(60 * links.bytes_a_step(BUILD, self.server.address, "readback", DOWN, 4), links.READBACK_BYTES)

    def test_an_unchanged_frame_costs_under_a_kibibyte(self):
        self.assertLess(links.bytes_a_step(BUILD, self.server.address, "readback-still", DOWN, 4), 1024)

    def test_unchanged_arrays_cost_under_a_hundredth(self):
        self.assertLess(100 * links.bytes_a_step(BUILD, self.server.address, "arrays", UP), links.ARRAY_BYTES)

    def test_errors_and_queries_cost_no_round_trip(self):
        errors = self.start("errors", 5000, TELEGL_LOG="stats").communicate()[1]
        self.assertEqual(sum(map(int, re.findall(r"(\d+) round trips? for", errors))), 5, errors)
        self.assertRegex(errors, r"stats: 100\d\d calls")


class Cuts(WithServer):
    def test_every_way_to_travel_gives_the_same_readbacks(self):
        direct = self.chain(30, self.server.address)
        self.assertGreater(len(set(direct)), 24)
        self.assertEqual(self.chain(30), direct)
        self.assertEqual(self.chain(30, TELEGL_COMPRESSION="never"), direct)

    def test_two_hundred_cuts_change_no_readback(self):
        generator = random.Random(1)
        self.link.cuts = ((generator.choice((UP, DOWN)), generator.randrange(1, generator.choice((2_000, 600_000))))
                          for _ in range(200))
        self.assertEqual(self.chain(450), self.chain(450, self.server.address))
        self.assertEqual(self.link.cuts_made, 200)

    def test_a_program_that_ends_is_not_waited_for(self):
        self.chain(2)
        self.assert_sessions_become(0)


class ShortGrace(WithServer):
    variables = {"TELEGL_GRACE": "1", "TELEGL_CACHE": "500KiB"}

    def test_a_small_cache_changes_no_readback(self):
        self.assertEqual(self.chain(40), self.chain(40, self.server.address))

    def test_a_killed_program_is_forgotten(self):
        process = self.start("chain", 100_000)
        process.stdout.readline()
        process.kill()
        self.assert_sessions_become(0)

    def test_a_long_outage_loses_the_context_with_one_line(self):
        self.link.cuts = iter([(UP, 1_000_000)])
        process = self.start("chain", 40)
        process.stdout.readline()
        self.link.is_down = True
        errors = process.communicate(timeout=60)[1]
        self.assertNotEqual(process.returncode, 0)
        self.assertRegex(errors, rf"^telegl: lost the server at {self.address}: .*for 1 s.*\ngl-benchmark: [^\n]*\n$")
        self.assert_sessions_become(0)


class Silence(WithServer):
    def test_a_link_that_falls_silent_is_replaced(self):
        process = self.start("chain", 200)
        first = process.stdout.readline()
        self.link.is_silent = True
        self.assertEqual((first + process.stdout.read()).split(), self.chain(200, self.server.address))
        self.assertFalse(self.link.is_silent)


unittest.main(defaultTest=["Sizes", "Cuts", "ShortGrace"])
