// What glVertexAttribP4ui and its kin have in common (OpenGL 3.3 §2.7).
#pragma once

#include "client-shim/gl/context.h"

namespace telegl::shim {

// Nothing if there is no context, or if it has raised an error.
inline std::optional<Vector4> unpack_attribute(const char* call, GLenum type, bool is_normalized,
                                               GLuint word) {
  Context* context = Context::current();
  if (!context) return std::nullopt;
  if (const state::Profile& profile = context->gl().profile; !profile.has(state::Feature::VERSION_3_3))
    context->refuse(call, *state::invalid_operation("{} has no such call", profile.name));
  else if (!is_packed(static_cast<state::NumberType>(type)))
    context->refuse(call, *state::not_accepted("type", type));
  else
    return state::unpack_vertex(word, type == GL_INT_2_10_10_10_REV, is_normalized);
  return std::nullopt;
}

}  // namespace telegl::shim
