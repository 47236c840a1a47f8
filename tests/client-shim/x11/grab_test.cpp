// GL in a program that has grabbed the X server, which then serves no other connection.
#include <unistd.h>

#include <thread>

#include "x_server.h"

#define GLX_GLXEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/glx.h>

namespace telegl::test {
namespace {

class Grab : public XTest {
 protected:
  // Large enough that a frame without MIT-SHM fills the side connection's socket.
  static constexpr int width = 600, height = 500;

  // A deadlock ends the program.
  Grab() { alarm(60); }
  ~Grab() override {
    alarm(0);
    XFree(visual_);
  }

  void grab() const {
    XGrabServer(display);
    XSync(display, False);
  }

  void ungrab() const {
    XUngrabServer(display);
    XSync(display, False);
  }

  Window bound_window() const {
    const Window window = make_window(visual_->visualid, width, height);
    bind(window);
    return window;
  }

  GLXPixmap make_glx_pixmap(Pixmap pixmap) const { return glXCreateGLXPixmap(display, visual_, pixmap); }

  void bind(GLXDrawable drawable) const {
    EXPECT_TRUE(glXMakeCurrent(display, drawable, glXCreateContext(display, visual_, nullptr, True)));
    EXPECT_STREQ(reinterpret_cast<const char*>(glGetString(GL_RENDERER)), "telegl");
  }

  void show(Window window, std::initializer_list<uint32_t> colors) const {
    for (const uint32_t color : colors) {
      clear_to(color);
      glXSwapBuffers(display, window);
    }
  }

  // They are still being drawn when the grab begins, so they arrive during it. The last is green.
  void swap_slow_frames_and_grab(Window window) const {
    show(window, {black, black, black});
    glFinish();
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glColor4f(1, 0, 0, 0.5F);
    for (int layer = 0; layer < 200; ++layer) glRectf(-1, -1, 1, 1);
    glXSwapBuffers(display, window);
    show(window, {green});
    grab();
  }

  // On the one connection that a grab leaves working.
  uint32_t color_at(Drawable drawable, int x, int y) const { return test::color_at(display, drawable, x, y); }

 private:
  std::array<int, 3> wanted_ = {GLX_RGBA, GLX_DOUBLEBUFFER, None};
  XVisualInfo* visual_ = glXChooseVisual(display, 0, wanted_.data());
};

INSTANTIATE_TEST_SUITE_P(OnEachServer, Grab, every_x_kind());

TEST_P(Grab, MayComeBeforeTheFirstUseOfGl) {
  grab();
  const Window window = bound_window();
  show(window, {red, blue, green});
  glFinish();
  EXPECT_EQ(color_at(window, width - 1, height - 1), green);
  ungrab();
  show(window, {yellow});
  EXPECT_TRUE(eventually([&] { return server.color_at(window, 0, 0) == yellow; }));
}

TEST_P(Grab, LetsOneSwapBeSeenWithNoFurtherCall) {
  const Window window = bound_window();
  show(window, {red});
  grab();
  show(window, {green});
  EXPECT_TRUE(eventually([&] { return color_at(window, 0, 0) == green; }));
}

TEST_P(Grab, LeavesNoOldFrameToBeDrawnAfterIt) {
  const Window other = bound_window();
  XMoveWindow(display, other, width, 0);
  const Window window = bound_window();
  swap_slow_frames_and_grab(window);
  glFinish();
  EXPECT_EQ(color_at(window, 9, 9), green);
  XClearWindow(display, window);
  ungrab();
  // These frames follow on the side connection whatever it had sent during the grab.
  bind(other);
  for (int frame = 0; frame < 20; ++frame) show(other, {yellow});
  glFinish();
  EXPECT_EQ(server.color_at(other, 9, 9), yellow);
  EXPECT_EQ(server.color_at(window, 9, 9), black);
}

TEST_P(Grab, DoesNotHoldUpAReadbackThatFollowsFrames) {
  const Window window = bound_window();
  swap_slow_frames_and_grab(window);
  clear_to(blue);
  std::array<GLubyte, 4> pixel{};
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
  EXPECT_THAT(pixel, testing::ElementsAre(0, 0, 255, 255));
  glXWaitGL();
  EXPECT_EQ(color_at(window, 0, 0), green);
}

TEST_P(Grab, LetsTheBuffersFollowTheWindow) {
  const Window window = bound_window();
  grab();
  XResizeWindow(display, window, 700, 600);
  unsigned new_width = 0;
  glXQueryDrawable(display, window, GLX_WIDTH, &new_width);
  EXPECT_EQ(new_width, 700U);
  XResizeWindow(display, window, 800, 700);
  show(window, {red, green});
  glFinish();
  EXPECT_EQ(color_at(window, 799, 699), green);
  glDrawBuffer(GL_FRONT);
  fill(blue, 0, 0, 1, 1);
  glFinish();
  EXPECT_EQ(color_at(window, 0, 699), blue);
  XDestroyWindow(display, window);
  show(window, {red});
  take_error();  // GLX may complain of the drawable, but X must not hear of the frames.
  glFinish();
}

TEST_P(Grab, LetsAPixmapBeReadAfterAFlush) {
  grab();
  const Pixmap pixmap = make_pixmap(width, height);
  bind(make_glx_pixmap(pixmap));
  clear_to(yellow);
  glFlush();
  EXPECT_EQ(color_at(pixmap, width - 1, 0), yellow);
}

TEST_P(Grab, WorksWhileTheDisplayIsLocked) {
  const Window window = bound_window();
  XLockDisplay(display);
  grab();
  show(window, {red, blue, green});
  glFinish();
  EXPECT_EQ(color_at(window, 0, 0), green);
  XUnlockDisplay(display);
}

TEST_P(Grab, OfAnotherClientOnlyDelaysFrames) {
  const Window window = bound_window();
  Display* other = XOpenDisplay(server.name().c_str());
  XGrabServer(other);
  XSync(other, False);
  const std::jthread release([other] {
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    XCloseDisplay(other);
  });
  show(window, {red, blue, green});
  glFinish();
  EXPECT_EQ(server.color_at(window, 0, 0), green);
}

TEST_P(Grab, LetsEglShowResizeAndCopy) {
  grab();
  EGLDisplay egl = eglGetDisplay(display);
  ASSERT_TRUE(eglInitialize(egl, nullptr, nullptr));
  EGLConfig config = nullptr;
  EGLint count = 0, visual = 0;
  ASSERT_TRUE(eglChooseConfig(egl, nullptr, &config, 1, &count));
  eglGetConfigAttrib(egl, config, EGL_NATIVE_VISUAL_ID, &visual);
  const Window window = make_window(visual, 20, 20);
  EGLSurface surface = eglCreateWindowSurface(egl, config, window, nullptr);
  ASSERT_TRUE(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, EGL_NO_CONTEXT, nullptr)));
  XResizeWindow(display, window, width, height);
  for (const uint32_t color : {red, blue, green}) {
    clear_to(color);
    EXPECT_TRUE(eglSwapBuffers(egl, surface));
  }
  EXPECT_TRUE(eglWaitClient());
  EXPECT_EQ(color_at(window, width - 1, height - 1), green);
  clear_to(yellow);
  const Pixmap pixmap = make_pixmap(width, height);
  EXPECT_TRUE(eglCopyBuffers(egl, surface, pixmap));
  EXPECT_EQ(color_at(pixmap, 0, 0), yellow);
  eglReleaseThread();
  eglTerminate(egl);
}

TEST(FullXServer, ShowsFramesWithoutASecondConnection) {
  const XServer server(XKind::bare);
  std::vector<Display*> crowd;
  while (Display* another = XOpenDisplay(server.name().c_str())) crowd.push_back(another);
  Display* display = crowd.at(0);
  int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, None};
  XVisualInfo* visual = glXChooseVisual(display, 0, wanted);
  const Window root = DefaultRootWindow(display);
  ASSERT_TRUE(glXMakeCurrent(display, root, glXCreateContext(display, visual, nullptr, True)));
  clear_to(green);
  glXSwapBuffers(display, root);
  EXPECT_EQ(server.color_at(root, 0, 0), green);
  XFree(visual);
  for (Display* each : crowd) XCloseDisplay(each);
}

}  // namespace
}  // namespace telegl::test
