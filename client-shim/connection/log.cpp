#include "client-shim/connection/log.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "proto/printable.h"

namespace telegl::shim {

bool logs(std::string_view topic) {
  constexpr std::string_view separators = ", \t\r\n";
  const char* variable = std::getenv("TELEGL_LOG");
  std::string_view rest = variable ? variable : "";
  while (!rest.empty()) {
    const std::string_view word = rest.substr(0, rest.find_first_of(separators));
    if (word == topic) return true;
    rest.remove_prefix(std::min(word.size() + 1, rest.size()));
  }
  return false;
}

void log_line(std::string_view message) {
  // One write keeps the line whole among other threads', and takes no lock that a fork could inherit.
  const std::string line = "telegl: " + wire::printable(message) + "\n";
  while (write(STDERR_FILENO, line.data(), line.size()) < 0 && errno == EINTR) continue;
}

}  // namespace telegl::shim
