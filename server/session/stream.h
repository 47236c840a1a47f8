// The network beneath a client session.
#pragma once

#include <stdexcept>

#include "server/access/gate.h"
#include "server/session/outgoing_message.h"

namespace telegl::server {

enum class Ending {
  finished,
  disconnected,
  replaced,  // Another stream has resumed its client session.
  broke_protocol,
  never_greeted,
  no_such_session,
  out_of_memory,
  too_many_clients,
  access_denied,
  by_operator,
  server_stopping,
  server_fault,
};

// As the log and the metrics have it.
constexpr const char* name_of(Ending ending) {
  constexpr const char* names[] = {"finished",      "disconnected",    "replaced",        "broke_protocol",
                                   "never_greeted", "no_such_session", "out_of_memory",   "too_many_clients",
                                   "access_denied", "by_operator",     "server_stopping", "server_fault"};
  static_assert(std::size(names) == static_cast<size_t>(Ending::server_fault) + 1);
  return names[static_cast<size_t>(ending)];
}

inline constexpr const char* out_of_memory_cause = "there is no memory left for this client";

// Turns a new stream away.
struct Rejection : std::runtime_error {
  Rejection(Ending ending, const std::string& cause) : std::runtime_error(cause), ending(ending) {}
  Ending ending;
};

// Any thread may use it. No function calls the session back before it returns. At most one read and one write
// are under way, and after `finish` none does anything.
class Stream {
 public:
  virtual ~Stream() = default;
  virtual const Credentials& credentials() const = 0;
  virtual void start_read() = 0;
  virtual void start_write(const OutgoingMessage& frame) = 0;
  virtual void finish(Ending ending, const std::string& cause) = 0;
};

}  // namespace telegl::server
