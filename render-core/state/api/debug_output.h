// The messages of KHR_debug: which are wanted, and where they go (OpenGL 4.3 §20).
#pragma once

#include <GL/gl.h>

#include <bitset>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "render-core/state/api/result.h"

namespace telegl::state {

struct DebugMessage {
  GLenum source = 0;
  GLenum type = 0;
  GLuint id = 0;
  GLenum severity = 0;
  std::string text;
};

// Refuses a source, type or severity that GL does not have. GL_DONT_CARE passes only as a pattern.
Result<> check_kind(const DebugMessage& message, bool is_pattern);

// What glDebugMessageControl has switched on and off.
class MessageFilter {
 public:
  // For the messages that match `pattern`'s source, type and severity, and one of `ids` if there are any.
  void set(const DebugMessage& pattern, std::span<const GLuint> ids, bool enabled);
  bool passes(const DebugMessage& message) const;

 private:
  using Severities = std::bitset<4>;
  // By source, type and id. An entry without an id is for the ids that have none of their own.
  using Key = std::tuple<GLenum, GLenum, std::optional<GLuint>>;

  Severities enabled_for(const Key& key) const;

  std::map<Key, Severities> entries_;
};

struct DebugOutput {
  static constexpr size_t message_length = 4096;  // Both lengths count the terminator.
  static constexpr size_t label_length = 256;
  static constexpr size_t logged_messages = 64;
  static constexpr size_t group_depth = 64;

  struct Group {
    DebugMessage opening;
    MessageFilter filter;
  };

  // To the callback if there is one, and otherwise to the log while that has room.
  void send(DebugMessage message);
  // The id of an error's message is its code.
  void report(const char* call, const Error& error);

  bool enabled = false;
  bool synchronous = false;  // It is kept for queries. Messages always come from within a GL call.
  GLDEBUGPROC callback = nullptr;
  const void* user_parameter = nullptr;
  std::vector<DebugMessage> log;
  std::vector<Group> groups{1};
};

}  // namespace telegl::state
