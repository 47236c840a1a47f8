#include "server/listening.h"

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <stdexcept>

namespace telegl::server {
namespace {

// The errno of a connection that is closed again at once, or 0.
int try_connecting(const std::string& path) {
  sockaddr_un target{.sun_family = AF_UNIX};
  path.copy(target.sun_path, sizeof target.sun_path - 1);
  const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  if (probe < 0) return errno;
  const int error =
      connect(probe, reinterpret_cast<const sockaddr*>(&target), sizeof target) == 0 ? 0 : errno;
  close(probe);
  return error;
}

}  // namespace

void refuse_to_listen(const wire::Address& address, const std::string& cause) {
  throw std::runtime_error("cannot listen on " + address.text() + ": " + cause);
}

void check_unix_socket(const wire::Address& address) {
  const std::filesystem::path folder = std::filesystem::absolute(address.path).parent_path() / "";
  if (access(folder.c_str(), W_OK | X_OK) != 0)
    refuse_to_listen(address, folder.string() + ": " + std::strerror(errno));
  struct stat status {};
  if (lstat(address.path.c_str(), &status) != 0) return;
  if (!S_ISSOCK(status.st_mode)) refuse_to_listen(address, "a file that is not a socket is in the way");

  const int error = try_connecting(address.path);
  if (error == 0 || error == EAGAIN) refuse_to_listen(address, "another server is listening there");
  if (error != ECONNREFUSED) refuse_to_listen(address, std::strerror(error));
}

std::unique_ptr<addrinfo, void (*)(addrinfo*)> resolve(const wire::Address& address) {
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* first = nullptr;
  if (const int error = getaddrinfo(address.host.c_str(), "0", &hints, &first))
    refuse_to_listen(address, gai_strerror(error));
  return {first, freeaddrinfo};
}

bool is_beyond_loopback(const wire::Address& address) {
  if (address.is_unix()) return false;
  const auto entries = resolve(address);
  for (const addrinfo* entry = entries.get(); entry; entry = entry->ai_next) {
    std::array<char, NI_MAXHOST> host{};
    getnameinfo(entry->ai_addr, entry->ai_addrlen, host.data(), host.size(), nullptr, 0, NI_NUMERICHOST);
    if (!wire::Address{.host = host.data()}.is_local()) return true;
  }
  return false;
}

}  // namespace telegl::server
