"""vtk_scenes.py mesh|volume: renders one of two scenes offscreen with VTK, to picture.png."""

import sys

import vtk  # type: ignore[import]

renderer = vtk.vtkRenderer()
renderer.SetBackground(0.1, 0.12, 0.18)
renderer.SetBackground2(0.3, 0.35, 0.45)
renderer.GradientBackgroundOn()


def add_actor(source: "vtk.vtkAlgorithm", color: tuple[float, float, float]) -> "vtk.vtkProperty":
    mapper, actor = vtk.vtkPolyDataMapper(), vtk.vtkActor()
    mapper.SetInputConnection(source.GetOutputPort())
    actor.SetMapper(mapper)
    actor.GetProperty().SetColor(color)
    renderer.AddActor(actor)
    return actor.GetProperty()


def add_mesh() -> None:
    """Edges take a geometry shader, and translucency takes depth peeling in float textures."""
    torus = vtk.vtkParametricFunctionSource()
    torus.SetParametricFunction(vtk.vtkParametricTorus())
    torus.SetUResolution(32)
    torus.SetVResolution(16)
    add_actor(torus, (0.9, 0.6, 0.2)).EdgeVisibilityOn()
    sphere = vtk.vtkSphereSource()
    sphere.SetRadius(1.1)
    sphere.SetThetaResolution(40)
    sphere.SetPhiResolution(40)
    add_actor(sphere, (0.3, 0.7, 1)).SetOpacity(0.45)
    renderer.UseDepthPeelingOn()
    label = vtk.vtkTextActor()
    label.SetInput("A torus in a glass sphere")
    label.GetTextProperty().SetFontSize(24)
    label.SetPosition(16, 12)
    renderer.AddActor(label)


def add_volume() -> None:
    wavelet, mapper, volume = vtk.vtkRTAnalyticSource(), vtk.vtkGPUVolumeRayCastMapper(), vtk.vtkVolume()
    wavelet.SetWholeExtent(-24, 24, -24, 24, -24, 24)
    mapper.SetInputConnection(wavelet.GetOutputPort())
    mapper.AutoAdjustSampleDistancesOff()
    colors, opacity = vtk.vtkColorTransferFunction(), vtk.vtkPiecewiseFunction()
    for value, color, alpha in ((100, (0, 0.2, 1), 0), (180, (0.2, 1, 0.5), 0.04), (260, (1, 0.3, 0), 0.7)):
        colors.AddRGBPoint(value, *color)
        opacity.AddPoint(value, alpha)
    volume.SetMapper(mapper)
    volume.GetProperty().SetColor(colors)
    volume.GetProperty().SetScalarOpacity(opacity)
    volume.GetProperty().SetInterpolationTypeToLinear()
    volume.GetProperty().ShadeOn()
    renderer.AddVolume(volume)


{"mesh": add_mesh, "volume": add_volume}[sys.argv[1]]()
window = vtk.vtkRenderWindow()
window.SetOffScreenRendering(True)
window.SetMultiSamples(0)
window.SetSize(640, 480)
window.AddRenderer(renderer)
renderer.GetActiveCamera().Elevation(-55)
renderer.GetActiveCamera().Azimuth(20)
renderer.ResetCamera()
window.Render()

grabber, writer = vtk.vtkWindowToImageFilter(), vtk.vtkPNGWriter()
grabber.SetInput(window)
grabber.ReadFrontBufferOff()
writer.SetInputConnection(grabber.GetOutputPort())
writer.SetFileName("picture.png")
writer.Write()
print(window.ReportCapabilities().replace("renderer string:", "renderer:"))
