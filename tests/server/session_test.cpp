// What well-behaved clients get from a real server, and what they cost it.
#include <gmock/gmock.h>
#include <sys/resource.h>

#include <deque>
#include <thread>

#include "proto/stream.h"
#include "tests/server/raw_client.h"
#include "tests/support/records.h"
#include "tests/support/running_server.h"
#include "tests/support/script.h"

namespace telegl::test {
namespace {

using namespace records;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;
using wire::Opcode;

constexpr long mebibyte = 1 << 20;

// A sanitizer keeps freed memory, and maps terabytes.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool memory_is_measurable = false;
#else
constexpr bool memory_is_measurable = true;
#endif

class Session : public testing::Test {
 protected:
  long resident_mebibytes() { return server_.process().status_field("VmRSS") / 1024; }

  bool clients_become(uint32_t count) {
    return eventually([&] { return status_of(server_.address()).session_count() == count; });
  }

  v1::SessionStatus only_session() { return status_of(server_.address()).sessions(0); }

  // Each with its count, the newest first.
  std::vector<std::pair<std::string, uint64_t>> recent_errors() {
    const v1::StatusReply status = status_of(server_.address());
    std::vector<std::pair<std::string, uint64_t>> errors;
    for (const v1::RecentError& error : status.recent_errors())
      errors.emplace_back(error.call() + ": " + error.reason(), error.count());
    return errors;
  }

  // Leaves an error waiting on the server, behind more pixels than it will send to a client that does not
  // read.
  void hold_back_an_error(v1::ClientMessage greeting) {
    client_.set_up(1024, std::move(greeting));
    client_.send(batch(repeated(read_pixels(1024, 1024), 100) + enable(0x1234)));
    ASSERT_TRUE(eventually([&] { return only_session().calls() > 0; }));
    ASSERT_EQ(only_session().errors(), 0U);
  }

  void say_goodbye() {
    v1::ClientMessage message;
    message.mutable_goodbye();
    client_.write(message.SerializeAsString());
  }

  // Leaves the server `spare` more bytes of address space than it has now.
  void limit_memory(long spare) {
    const rlim_t size = server_.process().status_field("VmSize") * 1024 + spare;
    const rlimit limit{size, size};
    ASSERT_EQ(prlimit(server_.process().id(), RLIMIT_AS, &limit, nullptr), 0);
  }

  // One thread, so that a client that held it would stop all the others.
  RunningServer server_{Transport::unix_socket, {"--threads", "1"}};
  RawClient client_{server_.address()};
};

TEST_F(Session, ARoundTripIsOneMessageEachWayAndOtherBatchesGetNone) {
  client_.set_up();
  for (int i = 0; i < 50; ++i) client_.send(batch(clear_to(i)));
  const auto replies = client_.exchange(batch(read_pixels(1, 1)));
  ASSERT_EQ(replies.size(), 1U);
  EXPECT_EQ(replies[0].data(), cleared_pixel(49));
  EXPECT_EQ(replies[0].reply_to(), replies[0].acknowledged());
}

TEST_F(Session, AFrameIsOneMessageOfPaddedRowsFromTheTopDown) {
  using namespace std::string_literals;
  client_.set_up(1);
  client_.send(batch(clear_to(255)));
  client_.send(resize(1, 2));  // The new row is above the red one, and zeroed.
  const std::pair<int, std::string> red_rows[] = {{v1::Present::BGRA8, "\0\0\xff\xff"s},
                                                  {v1::Present::RGBA8, "\xff\0\0\xff"s},
                                                  {v1::Present::RGB8, "\xff\0\0\0"s},
                                                  {v1::Present::RGB565, "\0\xf8\0\0"s}};
  for (const auto& [format, red_row] : red_rows) {
    const auto replies = client_.exchange(present(format));
    ASSERT_EQ(replies.size(), 1U);
    EXPECT_EQ(replies[0].data(), "\0\0\0\0"s + red_row) << format;
  }
}

TEST_F(Session, AnErrorCarriesItsCallAndSequenceNumber) {
  client_.set_up();
  const auto replies = client_.exchange(batch(clear_to(0) + enable(0x1234), 1000));
  ASSERT_EQ(replies.back().errors_size(), 1);
  const v1::Error& error = replies.back().errors(0);
  EXPECT_EQ(error.context(), 1U);
  EXPECT_EQ(error.call(), "glEnable");
  EXPECT_EQ(error.sequence(), 1002U);
  EXPECT_EQ(error.code(), GLenum{GL_INVALID_ENUM});
  EXPECT_THAT(error.reason(), HasSubstr("1234"));
}

TEST_F(Session, EveryErrorOfALongBatchArrivesInOrderAndSeveralToAMessage) {
  client_.set_up();
  const auto replies = client_.exchange(batch(repeated(enable(0), 20'000)));
  uint64_t next = 0;
  for (const v1::ServerMessage& reply : replies)
    for (const v1::Error& error : reply.errors()) ASSERT_EQ(error.sequence(), next++);
  EXPECT_EQ(next, 20'000U);
  EXPECT_LT(replies.size(), 5'000U);
}

TEST_F(Session, ErrorsThatAreTooManyToSendAreStillListedUnderTheirOwnReasons) {
  client_.set_up();
  client_.exchange(batch(Script()(Opcode::NewList, 1, GL_COMPILE).bytes() + repeated(enable(0x1234), 30) +
                         repeated(enable(0x4321), 5) +
                         Script()(Opcode::EndList)(Opcode::CallList, 1).bytes()));
  EXPECT_THAT(recent_errors(), ElementsAre(Pair(HasSubstr("4321"), 5), Pair(HasSubstr("1234"), 30)));
  EXPECT_EQ(only_session().errors(), 35U);
}

TEST_F(Session, AnErrorThatWaitsWhenItsClientSaysGoodbyeIsListed) {
  hold_back_an_error(resumable_hello());
  client_.send(batch(enable(0x4321)));
  say_goodbye();
  ASSERT_TRUE(clients_become(0));
  EXPECT_THAT(recent_errors(), ElementsAre(Pair(HasSubstr("4321"), 1), Pair(HasSubstr("1234"), 1)));
  EXPECT_EQ(client_.finish(), "OK: ");
}

TEST_F(Session, AnErrorThatWaitsWhenItsClientIsKilledIsListed) {
  hold_back_an_error(hello());
  client_.cancel();
  ASSERT_TRUE(clients_become(0));
  EXPECT_THAT(recent_errors(), ElementsAre(Pair(HasSubstr("1234"), 1)));
}

TEST_F(Session, AnErrorThatWaitsWhenItsClientFailsToComeBackIsListed) {
  RunningServer server(Transport::unix_socket, {"--grace", "1"});
  RawClient client(server.address());
  client.set_up(1024, resumable_hello());
  client.send(batch(repeated(read_pixels(1024, 1024), 100) + enable(0x1234)));
  ASSERT_TRUE(eventually([&] { return status_of(server.address()).sessions(0).calls() > 0; }));
  client.cancel();
  ASSERT_TRUE(eventually([&] { return status_of(server.address()).session_count() == 0; }));
  EXPECT_EQ(status_of(server.address()).recent_errors_size(), 1);
}

TEST_F(Session, TheDrawingOfAClientThatHasLeftIsSkippedOnTheWayToItsErrors) {
  client_.set_up(2048);
  const std::string layer = Script()(Opcode::Rectf, -1.F, -1.F, 1.F, 1.F).bytes() + finish();
  client_.send(batch(enable(GL_BLEND) + repeated(layer, 20'000) + enable(0x1234)));  // Minutes of work.
  say_goodbye();
  EXPECT_EQ(client_.finish(), "OK: ");
  EXPECT_THAT(recent_errors(), ElementsAre(Pair(HasSubstr("1234"), 1)));
}

TEST_F(Session, AFrameThatIsNotShownEndsAtTheFirstFlushOrReadbackAfterItsDrawing) {
  client_.set_up();
  const std::string flush = Script()(Opcode::Flush).bytes();
  for (const std::string& end : {flush, finish(), read_pixels(1, 1), flush + finish() + read_pixels(1, 1)})
    client_.exchange(batch(clear_to(1) + clear_to(2) + end));
  client_.exchange(batch(finish()));
  EXPECT_EQ(only_session().frames(), 4U);
}

TEST_F(Session, AFrameThatIsShownCountsOnceHoweverItIsFlushed) {
  client_.set_up();
  for (int frame = 0; frame < 3; ++frame) {
    client_.send(batch(repeated(clear_to(1) + finish(), frame + 1)));
    client_.exchange(present(v1::Present::RGBA8));
  }
  EXPECT_EQ(only_session().frames(), 3U);
}

TEST_F(Session, ReadbacksAreCompressedOnlyForAClientThatAsks) {
  for (const bool zstd : {false, true}) {
    RawClient client(server_.address());
    client.set_up(256, zstd);
    const v1::ServerMessage reply = client.exchange(batch(clear_to(9) + read_pixels(256, 256))).at(0);
    EXPECT_EQ(reply.data().size() < 1000, zstd);
    EXPECT_TRUE(client.read_back(read_pixels(256, 256)) == repeated(cleared_pixel(9), 256 * 256));
  }
}

TEST_F(Session, EachContextCollectsItsOwnChunks) {
  client_.set_up();
  v1::ClientMessage second;
  second.mutable_create_context()->set_context(2);
  client_.send(second);
  client_.send(chunk("ab", 4, 1));
  client_.send(chunk("AB", 4, 2));
  client_.send(chunk("CD", 4, 2));
  const std::string upload_and_read = tex_image(1, attached) + get_tex_image();
  EXPECT_EQ(client_.exchange(batch(upload_and_read, 0, 2)).back().data(), "ABCD");
  client_.send(chunk("cd", 4, 1));
  EXPECT_EQ(client_.read_back(upload_and_read), "abcd");
}

TEST_F(Session, AClientThatStopsWritingStillGetsItsReplies) {
  client_.set_up(1024);
  client_.send(batch(read_pixels(1024, 1024)));
  client_.close_writing();
  size_t bytes = 0;
  while (const auto reply = client_.read()) bytes += reply->size();
  EXPECT_GT(bytes, size_t{4} * mebibyte);
  EXPECT_EQ(client_.finish(), "OK: ");
}

TEST_F(Session, ManyClientsAtOnceEachGetTheirOwnPicture) {
  std::vector<std::jthread> threads;
  threads.reserve(32);
  for (int index = 0; index < 32; ++index) {
    threads.emplace_back([&, index] {
      RawClient client(server_.address());
      client.set_up(64);
      for (int step = 0; step < 8; ++step) {
        const int red = index * 8 + step;
        client.send(batch(clear_to(red)));
        EXPECT_TRUE(client.read_back(read_pixels(64, 64)) == repeated(cleared_pixel(red), 64 * 64));
      }
    });
  }
}

TEST_F(Session, IdleClientsHoldNoThreads) {
  client_.set_up();
  const long threads_before = server_.process().status_field("Threads");
  std::deque<RawClient> idle;
  for (int i = 0; i < 100; ++i) idle.emplace_back(server_.address()).set_up();
  EXPECT_EQ(client_.read_back(clear_to(5) + read_pixels(1, 1)), cleared_pixel(5));
  EXPECT_LT(server_.process().status_field("Threads"), threads_before + 10);  // gRPC adds a few of its own.
}

TEST_F(Session, ALongBatchLetsOthersRunAndStopsWhenItsClientGoes) {
  client_.set_up(4096);
  client_.send(batch(repeated(clear_to(1) + clear_to(2), 20'000)));  // Minutes of work.
  ASSERT_TRUE(eventually([&] { return status_of(server_.address()).sessions(0).calls() > 0; }));
  RawClient light(server_.address());
  light.set_up();
  EXPECT_EQ(light.read_back(clear_to(3) + read_pixels(1, 1)), cleared_pixel(3));
  EXPECT_LT(status_of(server_.address()).sessions(0).calls(), 80'000U);
  client_.cancel();
  EXPECT_TRUE(clients_become(1));
}

TEST_F(Session, AClientsMemoryIsFreedWhenItGoes) {
  if (!memory_is_measurable) GTEST_SKIP();
  const long before = resident_mebibytes();
  client_.set_up(4096);
  client_.send(batch(clear_to(1) + finish()));
  for (int i = 0; i < 64; ++i) client_.exchange(chunk(std::string(mebibyte, 'x'), wire::max_payload_bytes));
  EXPECT_GT(resident_mebibytes(), before + 120);
  EXPECT_LT(resident_mebibytes(), before + 200) << "the claimed total of 2 GiB is not believed";
  client_.cancel();
  ASSERT_TRUE(clients_become(0));
  EXPECT_LT(resident_mebibytes(), before + 16);
}

TEST_F(Session, AClientThatNeverReadsIsHeldBackAtBothEnds) {
  client_.set_up(1024);
  std::atomic<int> sent = 0;
  const std::jthread flood([&] {
    client_.send(batch(repeated(read_pixels(1024, 1024), 1000)));
    while (sent < 1000 && client_.send(batch(repeated(finish(), mebibyte / 2)))) ++sent;
  });
  EXPECT_TRUE(eventually([&] { return only_session().bytes_received() >= wire::window_bytes; }));
  std::this_thread::sleep_for(std::chrono::milliseconds(200));  // Time to overrun, if it were going to.
  EXPECT_LT(only_session().bytes_received(), wire::window_bytes + 2 * mebibyte);
  EXPECT_LT(only_session().calls(), 50U);
  EXPECT_LT(sent, 200);

  RawClient other(server_.address());
  EXPECT_TRUE(other.exchange(hello()).at(0).has_welcome());
  client_.cancel();
  EXPECT_TRUE(clients_become(1));
}

TEST_F(Session, RunningOutOfMemoryNeverEndsTheServer) {
  if (!memory_is_measurable) GTEST_SKIP();
  client_.set_up();
  RawClient hoarder(server_.address());
  hoarder.set_up();
  limit_memory(600 * mebibyte);

  v1::ClientMessage huge;
  huge.mutable_create_surface()->set_surface(2);
  huge.mutable_create_surface()->set_width(16384);
  huge.mutable_create_surface()->set_height(16384);
  EXPECT_TRUE(client_.exchange(huge).back().has_no_room());

  const auto replies = client_.exchange(batch(tex_image(16384, 0)));
  ASSERT_EQ(replies.back().errors_size(), 1);
  EXPECT_EQ(replies.back().errors(0).code(), GLenum{GL_OUT_OF_MEMORY});

  for (int i = 0; i < 1024; ++i) hoarder.send(chunk(std::string(mebibyte, 'x'), 1024 * mebibyte));
  EXPECT_EQ(hoarder.exchange(batch(tex_image(16384, attached))).back().errors(0).code(),
            GLenum{GL_OUT_OF_MEMORY});
  EXPECT_EQ(client_.read_back(clear_to(4) + read_pixels(1, 1)), cleared_pixel(4));
}

}  // namespace
}  // namespace telegl::test
