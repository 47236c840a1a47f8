// HTTP/1.1 on the main thread's loop, for small requests with no body.
#pragma once

#include <functional>
#include <list>
#include <memory>
#include <string>
#include <vector>

namespace boost::asio {
class io_context;
}

namespace telegl::server {

struct HttpRequest {
  std::string method;  // GET stands for HEAD too.
  std::string path;    // Without the query.
  std::string query;   // What follows the question mark.
  std::string host;
  std::string authorization;
};

struct HttpResponse {
  unsigned status = 200;
  std::string type;
  std::string body;
  std::vector<std::pair<std::string, std::string>> headers;
};

class HttpServer {
 public:
  // To be called once, on the loop's thread.
  using Respond = std::function<void(HttpResponse)>;
  using Handler = std::function<void(const HttpRequest&, const Respond&)>;

  // `context` must not run once this object has gone.
  HttpServer(boost::asio::io_context& context, Handler handler)
      : context_(context), handler_(std::move(handler)) {}

  // Takes over a connected socket.
  void serve(int descriptor);

 private:
  class Connection;

  boost::asio::io_context& context_;
  Handler handler_;
  std::list<std::weak_ptr<Connection>> connections_;  // The oldest first.
};

}  // namespace telegl::server
