"""The folders of render-core form layers: none includes, however indirectly, one that includes it."""

import graphlib
import re
import unittest
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).resolve().parents[2]
# The generated handlers.h is named as if it lay in state/, and includes only this folder.
GENERATED = {"render-core/state/handlers.h": "render-core/state/dispatch"}


def folder_of(header):
    return GENERATED.get(header, str(PurePosixPath(header).parent))


def read_includes():
    """For each folder, the others that it includes."""
    graph = {}
    for source in (ROOT / "render-core").rglob("*"):
        if source.suffix in (".h", ".cpp"):
            folder = source.parent.relative_to(ROOT).as_posix()
            headers = re.findall(r'(?m)^#include "([^"]+)"', source.read_text())
            graph.setdefault(folder, set()).update({folder_of(header) for header in headers} - {folder})
    return graph


def find_cycle(graph):
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return []


class Layers(unittest.TestCase):
    graph = read_includes()

    def test_no_folder_depends_on_one_that_depends_on_it(self):
        self.assertEqual(find_cycle(self.graph), [])

    def test_every_include_names_its_folder_from_the_root(self):
        self.assertLessEqual(set().union(*self.graph.values()), set(self.graph))

    def test_an_include_against_the_layers_would_be_found(self):
        graph = self.graph | {"render-core/fragment": self.graph["render-core/fragment"] | {"render-core/raster"}}
        self.assertIn("render-core/raster", find_cycle(graph))

    def test_the_state_machine_knows_nothing_of_pixels(self):
        allowed = ("render-core/state/", "render-core/maths", "render-core/quota", "render-core/glsl/")
        for folder, included in self.graph.items():
            if folder.startswith(allowed):
                self.assertEqual([other for other in included if not other.startswith(allowed)], [], folder)

    def test_only_the_renderer_sees_a_context(self):
        for folder, included in self.graph.items():
            if not folder.startswith(("render-core/state/", "render-core/renderer")):
                self.assertFalse(included & {"render-core/state/context", "render-core/state/dispatch"}, folder)


if __name__ == "__main__":
    unittest.main()
