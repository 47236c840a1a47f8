// telegl-server as an operator meets it: flags, addresses, standard services, starting and stopping.
#include <gmock/gmock.h>
#include <sys/socket.h>

#include <filesystem>
#include <fstream>

#include "tests/server/raw_client.h"
#include "tests/support/running_server.h"
#include "tests/support/test_socket.h"

namespace telegl::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

class ServerProcess : public testing::Test {
 protected:
  void expect_refusal(std::vector<std::string> flags, int status, const std::string& cause,
                      const Environment& environment = {}) {
    flags.insert(flags.begin(), program_);
    const Outcome outcome = run(flags, environment);
    EXPECT_EQ(outcome.status, status) << cause;
    EXPECT_THAT(outcome.errors, HasSubstr(cause));
    EXPECT_EQ(std::ranges::count(outcome.errors, '\n'), 1) << outcome.errors;
  }

  const std::string program_ = built("bin/telegl-server");
  TemporaryFolder folder_;
  const std::string path_ = folder_ / "a b%41?#.socket";
  const std::string address_ = "unix:" + path_;
};

TEST_F(ServerProcess, PrintsItsVersionAndHelp) {
  EXPECT_EQ(run({program_, "--version"}).output, "telegl-server " TELEGL_VERSION "\n");
  const Outcome help = run({program_, "--help"});
  EXPECT_EQ(help.status, 0);
  EXPECT_THAT(help.output, HasSubstr("127.0.0.1:7411"));
}

TEST_F(ServerProcess, ListensOnSeveralAddressesAndKeepsItsSocketPrivate) {
  ChildProcess server({program_, "--listen", address_, "--listen", "127.0.0.1:0"});
  const std::vector<std::string> addresses = listening_addresses(server);
  ASSERT_EQ(addresses.size(), 2U);
  for (const std::string& address : addresses)
    EXPECT_TRUE(RawClient(address).exchange(hello()).at(0).has_welcome()) << address;
  EXPECT_EQ(fs::status(path_).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST_F(ServerProcess, ReadsVariablesAndLetsFlagsOverrideThem) {
  ChildProcess server({program_, "--threads", "3"}, {{"TELEGL_LISTEN", address_ + ",127.0.0.1:0"},
                                                     {"TELEGL_THREADS", "5"},
                                                     {"TELEGL_VECTOR_TARGET", "portable"}});
  ASSERT_EQ(listening_addresses(server).size(), 2U);
  const v1::StatusReply status = status_of(address_);
  EXPECT_EQ(status.threads(), 3U);
  EXPECT_EQ(status.vector_target(), "portable");
}

TEST_F(ServerProcess, TakesSizesWithFractions) {
  ChildProcess server({program_, "--listen", address_, "--max-memory", "1.5GiB"},
                      {{"TELEGL_CACHE", "0.5 mb\r"}});
  EXPECT_EQ(status_of(listening_addresses(server).at(0)).memory_limit_bytes(), 3U << 29);
  v1::ClientMessage greeting = hello();
  greeting.mutable_hello()->mutable_capabilities()->set_pieces(true);
  EXPECT_EQ(RawClient(address_).exchange(greeting).at(0).welcome().cache_bytes(), 512U << 10);
}

TEST_F(ServerProcess, TakesItsThreadCountFromItsAffinity) {
  ChildProcess server({"taskset", "-c", std::to_string(sched_getcpu()), program_, "--listen", address_});
  EXPECT_EQ(status_of(listening_addresses(server).at(0)).threads(), 1U);
}

TEST_F(ServerProcess, NamesAMistakeInItsFlagsInOneLine) {
  expect_refusal({"--listen", "7411"}, 2, "--listen 7411: a port needs a host");
  expect_refusal({"--listen", address_, "--cache", "1,5G"}, 2, "--cache: 1,5G: a size has no comma");
  expect_refusal({"--listen", address_}, 2, "not from 1MiB", {{"TELEGL_CLIENT_MEMORY", "0.5MiB"}});
  expect_refusal({"--listen", address_, "--threads", "0"}, 2, "--threads");
  expect_refusal({"--listen", address_}, 2, "--threads", {{"TELEGL_THREADS", "many"}});
  expect_refusal({"--listen", address_, "--vector-target", "mmx"}, 2, "portable");
  expect_refusal({"--listen", address_, "--log-level", "loud"}, 2, "--log-level");
  expect_refusal({"--listen", address_, "--parent-fd", "0"}, 1, "--parent-fd 0 is not an open socket");
}

TEST_F(ServerProcess, RefusesToListenBeyondLoopbackUnlessTold) {
  expect_refusal({"--listen", "0.0.0.0:0"}, 1, "--insecure");
  expect_refusal({"--listen", "[::]:0"}, 1, "--insecure", {{"TELEGL_INSECURE", "0"}});
}

TEST_F(ServerProcess, LeavesARunningServersAddressAlone) {
  RunningServer on_socket(Transport::unix_socket);
  RunningServer on_port(Transport::loopback);
  expect_refusal({"--listen", on_socket.address()}, 1, "another server is listening there");
  expect_refusal({"--listen", on_port.address()}, 1, on_port.address() + ": Address already in use");
  EXPECT_EQ(status_of(on_socket.address()).software_version(), TELEGL_VERSION);
}

TEST_F(ServerProcess, ReplacesAStaleSocketButNoOtherFile) {
  std::ofstream(folder_ / "file") << "precious";
  expect_refusal({"--listen", "unix:" + folder_ / "file"}, 1, "not a socket");
  EXPECT_EQ(fs::file_size(folder_ / "file"), 8U);
  expect_refusal({"--listen", "unix:" + folder_ / "missing/socket"}, 1, "No such file or directory");

  const std::string stale = TestSocket(path_).address();
  ChildProcess server({program_, "--listen", stale});
  EXPECT_EQ(status_of(listening_addresses(server).at(0)).session_count(), 0U);
}

TEST_F(ServerProcess, ASignalStopsItCleanlyAndClientsAreToldWhy) {
  for (const int signal : {SIGINT, SIGTERM}) {
    ChildProcess server({program_, "--listen", address_, "--drain", "0"});
    RawClient client(listening_addresses(server).at(0));
    client.set_up();
    server.kill(signal);
    EXPECT_EQ(client.finish(), "UNAVAILABLE: the server is stopping");
    EXPECT_EQ(server.wait(), 0);
    EXPECT_FALSE(fs::exists(path_));
  }
}

TEST_F(ServerProcess, APrivateServerSaysWhenItIsReadyAndEndsWithItsParent) {
  std::array<int, 2> ends{};
  ASSERT_EQ(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()), 0);
  ChildProcess server(
      {program_, "--listen", address_, "--log-level", "warning", "--parent-fd", std::to_string(ends[1])}, {},
      ends[1]);
  close(ends[1]);
  std::string line;
  for (char c = 0; read(ends[0], &c, 1) == 1 && c != '\n';) line += c;
  ASSERT_EQ(line, "ready " + address_);
  RawClient client(address_);
  client.set_up();

  close(ends[0]);
  EXPECT_EQ(server.wait(), 0);
  EXPECT_EQ(server.errors(), "");
  EXPECT_FALSE(fs::exists(path_));
}

// A message whose only field is a short string, as the standard services' requests are.
std::string string_field(int number, const std::string& text) {
  return std::string{static_cast<char>(number << 3 | 2), static_cast<char>(text.size())} + text;
}

TEST(StandardServices, HealthSaysServing) {
  RunningServer server(Transport::loopback);
  for (const char* service : {"", "telegl.v1.Renderer"}) {
    RawCall call(server.address(), "/grpc.health.v1.Health/Check");
    call.write(string_field(1, service));
    call.close_writing();
    EXPECT_EQ(call.read(), "\x08\x01") << service;  // status: SERVING
  }
}

TEST(StandardServices, ReflectionListsAndDescribesTheRenderer) {
  RunningServer server(Transport::loopback);
  RawCall call(server.address(), "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo");
  constexpr int file_containing_symbol = 4;
  constexpr int list_services = 7;
  call.write(string_field(list_services, "*"));
  EXPECT_THAT(call.read().value(), HasSubstr("telegl.v1.Renderer"));
  call.write(string_field(file_containing_symbol, "telegl.v1.Renderer"));
  EXPECT_THAT(call.read().value(), HasSubstr("ReadbackPart"));
}

}  // namespace
}  // namespace telegl::test
