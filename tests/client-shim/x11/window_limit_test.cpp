// A window that grows past what its server has memory for.
#include <filesystem>

#include "x_server.h"

// After Xlib's macros are dealt with.
#include <GL/glx.h>

namespace telegl::test {
namespace {

class WindowAtTheLimit : public XTest {};
INSTANTIATE_TEST_SUITE_P(OnOneServer, WindowAtTheLimit, testing::Values(XKind::full));

// The test below runs this in a process of its own, whose server has a limit.
TEST_P(WindowAtTheLimit, DISABLED_Grows) {
  int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 24, None};
  XVisualInfo* visual = glXChooseVisual(display, 0, wanted);
  const Window window = make_window(visual->visualid, 40, 30);
  GLXContext context = glXCreateContext(display, visual, nullptr, True);
  XFree(visual);
  ASSERT_TRUE(glXMakeCurrent(display, window, context));
  XResizeWindow(display, window, 3840, 2160);
  XSync(display, False);
  for (const uint32_t color : {red, green, blue, red, green, yellow}) {
    clear_to(color);
    glXSwapBuffers(display, window);
  }
  glFinish();
  EXPECT_EQ(glGetError(), GLenum{GL_NO_ERROR});
  EXPECT_EQ(server.color_at(window, 39, 29), yellow);
  glXMakeCurrent(display, None, nullptr);
  glXDestroyContext(display, context);
}

TEST_P(WindowAtTheLimit, KeepsItsOldSizeUnlessItsFramesFitToo) {
  for (const char* compression : {"auto", "always"}) {
    for (const std::string limit : {"128MiB", "256MiB"}) {
      const Outcome outcome =
          run({built("bin/telegl"), "run", "--", std::filesystem::read_symlink("/proc/self/exe"),
               "--gtest_also_run_disabled_tests", "--gtest_filter=*.DISABLED_Grows/*"},
              {{"TELEGL_CLIENT_MEMORY", limit}, {"TELEGL_COMPRESSION", compression}});
      EXPECT_THAT(outcome.output, testing::HasSubstr("PASSED  ] 1 test")) << limit << ", " << compression;
      EXPECT_EQ(outcome.errors.find("keeps its old size") != std::string::npos, limit == "128MiB")
          << outcome.errors;
    }
  }
}

}  // namespace
}  // namespace telegl::test
