// An HTTP/2 connection that carries one request at a time, on nghttp2.
//
// One thread, the reader, connects, makes the requests and receives. Any thread may write to the request, and
// never waits: what the socket does not take at once, the reader sends later. The reader's functions throw
// Failure.
#pragma once

#include <condition_variable>
#include <deque>
#include <vector>

#include "client-shim/connection/failure.h"
#include "client-shim/connection/transport/socket.h"
#include "client-shim/connection/transport/tls_session.h"

struct nghttp2_session;

namespace telegl::shim {

// Bytes that are ready to be written as often as need be.
using Packet = std::shared_ptr<const std::string>;

class Http2Client {
 public:
  struct Header {
    std::string name;
    std::string value;
  };
  struct Response {
    std::vector<Header> headers;  // And trailers.
    std::string body;             // What has come, less what the reader has taken out.
    bool is_complete = false;
  };

  // `tls` may be null.
  Http2Client(wire::Address address, std::unique_ptr<TlsSession> tls);

  // Does nothing the second time.
  void connect(Deadline deadline);
  // Whether the peer has sent its settings, as an HTTP/2 server does first.
  bool is_greeted() const { return is_greeted_; }
  // The headers go with the first packet.
  void begin_request(const std::vector<Header>& headers);
  // Waits for the socket, and adds to the response whatever has come, which may be nothing.
  void receive(Deadline deadline);
  Response& response() { return response_; }
  // From now on the peer may be silent for any time.
  void stop_pinging() { pings_ = false; }

  void write(Packet packet, bool ends_request = false);
  // Waits until the socket has taken all that has been written.
  void wait_until_written(Deadline deadline);
  // Makes the reader's functions fail.
  void cancel() { socket_.cancel(); }

 private:
  struct Callbacks;

  std::string_view receive_from_socket();
  // These need the mutex held.
  void take_in(std::string_view bytes);
  void check_preface(std::string_view bytes);
  void flush();
  void refill_output();

  const wire::Address address_;
  Socket socket_;

  // The reader's own.
  bool is_connected_ = false;
  bool is_greeted_ = false;
  bool pings_ = true;
  int silent_intervals_ = 0;
  std::unique_ptr<char[]> input_;
  std::string decrypted_;
  std::string preface_;  // The peer's first few bytes.
  Response response_;
  size_t header_bytes_ = 0;

  std::mutex mutex_;
  std::condition_variable flushed_;
  std::unique_ptr<TlsSession> tls_;
  std::unique_ptr<nghttp2_session, void (*)(nghttp2_session*)> session_;
  int32_t stream_ = 0;
  std::deque<Packet> packets_;
  size_t framed_bytes_ = 0;  // Of the first packet.
  bool ends_request_ = false;
  std::string frames_;
  std::string output_;  // For the socket. Outside flush(), it is empty unless the socket is full.
  size_t sent_bytes_ = 0;
  std::optional<Failure> failure_;  // For the reader to throw.
};

}  // namespace telegl::shim
