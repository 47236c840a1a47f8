// Puts gRPC's account of a failure into words that a user can act on.
#pragma once

#include <string>
#include <string_view>

namespace telegl::shim {

struct Failure {
  std::string cause;
  std::string remedy;
};

// `code` is a gRPC status code.
Failure explain_failure(int code, std::string_view message);

}  // namespace telegl::shim
