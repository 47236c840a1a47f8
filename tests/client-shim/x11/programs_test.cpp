// Other people's programs and toolkits, each under a `telegl run` of its own.
#include <filesystem>
#include <fstream>

#include "client-shim/examples/toolkit/png_file.h"
#include "tests/support/temporary_folder.h"
#include "x_server.h"

namespace telegl::test {
namespace {

using testing::HasSubstr;
using Command = std::vector<std::string>;

class Programs : public XTest {
 protected:
  static Command telegl_run(Command arguments) {
    arguments.insert(arguments.begin(), {built("bin/telegl"), "run"});
    return arguments;
  }

  static void stop(ChildProcess& program) {
    program.kill(SIGTERM);
    program.wait();
  }

  Environment environment{{"DISPLAY", server.name()}, {"WAYLAND_DISPLAY", std::nullopt}};
  TemporaryFolder folder;
};

INSTANTIATE_TEST_SUITE_P(OnEachServer, Programs, testing::Values(XKind::full, XKind::bare));

using SystemPrograms = Programs;
INSTANTIATE_TEST_SUITE_P(OnEachServer, SystemPrograms, testing::Values(XKind::full, XKind::bare));

TEST_P(Programs, EachToolkitShowsItsScene) {
  for (const std::string toolkit : {"glut", "glfw", "sdl"}) {
    SCOPED_TRACE(toolkit);
    ASSERT_TRUE(eventually([&] { return server.screen_color_at(100, 5) != blue; }));
    ChildProcess program(telegl_run({built("tests/bin/" + toolkit + "_window")}), environment);
    ASSERT_TRUE(program.wait_for_text("drawn by telegl")) << program.errors();
    EXPECT_TRUE(eventually([&] {
      return server.screen_color_at(100, 5) == blue && server.screen_color_at(80, 100) == red &&
             server.screen_color_at(120, 100) == green;
    }));
    stop(program);
  }
}

TEST_P(SystemPrograms, GlxinfoTriesLaterVersionsInSilenceSinceItEndsUpWithAContext) {
  const Outcome outcome = run(telegl_run({"glxinfo"}), environment);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.output, HasSubstr("OpenGL renderer string: telegl"));
  EXPECT_EQ(outcome.errors, "");
}

TEST_P(SystemPrograms, WithoutAServerAProgramGetsNoContextAndIsToldWhy) {
  const Outcome outcome = run(telegl_run({"--server", "unix:" + folder / "absent", "glxgears"}), environment);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.errors, HasSubstr("cannot reach the server"));
}

TEST_P(SystemPrograms, TheFramesOfGlxgearsAreWrittenAfterThoseThatAreThere) {
  std::ofstream(folder / "frame-000001.png") << "earlier";
  ChildProcess gears(telegl_run({"--frames", folder.path(), "glxgears"}), environment);
  ASSERT_TRUE(
      eventually([&] { return std::filesystem::exists(folder / "frame-000003.png") || !gears.running(); }));
  stop(gears);
  EXPECT_EQ(std::filesystem::file_size(folder / "frame-000001.png"), 7U);

  const examples::Picture picture = examples::read_png(folder / "frame-000002.png");
  ASSERT_EQ(picture.size(), (examples::Size{300, 300}));
  EXPECT_EQ(picture.at(0, 0), examples::Color{});
  const auto [red_gear, green_gear, blue_gear] =
      std::tuple(picture.at(70, 190), picture.at(218, 166), picture.at(68, 82));
  EXPECT_GT(red_gear.red, 2 * red_gear.green + 50);
  EXPECT_GT(green_gear.green, 2 * green_gear.blue + 20);
  EXPECT_GT(blue_gear.blue, 2 * blue_gear.red + 50);
}

}  // namespace
}  // namespace telegl::test
