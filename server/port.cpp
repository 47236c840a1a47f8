#include "server/port.h"

#include <netinet/tcp.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>

#include "server/event_loop.h"
#include "server/listening.h"

namespace telegl::server {
namespace {

// After a failure to accept, such as for want of descriptors.
constexpr std::chrono::milliseconds pause_after_failure{100};

void set_option(int socket, int level, int option, int value) {
  setsockopt(socket, level, option, &value, sizeof value);
}

// A descriptor, or -1 with errno set.
// Connections inherit them. A client that has vanished is noticed by TCP's keepalive, which its kernel
// answers, and not by gRPC's pings, which a program that is stopped in a debugger does not.
void set_tcp_options(int listener) {
  constexpr int seconds_between_probes = 60, most_probes = 10;
  set_option(listener, IPPROTO_TCP, TCP_NODELAY, 1);
  set_option(listener, SOL_SOCKET, SO_KEEPALIVE, 1);
  set_option(listener, IPPROTO_TCP, TCP_KEEPIDLE, seconds_between_probes);
  set_option(listener, IPPROTO_TCP, TCP_KEEPINTVL, seconds_between_probes);
  set_option(listener, IPPROTO_TCP, TCP_KEEPCNT, most_probes);
}

int listening_socket(const sockaddr* address, socklen_t size) {
  const int result = socket(address->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (result < 0) return -1;
  set_option(result, SOL_SOCKET, SO_REUSEADDR, 1);
  if (address->sa_family == AF_INET6) set_option(result, IPPROTO_IPV6, IPV6_V6ONLY, 0);
  if (address->sa_family != AF_UNIX) set_tcp_options(result);
  if (bind(result, address, size) == 0 && listen(result, SOMAXCONN) == 0) return result;
  const int error = errno;
  close(result);
  errno = error;
  return -1;
}

in_port_t& port_of(sockaddr* address) {
  return address->sa_family == AF_INET6 ? reinterpret_cast<sockaddr_in6*>(address)->sin6_port
                                        : reinterpret_cast<sockaddr_in*>(address)->sin_port;
}

}  // namespace

struct Port::Socket : boost::asio::posix::stream_descriptor {
  Socket(EventLoop& loop, int listener) : boost::asio::posix::stream_descriptor(loop.context(), listener) {}
};

Port::Port(EventLoop& loop, wire::Address address, Receiver receiver)
    : loop_(loop), address_(std::move(address)), receiver_(std::move(receiver)) {
  address_.is_unix() ? listen_on_path() : listen_on_host();
  for (const auto& socket : sockets_) accept(*socket);
}

Port::~Port() {
  if (address_.is_unix()) unlink(address_.path.c_str());
}

void Port::listen_on_path() {
  check_unix_socket(address_);
  unlink(address_.path.c_str());
  sockaddr_un target{.sun_family = AF_UNIX};
  address_.path.copy(target.sun_path, sizeof target.sun_path - 1);
  const PrivateFiles private_files;
  const int listener = listening_socket(reinterpret_cast<const sockaddr*>(&target), sizeof target);
  if (listener < 0) refuse_to_listen(address_, std::strerror(errno));
  sockets_.push_back(std::make_unique<Socket>(loop_, listener));
}

// A name may stand for an IPv6 address too, on a machine that has none: one that works is enough.
void Port::listen_on_host() {
  const auto entries = resolve(address_);
  std::vector<std::string> tried;
  int error = 0;
  for (addrinfo* entry = entries.get(); entry; entry = entry->ai_next) {
    port_of(entry->ai_addr) = 0;
    const std::string host(reinterpret_cast<const char*>(entry->ai_addr), entry->ai_addrlen);
    if (std::ranges::count(tried, host) > 0) continue;
    tried.push_back(host);
    port_of(entry->ai_addr) = htons(address_.port);
    const int listener = listening_socket(entry->ai_addr, entry->ai_addrlen);
    if (listener < 0) {
      error = errno;
      if (error == EADDRINUSE) refuse_to_listen(address_, std::strerror(error));
      continue;
    }
    sockets_.push_back(std::make_unique<Socket>(loop_, listener));
    getsockname(listener, entry->ai_addr, &entry->ai_addrlen);
    address_.port = ntohs(port_of(entry->ai_addr));
  }
  if (sockets_.empty()) refuse_to_listen(address_, std::strerror(error));
}

void Port::accept(Socket& socket) {
  socket.async_wait(Socket::wait_read, [this, &socket](const boost::system::error_code& error) {
    if (error) return;
    const int connection = accept4(socket.native_handle(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (connection < 0 && errno != EAGAIN && errno != ECONNABORTED && errno != EINTR)
      return loop_.after(pause_after_failure, [this, &socket] { accept(socket); });
    accept(socket);
    if (connection >= 0) receiver_(connection, socket.native_handle());
  });
}

}  // namespace telegl::server
