"""Fortran programs, built and run as docs/fortran.md says. Usage: fortran_test.py BUILD"""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BUILD = Path(sys.argv.pop(1)).resolve()
EXAMPLES = Path(__file__).resolve().parents[3] / "client-shim/examples/fortran"

ERRORS = """\
the copy: 0000
another target: 0500
an undefined level: 0502
a negative level: 0501
too high a level: 0501
left of the texture: 0501
below the texture: 0501
right of the texture: 0501
above the texture: 0501
inside a primitive: 0502
"""
STRICT_ERRORS = ERRORS + "left of the window: 0501\nbelow the window: 0501\n"


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


class Fortran(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.program = self.folder / "a.out"

    def source(self, name: str, *statements: str) -> Path:
        path = self.folder / name
        path.write_text("".join(f"      {statement}\n" for statement in (*statements, "end")))
        return path

    def compile(self, source: Path, *flags: str) -> subprocess.CompletedProcess[str]:
        return run("gfortran", source, f"-I{BUILD}/include", f"-L{BUILD}/lib", "-lfgl", "-o", self.program, *flags)

    def build(self, source: Path, *flags: str) -> None:
        result = self.compile(source, *flags)
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def output(self, *options: str) -> str:
        result = run(BUILD / "bin/telegl", "run", *options, "--", self.program)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def test_the_examples_copy_and_see_each_error(self) -> None:
        for name, flags in ("copy.f", []), ("copy.f90", ["-std=f2003"]):
            with self.subTest(name):
                self.build(EXAMPLES / name, *flags)
                self.assertEqual(self.output(), ERRORS)
                self.assertEqual(self.output("--gl", "1.1"), STRICT_ERRORS)

    def test_the_include_file_suits_every_source_form(self) -> None:
        statements = ("implicit none", "include 'GL/fgl.h'", "print *, GL_ALL_ATTRIB_BITS",
                      "print *, GL_CURRENT_RASTER_POSITION_VALI", "print *, GL_CURRENT_RASTER_TEXTURE_COORDS")
        for name, flags in ("a.f", []), ("a.f", ["-ffixed-line-length-132"]), ("a.f90", []):
            with self.subTest(name=name, flags=flags):
                self.build(self.source(name, *statements), *flags)
                self.assertEqual(self.output().split(), ["-1", str(0x0B08), str(0x0B06)])

    def test_logicals_and_small_integers_keep_their_sizes(self) -> None:
        self.build(self.source(
            "a.f90", "use fgl", "logical(1) :: mask(4)", "real :: color(4)",
            "if (telegl_open_headless(1, 1) /= 0) stop 1",
            "call fglColorMask(.true._1, .false._1, .false._1, .true._1)",
            "call fglGetBooleanv(GL_COLOR_WRITEMASK, mask)",
            "call fglColor3ub(-1_1, 0_1, 51_1)", "call fglGetFloatv(GL_CURRENT_COLOR, color)",
            "print *, mask, fglIsEnabled(GL_DITHER), fglIsEnabled(GL_FOG), nint(color * 255)"))
        self.assertEqual(self.output().split(), "T F F T T F 255 0 51 255".split())

    def test_the_module_refuses_an_argument_of_the_wrong_type(self) -> None:
        result = self.compile(self.source("a.f90", "use fgl", "call fglClearDepth(1.0)"))
        self.assertIn("REAL(4) to REAL(8)", result.stderr)

    def test_the_library_has_each_procedure_of_the_module(self) -> None:
        declared = re.findall(r"^    (?:function|subroutine) (\w+)", (BUILD / "include/GL/fgl.f90").read_text(), re.M)
        exported = run("nm", "--dynamic", "--defined-only", "--format=just-symbols", BUILD / "lib/libfgl.so").stdout
        self.assertIn("fglWindowPos2iARB", declared)
        self.assertEqual({f"{name.lower()}_" for name in declared}, set(exported.split()))

    def test_a_context_that_cannot_be_had_gives_an_error_number(self) -> None:
        self.build(self.source(
            "a.f90", "use fgl", "integer :: errors(3)", "errors(1) = telegl_open_headless(4, 4)",
            "errors(2) = telegl_open_headless(-1, 4)", "errors(3) = telegl_open_headless(4, 99999)",
            "print '(3z5, 1x, a)', errors, fglGetString(GL_VENDOR)"))
        self.assertEqual(self.output().split(), ["0", "300C", "3003", "telegl"])
        self.assertEqual(self.output("--server", f"unix:{self.folder}/none").split(), ["3001"] * 3)
        alone = run("env", f"LD_LIBRARY_PATH={BUILD}/lib", self.program)
        self.assertEqual(alone.stdout.split(), ["3001"] * 3)
        self.assertIn("telegl run", alone.stderr)


unittest.main()
