"""blender --python monkey.py -- ENGINE|window: renders a monkey among spheres, or the window, to picture.png."""

import math
import os
import sys

import bpy  # type: ignore[import]
import gpu  # type: ignore[import]

PICTURE = os.path.abspath("picture.png")


def paint(color: tuple[float, float, float], metallic: float, roughness: float) -> None:
    """Gives the latest object a material."""
    material = bpy.data.materials.new("paint")
    material.diffuse_color = (*color, 1)
    material.use_nodes = True
    inputs = material.node_tree.nodes["Principled BSDF"].inputs
    for name, value in (("Base Color", (*color, 1)), ("Metallic", metallic), ("Roughness", roughness)):
        inputs[name].default_value = value
    bpy.context.object.data.materials.append(material)
    bpy.ops.object.shade_smooth()


def build_scene() -> None:
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    bpy.ops.mesh.primitive_plane_add(size=40, location=(0, 0, -1))
    paint((0.5, 0.52, 0.56), 0, 0.5)
    bpy.ops.mesh.primitive_monkey_add(size=2.8, location=(0, 0, 0.4), rotation=(0, 0, math.radians(30)))
    bpy.context.object.modifiers.new("smooth", "SUBSURF")
    paint((0.9, 0.45, 0.1), 0.4, 0.3)
    for location, color in (((2.2, 1.6, -0.3), (0.05, 0.25, 0.8)), ((-1.2, -2.4, -0.3), (0.7, 0.03, 0.05))):
        bpy.ops.mesh.primitive_uv_sphere_add(radius=0.7, location=location)
        paint(color, 0, 0.2)
    bpy.data.objects["Light"].location = (5, -3, 6)
    bpy.data.lights["Light"].energy = 1800


def finish() -> None:
    if sys.argv[-1] == "window":
        bpy.ops.wm.redraw_timer(type="DRAW_WIN_SWAP", iterations=2)
        bpy.ops.screen.screenshot(filepath=PICTURE)
    else:
        scene = bpy.context.scene
        scene.render.engine, scene.render.filepath = sys.argv[-1], PICTURE
        scene.render.resolution_x, scene.render.resolution_y = 640, 360
        scene.eevee.taa_render_samples = 8
        scene.eevee.use_gtao = True
        bpy.ops.render.render(write_still=True)
    print("renderer:", gpu.platform.renderer_get(), flush=True)
    bpy.ops.wm.quit_blender()


bpy.context.preferences.view.show_splash = False
bpy.context.preferences.view.use_save_prompt = False
build_scene()
bpy.app.timers.register(finish, first_interval=0.5)
