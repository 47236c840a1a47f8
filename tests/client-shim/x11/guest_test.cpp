// GLX in a forked child, behind a launcher, and under a limit on files.
#include <sys/wait.h>
#include <unistd.h>

#include "x_server.h"

// After GoogleTest, as Xlib is.
#include <GL/glx.h>

namespace telegl::test {
namespace {

class GlxGuest : public XTest {
 protected:
  struct Shown {
    Window window;
    GLXContext context;
  };

  Shown show_window() const {
    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, None};
    XVisualInfo* visual = glXChooseVisual(display, 0, wanted);
    const Shown shown{make_window(visual->visualid, 40, 30),
                      glXCreateContext(display, visual, nullptr, True)};
    XFree(visual);
    glXMakeCurrent(display, shown.window, shown.context);
    return shown;
  }

  bool shows(Window window, uint32_t color) const {
    clear_to(color);
    glXSwapBuffers(display, window);
    glXWaitGL();
    XImage* image = XGetImage(display, window, 5, 5, 1, 1, AllPlanes, ZPixmap);
    const bool is_there = image && (XGetPixel(image, 0, 0) & 0xFFFFFF) == color;
    if (image) XDestroyImage(image);
    return is_there;
  }

  void expect_scene_behind(std::vector<std::string> launcher) const {
    ASSERT_TRUE(eventually([&] { return server.screen_color_at(100, 5) != blue; }));
    launcher.insert(launcher.begin(), {built("bin/telegl"), "run"});
    launcher.push_back(built("tests/bin/glut_window"));
    ChildProcess program(launcher, {{"DISPLAY", server.name()}});
    ASSERT_TRUE(program.wait_for_text("drawn by telegl")) << program.errors();
    EXPECT_TRUE(eventually([&] { return server.screen_color_at(100, 5) == blue; }));
    program.kill(SIGTERM);
    EXPECT_EQ(program.wait(), 128 + SIGTERM);
  }
};

INSTANTIATE_TEST_SUITE_P(OnEachServer, GlxGuest, testing::Values(XKind::full));

// ThreadSanitizer lets no child of a threaded process start a thread.
#ifndef __SANITIZE_THREAD__
TEST_P(GlxGuest, AForkedChildDrawsInItsOwnWindowAndItsParents) {
  const Shown parents = show_window();
  ASSERT_TRUE(shows(parents.window, red));
  const pid_t child = fork();
  if (child == 0) {
    glXSwapBuffers(display, parents.window);  // This must keep off both of the parent's X connections.
    display = XOpenDisplay(server.name().c_str());
    const Shown own = show_window();
    const bool shows_own = shows(own.window, green);
    XDestroyWindow(display, own.window);
    const bool shows_parents =
        glXMakeCurrent(display, parents.window, own.context) && shows(parents.window, yellow);
    glXDestroyContext(display, parents.context);
    XCloseDisplay(display);
    _exit(shows_own && shows_parents ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
  EXPECT_TRUE(shows(parents.window, green));
  EXPECT_EQ(take_error(), Success);
}
#endif

TEST_P(GlxGuest, SurvivesALauncherThatReplacesTheSearchPath) {
  expect_scene_behind({"env", "LD_LIBRARY_PATH=/nowhere"});
}

TEST_P(GlxGuest, ShowsFramesThatAreLargerThanAFileMayBe) {
  expect_scene_behind({"prlimit", "--fsize=10000", "env", "TELEGL_COMPRESSION=always"});
}

}  // namespace
}  // namespace telegl::test
