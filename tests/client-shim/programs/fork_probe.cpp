// Forks again and again while other threads are inside GL, and has each child draw with a context of
// its own. It prints how many children succeeded, and how many wrong pixels the parent saw.
#include <EGL/egl.h>
#include <GL/gl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <thread>
#include <vector>

namespace {

constexpr int children = 60;

EGLDisplay display = EGL_NO_DISPLAY;
EGLConfig config = nullptr;

struct Canvas {
  explicit Canvas(EGLContext share_with = EGL_NO_CONTEXT) {
    const EGLint size[] = {EGL_WIDTH, 128, EGL_HEIGHT, 128, EGL_NONE};
    eglBindAPI(EGL_OPENGL_API);
    surface = eglCreatePbufferSurface(display, config, size);
    context = eglCreateContext(display, config, share_with, nullptr);
    eglMakeCurrent(display, surface, surface, context);
  }

  bool destroy() const { return eglDestroyContext(display, context) && eglDestroySurface(display, surface); }

  EGLSurface surface;
  EGLContext context;
};

// Through a texture, and with images large enough for shared memory.
bool draws(GLubyte value) {
  const std::vector<GLubyte> image(256 * 256 * 4, value);
  std::vector<GLubyte> read(image.size());
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 256, 256, 0, GL_RGBA, GL_UNSIGNED_BYTE, image.data());
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, read.data());
  glDeleteTextures(1, &texture);
  return read == image;
}

// What a child has inherited must fail cleanly, mix with nothing of its own, and let itself be destroyed.
bool refuses_to_mix(const Canvas& inherited, const Canvas& own) {
  const auto is_lost = [](bool succeeded) { return !succeeded && eglGetError() == EGL_CONTEXT_LOST; };
  EGLint width = 0;
  return eglQuerySurface(display, inherited.surface, EGL_WIDTH, &width) && width == 128 &&
         is_lost(eglMakeCurrent(display, inherited.surface, inherited.surface, own.context)) &&
         is_lost(eglMakeCurrent(display, own.surface, own.surface, inherited.context)) &&
         is_lost(eglCreateContext(display, config, inherited.context, nullptr));
}

bool live_as_child(int number, const Canvas& inherited) {
  alarm(30);
  if (number % 2 == 1 && draws(1)) return false;  // With the context that was current.
  if (number % 3 == 1 && !eglInitialize(display, nullptr, nullptr)) return false;
  const Canvas own;
  if (!draws(2) || (number % 2 == 1 && !refuses_to_mix(inherited, own)) || !inherited.destroy()) return false;
  if (number % 10 == 0) {
    int status = 1;
    if (fork() == 0) _exit((Canvas(), draws(3)) ? 0 : 1);
    if (wait(&status) < 0 || status != 0) return false;
  }
  return draws(4) && eglTerminate(display);
}

}  // namespace

int main() {
  const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
  EGLint found = 0;
  display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  if (!eglInitialize(display, nullptr, nullptr) || !eglChooseConfig(display, wanted, &config, 1, &found))
    return 1;
  const Canvas first;

  std::atomic<bool> done = false;
  std::atomic<int> wrong = 0;
  // No fork comes during an EGL call. libEGL takes a lock in each that it does not free in a child.
  std::mutex outside_egl;
  std::vector<std::thread> threads(3);
  for (std::thread& thread : threads) {
    thread = std::thread([&] {
      while (!done) {
        const Canvas canvas = (std::unique_lock(outside_egl), Canvas(first.context));
        for (int step = 0; step < 20; ++step) wrong += !draws(5);
        const std::lock_guard lock(outside_egl);
        wrong += !canvas.destroy() || !eglReleaseThread();
      }
    });
  }

  int succeeded = 0;
  for (int number = 0; number < children; ++number) {
    if ((std::unique_lock(outside_egl), fork()) == 0) std::exit(live_as_child(number, first) ? 0 : 1);
    int status = 1;
    succeeded += wait(&status) > 0 && status == 0;
    wrong += !draws(6);
  }
  done = true;
  for (std::thread& thread : threads) thread.join();
  std::printf("%d children drew, %d wrong\n", succeeded, wrong.load());
  return 0;
}
