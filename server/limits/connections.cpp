#include "server/limits/connections.h"

#include <linux/tcp.h>
#include <netdb.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <utility>

#include "proto/address.h"
#include "server/watch/log.h"

namespace telegl::server {
namespace {

ino_t socket_behind(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && S_ISSOCK(status.st_mode) ? status.st_ino : 0;
}

// As gRPC has it, which takes an IPv4 address out of an IPv6 one.
std::string peer_of(int descriptor) {
  sockaddr_storage address{};
  socklen_t size = sizeof address;
  std::array<char, NI_MAXHOST> host{};
  auto* general = reinterpret_cast<sockaddr*>(&address);
  if (getpeername(descriptor, general, &size) != 0 ||
      getnameinfo(general, size, host.data(), host.size(), nullptr, 0, NI_NUMERICHOST) != 0)
    return "";
  wire::Address peer{.host = host.data(), .port = ntohs(reinterpret_cast<sockaddr_in*>(&address)->sin_port)};
  if (peer.host.find('.') != peer.host.npos) peer.host.erase(0, peer.host.rfind(':') + 1);
  return peer.text();
}

uint64_t bytes_received_by(int descriptor) {
  tcp_info info{};
  socklen_t size = sizeof info;
  return getsockopt(descriptor, IPPROTO_TCP, TCP_INFO, &info, &size) == 0 ? info.tcpi_bytes_received : 0;
}

}  // namespace

void turn_away(int descriptor, bool has_tls) {
  using namespace std::string_view_literals;
  // RFC 9113 §6.5 and §6.8: empty settings, and a GOAWAY before any stream with ENHANCE_YOUR_CALM.
  constexpr auto go_away =
      "\0\0\0\x04\0\0\0\0\0"
      "\0\0\x1c\x07\0\0\0\0\0"
      "\0\0\0\0\0\0\0\x0b"
      "too many connections"sv;
  // RFC 8446 §6: the fatal alert user_canceled, which needs no handshake.
  constexpr auto alert = "\x15\x03\x03\0\x02\x02\x5a"sv;
  const std::string_view notice = has_tls ? alert : go_away;
  send(descriptor, notice.data(), notice.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
  close(descriptor);
}

Connections::Connections(size_t limit, uint64_t max_buffered_bytes)
    : limit_(limit), max_buffered_bytes_(max_buffered_bytes) {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
  limit_ = std::min<size_t>(limit, files.rlim_max / 2);  // The rest is for Unix sockets, files and the admin.
}

std::shared_ptr<Deliveries> Connections::deliveries_from(const std::string& peer) {
  const std::lock_guard lock(mutex_);
  const auto entry = by_peer_.find(peer);
  return entry != by_peer_.end() ? entry->second : std::make_shared<Deliveries>();
}

bool Connections::add(int descriptor) {
  if (const auto old = by_descriptor_.find(descriptor); old != by_descriptor_.end()) forget(old);
  if (const auto now = std::chrono::steady_clock::now();
      by_descriptor_.size() >= limit_ && now >= next_recount_) {
    forget_closed();
    // A flood of connections gets a tenth of the thread's time for recounting.
    next_recount_ = now + 10 * (std::chrono::steady_clock::now() - now);
  }
  if (by_descriptor_.size() >= limit_) return false;
  const Connection& connection =
      by_descriptor_[descriptor] = {socket_behind(descriptor), peer_of(descriptor)};
  const std::lock_guard lock(mutex_);
  by_peer_[connection.peer] = connection.deliveries;
  return true;
}

bool Connections::cut_worst_hoarder() {
  forget_closed();
  uint64_t total = 0;
  for (auto& [descriptor, connection] : by_descriptor_) {
    const uint64_t delivered = connection.deliveries->take();  // First, so that all of it counts as received.
    const uint64_t received = std::max(bytes_received_by(descriptor), connection.received);
    connection.buffered += received - std::exchange(connection.received, received);
    connection.buffered -= std::min(connection.buffered, delivered);
    total += connection.buffered;
  }
  if (total <= max_buffered_bytes_) return false;
  auto& [descriptor, worst] =
      *std::ranges::max_element(by_descriptor_, {}, [](const auto& entry) { return entry.second.buffered; });
  // gRPC may close the descriptor at any moment, and another thread may then be given its number.
  const int held = dup(descriptor);
  if (socket_behind(held) == worst.socket) {
    const sockaddr nowhere{.sa_family = AF_UNSPEC};  // Unlike a shutdown, this drops what is still coming.
    if (connect(held, &nowhere, sizeof nowhere) != 0) shutdown(held, SHUT_RDWR);
  }
  if (held >= 0) close(held);
  worst.buffered = 0;
  log_refusal("a connection is cut: too much of what it has sent is not yet a message",
              {{"peer", worst.peer}});
  return true;
}

Connections::Entry Connections::forget(Entry entry) {
  const std::lock_guard lock(mutex_);
  const auto named = by_peer_.find(entry->second.peer);
  if (named != by_peer_.end() && named->second == entry->second.deliveries) by_peer_.erase(named);
  return by_descriptor_.erase(entry);
}

void Connections::forget_closed() {
  for (auto entry = by_descriptor_.begin(); entry != by_descriptor_.end();)
    entry = socket_behind(entry->first) == entry->second.socket ? std::next(entry) : forget(entry);
}

}  // namespace telegl::server
