#include "server/admin/http_server.h"

#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <optional>
#include <sstream>

namespace telegl::server {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using boost::system::error_code;

// Past this the oldest is closed, so that idle connections cannot shut out a probe.
constexpr size_t max_http_connections = 128;
constexpr uint32_t max_header_bytes = 16 << 10;
// For a request to arrive, be answered and be read.
constexpr std::chrono::seconds exchange_time{20};

constexpr const char* content_policy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src blob: data:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

std::string to_bytes(const HttpResponse& response, bool keep_alive, bool with_body) {
  http::response<http::string_body> message(static_cast<http::status>(response.status), 11);
  if (!response.type.empty()) message.set(http::field::content_type, response.type);
  message.set(http::field::cache_control, "no-store");
  message.set("Content-Security-Policy", content_policy);
  message.set("X-Content-Type-Options", "nosniff");
  for (const auto& [name, value] : response.headers) message.set(name, value);
  message.keep_alive(keep_alive);
  if (message.result() != http::status::no_content) message.content_length(response.body.size());
  std::ostringstream head;
  head << message.base();
  return with_body ? head.str() + response.body : head.str();
}

}  // namespace

class HttpServer::Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(HttpServer& server, int descriptor)
      : handler_(server.handler_),
        socket_(server.context_, asio::generic::stream_protocol(AF_UNSPEC, 0), descriptor),
        timer_(server.context_) {}

  void read() {
    timer_.expires_after(exchange_time);
    timer_.async_wait([weak = weak_from_this()](const error_code& cancelled) {
      if (const auto self = weak.lock(); self && !cancelled) self->close();
    });
    parser_.emplace().header_limit(max_header_bytes);
    http::async_read(socket_, buffer_, *parser_,
                     [self = shared_from_this()](const error_code& error, size_t) { self->on_read(error); });
  }

  void close() {
    error_code ignored;
    socket_.close(ignored);
  }

 private:
  void on_read(const error_code& error) {
    if (error == http::error::end_of_stream || !socket_.is_open()) return;
    if (error) return write({400, "text/plain", "bad request: " + error.message() + "\n"}, false, true);
    const auto& message = parser_->get();
    const bool is_head = message.method() == http::verb::head;
    const std::string target(message.target());
    const size_t mark = target.find('?');
    handler_({is_head ? "GET" : std::string(message.method_string()), target.substr(0, mark),
              mark != target.npos ? target.substr(mark + 1) : "", std::string(message[http::field::host]),
              std::string(message[http::field::authorization])},
             [self = shared_from_this(), keep_alive = message.keep_alive(),
              is_head](const HttpResponse& response) { self->write(response, keep_alive, !is_head); });
  }

  void write(const HttpResponse& response, bool keep_alive, bool with_body) {
    outgoing_ = to_bytes(response, keep_alive, with_body);
    asio::async_write(socket_, asio::buffer(outgoing_),
                      [self = shared_from_this(), keep_alive](const error_code& error, size_t) {
                        keep_alive && !error ? self->read() : self->close();
                      });
  }

  const Handler& handler_;
  asio::generic::stream_protocol::socket socket_;
  asio::steady_timer timer_;
  boost::beast::flat_buffer buffer_{2 * max_header_bytes};
  std::optional<http::request_parser<http::empty_body>> parser_;
  std::string outgoing_;
};

void HttpServer::serve(int descriptor) {
  std::erase_if(connections_, [](const auto& connection) { return connection.expired(); });
  if (connections_.size() == max_http_connections) {
    if (const auto oldest = connections_.front().lock()) oldest->close();
    connections_.pop_front();
  }
  const auto connection = std::make_shared<Connection>(*this, descriptor);
  connections_.push_back(connection);
  connection->read();
}

}  // namespace telegl::server
