// Asks a server how it is doing, for `telegl status`.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace telegl::shim {

struct ClientSessionStatus {
  uint64_t id = 0;
  std::string program;
  double seconds = 0;  // Since it connected.
  uint32_t contexts = 0;
  uint32_t surfaces = 0;
  uint64_t calls = 0;
  uint64_t bytes_received = 0;  // By the server.
  uint64_t bytes_sent = 0;
  std::string tenant;
  std::string peer;
  uint64_t memory_bytes = 0;
  uint64_t errors = 0;
  uint64_t frames = 0;
  bool cut_off = false;
  double busy_seconds = 0;
  double call_seconds = 0;  // For how long its present call has been running.
};

struct RecentError {
  uint64_t session = 0;
  std::string program;
  std::string tenant;
  std::string call;
  std::string error;
  std::string reason;
  uint64_t count = 0;
  double seconds_ago = 0;
};

// Its text is valid UTF-8 with control characters escaped, whatever the server sent.
struct ServerStatus {
  std::string why_not_ready;  // Empty if it is ready.
  std::string version;
  uint32_t protocol_version = 0;
  uint32_t threads = 0;
  std::string vector_target;
  double load = 0;  // The share of its threads' time that it used in the last second, from 0 to 1.
  double uptime_seconds = 0;
  uint32_t session_count = 0;
  std::vector<ClientSessionStatus> sessions;  // The oldest, if there are very many.
  std::vector<RecentError> recent_errors;
  std::string tenant;  // If it is not empty, the memory, sessions and errors are only that tenant's.
  uint64_t memory_bytes = 0;
  uint64_t memory_limit_bytes = 0;
  double round_trip_seconds = 0;
};

struct StatusFailure {
  std::string problem;  // Names the address and the cause.
  std::string remedy;
};

struct StatusAnswer {
  std::string address;
  std::variant<ServerStatus, StatusFailure> content;
};

// Of each server that `addresses` names, as TELEGL_SERVER would. It gives each 4 seconds, and prints nothing.
std::vector<StatusAnswer> query_status(std::string_view addresses);

}  // namespace telegl::shim
