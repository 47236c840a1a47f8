// Why a server cannot be used, in words that a user can act on.
#pragma once

#include <exception>
#include <string>
#include <string_view>

namespace telegl::shim {

// The transport throws it, and a Channel returns it.
struct Failure {
  enum Kind {
    refusal,   // Trying again would change nothing.
    absence,   // No server is at the address.
    breakage,  // The network has let it down.
  };

  std::string cause;
  std::string remedy;
  Kind kind = refusal;
  bool may_balance = false;  // A balancer may give a new client another server if it is asked again.
};

// What the network or the peer has done, short of giving a status.
enum class Symptom {
  unknown_name,
  no_answer,
  silence,
  closed,
  closed_unheard,  // Without TLS, and before the peer had sent a byte.
  reset_stream,
  at_connection_limit,
  has_tls,
  lacks_tls,
  speaks_http1,
  speaks_no_grpc,
};

// gRPC's status codes, of those that the shim tells apart.
enum class GrpcStatus {
  ok = 0,
  cancelled = 1,
  unknown = 2,
  invalid_argument = 3,
  deadline_exceeded = 4,
  resource_exhausted = 8,
  unimplemented = 12,
  internal = 13,
  unavailable = 14,
  unauthenticated = 16,
};

Failure explain(Symptom symptom);
Failure explain(GrpcStatus status, std::string_view message);
// Of a call on a socket.
Failure explain_errno(int error);
// Of a response that has no gRPC status, and so is a proxy's or a web server's.
Failure explain_http_status(int status);
std::string explain_exception(const std::exception& error);

}  // namespace telegl::shim
