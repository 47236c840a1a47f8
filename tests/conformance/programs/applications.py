"""Runs applications that draw with shaders. Each saves a picture of a scene, with its own command for that."""

import os
import re
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from drivers import Driver
from pictures import Picture
from servers import Failure

SCENES = Path(__file__).resolve().parent / "scenes"


def run(driver: Driver, *command: str) -> str:
    """Returns all that the program printed. It starts in its home."""
    with driver.running(["env", f"--chdir={driver.environment['HOME']}", *command], subprocess.PIPE,
                        subprocess.STDOUT) as process:
        output = process.communicate()[0].decode(errors="replace")
    if process.returncode != 0:
        raise Failure(f"it ended on {driver.name} with status {process.returncode}: {output[-300:]}")
    return output


def qt_quick(driver: Driver) -> str:
    return run(driver.setting(QSG_INFO="1"), "/usr/lib/qt6/bin/qml", str(SCENES / "dashboard.qml"))


def vispy(driver: Driver) -> str:
    return run(driver, "/usr/bin/python3", str(SCENES / "plots.py"))


def openscad(driver: Driver) -> str:
    run(driver, "openscad", "--preview", "--view=edges,axes", "--imgsize=640,480", "--autocenter", "--viewall",
        "-o", "picture.png", str(SCENES / "bracket.scad"))
    return run(driver, "openscad", "--info")


def pymol(driver: Driver) -> str:
    output = run(driver, "pymol", "-x", "-i", "-W", "640", "-H", "480", str(SCENES / "protein.pml"))
    if "use_shaders is on" not in output:
        raise Failure(f"it turned its shaders off on {driver.name}: {output[-300:]}")
    return output


def openarena(driver: Driver) -> str:
    """Plays the start of the game's own demo. As a timedemo, each frame is a fixed step of the game's time."""
    settings = {"net_enabled": 0, "s_initsound": 0, "r_fullscreen": 0, "r_mode": 3, "com_hunkMegs": 512,
                "com_introplayed": 1, "cg_lagometer": 0, "con_notifytime": 0, "timedemo": 1}
    script = Path(driver.environment["HOME"], ".openarena/baseoa/play.cfg")
    script.parent.mkdir(parents=True)
    # A screenshot reads the back buffer after a swap, when it may hold any recent frame. So time stops first.
    action = "wait 40; timedemo 0; cl_freezeDemo 1; wait 8; screenshot picture; wait 4; quit"
    script.write_text(f'set activeAction "{action}"\ndemo demo088-test1\n')
    output = run(driver, "/usr/games/openarena",
                 *(word for name, value in settings.items() for word in ("+set", name, str(value))),
                 "+exec", script.name)
    if "GLSL shaders" not in output or "CL_InitCGame" not in output or "ERROR" in output:
        raise Failure(f"it did not play the demo with its default renderer on {driver.name}: {output[-300:]}")
    return output


def vtk(scene: str, driver: Driver) -> str:
    return run(driver, "/usr/bin/python3", str(SCENES / "vtk_scenes.py"), scene)


def blender(engine: str, driver: Driver) -> str:
    return run(driver, "blender", "--factory-startup", "-noaudio", "--python-exit-code", "1", "--python",
               str(SCENES / "monkey.py"), "--", engine)


def moderngl(driver: Driver) -> str:
    return run(driver, "env", "--unset=DISPLAY", "/usr/bin/python3", str(SCENES / "particles.py"))


def godot(video_driver: str, driver: Driver) -> str:
    output = run(driver, "godot3", "--video-driver", video_driver, "--audio-driver", "Dummy", "--resolution", "640x480",
                 "--script", str(SCENES / "shapes.gd"))
    if f"OpenGL ES {video_driver[-1]}.0 Renderer" not in output:
        raise Failure(f"it did not use its {video_driver} driver on {driver.name}: {output[-300:]}")
    return output


def gtk(driver: Driver) -> str:
    """GTK names no renderer, and falls back to Cairo in silence. Each driver leaves a sign that it has drawn."""
    logging = driver.setting(GSK_RENDERER="gl", GTK_A11Y="none", TELEGL_LOG="stats",
                             MESA_SHADER_CACHE_DISABLE="true", MESA_SHADER_CAPTURE_PATH=driver.environment["HOME"])
    output = run(logging, "gtk4-builder-tool", "screenshot", str(SCENES / "form.ui"), "picture.png")
    if "round trip for glReadPixels" in output:
        return "renderer: telegl"
    return "renderer: llvmpipe" if any(Path(driver.environment["HOME"]).glob("*.shader_test")) else output


def mpv(driver: Driver) -> str:
    """Scales a frame of ffmpeg's test pattern to its window, in linear light and float textures."""
    Path(driver.environment["HOME"], "save.lua").write_text(
        'mp.register_event("playback-restart", function()\n'
        'mp.command("screenshot-to-file picture.png window; quit")\n'
        'end)')
    return run(driver, "mpv", "--no-config", "--vo=gpu", "--gpu-sw", "--gpu-api=opengl", "--gpu-dumb-mode=no",
               "--scale=ewa_lanczos", "--sigmoid-upscaling", "--geometry=640x480", "--no-osc", "--osd-level=0",
               "--pause", "--msg-level=vo=v", "--script=save.lua",
               "av://lavfi:testsrc2=size=320x240").replace("GL_RENDERER='", "renderer: ")


def chromium(webgl: str, driver: Driver) -> str:
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    output = run(driver, "chromium", *as_root, "--headless", "--enable-gpu", "--use-gl=angle", "--use-angle=gl",
                 "--ignore-gpu-blocklist", "--disable-gpu-sandbox", "--disable-gpu-watchdog", "--no-first-run",
                 "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=profile", "--enable-logging=stderr",
                 "--hide-scrollbars", "--window-size=640,640", "--screenshot=picture.png",
                 f"{(SCENES / 'ripples.html').as_uri()}#{webgl}")
    return re.sub(r"ANGLE \([^,]*, ", "", output)


def still_life(driver: Driver) -> str:
    return run(driver, "still-life", "picture.png", driver.name)


# Each returns a log that names the renderer.
APPLICATIONS: dict[str, Callable[[Driver], str]] = {
    "qt-quick": qt_quick, "vispy": vispy, "openscad": openscad, "pymol": pymol, "openarena": openarena,
    "still-life": still_life, "vtk-mesh": partial(vtk, "mesh"), "vtk-volume": partial(vtk, "volume"),
    "blender-workbench": partial(blender, "BLENDER_WORKBENCH"), "blender-eevee": partial(blender, "BLENDER_EEVEE"),
    "blender-window": partial(blender, "window"), "moderngl": moderngl, "godot-gles2": partial(godot, "GLES2"),
    "godot-gles3": partial(godot, "GLES3"), "gtk": gtk, "mpv": mpv, "webgl-1": partial(chromium, "1"),
    "webgl-2": partial(chromium, "2")}


def picture_of(name: str, driver: Driver, build: Path) -> Picture:
    from PIL import Image  # type: ignore[import]  # A sample of the programs runs without it.

    with tempfile.TemporaryDirectory(prefix="telegl-home-") as home:
        folders = {variable: home for variable in ("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR")}
        # PyMOL takes the first python3 that it finds, and only Debian's has its modules.
        driver = driver.setting(PATH=f"/usr/bin:/bin:{build}/bin", **folders)
        driver.require_named_in(APPLICATIONS[name](driver), name)
        for file in Path(home).rglob("picture.*"):
            image = Image.open(file).convert("RGB")
            return Picture(image.width, image.height, image.tobytes())
    raise Failure(f"it saved no picture on {driver.name}")
