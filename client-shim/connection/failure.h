// Puts gRPC's account of a failure into words that a user can act on.
#pragma once

#include <exception>
#include <string>
#include <string_view>

namespace telegl::shim {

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

inline constexpr const char* closed_connection = "it closed the connection";

// `code` is a gRPC status code.
Failure explain_failure(int code, std::string_view message);
std::string explain_exception(const std::exception& error);

}  // namespace telegl::shim
