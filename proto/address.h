// Where a server listens, as users type it: host, host:port or unix:PATH.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace telegl::wire {

inline constexpr uint16_t default_port = 7411;
inline constexpr std::string_view default_address = "127.0.0.1:7411";

struct Address {
  std::string path;  // Of a Unix socket; empty for TCP.
  std::string host;  // An IPv6 address has no brackets here.
  uint16_t port = 0;
  std::string number;  // Which of the host's IP addresses is meant, if one has been chosen.

  // Throws std::invalid_argument, which says what is wrong without repeating `text`.
  static Address parse(std::string_view text, uint16_t usual_port = default_port);

  bool is_unix() const { return !path.empty(); }
  // Whether it is plain, without asking a resolver, that the address is on this machine.
  bool is_local() const;

  std::string text() const;
  std::string text_with_number() const { return number.empty() ? text() : text() + " (" + number + ")"; }
  // The address as gRPC takes it, for a channel or a listener.
  std::string grpc_target() const;

  bool operator==(const Address&) const = default;
};

}  // namespace telegl::wire
