// What the calls on shaders and programs have in common, with each other and with the shim's own.
#pragma once

#include "render-core/state/context/context.h"
#include "render-core/state/context/values.h"

namespace telegl::state {

// They refuse a name that is unused, or is of the other kind of object (OpenGL 2.1 §2.15.1).
Result<std::shared_ptr<ProgramNames::Object>> find_shader_or_program(Context& gl, uint32_t name);
Result<ShaderObject*> find_shader(Context& gl, uint32_t name);
Result<ProgramObject*> find_program(Context& gl, uint32_t name);
// Also refuses a program whose latest link has not succeeded.
Result<ProgramObject*> find_linked_program(Context& gl, uint32_t name);

// As glGetActiveUniform, glGetActiveAttrib and glGetTransformFeedbackVarying tell it.
struct ActiveVariable {
  std::string name;
  GLenum type;
  int size;
};
ActiveVariable active_variable(const glsl::Uniform& uniform);
ActiveVariable active_variable(const glsl::VertexInput& input);
ActiveVariable active_variable(const glsl::CapturedVarying& varying);

// The name of an array of blocks stands for its first.
std::optional<size_t> index_of_block(const glsl::Program& program, std::string_view name);
// Refuses an index that is not active.
Result<const glsl::UniformBlock*> find_block(const ProgramObject& program, uint32_t index);
Result<const glsl::Uniform*> find_uniform(const ProgramObject& program, uint32_t index);
Result<int> uniform_parameter(const glsl::Uniform& uniform, GLenum pname);

// To be called once a sampler's unit has changed.
void find_contested_unit(ProgramObject& program);

inline std::string_view as_text(std::span<const std::byte> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

}  // namespace telegl::state
