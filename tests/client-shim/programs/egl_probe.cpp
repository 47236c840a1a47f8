// A plain EGL program that prints what happens to it.
//   egl_probe            draws a pixel and reads it back
//   egl_probe swap       then swaps twice
//   egl_probe read       then reads until its context is lost
//   egl_probe upload     then uploads, never waiting, until its context is lost
//   egl_probe libraries  says whether libEGL has loaded the shim
#include <EGL/egl.h>
#include <GL/gl.h>
#include <GL/glext.h>
#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <vector>

namespace {

constexpr int side = 512;

void report(const char* call) { std::printf("%s: 0x%x\n", call, eglGetError()); }

// Programs do this, and it runs after the main thread's thread_local objects have been destroyed.
void clean_up_at_exit() {
  EGLDisplay display = eglGetCurrentDisplay();
  glClear(GL_COLOR_BUFFER_BIT);
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  report("release");
  eglTerminate(display);
  report("eglTerminate");
}

void work_until_lost(bool read) {
  std::vector<GLubyte> pixels(side * side * 4);
  std::puts("working");
  GLenum error = GL_NO_ERROR;
  for (; error == GL_NO_ERROR; error = glGetError()) {
    if (read)
      glReadPixels(0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
    else
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  }
  const auto reset_status = reinterpret_cast<GLenum (*)()>(eglGetProcAddress("glGetGraphicsResetStatusARB"));
  for (int time = 0; time < 2; ++time) std::printf("reset status: 0x%x\n", reset_status());
  std::printf("glGetError: 0x%x\n", error);
}

}  // namespace

int main(int count, char** words) {
  const std::string_view mode = count > 1 ? words[1] : "";
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  if (mode == "libraries") {
    std::printf("shim %s\n", dlopen("libtelegl-shim.so.0", RTLD_LAZY | RTLD_NOLOAD) ? "loaded" : "absent");
    return 0;
  }
  if (!eglInitialize(display, nullptr, nullptr)) {
    report("eglInitialize");
    return 1;
  }

  const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
  const EGLint size[] = {EGL_WIDTH, side, EGL_HEIGHT, side, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint found = 0;
  eglChooseConfig(display, wanted, &config, 1, &found);
  eglBindAPI(EGL_OPENGL_API);
  EGLSurface surface = eglCreatePbufferSurface(display, config, size);
  const EGLint robust[] = {EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, EGL_LOSE_CONTEXT_ON_RESET,
                           EGL_NONE};
  EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, robust);
  EGLContext spare = eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr);
  if (!eglMakeCurrent(display, surface, surface, context)) {
    report("eglMakeCurrent");
    return 1;
  }
  std::atexit(clean_up_at_exit);

  GLubyte pixel[4] = {};
  glClearColor(1, 0.2F, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
  std::printf("%d %d %d from %s\n", pixel[0], pixel[1], pixel[2], glGetString(GL_RENDERER));
  if (mode == "swap") {
    const bool has_swapped = eglSwapBuffers(display, surface);
    return has_swapped && eglSwapBuffers(display, surface) ? 0 : 1;
  }
  if (mode.empty()) return 0;

  work_until_lost(mode == "read");
  eglSwapBuffers(display, surface);
  report("eglSwapBuffers");
  eglWaitClient();
  report("eglWaitClient");
  eglCreatePbufferSurface(display, config, size);
  report("eglCreatePbufferSurface");
  eglMakeCurrent(display, surface, surface, spare);
  report("eglMakeCurrent");
  return 0;
}
