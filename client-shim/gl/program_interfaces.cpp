// The calls that name a program's fragment outputs, captured varyings and uniform blocks (OpenGL 3.3 §2.11.4,
// §2.11.6, §3.9.2). The server learns of them with the next link, if at all.
#include "client-shim/gl/entry_points.h"
#include "client-shim/gl/local_call.h"
#include "client-shim/gl/text_buffer.h"
#include "render-core/state/calls/program/objects.h"

namespace telegl::shim::entry {
namespace {

using state::ProgramObject, state::Result;

template <CallName Name, auto Handler>
auto run_in_version_3(const auto&... arguments) {
  return run_locally<Name, Handler, state::call::UniformBlockBinding>(arguments...);
}

Result<> bind_output(state::Context& gl, GLuint program_name, GLuint color, GLuint index,
                     const GLchar* name) {
  if (gl.profile.is_es())
    return state::invalid_operation("in OpenGL ES, only a shader can place its outputs");
  ProgramObject& program = *TRY(find_program(gl, program_name));
  const glsl::Resources resources = state::shader_resources(gl.profile);
  if (!name) return {};
  if (std::string_view(name).starts_with("gl_"))
    return state::invalid_operation("a name that starts with gl_ cannot be bound");
  if (index > 1) return state::invalid_value("index {} is neither 0 nor 1", index);
  if (color >= static_cast<GLuint>(index == 0 ? resources.draw_buffers : resources.dual_source_draw_buffers))
    return state::invalid_value("there is no colour {} with the index {}", color, index);
  program.bindings.outputs[name] = {static_cast<int>(color), static_cast<int>(index)};
  return {};
}

template <int glsl::OutputLocation::*Part>
Result<int> locate_output(state::Context& gl, GLuint program_name, const GLchar* name) {
  const glsl::Program& program = *TRY(find_linked_program(gl, program_name))->linked();
  const std::optional<glsl::OutputLocation> location = name ? program.output_location(name) : std::nullopt;
  return location ? (*location).*Part : -1;
}

Result<> choose_captured(state::Context& gl, GLuint program_name, GLsizei count, const GLchar* const* names,
                         GLenum mode) {
  TRY(state::one_of<GLenum>("bufferMode", mode, {GL_INTERLEAVED_ATTRIBS, GL_SEPARATE_ATTRIBS}));
  if (count < 0) return state::invalid_value("count {} is negative", count);
  if (const int most = state::shader_resources(gl.profile).separate_varyings;
      mode == GL_SEPARATE_ATTRIBS && count > most)
    return state::invalid_value("{} varyings may be captured separately, not {}", most, count);
  ProgramObject& program = *TRY(find_program(gl, program_name));
  if (count > 0 && (!names || std::count(names, names + count, nullptr) > 0))
    return state::invalid_value("a name is null");
  program.bindings.captured.assign(names, names + count);
  program.bindings.captures_separately = mode == GL_SEPARATE_ATTRIBS;
  return {};
}

// An array is found with or without its "[0]".
GLuint index_of_uniform(const glsl::Program& program, std::string_view name) {
  const bool is_element = name.ends_with("[0]");
  const auto found =
      program.uniforms_by_name.find(std::string(name.substr(0, name.size() - (is_element ? 3 : 0))));
  if (found == program.uniforms_by_name.end() || (is_element && program.uniforms[found->second].length == 0))
    return GL_INVALID_INDEX;
  return static_cast<GLuint>(found->second);
}

Result<> fetch_uniform_indices(state::Context& gl, GLuint program_name, GLsizei count,
                               const GLchar* const* names, GLuint* indices) {
  const glsl::Program* program = TRY(find_program(gl, program_name))->linked();
  if (count < 0) return state::invalid_value("uniformCount {} is negative", count);
  for (GLsizei i = 0; names && indices && i < count; ++i)
    indices[i] = program && names[i] ? index_of_uniform(*program, names[i]) : GL_INVALID_INDEX;
  return {};
}

// Nothing is stored unless all of it can be.
Result<> fetch_uniform_parameters(state::Context& gl, GLuint program_name, GLsizei count,
                                  const GLuint* indices, GLenum pname, GLint* values) {
  const ProgramObject& program = *TRY(find_program(gl, program_name));
  if (count < 0) return state::invalid_value("uniformCount {} is negative", count);
  std::vector<GLint> found;
  for (GLsizei i = 0; indices && i < count; ++i) {
    const glsl::Uniform& uniform = *TRY(find_uniform(program, indices[i]));
    found.push_back(TRY(state::uniform_parameter(uniform, pname)));
  }
  if (values) std::ranges::copy(found, values);
  return {};
}

Result<> fetch_uniform_name(state::Context& gl, GLuint program_name, GLuint index, TextBuffer output) {
  const ProgramObject& program = *TRY(find_program(gl, program_name));
  return output.store(state::active_variable(*TRY(find_uniform(program, index))).name);
}

Result<GLuint> block_index(state::Context& gl, GLuint program_name, const GLchar* name) {
  const glsl::Program* program = TRY(find_program(gl, program_name))->linked();
  if (!program || !name) return GL_INVALID_INDEX;
  return static_cast<GLuint>(state::index_of_block(*program, name).value_or(GL_INVALID_INDEX));
}

Result<> fetch_block_name(state::Context& gl, GLuint program_name, GLuint index, TextBuffer output) {
  const ProgramObject& program = *TRY(find_program(gl, program_name));
  return output.store(TRY(find_block(program, index))->name);
}

}  // namespace

void BindFragDataLocation(GLuint program, GLuint color, const GLchar* name) {
  run_in_version_3<"glBindFragDataLocation", bind_output>(program, color, 0U, name);
}

void BindFragDataLocationIndexed(GLuint program, GLuint color, GLuint index, const GLchar* name) {
  run_in_version_3<"glBindFragDataLocationIndexed", bind_output>(program, color, index, name);
}

GLint GetFragDataLocation(GLuint program, const GLchar* name) {
  return run_in_version_3<"glGetFragDataLocation", locate_output<&glsl::OutputLocation::color>>(program, name)
      .value_or(-1);
}

GLint GetFragDataIndex(GLuint program, const GLchar* name) {
  return run_in_version_3<"glGetFragDataIndex", locate_output<&glsl::OutputLocation::index>>(program, name)
      .value_or(-1);
}

void TransformFeedbackVaryings(GLuint program, GLsizei count, const GLchar* const* names, GLenum mode) {
  run_in_version_3<"glTransformFeedbackVaryings", choose_captured>(program, count, names, mode);
}

void GetUniformIndices(GLuint program, GLsizei count, const GLchar* const* names, GLuint* indices) {
  run_in_version_3<"glGetUniformIndices", fetch_uniform_indices>(program, count, names, indices);
}

void GetActiveUniformsiv(GLuint program, GLsizei count, const GLuint* indices, GLenum pname, GLint* values) {
  run_in_version_3<"glGetActiveUniformsiv", fetch_uniform_parameters>(program, count, indices, pname, values);
}

void GetActiveUniformName(GLuint program, GLuint index, GLsizei size, GLsizei* length, GLchar* name) {
  run_in_version_3<"glGetActiveUniformName", fetch_uniform_name>(program, index,
                                                                 TextBuffer{name, size, length});
}

GLuint GetUniformBlockIndex(GLuint program, const GLchar* name) {
  return run_in_version_3<"glGetUniformBlockIndex", block_index>(program, name).value_or(GL_INVALID_INDEX);
}

void GetActiveUniformBlockName(GLuint program, GLuint index, GLsizei size, GLsizei* length, GLchar* name) {
  run_in_version_3<"glGetActiveUniformBlockName", fetch_block_name>(program, index,
                                                                    TextBuffer{name, size, length});
}

}  // namespace telegl::shim::entry
