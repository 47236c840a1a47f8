// GLX's extensions for configs, pixmaps and the renderer, and screens of 30 bits.
#include "glx_fixture.h"

namespace telegl::test {
namespace {

class GlxExtensions : public Glx {
 protected:
  int depth_of(GLXFBConfig of) const {
    XVisualInfo* visual = glXGetVisualFromFBConfig(display, of);
    const int depth = visual ? visual->depth : 0;
    XFree(visual);
    return depth;
  }

  unsigned long raw_pixel(Drawable drawable, int x = 0, int y = 0) const {
    XImage* image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    const unsigned long pixel = XGetPixel(image, 0, 0);
    XDestroyImage(image);
    return pixel;
  }
};

INSTANTIATE_TEST_SUITE_P(OnEachServer, GlxExtensions, testing::Values(XKind::full, XKind::bare));

TEST_P(GlxExtensions, OnlyAnSrgbVisualEncodes) {
  for (const int is_srgb : {True, False}) {
    int wanted[] = {GLX_RGBA, GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB,
                    is_srgb ? True : static_cast<int>(GLX_DONT_CARE), None};
    XVisualInfo* visual = glXChooseVisual(display, 0, wanted);
    ASSERT_NE(visual, nullptr);
    const Window window = make_window(visual->visualid, 8, 8);
    ASSERT_TRUE(glXMakeCurrent(display, window, glXCreateContext(display, visual, nullptr, True)));
    XFree(visual);
    EXPECT_EQ(integer(GL_FRAMEBUFFER_SRGB_CAPABLE_EXT), is_srgb);
    glEnable(GL_FRAMEBUFFER_SRGB);
    clear_to(0x330000);
    glFinish();
    EXPECT_EQ(server.color_at(window, 0, 0), is_srgb ? 0x7C0000u : 0x330000u);
  }
}

TEST_P(GlxExtensions, ATranslucentWindowGetsItsAlpha) {
  EXPECT_EQ(depth_of(choose({GLX_ALPHA_SIZE, 8})), 24);
  int count = 0;
  GLXFBConfig* configs = glXGetFBConfigs(display, 0, &count);
  config = nullptr;
  for (int i = 0; i < count && !config; ++i)
    if (depth_of(configs[i]) == 32) config = configs[i];
  XFree(configs);
  ASSERT_NE(config, nullptr);
  const Window window = bound_window();
  glClearColor(0.2, 0, 0, 0.4);
  glClear(GL_COLOR_BUFFER_BIT);
  glXSwapBuffers(display, window);
  glXWaitGL();
  EXPECT_EQ(raw_pixel(window), 0x66330000u);
}

TEST_P(GlxExtensions, AFloatPbufferHoldsMoreThanOne) {
  EXPECT_EQ(choose({GLX_RENDER_TYPE, GLX_RGBA_FLOAT_BIT_ARB}), nullptr);
  config = choose({GLX_RENDER_TYPE, GLX_RGBA_FLOAT_BIT_ARB, GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT});
  ASSERT_TRUE(glXMakeCurrent(display, make_pbuffer(2, 2),
                             glXCreateNewContext(display, config, GLX_RGBA_FLOAT_TYPE_ARB, nullptr, True)));
  EXPECT_EQ(integer(GL_RGBA_FLOAT_MODE_ARB), GL_TRUE);
  glClearColor(5, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT);
  float value = 0;
  glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &value);
  EXPECT_EQ(value, 5);
}

TEST_P(GlxExtensions, APixmapBecomesATextureWithItsTopRowFirst) {
  bound_window();
  const Pixmap pixmap = make_pixmap(1, 2);
  GC pen = XCreateGC(display, pixmap, 0, nullptr);
  for (const int y : {0, 1})
    XSetForeground(display, pen, y == 0 ? 0x123456 : blue), XDrawPoint(display, pixmap, pen, 0, y);
  XFreeGC(display, pen);
  const int attributes[] = {GLX_TEXTURE_FORMAT_EXT, GLX_TEXTURE_FORMAT_RGB_EXT, GLX_TEXTURE_TARGET_EXT,
                            GLX_TEXTURE_2D_EXT, None};
  const GLXPixmap source =
      glXCreatePixmap(display, choose({GLX_BIND_TO_TEXTURE_RGB_EXT, True}), pixmap, attributes);
  EXPECT_EQ(query(source, GLX_Y_INVERTED_EXT), 1u);
  glPixelStorei(GL_UNPACK_SKIP_ROWS, 3);
  GLX_FUNCTION(glXBindTexImageEXT)(display, source, GLX_FRONT_LEFT_EXT, nullptr);
  std::array<uint32_t, 2> texels{};
  glGetTexImage(GL_TEXTURE_2D, 0, GL_BGRA, GL_UNSIGNED_BYTE, texels.data());
  EXPECT_EQ(texels, (std::array{0xFF123456, 0xFF0000FF}));
  EXPECT_EQ(integer(GL_UNPACK_SKIP_ROWS), 3);
  GLX_FUNCTION(glXReleaseTexImageEXT)(display, source, GLX_FRONT_LEFT_EXT);
  EXPECT_EQ(take_error(), Success);
  GLX_FUNCTION(glXBindTexImageEXT)
  (display, glXCreatePixmap(display, config, pixmap, nullptr), GLX_FRONT_LEFT_EXT, nullptr);
  EXPECT_EQ(take_error(), BadMatch);
}

TEST_P(GlxExtensions, WhatSgixMakesWorksWithTheCallsOfGlx) {
  int wanted[] = {GLX_DEPTH_SIZE, 1, GLX_STENCIL_SIZE, 1, None}, count = 0;
  GLXFBConfig* configs = GLX_FUNCTION(glXChooseFBConfigSGIX)(display, 0, wanted, &count);
  ASSERT_GT(count, 0);
  EXPECT_EQ(attribute(configs[0], GLX_STENCIL_SIZE), 8);
  XVisualInfo* visual = GLX_FUNCTION(glXGetVisualFromFBConfigSGIX)(display, configs[0]);
  EXPECT_EQ(GLX_FUNCTION(glXGetFBConfigFromVisualSGIX)(display, visual), configs[0]);
  const Pixmap pixmap = make_pixmap(4, 4);
  EXPECT_TRUE(glXMakeCurrent(
      display, GLX_FUNCTION(glXCreateGLXPixmapWithConfigSGIX)(display, configs[0], pixmap),
      GLX_FUNCTION(glXCreateContextWithConfigSGIX)(display, configs[0], GLX_RGBA_TYPE, nullptr, True)));
  clear_to(green);
  glFinish();
  EXPECT_EQ(server.color_at(pixmap, 0, 0), green);
  XFree(visual);
  XFree(configs);
}

TEST_P(GlxExtensions, TheRendererIsDescribedWithOrWithoutAContext) {
  std::array<unsigned, 2> version{};
  const auto ask = GLX_FUNCTION(glXQueryRendererIntegerMESA);
  EXPECT_TRUE(ask(display, 0, 0, GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA, version.data()));
  EXPECT_EQ(version, (std::array{3u, 3u}));
  EXPECT_FALSE(ask(display, 0, 1, GLX_RENDERER_ACCELERATED_MESA, version.data()));
  bound_window();
  EXPECT_STREQ(GLX_FUNCTION(glXQueryCurrentRendererStringMESA)(GLX_RENDERER_DEVICE_ID_MESA), "telegl");
}

TEST_P(GlxExtensions, AContextOfOpenGl3NeedsNoDrawable) {
  ASSERT_TRUE(glXMakeContextCurrent(display, None, None, make_context()));
  glXWaitX();
  EXPECT_GE(integer(GL_MAJOR_VERSION), 3);
  glClear(GL_COLOR_BUFFER_BIT);
  EXPECT_EQ(glGetError(), GLenum{GL_INVALID_FRAMEBUFFER_OPERATION});
}

using ThirtyBits = GlxExtensions;
INSTANTIATE_TEST_SUITE_P(OnItsServer, ThirtyBits, testing::Values(XKind::thirty_bit));

TEST_P(ThirtyBits, AWindowShowsBytesOrAllTenBits) {
  for (const auto& [bits, level] : {std::pair{8, 309ul}, {10, 307ul}}) {
    config = choose({GLX_RED_SIZE, bits, GLX_DOUBLEBUFFER, True});
    const Window window = bound_window();
    EXPECT_EQ(integer(GL_RED_BITS), bits);
    glClearColor(0.3002, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glXSwapBuffers(display, window);
    glXWaitGL();
    EXPECT_EQ(raw_pixel(window) & 0x3FFFFFFF, level << 20 | 0x3FF);
  }
}

}  // namespace
}  // namespace telegl::test
