// A client that sends whatever a test tells it to, right or wrong.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "telegl/v1/renderer.pb.h"

namespace telegl::test {

// How a call ended: the name of a gRPC status code, a colon and the message.
using CallStatus = std::string;

// One call of any method, on a connection of its own.
class RawCall {
 public:
  RawCall(const std::string& address, const std::string& method, const std::string& token = "");
  ~RawCall();

  bool write(const std::string& bytes);
  void close_writing();
  std::optional<std::string> read();
  // Reads to the end of the stream.
  CallStatus finish();
  void cancel();

 private:
  struct Grpc;
  std::unique_ptr<Grpc> grpc_;
};

v1::StatusReply status_of(const std::string& address, const std::string& token = "");

v1::ClientMessage hello(bool zstd = false);
v1::ClientMessage resumable_hello();
v1::ClientMessage batch(std::string records, uint64_t first_call = 0, uint32_t context = 1);
v1::ClientMessage chunk(std::string bytes, uint64_t total, uint32_t context = 1);
// These two are about surface 1.
v1::ClientMessage present(int format, int source = v1::Present::FRONT);
v1::ClientMessage resize(int width, int height);

class RawClient : public RawCall {
 public:
  explicit RawClient(const std::string& address, const std::string& token = "")
      : RawCall(address, "/telegl.v1.Renderer/Render", token) {}

  // Says hello, and binds context 1 to surface 1, of `size` pixels a side.
  void set_up(int size = 16, bool zstd = false) { set_up(size, hello(zstd)); }
  void set_up(int size, v1::ClientMessage greeting);

  // Numbers the message.
  bool send(v1::ClientMessage message);
  // Sends, and returns all that arrives up to the acknowledgement. Throws if the stream ends first.
  std::vector<v1::ServerMessage> exchange(v1::ClientMessage message);
  // The rows that a batch reads back, decompressed and joined.
  std::string read_back(std::string records);

 private:
  uint64_t sent_ = 0;
};

}  // namespace telegl::test
