// How the telegl command fails: one line and an exit status.
#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>

namespace telegl::command {

// As env and timeout have them, so that a script can tell them from the program's own.
inline constexpr int own_failure_status = 125;
inline constexpr int cannot_run_status = 126;
inline constexpr int not_found_status = 127;

class Failure : public std::runtime_error {
 public:
  explicit Failure(const std::string& message, int status = own_failure_status)
      : std::runtime_error(message), status_(status) {}

  // "WHAT: " and the C library's words for `error`.
  static Failure from_errno(const std::string& what, int error, int status = own_failure_status) {
    return Failure(what + ": " + std::strerror(error), status);
  }

  int status() const { return status_; }

 private:
  int status_;
};

// Writes "telegl: MESSAGE" as one line, with control characters escaped.
void complain(std::string_view message);

}  // namespace telegl::command
