"""interface_test.py BUILD: nothing that a release offered has gone or changed."""

import shutil
import sys
import tempfile
import unittest
from pathlib import Path

import interface
from recording import Recording
from replay import RELEASES, schema_of

BUILD = Path(sys.argv.pop(1)).resolve()


def gone_from(build: Path, release: Path) -> interface.Facts:
    client = Recording.load(release / "near-es.tar.xz")
    return interface.gone_from(interface.facts_of(build, schema_of(release), client), release)


class Interface(unittest.TestCase):
    maxDiff = None

    def test_all_that_a_release_offered_is_still_there(self) -> None:
        self.assertTrue(RELEASES)
        for release in RELEASES:
            with self.subTest(release.name):
                self.assertEqual(gone_from(BUILD, release), {})

    def test_a_change_of_each_kind_is_found_in_the_built_files(self) -> None:
        copy = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for folder in ("bin", "lib", "libexec", "include", "generated/telegl_proto"):
            shutil.copytree(BUILD / folder, copy / folder, symlinks=True)
        changes = {b"Hint = 80,": b"Hint = 99,", b"LineWidth(float": b"LineWidth(int32_t",
                   b"seconds_ago\x18": b"seconds_old\x18", b"--tls-client-ca\0": b"--tls-client-cb\0",
                   b"TELEGL_FRAMES\0": b"TELEGL_FRAMEZ\0", b"has_admin_tokens\0": b"has_admin_ticket\0",
                   b"telegl_frames_total\0": b"telegl_swaps__total\0", b"fglhint_\0": b"fglhunt_\0",
                   b"PARAMETER(GL_FOG=2912)": b"PARAMETER(GL_FOG=2913)"}
        for path in copy.rglob("*"):
            if path.is_file() and not path.is_symlink():
                contents = path.read_bytes()
                for old, new in changes.items():
                    contents = contents.replace(old, new)
                path.write_bytes(contents)
        self.assertEqual(gone_from(copy, RELEASES[0]), {
            "opcodes": {"080 Hint(uint32_t target, uint32_t mode)", "125 LineWidth(float width)"},
            "messages": {"RecentError.seconds_ago = 8: double"},
            "flags": {"telegl-server --tls-client-ca VALUE",
                      "telegl-server --tls-client-ca has the variable TELEGL_TLS_CLIENT_CA"},
            "variables": {"TELEGL_FRAMES"},
            "routes": {"GET /api/status .has_admin_tokens: boolean"},
            "metrics": {"telegl_frames_total is a counter", "telegl_frames_total has the labels tenant"},
            "fortran": {"symbol fglhint_", "fgl.h GL_FOG = 2912"}})


unittest.main()
