// EGL's X11 platform.
#include "x_server.h"

#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>

namespace telegl::test {
namespace {

class EglOnX11 : public XTest {
 protected:
  // As xscreensaver's programs do: a config for OpenGL ES, and then desktop OpenGL.
  void SetUp() override {
    ASSERT_TRUE(eglInitialize(egl, nullptr, nullptr));
    const EGLint wanted[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, EGL_DEPTH_SIZE, 16, EGL_NONE};
    EGLint count = 0;
    ASSERT_TRUE(eglChooseConfig(egl, wanted, &config, 1, &count));
    ASSERT_EQ(count, 1);
    ASSERT_TRUE(eglBindAPI(EGL_OPENGL_API));
    context = eglCreateContext(egl, config, EGL_NO_CONTEXT, nullptr);
    EGLint visual = 0;
    ASSERT_TRUE(eglGetConfigAttrib(egl, config, EGL_NATIVE_VISUAL_ID, &visual));
    window = make_window(visual, 21, 10);
  }

  void TearDown() override {
    eglReleaseThread();
    eglTerminate(egl);
  }

  EGLSurface bind(EGLSurface surface) const {
    EXPECT_TRUE(eglMakeCurrent(egl, surface, surface, context));
    EXPECT_STREQ(reinterpret_cast<const char*>(glGetString(GL_RENDERER)), "telegl");
    return surface;
  }

  EGLDisplay egl = eglGetDisplay(display);
  EGLConfig config = nullptr;
  EGLContext context = nullptr;
  Window window = None;
};

INSTANTIATE_TEST_SUITE_P(OnEachServer, EglOnX11, testing::Values(XKind::bare));

TEST_P(EglOnX11, AWindowShowsEachSwapAndFollowsItsSize) {
  EGLSurface surface = bind(eglCreatePlatformWindowSurface(egl, config, &window, nullptr));
  clear_to(red);
  ASSERT_TRUE(eglSwapBuffers(egl, surface));
  EXPECT_TRUE(eventually([&] { return server.color_at(window, 20, 9) == red; }));

  XResizeWindow(display, window, 50, 40);
  EGLint width = 0;
  EXPECT_TRUE(eglQuerySurface(egl, surface, EGL_WIDTH, &width));
  EXPECT_EQ(width, 50);
  clear_to(green);
  ASSERT_TRUE(eglSwapBuffers(egl, surface));
  ASSERT_TRUE(eglWaitClient());
  EXPECT_EQ(server.color_at(window, 49, 39), green);
}

TEST_P(EglOnX11, APreservedBackBufferOutlastsASwap) {
  EGLSurface surface = bind(eglCreateWindowSurface(egl, config, window, nullptr));
  ASSERT_TRUE(eglSurfaceAttrib(egl, surface, EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED));
  clear_to(blue);
  eglSwapBuffers(egl, surface);
  fill(red, 0, 0, 1, 1);
  eglSwapBuffers(egl, surface);
  eglWaitClient();
  EXPECT_EQ(server.color_at(window, 0, 9), red);
  EXPECT_EQ(server.color_at(window, 1, 9), blue);
}

TEST_P(EglOnX11, SingleBufferedWindowsAndPixmapsNeedNoSwap) {
  const EGLint single[] = {EGL_RENDER_BUFFER, EGL_SINGLE_BUFFER, EGL_NONE};
  bind(eglCreateWindowSurface(egl, config, window, single));
  clear_to(yellow);
  eglWaitClient();
  EXPECT_EQ(server.color_at(window, 0, 0), yellow);

  const Pixmap pixmap = make_pixmap(3, 3);
  bind(eglCreatePixmapSurface(egl, config, pixmap, nullptr));
  clear_to(green);
  eglWaitClient();
  EXPECT_EQ(server.color_at(pixmap, 2, 2), green);
}

TEST_P(EglOnX11, CopyBuffersFillsAPixmapOfTheSameSize) {
  EGLSurface surface = bind(eglCreateWindowSurface(egl, config, window, nullptr));
  clear_to(blue);
  const Pixmap pixmap = make_pixmap(21, 10);
  ASSERT_TRUE(eglCopyBuffers(egl, surface, pixmap));
  EXPECT_EQ(server.color_at(pixmap, 20, 9), blue);
  EXPECT_EQ(server.color_at(window, 20, 9), black);
  EXPECT_FALSE(eglCopyBuffers(egl, surface, make_pixmap(5, 5)));
  EXPECT_EQ(eglGetError(), EGL_BAD_MATCH);
}

TEST_P(EglOnX11, RefusesWhatIsNotAFreeWindow) {
  EXPECT_FALSE(eglCreateWindowSurface(egl, config, make_pixmap(4, 4), nullptr));
  EXPECT_EQ(eglGetError(), EGL_BAD_NATIVE_WINDOW);
  EXPECT_FALSE(eglCreatePixmapSurface(egl, config, window, nullptr));
  EXPECT_EQ(eglGetError(), EGL_BAD_NATIVE_PIXMAP);
  EXPECT_TRUE(eglCreateWindowSurface(egl, config, window, nullptr));
  EXPECT_FALSE(eglCreateWindowSurface(egl, config, window, nullptr));
  EXPECT_EQ(eglGetError(), EGL_BAD_ALLOC);
}

}  // namespace
}  // namespace telegl::test
