// What a user's program and `telegl status` see of a server that is there, absent or dying.
#include <nlohmann/json.hpp>

#include "telegl.h"

namespace telegl::test {
namespace {

using testing::ContainsRegex;
using testing::EndsWith;
using testing::HasSubstr;

// An address at which a server of ours listened until it was killed.
std::string abandon(RunningServer& server) {
  server.process().kill();
  server.process().wait();
  return server.address();
}

void expect_no_display(const std::string& address, const std::string& cause) {
  const Outcome outcome = run(telegl_command({"run", "--server", address, probe()}));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.output, "eglInitialize: 0x3001\n") << "EGL_NOT_INITIALIZED, and no other driver";
  EXPECT_THAT(outcome.errors, is_one_line_with(address));
  EXPECT_THAT(outcome.errors, ContainsRegex(cause));
}

TEST(AbsentServer, FailsInitializationWithOneLine) {
  const TemporaryFolder folder;
  expect_no_display("unix:" + folder / "none", "no such socket");
  for (const Transport transport : {Transport::unix_socket, Transport::loopback}) {
    RunningServer server(transport);
    expect_no_display(abandon(server), "refused");
  }
}

TEST(WrongAddress, FailsInitializationWithOneLine) { expect_no_display("127.0.0.1:99999", "port"); }

TEST(FrozenServer, FailsInitializationWithOneLine) {
  RunningServer server;
  server.process().kill(SIGSTOP);
  expect_no_display(server.address(), "answer");
}

TEST(KilledServer, LosesTheContextWithOneLine) {
  for (const Transport transport : {Transport::unix_socket, Transport::loopback}) {
    for (const char* mode : {"read", "upload"}) {
      RunningServer server(transport);
      ChildProcess program(telegl_command({"run", "--server", server.address(), probe(), mode}));
      ASSERT_TRUE(program.wait_for_text("working"));
      abandon(server);
      EXPECT_EQ(program.wait(), 0);
      EXPECT_THAT(program.output(), shows_a_picture());
      // GL_UNKNOWN_CONTEXT_RESET once, GL_CONTEXT_LOST, EGL_CONTEXT_LOST and EGL_SUCCESS.
      EXPECT_THAT(program.output(), EndsWith("reset status: 0x8255\n"
                                             "reset status: 0x0\n"
                                             "glGetError: 0x507\n"
                                             "eglSwapBuffers: 0x300e\n"
                                             "eglWaitClient: 0x300e\n"
                                             "eglCreatePbufferSurface: 0x300e\n"
                                             "eglMakeCurrent: 0x300e\n"
                                             "release: 0x3000\n"
                                             "eglTerminate: 0x3000\n"));
      EXPECT_THAT(program.errors(), is_one_line_with(server.address()));
    }
  }
}

TEST(TeleglStatus, ShowsTheServerAndItsClients) {
  RunningServer server;
  ChildProcess program(telegl_command({"run", "--server", server.address(), probe(), "read"}));
  ASSERT_TRUE(program.wait_for_text("working"));

  const Outcome text = run(telegl_command({"status"}), {{"TELEGL_SERVER", server.address()}});
  EXPECT_EQ(text.status, 0);
  for (const char* part :
       {"version +" TELEGL_VERSION, "round trip +[0-9.]+ ms", "client sessions +1\n", "egl_probe\n"})
    EXPECT_THAT(text.output, ContainsRegex(part));

  const auto json =
      nlohmann::json::parse(run(telegl_command({"status", "--json", "--server", server.address()})).output);
  EXPECT_EQ(json.at("version").get<std::string>(), TELEGL_VERSION);
  EXPECT_GT(json.at("round_trip_seconds").get<double>(), 0);
  EXPECT_EQ(json.at("sessions").at(0).at("contexts").get<int>(), 2);
  EXPECT_EQ(json.at("sessions").at(0).at("surfaces").get<int>(), 1);
}

TEST(TeleglStatus, SaysWhatIsWrongAndHowToMendIt) {
  const TemporaryFolder folder;
  const std::string address = "unix:" + folder / "none";
  const Outcome text = run(telegl_command({"status", "--server", address}));
  EXPECT_EQ(text.status, 1);
  EXPECT_THAT(text.errors, HasSubstr(address));
  EXPECT_THAT(text.errors, HasSubstr("telegl-server"));

  const Outcome outcome = run(telegl_command({"status", "--json", "--server", address + "\"\xff"}));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_FALSE(nlohmann::json::parse(outcome.output).at("ok").get<bool>());

  EXPECT_THAT(run(telegl_command({"status"})).errors, HasSubstr("TELEGL_SERVER"));
}

}  // namespace
}  // namespace telegl::test
