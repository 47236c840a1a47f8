// Shorthand for the textures of OpenGL 3.3, and for what a shader reads from them.
#pragma once

#include "../geometry/fixture.h"

namespace telegl::test {

using Floats = std::array<float, 4>;

inline GLuint bind_new_texture(GLenum target, GLint filter = GL_NONE) {
  GLuint name = 0;
  glGenTextures(1, &name);
  glBindTexture(target, name);
  if (filter == GL_NONE) return name;
  for (const GLenum which : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
    glTexParameteri(target, which, filter);
  return name;
}

// Of a 4x4 texture, which stays bound. Drawing and reading then go to it.
inline void bind_framebuffer_of(GLenum internal_format, GLenum point = GL_COLOR_ATTACHMENT0) {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  const GLuint texture = bind_new_texture(GL_TEXTURE_2D);
  glTexStorage2D(GL_TEXTURE_2D, 1, internal_format, 4, 4);
  glFramebufferTexture2D(GL_FRAMEBUFFER, point, GL_TEXTURE_2D, texture, 0);
  EXPECT_EQ(glCheckFramebufferStatus(GL_FRAMEBUFFER), GLenum{GL_FRAMEBUFFER_COMPLETE});
}

template <class T>
std::vector<T> texels_of(GLenum target, GLenum format, GLenum type, size_t count, int level = 0) {
  std::vector<T> texels(count);
  glGetTexImage(target, level, format, type, texels.data());
  return texels;
}

class TextureTest : public CoreTest {
 protected:
  // What `expression` gives a fragment, with a sampler `s` of that type on unit 0.
  static Floats evaluate(const std::string& sampler, const std::string& expression) {
    GLuint framebuffer = 0, renderbuffer = 0;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32F, 1, 1);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glViewport(0, 0, 1, 1);
    const std::string source =
        "uniform " + sampler + " s; out vec4 color; void main() { color = vec4(" + expression + "); }";
    use({.vertex = "void main() { gl_Position = vec4(0, 0, 0, 1); }", .fragment = source.c_str()});
    return evaluate_again();
  }

  static Floats evaluate_again() {
    glDrawArrays(GL_POINTS, 0, 1);
    Floats color{};
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color.data());
    return color;
  }
};

}  // namespace telegl::test
