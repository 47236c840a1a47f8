// An initialized display of telegl's, and shorthand for the objects that tests make on it.
#pragma once

#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <gmock/gmock.h>

#include <array>
#include <vector>

// The call returns EGL_FALSE or a null handle, and raises `error`.
#define EXPECT_EGL_ERROR(call, error) EXPECT_EQ(::telegl::test::error_of(call), error)
#define EGL_FUNCTION(name) reinterpret_cast<decltype(&name)>(eglGetProcAddress(#name))

namespace telegl::test {

template <typename Result>
EGLint error_of(Result result) {
  return result ? EGL_SUCCESS : eglGetError();
}

using Attributes = std::vector<EGLint>;
using Color = std::array<GLubyte, 4>;

inline constexpr Color red{255, 0, 0, 255};
inline constexpr Color green{0, 255, 0, 255};

inline Attributes terminated(Attributes attributes) {
  attributes.push_back(EGL_NONE);
  return attributes;
}

inline void clear_to(Color color) {
  glClearColor(color[0] / 255.F, color[1] / 255.F, color[2] / 255.F, color[3] / 255.F);
  glClear(GL_COLOR_BUFFER_BIT);
}

inline Color pixel_at(int x = 0, int y = 0) {
  Color color{};
  glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, color.data());
  return color;
}

class EglTest : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_TRUE(eglInitialize(display, nullptr, nullptr));
    ASSERT_STREQ(eglQueryString(display, EGL_VENDOR), "telegl");
    ASSERT_TRUE(eglBindAPI(EGL_OPENGL_API));
    config = choose({EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_STENCIL_SIZE, 8}).at(0);
  }

  void TearDown() override {
    eglReleaseThread();
    eglTerminate(display);
  }

  // Pbuffer configs for OpenGL, unless `attributes` says otherwise.
  std::vector<EGLConfig> choose(Attributes attributes) const {
    attributes.insert(attributes.begin(),
                      {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT});
    std::vector<EGLConfig> configs(64);
    EGLint count = 0;
    EXPECT_TRUE(eglChooseConfig(display, terminated(attributes).data(), configs.data(), 64, &count));
    configs.resize(count);
    return configs;
  }

  EGLSurface pbuffer(const Attributes& attributes = {EGL_WIDTH, 8, EGL_HEIGHT, 8}) const {
    return eglCreatePbufferSurface(display, config, terminated(attributes).data());
  }

  EGLContext context(const Attributes& attributes = {}, EGLContext share_with = EGL_NO_CONTEXT) const {
    return eglCreateContext(display, config, share_with, terminated(attributes).data());
  }

  // Also checks that GL calls now reach telegl.
  bool bind(EGLSurface surface, EGLContext context) const {
    if (!eglMakeCurrent(display, surface, surface, context)) return false;
    EXPECT_THAT(reinterpret_cast<const char*>(glGetString(GL_RENDERER)), testing::HasSubstr("telegl"));
    return true;
  }

  bool release() const { return eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT); }

  // The value that eglGetConfigAttrib, eglQuerySurface or eglQueryContext gives.
  template <typename Function>
  EGLint query(Function function, void* object, EGLint attribute) const {
    EGLint value = -99;
    EXPECT_TRUE(function(display, object, attribute, &value)) << "attribute " << attribute;
    return value;
  }

  EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  EGLConfig config = nullptr;
};

}  // namespace telegl::test
