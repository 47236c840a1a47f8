// The server's log, on standard error. Each event is one line of text or of JSON, whatever its text holds.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace telegl::server {

struct LogField {
  std::string_view name;
  std::variant<std::string, uint64_t> value;
};
using LogFields = std::vector<LogField>;

// `level` is debug, info, warning, error or off.
void start_log(const std::string& level, bool as_json);

void log_debug(std::string_view message, const LogFields& fields = {});
void log_info(std::string_view message, const LogFields& fields = {});
void log_warning(std::string_view message, const LogFields& fields = {});
void log_error(std::string_view message, const LogFields& fields = {});

// A warning that strangers can cause at will. Past a few a second these are only counted.
void log_refusal(std::string_view message, LogFields fields);

}  // namespace telegl::server
