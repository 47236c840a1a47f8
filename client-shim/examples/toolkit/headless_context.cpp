#include "client-shim/examples/toolkit/headless_context.h"

#include <EGL/eglext.h>
#include <GL/gl.h>

#include <algorithm>
#include <cstdio>
#include <span>
#include <stdexcept>

namespace telegl::examples {
namespace {

[[noreturn]] void fail(std::string_view doing, unsigned error) {
  char code[32];
  std::snprintf(code, sizeof code, " failed with error 0x%04X", error);
  throw GlError(std::string(doing) + code, error);
}

void check_egl(bool succeeded, std::string_view call) {
  if (!succeeded) fail(call, eglGetError());
}

EGLConfig choose_rgba8(EGLDisplay display, bool depth_and_stencil) {
  // clang-format off
  const EGLint wanted[] = {
      EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
      EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
      EGL_RED_SIZE, 8, EGL_GREEN_SIZE, 8, EGL_BLUE_SIZE, 8, EGL_ALPHA_SIZE, 8,
      EGL_DEPTH_SIZE, depth_and_stencil ? 24 : 0, EGL_STENCIL_SIZE, depth_and_stencil ? 8 : 0,
      EGL_NONE};
  // clang-format on
  EGLint count = 0;
  check_egl(eglChooseConfig(display, wanted, nullptr, 0, &count), "eglChooseConfig");
  std::vector<EGLConfig> configs(count);
  check_egl(eglChooseConfig(display, wanted, configs.data(), count, &count), "eglChooseConfig");
  // The sizes are minimums, and deeper colour sorts first.
  for (EGLConfig config : configs) {
    EGLint bits = 0;
    if (eglGetConfigAttrib(display, config, EGL_BUFFER_SIZE, &bits) && bits == 32) return config;
  }
  throw std::runtime_error("EGL offers no RGBA8 pbuffer for OpenGL");
}

}  // namespace

HeadlessContext::Connection::Connection()
    : display(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr)) {
  check_egl(display != EGL_NO_DISPLAY, "eglGetPlatformDisplay");
  check_egl(eglInitialize(display, nullptr, nullptr), "eglInitialize");
}

HeadlessContext::Connection::~Connection() {
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglTerminate(display);
}

HeadlessContext::HeadlessContext(Size size, std::string_view renderer, bool depth_and_stencil) {
  EGLDisplay display = connection_.display;
  EGLConfig config = choose_rgba8(display, depth_and_stencil);
  const EGLint extent[] = {EGL_WIDTH, size.width, EGL_HEIGHT, size.height, EGL_NONE};
  EGLSurface surface = eglCreatePbufferSurface(display, config, extent);
  check_egl(surface != EGL_NO_SURFACE, "eglCreatePbufferSurface");
  check_egl(eglBindAPI(EGL_OPENGL_API), "eglBindAPI");
  EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr);
  check_egl(context != EGL_NO_CONTEXT, "eglCreateContext");
  check_egl(eglMakeCurrent(display, surface, surface, context), "eglMakeCurrent");

  if (const GLubyte* name = glGetString(GL_RENDERER)) renderer_ = reinterpret_cast<const char*>(name);
  if (renderer_.find(renderer) == std::string::npos)
    throw std::runtime_error("GL_RENDERER is \"" + renderer_ + "\", not " + std::string(renderer));
}

Picture read_picture(Size size) {
  Picture picture(size);
  glReadPixels(0, 0, size.width, size.height, GL_RGBA, GL_UNSIGNED_BYTE, picture.data());
  check_gl("drawing");
  for (int y = 0; y < size.height / 2; ++y)
    std::swap_ranges(&picture.at(0, y), &picture.at(0, y + 1), &picture.at(0, size.height - 1 - y));
  for (Color& pixel : std::span(picture.data(), size.area())) pixel.alpha = 255;
  return picture;
}

void check_gl(std::string_view doing) {
  if (const GLenum error = glGetError()) fail(doing, error);
}

}  // namespace telegl::examples
