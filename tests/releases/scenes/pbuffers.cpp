// EGL contexts for the scenes, and the scenes that need more than the usual one.
#include <EGL/egl.h>

#include <stdexcept>
#include <string_view>

#include "scenes.h"

// OpenGL ES has these, and the system's libGL exports them.
extern "C" {
void glPointSizePointerOES(GLenum type, GLsizei stride, const void* pointer);
void glOrthox(GLfixed left, GLfixed right, GLfixed bottom, GLfixed top, GLfixed near, GLfixed far);
void glTexEnvx(GLenum target, GLenum name, GLfixed value);
}

namespace telegl::scenes {
namespace {

// A context that is current, on a pbuffer the size of a sheet.
struct Pbuffer {
  explicit Pbuffer(EGLint samples = 0, EGLenum api = EGL_OPENGL_API, EGLContext shared = EGL_NO_CONTEXT) {
    const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_STENCIL_SIZE, 8,
        EGL_SAMPLES,      samples,         EGL_NONE};
    EGLint count = 0;
    eglInitialize(display, nullptr, nullptr);
    eglBindAPI(api);
    eglChooseConfig(display, wanted, &config, 1, &count);
    surface = eglCreatePbufferSurface(
        display, config,
        integers({EGL_WIDTH, sheet_width, EGL_HEIGHT, sheet_height, EGL_TEXTURE_FORMAT,
                  shared ? EGL_TEXTURE_RGBA : EGL_NO_TEXTURE, EGL_TEXTURE_TARGET,
                  shared ? EGL_TEXTURE_2D : EGL_NO_TEXTURE, EGL_NONE}));
    context = eglCreateContext(display, config, shared, nullptr);
    if (!make_current() || std::string_view(eglQueryString(display, EGL_VENDOR)) != "telegl")
      throw std::runtime_error("telegl gives no EGL context");
    end_sheet();
  }

  ~Pbuffer() {
    make_current();
    end_sheet();
    glFinish();
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, context);
    eglDestroySurface(display, surface);
  }

  bool make_current() const { return eglMakeCurrent(display, surface, surface, context); }

  EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  EGLConfig config = nullptr;
  EGLSurface surface = EGL_NO_SURFACE;
  EGLContext context = EGL_NO_CONTEXT;
};

}  // namespace

void on_pbuffer(void (*scene)(), bool is_es) {
  const Pbuffer pbuffer(0, is_es ? EGL_OPENGL_ES_API : EGL_OPENGL_API);
  scene();
}

// ES has no attribute stack, and so no cells.
void es() {
  constexpr GLfixed one = 1 << 16;
  constexpr GLenum point_size_array = 0x8B9C;
  static constexpr GLfixed positions[] = {-3 * one, -2 * one, 3 * one, -3 * one, -2 * one, 3 * one, one, one};
  static constexpr GLbyte coordinates[] = {0, 0, 1, 0, 0, 1, 1, 1};
  static constexpr GLfloat sizes[] = {3, 6, 9, 12};
  const std::vector<uint8_t> texels = pattern(8, 8);
  glOrthox(-4 * one, 4 * one, -4 * one, 4 * one, -one, one);
  glVertexPointer(2, GL_FIXED, 0, positions);
  glTexCoordPointer(2, GL_BYTE, 0, coordinates);
  glColorPointer(4, GL_UNSIGNED_BYTE, 0, texels.data());
  for (const GLenum array : {GL_VERTEX_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_COLOR_ARRAY})
    glEnableClientState(array);
  const auto draw = [](int column, int row, GLenum mode) {
    glViewport(column * cell_side, row * cell_side, cell_side, cell_side);
    glDrawArrays(mode, 0, 4);
  };
  draw(0, 0, GL_TRIANGLE_STRIP);
  use_pattern(GL_RGBA);
  glTexEnvx(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
  draw(1, 0, GL_TRIANGLE_STRIP);
  glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_PALETTE4_RGB8_OES, 8, 8, 0, 16 * 3 + 32, texels.data());
  draw(2, 0, GL_TRIANGLE_STRIP);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 6, 19, 13, 0);
  draw(3, 0, GL_TRIANGLE_STRIP);
  glPointSizePointerOES(GL_FLOAT, 0, sizes);
  glEnableClientState(point_size_array);
  glEnable(GL_POINT_SPRITE);
  glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
  draw(0, 1, GL_POINTS);
  glDisable(GL_TEXTURE_2D);
  for (const GLenum capability : {GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL}) glEnable(capability);
  glNormal3f(0.6F, 0, 0.8F);
  draw(1, 1, GL_TRIANGLE_FAN);
  draw(2, 1, GL_QUADS);  // The profile refuses these two.
  glPolygonMode(GL_FRONT, GL_LINE);
  read_pixels();
}

void multisampling() {
  const Pbuffer pbuffer(4);
  cell(triangle);
  cell([] { glDisable(GL_MULTISAMPLE), triangle(); });
  cell([] { glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE), glEnable(GL_SAMPLE_ALPHA_TO_ONE), triangle(); });
  cell([] { glEnable(GL_SAMPLE_COVERAGE), glSampleCoverage(0.25F, GL_TRUE), triangle(); });
  cell([] { glEnable(GL_DEPTH_TEST), square(), triangle(); });
  for (const GLenum mode : {GL_POINT, GL_LINE})
    cell([&] { glPointSize(3.5F), glPolygonMode(GL_FRONT, mode), triangle(); });
}

void shared_contexts() {
  const Pbuffer first;
  const Pbuffer second(0, EGL_OPENGL_API, first.context);
  triangle();
  const GLuint texture = use_pattern();
  glNewList(1, GL_COMPILE);
  square();
  glEndList();
  glFlush();
  first.make_current();
  cell([&] {
    glBindTexture(GL_TEXTURE_2D, texture);
    glEnable(GL_TEXTURE_2D);
    glCallList(1);
  });
  cell([&] {
    use_pattern();
    eglBindTexImage(second.display, second.surface, EGL_BACK_BUFFER);
    square();
    eglReleaseTexImage(second.display, second.surface, EGL_BACK_BUFFER);
  });
  cell([&] {
    eglMakeCurrent(first.display, first.surface, second.surface, first.context);
    glCopyPixels(20, 10, 24, 24, GL_COLOR);
    first.make_current();
  });
  end_sheet();
}

// For a server that gives a client less than 256 MiB.
void out_of_memory() {
  const Pbuffer pbuffer;
  eglCreatePbufferSurface(pbuffer.display, pbuffer.config,
                          integers({EGL_WIDTH, 8192, EGL_HEIGHT, 8192, EGL_NONE}));
  new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 8192, 8192, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glFinish();
  cell(triangle);
}

}  // namespace telegl::scenes
