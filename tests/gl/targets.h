// A framebuffer object in a context of any kind, and shorthand for giving it buffers and covering them.
#pragma once

#include "shaders.h"

namespace telegl::test {

class TargetTest : public GlTest {
 protected:
  using Floats = std::array<float, 4>;
  using Integers = std::array<GLint, 4>;
  static constexpr int target_side = 4;
  static constexpr GLenum first = GL_COLOR_ATTACHMENT0;

  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(GlTest::SetUp());
    bind_new_framebuffer();
  }

  void switch_context(EGLenum api, const Attributes& attributes) {
    ASSERT_TRUE(eglBindAPI(api));
    ASSERT_TRUE(bind(pbuffer(), context(attributes)));
    bind_new_framebuffer();
  }
  void switch_to_es_3() { switch_context(EGL_OPENGL_ES_API, {EGL_CONTEXT_MAJOR_VERSION, 3}); }
  void switch_to_core() {
    switch_context(EGL_OPENGL_API, {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3});
  }

  static GLuint bind_new_framebuffer(GLenum target = GL_FRAMEBUFFER) {
    GLuint name = 0;
    glGenFramebuffers(1, &name);
    glBindFramebuffer(target, name);
    glViewport(0, 0, target_side, target_side);
    return name;
  }

  static GLuint add_buffer(GLenum point, GLenum format, int samples = 0) {
    GLuint name = 0;
    glGenRenderbuffers(1, &name);
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, target_side, target_side);
    glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, point, GL_RENDERBUFFER, name);
    return name;
  }

  static GLenum status() { return glCheckFramebufferStatus(GL_FRAMEBUFFER); }
  static GLint attachment_parameter(GLenum point, GLenum name) {
    GLint value = -99;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, point, name, &value);
    return value;
  }

  static void draw_to(const std::vector<GLenum>& points) { glDrawBuffers(std::ssize(points), points.data()); }
  static void cover() { glRecti(0, 0, side, side); }
  static void cover_with(const std::string& declarations, const std::string& statements) {
    use_new_program(
        plain_vertex_shader,
        ("#version 330 compatibility\n" + declarations + " void main() {" + statements + "}").c_str());
    cover();
  }
  static void blit(GLbitfield mask = GL_COLOR_BUFFER_BIT, GLenum filter = GL_NEAREST) {
    glBlitFramebuffer(0, 0, target_side, target_side, 0, 0, target_side, target_side, mask, filter);
  }
  // Reads what has been drawn to.
  static void follow_drawing() {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, get_integer(GL_DRAW_FRAMEBUFFER_BINDING));
  }

  template <class Pixel>
  static Pixel read(GLenum point, GLenum format, GLenum type) {
    Pixel pixel{};
    if (point != GL_NONE) glReadBuffer(point);
    glReadPixels(1, 1, 1, 1, format, type, &pixel);
    return pixel;
  }
  static Floats floats_in(GLenum point = first) { return read<Floats>(point, GL_RGBA, GL_FLOAT); }
  static Color bytes_in(GLenum point = first) { return read<Color>(point, GL_RGBA, GL_UNSIGNED_BYTE); }
  static Integers integers_in(GLenum point = first) { return read<Integers>(point, GL_RGBA_INTEGER, GL_INT); }
};

}  // namespace telegl::test
