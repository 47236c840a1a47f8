#include "server/session/log.h"

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include "proto/printable.h"

namespace telegl::server {
namespace {

void log(spdlog::level::level_enum level, std::string_view message) {
  if (spdlog::should_log(level)) spdlog::log(level, spdlog::string_view_t(wire::printable(message)));
}

}  // namespace

void start_log(const std::string& level) {
  spdlog::set_default_logger(spdlog::stderr_color_mt("telegl-server"));
  spdlog::set_pattern("%Y-%m-%d %H:%M:%S.%e %n %^%l%$: %v");
  spdlog::set_level(spdlog::level::from_str(level));
}

void log_debug(std::string_view message) { log(spdlog::level::debug, message); }
void log_info(std::string_view message) { log(spdlog::level::info, message); }
void log_warning(std::string_view message) { log(spdlog::level::warn, message); }
void log_error(std::string_view message) { log(spdlog::level::err, message); }

}  // namespace telegl::server
