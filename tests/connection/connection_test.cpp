// The shim's connection against real servers, and against things that are not.
#include <gmock/gmock.h>

#include "client-shim/connection/status.h"
#include "proto/stream.h"
#include "tests/connection/scripted_server.h"
#include "tests/support/running_server.h"
#include "tests/support/test_socket.h"

namespace telegl::test {
namespace {

using testing::HasSubstr;

class Probe : public ChildProcess {
 public:
  Probe(const std::string& scenario, const std::string& address, const Environment& environment = {})
      : ChildProcess({built("tests/bin/connection_probe"), scenario}, with_server(environment, address)),
        address_(address) {}

  void expect_success(const std::string& log = "") {
    EXPECT_EQ(wait(), 0);
    EXPECT_THAT(output(), HasSubstr("yes\n"));
    EXPECT_EQ(errors(), log);
  }

  void expect_failure(const std::string& cause) {
    EXPECT_EQ(wait(), 0);
    EXPECT_THAT(output(), testing::EndsWith("no\n"));
    EXPECT_THAT(errors(), testing::MatchesRegex("telegl: [^\n]*\n"));
    EXPECT_THAT(errors(), HasSubstr(address_));
    EXPECT_THAT(errors(), HasSubstr(cause));
  }

 private:
  static Environment with_server(Environment environment, const std::string& address) {
    environment["TELEGL_SERVER"] = address;
    return environment;
  }

  std::string address_;
};

TEST(Connection, DrawsOverSocketsAndPortsAndIgnoresProxies) {
  const TestSocket proxy;
  for (const Transport transport : {Transport::unix_socket, Transport::loopback}) {
    const RunningServer server(transport);
    const std::string url = "http://" + proxy.address();
    Probe("draw", server.address(), {{"grpc_proxy", url}, {"no_grpc_proxy", ""}, {"no_proxy", ""}})
        .expect_success();
  }
}

TEST(Connection, A256MiBImageGoesThereAndBack) {
  RunningServer server;
  Probe("huge-image", server.address()).expect_success();
}

TEST(Connection, ThreadsEachGetTheirOwnReplies) {
  RunningServer server(Transport::loopback);
  for (const char* compression : {"never", "always"})
    Probe("threads", server.address(), {{"TELEGL_COMPRESSION", compression}}).expect_success();
}

TEST(Connection, OnThisMachineSharesMemoryUnlessToldToCompress) {
  for (const std::string compression : {"auto", "always", "never"}) {
    RunningServer server(Transport::loopback);
    Probe probe("flat-image", server.address(), {{"TELEGL_COMPRESSION", compression}});
    ASSERT_TRUE(probe.wait_for_text("sent"));
    const auto session =
        std::get<shim::ServerStatus>(shim::query_status(server.address()).at(0).content).sessions.at(0);
    EXPECT_EQ(session.bytes_received < 10'000, compression == "always");
    EXPECT_LT(session.bytes_sent, 10'000U);
  }
}

TEST(Connection, LogsTheServersErrorsOnlyWhenAsked) {
  RunningServer server;
  Probe("error", server.address(), {{"TELEGL_LOG", "errors"}}).expect_success();
  Probe probe("error", server.address(), {{"TELEGL_LOG", "errors, server"}});
  probe.wait();
  EXPECT_EQ(probe.output(), "yes\n");
  EXPECT_THAT(probe.errors(), HasSubstr("server: glEnable (call 1 of context 1): GL_INVALID_ENUM: "));
}

TEST(Connection, OutOfMemoryReachesTheMailboxBeforeTheWaitEnds) {
  const ScriptedServer server([](const v1::ClientMessage& message, v1::ServerMessage& reply) {
    if (!message.has_batch()) return;
    v1::Error& error = *reply.add_errors();
    error.set_context(message.batch().context());
    error.set_code(wire::out_of_memory_code);
    error.set_unforeseen(true);
    error.set_reason("two\nlines");
  });
  Probe probe("error", server.address(), {{"TELEGL_LOG", "errors"}});
  probe.wait();
  EXPECT_EQ(probe.output(), "no\n");
  EXPECT_THAT(probe.errors(), HasSubstr("GL_OUT_OF_MEMORY: two\\x0alines\n"));
}

TEST(HostProcess, AForkedChildLosesWhatItInheritsAndConnectsAnew) {
  RunningServer server;
  // What the parent's threads held looks like a leak in the child.
  Probe("fork", server.address(), {{"ASAN_OPTIONS", "detect_leaks=0"}})
      .expect_success(
          "telegl: this process was forked, and cannot use its parent's contexts and surfaces: it must make "
          "its own\n");
}

TEST(HostProcess, ExitsCleanlyWhileThreadsAndExitHandlersDraw) {
  RunningServer server;
  for (int round = 0; round < 10; ++round) {
    Probe probe("exit", server.address());
    probe.expect_success();
    EXPECT_THAT(probe.output(), HasSubstr("drew at exit\ndrew last"));
  }
}

TEST(HostProcess, ItsSignalsGoToItsOwnThreads) {
  RunningServer server;
  Probe("signals", server.address()).expect_success();
}

TEST(Failure, AWrongAddressOrSettingIsNamedInOneLine) {
  const TemporaryFolder folder;
  const TestSocket closed_port;
  const TestSocket stale_socket(folder / "stale");
  Probe("draw", "").expect_failure("set TELEGL_SERVER");
  Probe("draw", "7411").expect_failure("a port needs a host");
  Probe("draw", "unix:" + folder / "missing").expect_failure("there is no such socket");
  Probe("draw", stale_socket.address()).expect_failure("connection refused");
  Probe("draw", closed_port.address(), {{"GRPC_VERBOSITY", "debug"}}).expect_failure("connection refused");
  Probe("draw", closed_port.address(), {{"TELEGL_COMPRESSION", "yes"}}).expect_failure("TELEGL_COMPRESSION");
}

TEST(Failure, SomethingElseAtTheAddressIsNamedInOneLine) {
  TestSocket web;
  web.listen();
  Probe probe("draw", web.address());
  web.answer("HTTP/1.1 400 Bad Request\r\nContent-Length: 0\r\n\r\n");
  probe.expect_failure("not telegl-server");

  const ScriptedServer other_service(nullptr);
  Probe("draw", other_service.address()).expect_failure("a gRPC server, but not telegl-server");
}

TEST(Failure, SilenceIsGivenUpOn) {
  const TestSocket silent;
  silent.listen();
  RunningServer stopped;
  stopped.process().kill(SIGSTOP);
  Probe first("draw", silent.address());
  Probe second("draw", stopped.address());
  EXPECT_THAT(std::get<shim::StatusFailure>(shim::query_status(silent.address()).at(0).content).problem,
              HasSubstr("it does not answer"));
  first.expect_failure("it does not answer");
  second.expect_failure("it does not answer");
}

TEST(Failure, AServerThatEndsMidCallIsNamedInOneLine) {
  for (const Transport transport : {Transport::unix_socket, Transport::loopback}) {
    for (const char* scenario : {"read-until-lost", "write-until-lost"}) {
      for (const int signal : {SIGKILL, SIGINT}) {
        RunningServer server(transport);
        Probe probe(scenario, server.address());
        ASSERT_TRUE(probe.wait_for_text("working"));
        server.process().kill(signal);
        probe.expect_failure("lost the server at");
      }
    }
  }
}

TEST(Failure, OpeningAgainFindsAServerThatHasComeBack) {
  RunningServer server;
  Probe probe("reconnect", server.address());
  ASSERT_TRUE(probe.wait_for_text("working"));
  server.process().kill();
  server.process().wait();
  const ChildProcess successor({built("bin/telegl-server"), "--listen", server.address()});
  probe.expect_success("telegl: lost the server at " + server.address() + ": it closed the connection\n");
}

TEST(Failure, NoReplyIsTrusted) {
  using Reply = v1::ServerMessage;
  const auto expect_caught = [](bool in_welcome, void (*invalidate)(Reply&), const std::string& cause) {
    const ScriptedServer server([=](const v1::ClientMessage& message, Reply& reply) {
      if (in_welcome ? message.has_hello() : message.has_batch()) invalidate(reply);
    });
    Probe("draw", server.address()).expect_failure(cause);
  };
  expect_caught(
      true, [](Reply& reply) { reply.clear_welcome(); }, "not a welcome");
  expect_caught(
      true, [](Reply& reply) { reply.mutable_welcome()->set_protocol_version(9); }, "protocol 9");
  expect_caught(
      false, [](Reply& reply) { reply.set_number(1); }, "not numbered in order");
  expect_caught(
      false, [](Reply& reply) { reply.set_acknowledged(1000); }, "out of turn");
  expect_caught(
      false, [](Reply& reply) { reply.mutable_no_room(); }, "neither an answer nor a readback");
  expect_caught(
      false, [](Reply& reply) { reply.mutable_answer(); }, "an answer where pixels are due");
  expect_caught(
      false, [](Reply& reply) { reply.set_data(std::string(2 << 20, 'x')); },
      "bytes, and the limit is 1310720");
  expect_caught(
      false,
      [](Reply& reply) {
        reply.mutable_readback();
        reply.set_reply_to(1000);
      },
      "waits for no reply");
  expect_caught(
      false,
      [](Reply& reply) {
        reply.mutable_readback();
        reply.set_decompressed_size(1 << 30);
      },
      "the limit is 1048576");
}

TEST(Failure, AFrameMustFitItsSurface) {
  for (const auto& [top, rows] : {std::pair(0, 2), std::pair(-1, 1), std::pair(1024, 1)}) {
    const ScriptedServer server(
        [top = top, rows = rows](const v1::ClientMessage& message, v1::ServerMessage& reply) {
          if (!message.has_present()) return;
          reply.mutable_readback()->set_y(top);
          reply.mutable_readback()->set_width(1024);
          reply.mutable_readback()->set_height(rows);
          reply.set_data(std::string(4096, 'x'));
        });
    Probe("frame", server.address()).expect_failure("do not fit the frame");
  }
}

TEST(Status, DescribesTheServerAndItsClients) {
  RunningServer server(Transport::unix_socket, {"--threads", "3"});
  Probe probe("flat-image", server.address());
  ASSERT_TRUE(probe.wait_for_text("sent"));
  const auto status = std::get<shim::ServerStatus>(shim::query_status(server.address()).at(0).content);
  EXPECT_EQ(status.version, TELEGL_VERSION);
  EXPECT_EQ(status.threads, 3U);
  EXPECT_GT(status.round_trip_seconds, 0);
  ASSERT_EQ(status.sessions.size(), 1U);
  EXPECT_EQ(status.sessions[0].program, "connection_probe");
  EXPECT_EQ(status.sessions[0].contexts, 1U);
  EXPECT_EQ(status.sessions[0].surfaces, 1U);
  EXPECT_EQ(status.sessions[0].calls, 2U);
}

TEST(Status, SaysWhatIsWrongAndHowToMendIt) {
  const TestSocket closed_port;
  const auto failure = std::get<shim::StatusFailure>(shim::query_status(closed_port.address()).at(0).content);
  EXPECT_EQ(failure.problem, "cannot reach the server at " + closed_port.address() + ": connection refused");
  EXPECT_THAT(failure.remedy, HasSubstr("Start telegl-server"));
}

}  // namespace
}  // namespace telegl::test
