// The lines that the shim writes to its host program's standard error.
#pragma once

#include <string_view>

namespace telegl::shim {

// Whether `topic` is in the comma-separated list in TELEGL_LOG.
bool logs(std::string_view topic);

// Writes "telegl: MESSAGE" as one line, with control characters escaped.
void log_line(std::string_view message);

}  // namespace telegl::shim
