// The shim's own HTTP/2 and gRPC, against peers that send what a test spells out byte by byte.
#include <gmock/gmock.h>

#include <future>

#include "client-shim/connection/status.h"
#include "tests/support/test_socket.h"

namespace telegl::test {
namespace {

using namespace std::string_literals;

enum FrameType : char { data_frame = 0, headers_frame = 1, reset_frame = 3, settings_frame = 4 };
constexpr char end_stream = 1, end_headers = 4;

std::string big_endian(size_t number, int bytes) {
  std::string result;
  while (bytes-- > 0) result += static_cast<char>(number >> 8 * bytes);
  return result;
}

std::string frame(FrameType type, int flags, const std::string& payload, int stream = 1) {
  return big_endian(payload.size(), 3) + static_cast<char>(type) + static_cast<char>(flags) +
         big_endian(stream, 4) + payload;
}

// HPACK's literal that is not indexed, for short texts.
std::string field(const std::string& name, const std::string& value) {
  return '\0' + big_endian(name.size(), 1) + name + big_endian(value.size(), 1) + value;
}

std::string head(const std::string& status = "200", const std::string& type = "application/grpc") {
  return frame(settings_frame, 0, "", 0) +
         frame(headers_frame, end_headers, field(":status", status) + field("content-type", type));
}

std::string trailers(const std::string& status, const std::string& text = "-") {
  return frame(headers_frame, end_headers | end_stream,
               field("grpc-status", status) + field("grpc-message", text));
}

std::string problem_after(const std::string& bytes) {
  TestSocket peer;
  peer.listen();
  auto answers = std::async(std::launch::async, shim::query_status, peer.address());
  peer.answer(bytes);
  return std::get<shim::StatusFailure>(answers.get().at(0).content).problem;
}

TEST(Transport, NamesWhatIsWrongWithAResponse) {
  const std::string empty_message = frame(data_frame, 0, "\0\0\0\0\0"s);
  std::string many_fields;
  while (many_fields.size() < 16'000) many_fields += field("a", "b");
  const std::pair<std::string, const char*> cases[] = {
      {"SSH-2.0-OpenSSH\r\n", "it does not speak gRPC"},
      {"\x15\x03\x01\0\x02\x02\x46"s, "it uses TLS: set TELEGL_CA_FILE"},
      {head("503", "text/html") + frame(data_frame, end_stream, "<html>"), "its balancer has no server"},
      {head("404", "text/html") + frame(data_frame, 0, "<html>"),
       "HTTP status 404, so it is not telegl-server"},
      {head("200", "text/html") + frame(data_frame, 0, "<html>"), "it does not speak gRPC"},
      {head() + trailers("14", "caf%C3%A9%0A100%"), "caf\xC3\xA9\\x0a100%"},
      {head() + trailers("0"), "a gRPC server, but not telegl-server"},
      {head() + frame(reset_frame, 0, big_endian(2, 4)), "the stream broke"},
      {head() + frame(headers_frame, end_headers | end_stream, many_fields), "the stream broke"},
      {head() + frame(data_frame, 0, "\1\0\0\0\0"s), "compression, which was not offered"},
      {head() + frame(data_frame, 0, "\0\xFF\xFF\xFF\xFF"s), "4294967295 bytes, and the limit is"},
      {head() + frame(data_frame, 0, "\0\0\0\0\2\x12\x7F"s) + trailers("0"), "but not telegl-server"},
      {head() + empty_message + empty_message, "it answers twice"},
  };
  for (const auto& [bytes, cause] : cases) EXPECT_THAT(problem_after(bytes), testing::HasSubstr(cause));
}

}  // namespace
}  // namespace telegl::test
