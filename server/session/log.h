// The server's log, on standard error. Each message is one line, with control characters escaped.
#pragma once

#include <string>
#include <string_view>

namespace telegl::server {

// `level` is debug, info, warning, error or off.
void start_log(const std::string& level);

void log_debug(std::string_view message);
void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);

}  // namespace telegl::server
