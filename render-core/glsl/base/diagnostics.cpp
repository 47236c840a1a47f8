#include "render-core/glsl/base/diagnostics.h"

namespace telegl::glsl {

void throw_error(Location at, fmt::string_view format, fmt::format_args arguments) {
  throw Error{at, fmt::vformat(format, arguments)};
}

void InfoLog::warn(Location at, std::string_view reason) {
  if (++warnings_ <= limits::warnings) add(at, "warning", reason);
  if (warnings_ == limits::warnings + 1) add(at, "warning", "further warnings are left out");
}

// A reason quotes the source, which may hold any bytes and names of any length.
void InfoLog::add(Location at, std::string_view severity, std::string_view reason) {
  constexpr size_t kept_at_each_end = 200;
  const auto append = [&](std::string_view part) {
    for (const char byte : part)
      text_ += byte >= ' ' && byte <= '~' ? std::string(1, byte)
                                          : fmt::format("\\x{:02X}", static_cast<uint8_t>(byte));
  };
  if (at.line != 0 || at.column != 0) text_ += fmt::format("{}:{}({}): ", at.source, at.line, at.column);
  text_ += fmt::format("{}: ", severity);
  if (reason.size() > 2 * kept_at_each_end) {
    append(reason.substr(0, kept_at_each_end));
    text_ += "...";
    reason.remove_prefix(reason.size() - kept_at_each_end);
  }
  append(reason);
  text_ += '\n';
}

}  // namespace telegl::glsl
