#include "server/memory_sockets.h"

#include <sys/stat.h>

#include <boost/asio/local/stream_protocol.hpp>
#include <boost/asio/read.hpp>
#include <boost/asio/steady_timer.hpp>

#include "server/access/secrets.h"
#include "server/event_loop.h"
#include "server/session/client_session.h"
#include "server/session/session_list.h"
#include "server/watch/log.h"

namespace telegl::server {
namespace {

using Local = boost::asio::local::stream_protocol;

constexpr std::chrono::seconds request_timeout{2};
// After a failure to accept, such as for want of descriptors.
constexpr std::chrono::milliseconds accept_pause{100};

struct MemoryExchange {
  explicit MemoryExchange(Local::socket accepted)
      : socket(std::move(accepted)), timer(socket.get_executor(), request_timeout) {}

  void answer(SessionList& sessions) {
    const auto session = sessions.find(request.session);
    if (!session || !session->has_secret({request.secret.data(), request.secret.size()})) return;
    if (const auto memory = session->make_shared_memory()) {
      wire::send_descriptor(socket.native_handle(), memory->descriptor());
      memory->close_descriptor();
    }
  }

  Local::socket socket;
  boost::asio::steady_timer timer;
  wire::MemoryRequest request;
};

void remove_socket_file(const std::string& path) {
  struct stat status {};
  if (path[0] != '\0' && lstat(path.c_str(), &status) == 0 && S_ISSOCK(status.st_mode)) unlink(path.c_str());
}

}  // namespace

struct MemorySockets::Listener {
  Listener(EventLoop& loop, SessionList& sessions, const std::string& path)
      : loop(loop), sessions(sessions), path(path), acceptor(loop.context(), Local::endpoint(path)) {
    accept();
  }
  ~Listener() { remove_socket_file(path); }

  void accept() {
    acceptor.async_accept([this](const boost::system::error_code& error, Local::socket socket) {
      if (error) return loop.after(accept_pause, [this] { accept(); });
      serve(std::make_shared<MemoryExchange>(std::move(socket)));
      accept();
    });
  }

  void serve(const std::shared_ptr<MemoryExchange>& exchange) {
    exchange->timer.async_wait([exchange](const boost::system::error_code&) { exchange->socket.close(); });
    boost::asio::async_read(exchange->socket,
                            boost::asio::buffer(&exchange->request, sizeof exchange->request),
                            [this, exchange](const boost::system::error_code& error, size_t) {
                              if (!error) exchange->answer(sessions);
                              exchange->timer.cancel();
                            });
  }

  EventLoop& loop;
  SessionList& sessions;
  std::string path;
  Local::acceptor acceptor;
};

MemorySockets::MemorySockets(EventLoop& loop, SessionList& sessions,
                             std::span<const wire::Address> addresses) {
  std::memcpy(&token_, random_bytes(sizeof token_).data(), sizeof token_);
  token_ |= 1;
  for (const wire::Address& address : addresses) {
    const std::string path = wire::memory_socket_path(address, token_);
    if (std::ranges::any_of(listeners_, [&](const auto& listener) { return listener->path == path; }))
      continue;
    remove_socket_file(path);
    try {
      listeners_.push_back(std::make_unique<Listener>(loop, sessions, path));
    } catch (const boost::system::system_error& error) {
      log_info("clients on " + address.text() + " get no shared memory: " + error.code().message());
    }
  }
}

MemorySockets::~MemorySockets() = default;

}  // namespace telegl::server
