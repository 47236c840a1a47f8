#include "render-core/state/api/debug_output.h"

#include <algorithm>
#include <array>

namespace telegl::state {
namespace {

constexpr std::array<GLenum, 6> sources{
    GL_DEBUG_SOURCE_API,         GL_DEBUG_SOURCE_WINDOW_SYSTEM, GL_DEBUG_SOURCE_SHADER_COMPILER,
    GL_DEBUG_SOURCE_THIRD_PARTY, GL_DEBUG_SOURCE_APPLICATION,   GL_DEBUG_SOURCE_OTHER};
constexpr std::array<GLenum, 9> types{
    GL_DEBUG_TYPE_ERROR,       GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR, GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
    GL_DEBUG_TYPE_PORTABILITY, GL_DEBUG_TYPE_PERFORMANCE,         GL_DEBUG_TYPE_OTHER,
    GL_DEBUG_TYPE_MARKER,      GL_DEBUG_TYPE_PUSH_GROUP,          GL_DEBUG_TYPE_POP_GROUP};
constexpr std::array<GLenum, 4> severities{GL_DEBUG_SEVERITY_LOW, GL_DEBUG_SEVERITY_MEDIUM,
                                           GL_DEBUG_SEVERITY_HIGH, GL_DEBUG_SEVERITY_NOTIFICATION};
constexpr unsigned all_but_low = 0b1110;

size_t index_in(std::span<const GLenum> names, GLenum name) {
  return std::ranges::find(names, name) - names.begin();
}

bool matches(GLenum pattern, GLenum name) { return pattern == GL_DONT_CARE || pattern == name; }

}  // namespace

Result<> check_kind(const DebugMessage& message, bool is_pattern) {
  const auto known = [&](std::span<const GLenum> names, GLenum name) {
    return index_in(names, name) < names.size() || (is_pattern && name == GL_DONT_CARE);
  };
  if (!known(sources, message.source)) return not_accepted("source", message.source);
  if (!known(types, message.type)) return not_accepted("type", message.type);
  if (!known(severities, message.severity)) return not_accepted("severity", message.severity);
  return {};
}

MessageFilter::Severities MessageFilter::enabled_for(const Key& key) const {
  auto entry = entries_.find(key);
  if (entry == entries_.end()) entry = entries_.find({std::get<0>(key), std::get<1>(key), std::nullopt});
  return entry == entries_.end() ? Severities(all_but_low) : entry->second;
}

void MessageFilter::set(const DebugMessage& pattern, std::span<const GLuint> ids, bool enabled) {
  for (const GLuint id : ids) entries_[{pattern.source, pattern.type, id}] = enabled ? ~Severities() : 0;
  if (!ids.empty()) return;
  for (const GLenum source : sources)
    for (const GLenum type : types) entries_.try_emplace({source, type, std::nullopt}, all_but_low);
  for (auto& [key, state] : entries_) {
    if (!matches(pattern.source, std::get<0>(key)) || !matches(pattern.type, std::get<1>(key))) continue;
    for (size_t index = 0; index < severities.size(); ++index)
      if (matches(pattern.severity, severities[index])) state[index] = enabled;
  }
}

bool MessageFilter::passes(const DebugMessage& message) const {
  return enabled_for({message.source, message.type, message.id}).test(index_in(severities, message.severity));
}

void DebugOutput::send(DebugMessage message) {
  if (!enabled || !groups.back().filter.passes(message)) return;
  message.text.resize(std::min(message.text.size(), message_length - 1));
  if (callback) {
    callback(message.source, message.type, message.id, message.severity,
             static_cast<GLsizei>(message.text.size()), message.text.c_str(), user_parameter);
  } else if (log.size() < logged_messages) {
    log.push_back(std::move(message));
  }
}

void DebugOutput::report(const char* call, const Error& error) {
  if (!enabled) return;
  send({GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_ERROR, error.code, GL_DEBUG_SEVERITY_HIGH,
        std::string(call) + ": " + Detail(Enum{error.code}).text() + ": " + error.reason});
}

}  // namespace telegl::state
