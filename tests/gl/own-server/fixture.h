// A current context on a server of the test's own, near or distant.
#pragma once

#include "../fixture.h"
#include "tests/support/running_server.h"

namespace telegl::test {

// The parameter is TELEGL_COMPRESSION.
class OwnServerTest : public GlTest, public testing::WithParamInterface<const char*> {
 protected:
  explicit OwnServerTest(const std::vector<std::string>& flags = {}) : server(Transport::unix_socket, flags) {
    setenv("TELEGL_SERVER", server.address().c_str(), 1);
    setenv("TELEGL_COMPRESSION", GetParam(), 1);
  }

  // The shim connects afresh only once it has found its server gone.
  void TearDown() override {
    EXPECT_GL_ERROR(glFinish(), GL_NO_ERROR);
    testing::internal::CaptureStderr();
    server.process().kill(SIGCONT);
    server.process().kill(SIGINT);
    server.process().wait();
    glFinish();
    testing::internal::GetCapturedStderr();
    EglTest::TearDown();  // NOLINT(bugprone-parent-virtual-call): GlTest's would object to the lost context.
  }

  RunningServer server;
};

inline auto near_and_distant() { return testing::Values("auto", "always"); }

}  // namespace telegl::test
