"""Draws four of VisPy's plots to picture.png: markers and lines, an image, a lit surface and a ray-cast volume."""

import numpy
from vispy import gloo, io, scene  # type: ignore[import]

canvas = scene.SceneCanvas(size=(640, 480), bgcolor="#202028", show=True, app="pyqt5")
grid = canvas.central_widget.add_grid()
steps = numpy.linspace(-3, 3, 48)
x, y, z = numpy.meshgrid(steps, steps, steps)
waves = (numpy.cos(2 * numpy.hypot(x, y)) * numpy.exp(-(x * x + y * y + z * z) / 6)).astype(numpy.float32)

view = grid.add_view(0, 0, camera=scene.PanZoomCamera((-3.5, -1.5, 7, 3)))
curve = numpy.column_stack([steps, numpy.sin(2 * steps)])
scene.Line(curve * (1, -0.6), color=(1, 0.6, 0, 1), width=3, method="agg", parent=view.scene)
scene.Markers(parent=view.scene).set_data(curve, face_color="skyblue", edge_color="white", size=11)
scene.Text("VisPy", pos=(0, 1.25), color="white", font_size=14, parent=view.scene)

view = grid.add_view(0, 1, camera=scene.PanZoomCamera((0, 0, 48, 48)))
scene.Image(waves[:, :, 24], cmap="viridis", interpolation="bicubic", parent=view.scene)

view = grid.add_view(1, 0, camera=scene.TurntableCamera(scale_factor=8))
scene.SurfacePlot(steps, steps, 2 * waves[:, :, 24], color=(0.4, 0.6, 1, 1), parent=view.scene)

view = grid.add_view(1, 1, camera=scene.TurntableCamera(fov=40, scale_factor=80, center=(24, 24, 24)))
scene.Volume(abs(waves), method="mip", cmap="fire", parent=view.scene)

io.write_png("picture.png", canvas.render())
print("GL_RENDERER:", gloo.gl.glGetParameter(gloo.gl.GL_RENDERER))
