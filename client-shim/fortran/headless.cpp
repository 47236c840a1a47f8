// TELEGL_OPEN_HEADLESS: a context for a Fortran program that has no window system.
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <cstdint>
#include <cstdio>
#include <string_view>

namespace telegl::fortran {
namespace {

// What the calling thread last opened.
struct Headless {
  EGLSurface surface = EGL_NO_SURFACE;
  EGLContext context = EGL_NO_CONTEXT;
};
thread_local Headless opened;

void destroy(EGLDisplay display, const Headless& headless) {
  if (headless.surface != EGL_NO_SURFACE) eglDestroySurface(display, headless.surface);
  if (headless.context != EGL_NO_CONTEXT) eglDestroyContext(display, headless.context);
}

// Leaves in `made` whatever it made, even if it fails.
bool make_current(EGLDisplay display, EGLint width, EGLint height, Headless& made) {
  // clang-format off
  constexpr EGLint buffers[] = {
      EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
      EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
      EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_STENCIL_SIZE, 8,
      EGL_NONE};
  // clang-format on
  const EGLint size[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  if (!eglBindAPI(EGL_OPENGL_API) || !eglChooseConfig(display, buffers, &config, 1, &count)) return false;
  made.surface = eglCreatePbufferSurface(display, config, size);
  if (made.surface == EGL_NO_SURFACE) return false;
  made.context = eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr);
  return made.context != EGL_NO_CONTEXT && eglMakeCurrent(display, made.surface, made.surface, made.context);
}

EGLint open_headless(EGLint width, EGLint height) {
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
  if (display != EGL_NO_DISPLAY && !eglInitialize(display, nullptr, nullptr)) return eglGetError();
  if (display == EGL_NO_DISPLAY || std::string_view(eglQueryString(display, EGL_VENDOR)) != "telegl") {
    std::fputs("telegl: telegl is not this program's driver: start it with `telegl run -- PROGRAM`\n",
               stderr);
    return EGL_NOT_INITIALIZED;
  }
  Headless made;
  if (!make_current(display, width, height, made)) {
    const EGLint error = eglGetError();
    destroy(display, made);
    return error;
  }
  destroy(display, opened);
  opened = made;
  return 0;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): the name is Fortran's.
extern "C" [[gnu::visibility("default")]] int32_t telegl_open_headless_(const int32_t* width,
                                                                        const int32_t* height) {
  return open_headless(*width, *height);
}

}  // namespace telegl::fortran
