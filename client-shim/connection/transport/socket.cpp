#include "client-shim/connection/transport/socket.h"

#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>
#include <thread>

#include "client-shim/connection/failure.h"

namespace telegl::shim {
namespace {

// What no errno is: the text is a name, and not a number.
constexpr int not_a_number = -1;

int milliseconds_until(Deadline deadline) {
  if (deadline == never) return -1;
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Deadline::clock::now());
  return static_cast<int>(std::max<int64_t>(left.count(), 0));
}

}  // namespace

Socket::Descriptor::Descriptor(int opened) : number_(opened) {
  // A program that has closed its standard error would otherwise write its messages to the server.
  if (opened >= 0 && opened <= STDERR_FILENO) {
    number_ = fcntl(opened, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(opened);
  }
  if (number_ < 0) throw std::system_error(errno, std::generic_category(), "cannot open a socket");
  private_.emplace(number_);
}

Socket::Descriptor::~Descriptor() {
  const ForkBarrier barrier;
  private_.reset();
  close(number_);
}

Socket::Socket() {
  const ForkBarrier barrier;
  wakeups_.emplace(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
}

void Socket::connect(const wire::Address& address, Deadline deadline) {
  const std::string& host = address.number.empty() ? address.host : address.number;
  int error = address.is_unix() ? connect_to_path(address.path, deadline)
                                : connect_to_number(host, address.port, deadline);
  if (error == not_a_number && address.is_local()) {
    error = connect_to_number("127.0.0.1", address.port, deadline);
    if (error != 0 && connect_to_number("::1", address.port, deadline) == 0) error = 0;
  }
  if (error != 0) throw error == not_a_number ? explain(Symptom::unknown_name) : explain_errno(error);
}

int Socket::connect_to_path(const std::string& path, Deadline deadline) {
  sockaddr_un target{.sun_family = AF_UNIX};
  path.copy(target.sun_path, sizeof target.sun_path - 1);
  // The kernel has no way to wait for room in a listener's backlog without blocking.
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
    const int error = connect_to(reinterpret_cast<const sockaddr&>(target), sizeof target, deadline);
    if (error != EAGAIN) return error;
    if (is_cancelled_ || Deadline::clock::now() >= deadline) throw explain(Symptom::no_answer);
  }
}

int Socket::connect_to_number(const std::string& number, uint16_t port, Deadline deadline) {
  const addrinfo wanted{.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (getaddrinfo(number.c_str(), std::to_string(port).c_str(), &wanted, &found) != 0) return not_a_number;
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> target(found, freeaddrinfo);
  if (const int error = connect_to(*target->ai_addr, target->ai_addrlen, deadline)) return error;
  const int on = 1;
  setsockopt(socket_->number(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  return 0;
}

int Socket::connect_to(const sockaddr& target, size_t size, Deadline deadline) {
  {
    const ForkBarrier barrier;
    const int opened = socket(target.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (opened < 0) return errno;
    socket_.emplace(opened);
  }
  if (::connect(socket_->number(), &target, size) == 0) return 0;
  if (errno != EINPROGRESS) return errno;
  for (Readiness ready; !ready.can_send && !ready.can_receive; ready = wait(true, deadline))
    if (ready.timed_out) throw explain(Symptom::no_answer);
  int error = 0;
  socklen_t error_size = sizeof error;
  getsockopt(socket_->number(), SOL_SOCKET, SO_ERROR, &error, &error_size);
  return error == ECONNRESET || error == EPIPE ? 0
                                               : error;  // It was accepted, and may have been told why not.
}

size_t Socket::send(std::string_view bytes) {
  const ssize_t count = ::send(socket_->number(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
  if (count >= 0) return count;
  if (errno == EAGAIN || errno == EINTR) return 0;
  if (send_error_ == 0) send_error_ = errno;
  shutdown(socket_->number(), SHUT_RDWR);  // Nothing may follow a gap, and the reader must hear of it.
  return bytes.size();
}

std::string_view Socket::receive(std::span<char> buffer) {
  const ssize_t count = recv(socket_->number(), buffer.data(), buffer.size(), 0);
  if (count > 0) return {buffer.data(), static_cast<size_t>(count)};
  if (count < 0 && (errno == EAGAIN || errno == EINTR)) return {};
  throw explain_errno(count < 0 ? errno : send_error_ != 0 ? send_error_.load() : EPIPE);
}

Socket::Readiness Socket::wait(bool wants_to_send, Deadline deadline) {
  pollfd watched[] = {{socket_->number(), static_cast<short>(POLLIN | (wants_to_send ? POLLOUT : 0))},
                      {wakeups_->number(), POLLIN}};
  const int count = is_cancelled_ ? 0 : poll(watched, std::size(watched), milliseconds_until(deadline));
  if (is_cancelled_) throw Failure{"this process has given up on it"};
  if (count < 0 && errno != EINTR) throw explain_errno(errno);
  if ((watched[0].revents | watched[1].revents) & POLLNVAL)
    throw Failure{"the program has closed a descriptor of telegl's"};
  if (eventfd_t ignored = 0; watched[1].revents != 0) eventfd_read(wakeups_->number(), &ignored);
  return {(watched[0].revents & ~POLLOUT) != 0, (watched[0].revents & POLLOUT) != 0, count == 0};
}

void Socket::wake() { eventfd_write(wakeups_->number(), 1); }

void Socket::cancel() {
  is_cancelled_ = true;
  wake();
}

}  // namespace telegl::shim
