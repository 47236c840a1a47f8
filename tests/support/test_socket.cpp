#include "tests/support/test_socket.h"

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <system_error>

#include "tests/support/child_process.h"

namespace telegl::test {
namespace {

void check(bool succeeded, const char* operation) {
  if (!succeeded) throw std::system_error(errno, std::generic_category(), operation);
}

}  // namespace

TestSocket::TestSocket(const std::string& path)
    : socket_(socket(path.empty() ? AF_INET : AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  if (path.empty()) {
    sockaddr_in local{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof local;
    check(bind(socket_, reinterpret_cast<sockaddr*>(&local), size) == 0, "bind");
    getsockname(socket_, reinterpret_cast<sockaddr*>(&local), &size);
    address_ = "127.0.0.1:" + std::to_string(ntohs(local.sin_port));
  } else {
    sockaddr_un local{.sun_family = AF_UNIX};
    path.copy(local.sun_path, sizeof local.sun_path - 1);
    check(bind(socket_, reinterpret_cast<sockaddr*>(&local), sizeof local) == 0, "bind");
    address_ = "unix:" + path;
  }
}

TestSocket::~TestSocket() {
  close(socket_);
  if (accepted_ >= 0) close(accepted_);
}

void TestSocket::listen() const { check(::listen(socket_, SOMAXCONN) == 0, "listen"); }

void TestSocket::answer(const std::string& bytes) {
  pollfd waiting{.fd = socket_, .events = POLLIN};
  check(poll(&waiting, 1, std::chrono::milliseconds(patience).count()) == 1, "poll");
  accepted_ = accept4(socket_, nullptr, nullptr, SOCK_CLOEXEC);
  check(send(accepted_, bytes.data(), bytes.size(), MSG_NOSIGNAL) >= 0, "send");
}

}  // namespace telegl::test
