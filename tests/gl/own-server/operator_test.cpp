// What the server's operator learns of the errors that the shim raises by itself.
#include "fixture.h"

namespace telegl::test {
namespace {

using testing::HasSubstr;

class ErrorsOfTheShim : public OwnServerTest {
 protected:
  std::string status() {
    return run({built("bin/telegl"), "status", "--json", "--server", server.address()}).output;
  }
  bool status_comes_to_have(const std::string& text) {
    return eventually([&] { return status().find(text) != std::string::npos; });
  }
};

TEST_P(ErrorsOfTheShim, ReachTheServerWithTheirCallsAndReasons) {
  EXPECT_GL_ERROR(get_integer(GL_TRIANGLES), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glVertexPointer(2, GL_FLOAT, -7, nullptr), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glReadPixels(0, 0, -1, 1, GL_RGBA, GL_FLOAT, nullptr), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glDeleteTextures(1, nullptr), GL_INVALID_VALUE);
  glFinish();
  ASSERT_TRUE(status_comes_to_have("glDeleteTextures"));
  EXPECT_THAT(status(), testing::AllOf(HasSubstr("glGetIntegerv"), HasSubstr("glReadPixels"),
                                       HasSubstr("stride -7 is negative")));
}

TEST_P(ErrorsOfTheShim, ReachItFromAProgramThatThenExitsWithoutAFlush) {
  const Outcome outcome = run(
      {built("bin/telegl"), "run", "--server", server.address(), built("tests/bin/erring_program"), "error"},
      {{"TELEGL_COMPRESSION", GetParam()}});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(status_comes_to_have("glLineWidth"));
}

INSTANTIATE_TEST_SUITE_P(, ErrorsOfTheShim, near_and_distant());

Outcome run_erring_program(const char* mode) {
  return run({built("bin/telegl"), "run", built("tests/bin/erring_program"), mode});
}

TEST(AbsentFunctions, RaiseAnErrorEachTimeAndAreEachNamedOnce) {
  const Outcome outcome = run_erring_program("absent");
  EXPECT_EQ(outcome.output, "0 0x502\n0 0x502\n0 0x502\n");
  EXPECT_EQ(outcome.errors,
            "telegl: the program has called glGenPathsNV, which telegl does not have\n"
            "telegl: the program has called glNoSuchFunctionXYZ, which telegl does not have\n");
}

TEST(ALaterVersion, IsNamedOnlyIfTheProgramEndsUpWithNoContext) {
  EXPECT_EQ(run_erring_program("fall-back").errors, "");
  EXPECT_THAT(run_erring_program("give-up").errors,
              testing::MatchesRegex(
                  "telegl: the program asked for OpenGL 4.6, and telegl offers OpenGL [0-9].[0-9]\n"));
}

}  // namespace
}  // namespace telegl::test
