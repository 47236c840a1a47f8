// A program whose server is of the first release, and so lacks the later profiles.
#include <gmock/gmock.h>

#include <atomic>

#include "tests/connection/scripted_server.h"
#include "tests/support/running_server.h"

namespace telegl::test {
namespace {

class OlderServer : public testing::Test {
 protected:
  Outcome run_program(const char* mode) const {
    return run(
        {built("bin/telegl"), "run", "--server", server.address(), built("tests/bin/erring_program"), mode});
  }

  std::atomic<int> profile = -1;  // Of the last context.
  const ScriptedServer server{[this](const v1::ClientMessage& message, v1::ServerMessage&) {
    if (message.has_create_context()) profile = message.create_context().profile();
  }};
};

TEST_F(OlderServer, GivesAProgramThatNamesNoVersionTheHighestThatItHas) {
  EXPECT_EQ(run_program("fall-back").errors,
            "telegl: the server is of an older release, which ends at OpenGL 1.5\n");
  EXPECT_EQ(profile, v1::CreateContext::STANDARD);
}

TEST_F(OlderServer, IsNotAskedForAProfileThatItLacks) {
  const Outcome outcome = run_program("shaders");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.errors,
              testing::HasSubstr("asked for OpenGL 2.0, and the server is of an older release"));
  EXPECT_EQ(profile, -1);
}

}  // namespace
}  // namespace telegl::test
