// Whatever one client sends, it alone is ended, and it is told why.
#include <gmock/gmock.h>

#include "proto/compression.h"
#include "proto/stream.h"
#include "tests/server/raw_client.h"
#include "tests/support/records.h"
#include "tests/support/running_server.h"

namespace telegl::test {
namespace {

using namespace records;
using testing::HasSubstr;
using testing::StartsWith;

v1::ClientMessage compressed_batch(const std::string& records, uint32_t stated_size) {
  v1::ClientMessage message = batch(wire::compress(std::as_bytes(std::span(records))).value());
  message.set_decompressed_size(stated_size);
  return message;
}

class Malformed : public testing::Test {
 protected:
  Malformed() {
    bystander_.set_up();
    bystander_.send(batch(clear_to(77)));
  }

  void expect_ended(RawCall& client, const std::string& cause, const std::string& code = "INVALID_ARGUMENT") {
    const CallStatus status = client.finish();
    EXPECT_THAT(status, StartsWith(code));
    EXPECT_THAT(status, HasSubstr(cause));
    EXPECT_EQ(bystander_.read_back(read_pixels(1, 1)), cleared_pixel(77)) << cause;
  }

  // A new client, well set up, sends `messages`.
  void expect_refused(const std::vector<v1::ClientMessage>& messages, const std::string& cause,
                      bool zstd = true) {
    RawClient client(server_.address());
    client.set_up(16, zstd);
    for (const v1::ClientMessage& message : messages) client.send(message);
    client.close_writing();
    expect_ended(client, cause);
  }

  RunningServer server_;
  RawClient bystander_{server_.address()};
};

TEST_F(Malformed, AStreamMustOpenWithAHelloOfOurVersion) {
  RawClient rude(server_.address());
  rude.send(batch(finish()));
  expect_ended(rude, "the first message is not a hello");

  RawClient newer(server_.address());
  v1::ClientMessage message = hello();
  message.mutable_hello()->set_protocol_version(99);
  newer.send(message);
  expect_ended(newer, "the client speaks protocol 99");

  expect_refused({hello()}, "a second hello");
}

TEST_F(Malformed, MessagesMustParseAndBeNumberedInOrder) {
  RawClient noisy(server_.address());
  noisy.write("\xff\xff\xff");
  expect_ended(noisy, "not a telegl.v1.ClientMessage");

  RawClient skipping(server_.address());
  v1::ClientMessage message = hello();
  message.set_number(7);
  skipping.write(message.SerializeAsString());
  expect_ended(skipping, "message 1 is numbered 7");

  expect_refused({v1::ClientMessage()}, "no kind that this server knows");
}

TEST_F(Malformed, ABatchMustHoldWholeKnownCallsOfAKnownContext) {
  expect_refused({batch(record(0xFFFE))}, "opcode");
  expect_refused({batch(enable(GL_SCISSOR_TEST).substr(0, 4))}, "ends in the middle of a call");
  expect_refused({batch(tex_image(4, 64))}, "ends in the middle of a call");
  expect_refused({batch(tex_image(4, attached))}, "none came before its batch");
  expect_refused({batch(finish(), 0, 9)}, "context 9 does not exist");
}

TEST_F(Malformed, FramesAndResizesMustBeOfWhatExists) {
  expect_refused({present(99)}, "source or format");
  expect_refused({present(v1::Present::BGRA8, -1)}, "source or format");
  expect_refused({resize(-1, 1)}, "is not from 0 to 16384 a side");
  expect_refused({resize(1, 16385)}, "is not from 0 to 16384 a side");
  v1::ClientMessage stray = present(v1::Present::BGRA8);
  stray.mutable_present()->set_surface(9);
  expect_refused({stray}, "surface 9 does not exist");
}

TEST_F(Malformed, ChunksMustAddUpToTheirTotal) {
  expect_refused({chunk("12345", 4)}, "more than their total of 4 bytes");
  expect_refused({chunk("12", 4), chunk("34", 5)}, "differ in their total");
  expect_refused({chunk("12", 4), batch(tex_image(1, attached))}, "only 2 of its payload's 4 bytes");
  expect_refused({chunk("1234", 4), batch(tex_image(2, attached))}, "4 bytes where its arguments imply 16");
  expect_refused({chunk("", 4)}, "a chunk is empty");
  expect_refused({chunk("12", 4, 9)}, "context 9 does not exist");
}

TEST_F(Malformed, InputPastALimitIsRefused) {
  expect_refused({chunk("1", wire::max_payload_bytes + 1)}, "over the limit of 2147483648");
  expect_refused({batch(std::string(wire::max_part_bytes + 1, '\0'))}, "the limit is 1048576");

  std::vector<v1::ClientMessage> hoard;
  for (uint32_t context = 2; context <= 4; ++context) {
    hoard.emplace_back().mutable_create_context()->set_context(context);
    hoard.push_back(chunk("1", wire::max_payload_bytes, context));
  }
  expect_refused(hoard, "unfinished payloads are over the limit");

  RawClient client(server_.address());
  client.write(std::string(wire::max_message_bytes + 1, '\0'));
  expect_ended(client, "larger than max", "RESOURCE_EXHAUSTED");
}

TEST_F(Malformed, CompressedDataMustBeWhatItClaims) {
  const std::string calls = repeated(finish(), 1000);
  const std::string bomb(size_t{64} << 20, '\0');
  expect_refused({compressed_batch(bomb, bomb.size())}, "the limit is 1048576");
  expect_refused({compressed_batch(bomb, 1000)}, "does not decompress to the 1000 bytes stated");
  expect_refused({compressed_batch(calls, calls.size() + 2)}, "it is shorter");
  expect_refused({compressed_batch(calls, calls.size())}, "did not ask for zstd", false);

  v1::ClientMessage garbage = batch(noise(100));
  garbage.set_decompressed_size(100);
  expect_refused({garbage}, "does not decompress");
}

TEST_F(Malformed, RandomBatchesEndNobodyElse) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    RawClient client(server_.address());
    client.set_up();
    client.send(batch(record(seed) + noise(64, seed)));
    client.close_writing();
    EXPECT_THAT(client.finish(), testing::AnyOf(StartsWith("INVALID_ARGUMENT"), StartsWith("OK"))) << seed;
  }
  EXPECT_EQ(bystander_.read_back(read_pixels(1, 1)), cleared_pixel(77));
}

TEST_F(Malformed, AProgramsNameStaysTextInTheLog) {
  RawClient client(server_.address());
  v1::ClientMessage message = hello();
  message.mutable_hello()->set_program("a\nb\x1b[2J{}%s\xff");
  client.exchange(message);
  EXPECT_THAT(server_.process().errors(), HasSubstr(R"(program="a\\x0ab\\x1b[2J{}%s\\xff" )"));
}

TEST(Silence, AStreamThatNeverSaysHelloIsEndedAndAnIdleClientIsNot) {
  RunningServer server(Transport::unix_socket, {"--hello-timeout", "1"});
  RawClient idle(server.address());
  idle.set_up();
  RawClient silent(server.address());
  EXPECT_EQ(silent.finish(), "DEADLINE_EXCEEDED: no hello came in time");
  EXPECT_EQ(idle.exchange(batch(finish())).size(), 1U);
}

}  // namespace
}  // namespace telegl::test
