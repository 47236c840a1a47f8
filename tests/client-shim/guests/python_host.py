"""A Python program that uses GL in one of several awkward ways. Usage: python_host.py SCENARIO"""

import _ctypes
import atexit
import ctypes
import ctypes.util
import importlib
import locale
import multiprocessing
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

os.environ["PYOPENGL_PLATFORM"] = "egl"


def open_context() -> Any:
    """Makes a new context current, and returns PyOpenGL's GL module."""
    egl, gl = importlib.import_module("OpenGL.EGL"), importlib.import_module("OpenGL.GL")
    display = egl.eglGetDisplay(egl.EGL_DEFAULT_DISPLAY)
    egl.eglInitialize(display, None, None)
    egl.eglBindAPI(egl.EGL_OPENGL_API)
    config, count = (egl.EGLConfig * 1)(), egl.EGLint()
    egl.eglChooseConfig(display, [egl.EGL_SURFACE_TYPE, egl.EGL_PBUFFER_BIT, egl.EGL_NONE], config, 1, count)
    surface = egl.eglCreatePbufferSurface(display, config[0], [egl.EGL_WIDTH, 4, egl.EGL_HEIGHT, 4, egl.EGL_NONE])
    egl.eglMakeCurrent(display, surface, surface, egl.eglCreateContext(display, config[0], egl.EGL_NO_CONTEXT, None))
    assert gl.glGetString(gl.GL_RENDERER) == b"telegl"
    return gl


def paint(gl: Any, red: int) -> None:
    gl.glColor3ub(red, 0, 0)
    gl.glRectf(-1, -1, 1, 1)


def read(gl: Any) -> int:
    return int(gl.glReadPixels(0, 0, 1, 1, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE)[0])


def render(red: int) -> int:
    gl = open_context()
    paint(gl, red)
    return read(gl)


def echo_over_grpc(folder: str, text: str) -> str:
    grpc, value = importlib.import_module("grpc"), importlib.import_module("google.protobuf.wrappers_pb2").StringValue
    server = grpc.server(ThreadPoolExecutor(1))
    methods = {"Echo": grpc.unary_unary_rpc_method_handler(lambda request, _: request)}
    server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler("test", methods)])
    address = f"unix:{folder}/{text}"
    server.add_insecure_port(address)
    server.start()
    with grpc.insecure_channel(address) as channel:
        reply = channel.unary_unary("/test/Echo")(value(value=text).SerializeToString(), timeout=30)
    server.stop(None).wait()
    return str(value.FromString(reply).value)


def grpc_first() -> None:
    print(echo_over_grpc(".", "before"), render(1), echo_over_grpc(".", "after"), render(2))


def gl_first() -> None:
    print(render(1), echo_over_grpc(".", "between"), render(2))


def grpc_logger() -> None:
    gpr, heard = ctypes.CDLL(ctypes.util.find_library("gpr")), []
    logger = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(lambda entry: heard.append(entry))
    gpr.gpr_log_verbosity_init()
    gpr.gpr_set_log_function(logger)
    red, error_severity = render(1), 2
    gpr.gpr_log_message(b"file", 1, error_severity, b"the program's own")
    print(red, len(heard))


def workers() -> None:
    importlib.import_module("OpenGL.EGL").eglGetDisplay(None)  # Loads the driver, and uses nothing of it.
    with multiprocessing.get_context("fork").Pool(3) as pool:
        print(*pool.map(render, range(1, 7), chunksize=1), render(7))


def late_workers() -> None:
    gl = open_context()
    paint(gl, 8)
    with multiprocessing.get_context("fork").Pool(3) as pool:
        print(read(gl), *pool.map(render, range(1, 7), chunksize=1), read(gl))


def late_fork() -> None:
    gl = open_context()
    paint(gl, 9)  # Still in the parent's batch, which the child must not send.
    if os.fork() == 0:
        errors = importlib.import_module("OpenGL.error")
        for attempt in (lambda: paint(gl, 200), gl.glFinish):
            try:
                attempt()
            except errors.GLError as error:
                print(f"{int(error.err):#x}", end=" ", flush=True)
        print(render(201), end=" ", flush=True)
        sys.exit(0)
    print(os.wait()[1], read(gl), render(10))


def fork_while_drawing() -> None:
    """Whatever lock the other thread holds at the fork stays held in the child."""
    render(1)
    started, done = threading.Event(), threading.Event()

    def draw() -> None:
        gl = open_context()
        started.set()
        while not done.is_set():
            paint(gl, 2)
            assert read(gl) == 2

    with ThreadPoolExecutor(1) as pool:
        drawing = pool.submit(draw)
        started.wait()  # libEGL has a lock of its own that a fork during an EGL call would leave held.
        statuses = set()
        for _ in range(20):
            if os.fork() == 0:
                os._exit(render(3) != 3)
            statuses.add(os.wait()[1])
        done.set()
        drawing.result()
    print(*statuses, render(4))


def leave_a_child() -> None:
    print(render(1), flush=True)
    if os.fork() == 0:
        sys.stdin.read()
        print(render(2), flush=True)
    os._exit(0)


def draw_twice() -> None:
    gl = open_context()
    paint(gl, 1)
    print(read(gl), flush=True)
    sys.stdin.read()
    paint(gl, 2)
    print(read(gl))


def draw_in_own_language() -> None:
    locale.setlocale(locale.LC_ALL, "")
    draw_twice()


def exit_with_contexts() -> None:
    gl = open_context()
    paint(gl, 5)
    atexit.register(lambda: print(read(gl)))
    started = threading.Event()

    def draw_for_ever() -> None:
        other = open_context()
        while True:
            paint(other, read(other))
            started.set()

    threading.Thread(target=draw_for_ever, daemon=True).start()
    started.wait()


def unload() -> None:
    """PyOpenGL would keep the library open, so this goes without it."""
    pointer, numbers = ctypes.c_void_p, ctypes.c_int * 3
    for _ in range(3):
        egl = ctypes.CDLL("libEGL.so.1")
        for function in egl.eglGetDisplay, egl.eglCreateContext, egl.eglGetProcAddress:
            function.restype = pointer
        display = pointer(egl.eglGetDisplay(None))
        assert egl.eglInitialize(display, None, None)
        context = pointer(egl.eglCreateContext(display, None, None, numbers(0x3038)))
        assert egl.eglMakeCurrent(display, None, None, context)
        print(ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(egl.eglGetProcAddress(b"glGetString"))(0x1F01).decode())
        _ctypes.dlclose(egl._handle)  # type: ignore[attr-defined]


globals()[sys.argv[1]]()
