// Fences, query results and programs while the server is stopped: whatever returns has not waited for it.
#include <fstream>

#include "../shaders.h"
#include "fixture.h"

namespace telegl::test {
namespace {

constexpr GLuint64 millisecond = 1'000'000;

class Polling : public OwnServerTest {
 protected:
  void stop_server() {
    server.process().kill(SIGSTOP);
    ASSERT_TRUE(eventually([&] {
      std::string text;
      std::getline(std::ifstream("/proc/" + std::to_string(server.process().id()) + "/stat"), text);
      return text.find(") T ") != std::string::npos;
    }));
  }
  void continue_server() { server.process().kill(SIGCONT); }

  static void count_pixels(GLuint query, int width) {
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glRecti(0, 0, width, 1);
    glEndQuery(GL_SAMPLES_PASSED);
  }

  static GLuint query_parameter(GLuint query, GLenum name) {
    GLuint value = 99;
    glGetQueryObjectuiv(query, name, &value);
    return value;
  }

  static GLint status_of(GLsync fence) {
    GLint status = 0;
    glGetSynciv(fence, GL_SYNC_STATUS, 1, nullptr, &status);
    return status;
  }
};

TEST_P(Polling, AFenceTimesOutUntilTheServerHasPassedIt) {
  stop_server();
  GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
  EXPECT_EQ(glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, 0), GL_TIMEOUT_EXPIRED);
  EXPECT_EQ(glClientWaitSync(fence, 0, 5 * millisecond), GL_TIMEOUT_EXPIRED);
  EXPECT_EQ(status_of(fence), GL_UNSIGNALED);
  continue_server();
  EXPECT_TRUE(eventually([&] { return status_of(fence) == GL_SIGNALED; }));
  EXPECT_EQ(glClientWaitSync(fence, 0, 0), GL_ALREADY_SIGNALED);
}

TEST_P(Polling, AWaitWithoutEndReturnsOnceTheFenceIsPassed) {
  EXPECT_THAT(glClientWaitSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), 0, GL_TIMEOUT_IGNORED),
              testing::AnyOf(GL_CONDITION_SATISFIED, GL_ALREADY_SIGNALED));
}

TEST_P(Polling, AnEglFenceTimesOutToo) {
  stop_server();
  EGLSync fence = eglCreateSync(display, EGL_SYNC_FENCE, nullptr);
  EXPECT_EQ(eglClientWaitSync(display, fence, 0, 0), EGL_TIMEOUT_EXPIRED);
  EXPECT_EQ(eglClientWaitSync(display, fence, 0, millisecond), EGL_TIMEOUT_EXPIRED);
  EXPECT_EQ(query(EGL_FUNCTION(eglGetSyncAttribKHR), fence, EGL_SYNC_STATUS), EGL_UNSIGNALED);
  continue_server();
  EXPECT_EQ(eglClientWaitSync(display, fence, 0, EGL_FOREVER), EGL_CONDITION_SATISFIED);
}

TEST_P(Polling, AResultIsAvailableOnceItHasArrived) {
  stop_server();
  count_pixels(1, 7);
  EXPECT_EQ(query_parameter(1, GL_QUERY_RESULT_AVAILABLE), GL_FALSE);
  continue_server();
  EXPECT_TRUE(eventually([] { return query_parameter(1, GL_QUERY_RESULT_AVAILABLE) == GL_TRUE; }));
  stop_server();
  EXPECT_EQ(query_parameter(1, GL_QUERY_RESULT), 7);
  count_pixels(1, 9);
  EXPECT_EQ(query_parameter(1, GL_QUERY_RESULT_AVAILABLE), GL_FALSE);
  continue_server();
  EXPECT_EQ(query_parameter(1, GL_QUERY_RESULT), 9);
}

TEST_P(Polling, AfterOneWaitEveryEarlierResultAndFenceIsThere) {
  constexpr GLuint queries = 5000;
  for (GLuint name = 1; name <= queries; ++name) count_pixels(name, name % side);
  glDeleteQueries(1, &queries);
  GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
  glFinish();
  stop_server();
  EXPECT_EQ(status_of(fence), GL_SIGNALED);
  for (GLuint name = 1; name < queries; ++name)
    ASSERT_EQ(query_parameter(name, GL_QUERY_RESULT), name % side);
  continue_server();
}

TEST_P(Polling, CompilingLinkingReflectionAndUniformsNeedNoServer) {
  stop_server();
  const GLuint program = use_new_program(plain_vertex_shader, tinting_fragment_shader);
  const GLint tint = glGetUniformLocation(program, "tint");
  for (int i = 0; i <= 10'000; ++i) glUniform4f(tint, 0, static_cast<float>(i), 0, 1);
  std::array<GLint, 4> value{};
  glGetUniformiv(program, tint, value.data());
  EXPECT_THAT(value, testing::ElementsAre(0, 10'000, 0, 1));
  glValidateProgram(program);
  EXPECT_TRUE(program_parameter(program, GL_VALIDATE_STATUS));
  EXPECT_THAT(text_from(glGetShaderInfoLog, new_shader(GL_VERTEX_SHADER, "?")), testing::HasSubstr("error"));
  glDeleteProgram(program);
  EXPECT_EQ(glGetError(), GL_NO_ERROR);
  continue_server();
}

INSTANTIATE_TEST_SUITE_P(, Polling, near_and_distant());

}  // namespace
}  // namespace telegl::test
