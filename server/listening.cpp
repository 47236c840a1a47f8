#include "server/listening.h"

#include <netdb.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <memory>
#include <stdexcept>

namespace telegl::server {
namespace {

[[noreturn]] void refuse(const wire::Address& address, const std::string& cause) {
  throw std::runtime_error("cannot listen on " + address.text() + ": " + cause);
}

// The errno of a bind or a connect on a socket that is closed again at once, or 0.
int attempt(int (*operation)(int, const sockaddr*, socklen_t), const sockaddr* target, socklen_t size) {
  const int probe = socket(target->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (probe < 0) return errno;
  const int on = 1;
  setsockopt(probe, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  const int error = operation(probe, target, size) == 0 ? 0 : errno;
  close(probe);
  return error;
}

void check_unix_socket(const wire::Address& address) {
  const std::filesystem::path folder = std::filesystem::absolute(address.path).parent_path() / "";
  if (access(folder.c_str(), W_OK | X_OK) != 0)
    refuse(address, folder.string() + ": " + std::strerror(errno));
  struct stat status {};
  if (lstat(address.path.c_str(), &status) != 0) return;
  if (!S_ISSOCK(status.st_mode)) refuse(address, "a file that is not a socket is in the way");

  sockaddr_un target{.sun_family = AF_UNIX};
  address.path.copy(target.sun_path, sizeof target.sun_path - 1);
  const int error = attempt(connect, reinterpret_cast<const sockaddr*>(&target), sizeof target);
  if (error == 0 || error == EAGAIN) refuse(address, "another server is listening there");
  // A refusal means that the socket is stale, and gRPC replaces it.
  if (error != ECONNREFUSED) refuse(address, std::strerror(error));
}

bool is_loopback(const addrinfo& entry) {
  std::array<char, NI_MAXHOST> host{};
  getnameinfo(entry.ai_addr, entry.ai_addrlen, host.data(), host.size(), nullptr, 0, NI_NUMERICHOST);
  return wire::Address{.host = host.data()}.is_local();
}

void check_port(const wire::Address& address, bool allow_beyond_loopback) {
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* first = nullptr;
  if (const int error =
          getaddrinfo(address.host.c_str(), std::to_string(address.port).c_str(), &hints, &first))
    refuse(address, gai_strerror(error));
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(first, freeaddrinfo);

  // A name may stand for an IPv6 address too, on a machine that has none: one that works is enough.
  bool usable = false;
  int error = 0;
  for (const addrinfo* entry = first; entry; entry = entry->ai_next) {
    if (!allow_beyond_loopback && !is_loopback(*entry))
      refuse(address, "it is beyond loopback, and there is no authentication. --insecure allows that");
    error = attempt(bind, entry->ai_addr, entry->ai_addrlen);
    if (error == EADDRINUSE) refuse(address, std::strerror(error));
    usable |= error == 0;
  }
  if (!usable) refuse(address, std::strerror(error));
}

}  // namespace

void check_listen_address(const wire::Address& address, bool allow_beyond_loopback) {
  if (address.is_unix())
    check_unix_socket(address);
  else
    check_port(address, allow_beyond_loopback);
}

}  // namespace telegl::server
