#include "server/watch/log.h"

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include <nlohmann/json.hpp>

#include "proto/printable.h"

namespace telegl::server {
namespace {

constexpr int refusals_logged_per_second = 20;

bool logs_json = false;

// A JSON string, in a line of text too. Printable text is valid UTF-8, so dump() does not throw.
std::string in_quotes(std::string_view text) { return nlohmann::json(wire::printable(text)).dump(); }

void log(spdlog::level::level_enum level, std::string_view message, const LogFields& fields) {
  if (!spdlog::should_log(level)) return;
  std::string line = logs_json ? "\"message\":" + in_quotes(message) : wire::printable(message);
  for (const auto& [name, value] : fields) {
    const auto* text = std::get_if<std::string>(&value);
    line += logs_json ? "," + in_quotes(name) + ":" : " " + std::string(name) + "=";
    line += text ? in_quotes(*text) : std::to_string(std::get<uint64_t>(value));
  }
  spdlog::log(level, spdlog::string_view_t(line));
}

}  // namespace

void start_log(const std::string& level, bool as_json) {
  logs_json = as_json;
  spdlog::set_default_logger(spdlog::stderr_color_mt("telegl-server"));
  if (as_json)
    spdlog::set_pattern(R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})",
                        spdlog::pattern_time_type::utc);
  else
    spdlog::set_pattern("%Y-%m-%d %H:%M:%S.%e %n %^%l%$: %v");
  spdlog::set_level(spdlog::level::from_str(level));
}

void log_debug(std::string_view message, const LogFields& fields) {
  log(spdlog::level::debug, message, fields);
}
void log_info(std::string_view message, const LogFields& fields) {
  log(spdlog::level::info, message, fields);
}
void log_warning(std::string_view message, const LogFields& fields) {
  log(spdlog::level::warn, message, fields);
}
void log_error(std::string_view message, const LogFields& fields) {
  log(spdlog::level::err, message, fields);
}

void log_refusal(std::string_view message, LogFields fields) {
  static std::mutex mutex;
  static std::time_t second = 0;
  static int logged = 0;
  static uint64_t left_out = 0;
  const std::lock_guard lock(mutex);
  if (const std::time_t now = std::time(nullptr); std::exchange(second, now) != now) logged = 0;
  if (logged == refusals_logged_per_second) {
    ++left_out;
    return;
  }
  ++logged;
  if (left_out > 0) fields.push_back({"left_out_before", std::exchange(left_out, 0)});
  log_warning(message, fields);
}

}  // namespace telegl::server
