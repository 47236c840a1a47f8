"""An installed tree that has been moved, and the Debian packages. Usage: install_test.py BUILD"""

import re
import shlex
import unittest

from fleet import BUILD, ROOT, FleetCase, run

EXAMPLES = ROOT / "client-shim/examples/fortran"


class WithChecks(FleetCase):
    def output(self, *command, **variables):
        result = run(*command, **variables)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout


class MovedTree(WithChecks):
    def setUp(self):
        super().setUp()
        self.output("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.tree = (self.folder / "first").rename(self.folder / "second")
        self.telegl = self.tree / "bin/telegl"

    def test_it_runs_a_program_with_its_own_libraries_and_server(self):
        program = self.tree / "libexec/telegl/turntable"
        result = run(self.telegl, "run", "--", program, "0", "0", self.folder / "frames", LD_DEBUG="files")
        self.assertEqual((result.returncode, list(self.frames())), (0, ["frame-00000.png"]))
        self.assertIn(f"{self.tree}/lib/libtelegl-shim.so.0", result.stderr)
        self.assertNotIn(str(BUILD), result.stderr)

    def test_fortran_programs_build_through_pkg_config(self):
        flags = self.output("pkg-config", "--cflags", "--libs", "fgl", PKG_CONFIG_PATH=self.tree / "lib/pkgconfig")
        for source in ("copy.f", "copy.f90"):
            self.output("gfortran", EXAMPLES / source, *shlex.split(flags), "-o", self.folder / "copy")
            self.output(self.telegl, "run", "--", self.folder / "copy")

    def test_a_fortran_program_builds_through_cmake(self):
        self.file("CMakeLists.txt", f"""cmake_minimum_required(VERSION 3.16)
            project(copy Fortran)
            find_package(telegl 0.1 REQUIRED)
            add_executable(copy "{EXAMPLES}/copy.f90")
            target_link_libraries(copy telegl::fgl)""")
        self.output("cmake", "-GNinja", "-S", self.folder, "-B", self.folder / "b", f"-DCMAKE_PREFIX_PATH={self.tree}")
        self.output("cmake", "--build", self.folder / "b")
        self.output(self.telegl, "run", "--", self.folder / "b/copy")

    def test_the_manual_has_exactly_the_flags_that_there_are(self):
        for name, commands in (("telegl", [[], ["run"], ["status"]]), ("telegl-server", [[]])):
            helps = "".join(self.output(self.tree / "bin" / name, *command, "--help") for command in commands)
            page = (self.tree / f"share/man/man1/{name}.1").read_text().replace("\\-", "-")
            self.assertEqual(*({*re.findall(r"--[a-z][a-z-]+", text)} for text in (page, helps)))

    def test_bash_completes_commands_flags_and_values(self):
        def complete(function, *words):
            script = (f"source {self.tree}/share/bash-completion/completions/telegl; COMP_WORDS=({shlex.join(words)});"
                      f'COMP_CWORD={len(words) - 1}; {function} {shlex.join([words[0], words[-1], words[-2]])};'
                      'echo "${COMPREPLY[@]}"')
            return self.output("bash", "-c", script, PATH=f"{self.tree}/bin:/usr/bin:/bin").split()

        self.assertEqual(complete("_telegl", "telegl", "st"), ["status"])
        self.assertEqual(complete("_telegl", "telegl", "run", "--f"), ["--frames"])
        self.assertEqual(complete("_telegl", "telegl", "run", "--gl", ""), ["1.1", "1.5", "2.1", "3.3"])
        self.assertEqual(complete("_telegl", "telegl", "run", "--", "telegl-s"), ["telegl-server"])
        self.assertEqual(complete("_telegl_server", "telegl-server", "--dr"), ["--drain"])
        self.assertEqual(complete("_telegl_server", "telegl-server", "--log-format", "j"), ["json"])


class Packages(WithChecks):
    def test_the_client_alone_reaches_a_server_and_changes_nothing_for_other_programs(self):
        self.output(ROOT / "deploy/debian/make-packages", BUILD)
        client, server = (next(BUILD.glob(f"packages/telegl-{name}_*.deb")) for name in ("client", "server"))
        self.assertNotRegex(self.output("dpkg-deb", "--field", client, "Depends"), "mesa|libe?glx?[01]|telegl")
        self.assertIn("systemd/system/telegl-server.service", self.output("dpkg-deb", "--contents", server))

        self.output("dpkg-deb", "--extract", client, self.folder / "root")
        tree = self.folder / "root/usr"
        turntable = [tree / "libexec/telegl/turntable", "0", "0", self.folder / "frames"]
        self.assertIn("give --server ADDRESS", run(tree / "bin/telegl", "run", "--", *turntable).stderr)
        self.output(tree / "bin/telegl", "run", "--server", self.add_server().address, "--", *turntable)

        as_installed = {"LD_LIBRARY_PATH": tree / "lib", "LD_DEBUG": "files",
                        "__EGL_VENDOR_LIBRARY_DIRS": f"{tree}/share/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d"}
        unasked = run(*turntable, **as_installed).stderr
        self.assertRegex(unasked, 'GL_RENDERER is ".*", not telegl')
        self.assertIn("libEGL_telegl", unasked)
        self.assertNotIn("libtelegl-shim", unasked)


unittest.main()
