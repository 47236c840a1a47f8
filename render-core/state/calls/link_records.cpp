// The records by which the shim and the server keep each other informed. They stand for no GL call.
#include <algorithm>
#include <cctype>

#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

// Answers only if the client is within its memory limit.
Result<Values> check_memory(Context&) {
  constexpr size_t object_bytes = sizeof(Texture::Levels);
  operator delete(operator new(object_bytes));
  return true;
}

// An error of a call that the shim has kept to itself, for the operator's eyes. It sets no flag.
Result<> report_error(Context& gl, GLenum code, std::span<const GLubyte> call,
                      std::span<const GLubyte> reason) {
  constexpr size_t longest_name = 80;
  constexpr size_t longest_reason = 400;
  if (code < GL_INVALID_ENUM || code > GL_INVALID_FRAMEBUFFER_OPERATION) return not_accepted("code", code);
  if (call.empty() || call.size() > longest_name ||
      !std::ranges::all_of(call, [](GLubyte c) { return std::isalnum(c) || c == '_'; }))
    return invalid_value("the call's name is not of up to {} letters, digits and underscores", longest_name);
  reason = reason.first(std::min(reason.size(), longest_reason));
  gl.error_listener(std::string(call.begin(), call.end()).c_str(), {code, {reason.begin(), reason.end()}});
  return {};
}

}  // namespace telegl::state
