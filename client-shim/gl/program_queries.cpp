// The calls on shaders and programs that deal in names and other text, which the server never sees (OpenGL
// 2.1 §2.15.3, §6.1.14).
#include "client-shim/gl/entry_points.h"
#include "client-shim/gl/local_call.h"
#include "client-shim/gl/text_buffer.h"
#include "render-core/state/calls/program/objects.h"

namespace telegl::shim::entry {
namespace {

using state::ProgramObject, state::Result, state::ShaderObject;

// A context that has programs has these calls.
template <CallName Name, auto Handler>
auto run_on_programs(const auto&... arguments) {
  return run_locally<Name, Handler, state::call::UseProgram>(arguments...);
}

Result<> bind_attribute(state::Context& gl, GLuint program_name, GLuint index, const GLchar* name) {
  ProgramObject& program = *TRY(find_program(gl, program_name));
  if (index >= limits::generic_attributes) return state::invalid_value("there is no attribute {}", index);
  if (!name) return {};
  if (std::string_view(name).starts_with("gl_"))
    return state::invalid_operation("a name that starts with gl_ cannot be bound");
  program.bindings.attributes[name] = static_cast<int>(index);
  return {};
}

Result<int> attribute_location(state::Context& gl, GLuint program_name, const GLchar* name) {
  const glsl::Program& program = *TRY(find_linked_program(gl, program_name))->linked();
  return name ? program.attribute_location(name) : -1;
}

Result<int> uniform_location(state::Context& gl, GLuint program_name, const GLchar* name) {
  const glsl::Program& program = *TRY(find_linked_program(gl, program_name))->linked();
  return name ? program.uniform_location(name) : -1;
}

struct VariableBuffers {
  TextBuffer name;
  GLint* size;
  GLenum* type;
};

// `List` is the member of a linked program that holds its uniforms, its attributes or its captured varyings.
template <auto List>
Result<> fetch_variable(state::Context& gl, GLuint program_name, GLuint index, VariableBuffers output) {
  const glsl::Program* program = TRY(find_program(gl, program_name))->linked();
  const size_t count = program ? (program->*List).size() : 0;
  if (index >= count)
    return state::invalid_value("index {} is not below the {} that are active", index, count);
  const state::ActiveVariable variable = state::active_variable((program->*List)[index]);
  TRY(output.name.store(variable.name));
  if (output.size) *output.size = variable.size;
  if (output.type) *output.type = variable.type;
  return {};
}

Result<> fetch_attached(state::Context& gl, GLuint program_name, GLsizei most, GLsizei* count,
                        GLuint* names) {
  if (most < 0) return state::invalid_value("maxCount {} is negative", most);
  const std::vector<ShaderObject*>& shaders = TRY(find_program(gl, program_name))->shaders;
  const size_t fetched = std::min<size_t>(shaders.size(), most);
  if (names) std::ranges::transform(std::span(shaders).first(fetched), names, &ShaderObject::name);
  if (count) *count = static_cast<GLsizei>(fetched);
  return {};
}

Result<> fetch_source(state::Context& gl, GLuint name, TextBuffer output) {
  const auto& source = TRY(find_shader(gl, name))->given.source;
  return output.store(source ? std::string_view(source->text()) : "");
}

Result<> fetch_shader_log(state::Context& gl, GLuint name, TextBuffer output) {
  return output.store(TRY(find_shader(gl, name))->log());
}

Result<> fetch_program_log(state::Context& gl, GLuint name, TextBuffer output) {
  return output.store(TRY(find_program(gl, name))->log);
}

Result<> fetch_object_log(state::Context& gl, GLuint name, TextBuffer output) {
  const bool is_shader = std::holds_alternative<ShaderObject>(*TRY(find_shader_or_program(gl, name)));
  return is_shader ? fetch_shader_log(gl, name, output) : fetch_program_log(gl, name, output);
}

}  // namespace

void BindAttribLocation(GLuint program, GLuint index, const GLchar* name) {
  run_on_programs<"glBindAttribLocation", bind_attribute>(program, index, name);
}

GLint GetAttribLocation(GLuint program, const GLchar* name) {
  return run_on_programs<"glGetAttribLocation", attribute_location>(program, name).value_or(-1);
}

GLint GetUniformLocation(GLuint program, const GLchar* name) {
  return run_on_programs<"glGetUniformLocation", uniform_location>(program, name).value_or(-1);
}

void GetActiveAttrib(GLuint program, GLuint index, GLsizei capacity, GLsizei* length, GLint* size,
                     GLenum* type, GLchar* name) {
  run_on_programs<"glGetActiveAttrib", fetch_variable<&glsl::Program::attributes>>(
      program, index, VariableBuffers{{name, capacity, length}, size, type});
}

void GetActiveUniform(GLuint program, GLuint index, GLsizei capacity, GLsizei* length, GLint* size,
                      GLenum* type, GLchar* name) {
  run_on_programs<"glGetActiveUniform", fetch_variable<&glsl::Program::uniforms>>(
      program, index, VariableBuffers{{name, capacity, length}, size, type});
}

void GetTransformFeedbackVarying(GLuint program, GLuint index, GLsizei capacity, GLsizei* length,
                                 GLsizei* size, GLenum* type, GLchar* name) {
  run_locally<"glGetTransformFeedbackVarying", fetch_variable<&glsl::Program::captured>,
              state::call::UniformBlockBinding>(program, index,
                                                VariableBuffers{{name, capacity, length}, size, type});
}

void GetAttachedShaders(GLuint program, GLsizei most, GLsizei* count, GLuint* shaders) {
  run_on_programs<"glGetAttachedShaders", fetch_attached>(program, most, count, shaders);
}

void GetAttachedObjectsARB(GLhandleARB program, GLsizei most, GLsizei* count, GLhandleARB* shaders) {
  run_on_programs<"glGetAttachedObjectsARB", fetch_attached>(program, most, count, shaders);
}

void GetShaderSource(GLuint shader, GLsizei size, GLsizei* length, GLchar* source) {
  run_on_programs<"glGetShaderSource", fetch_source>(shader, TextBuffer{source, size, length});
}

void GetShaderInfoLog(GLuint shader, GLsizei size, GLsizei* length, GLchar* log) {
  run_on_programs<"glGetShaderInfoLog", fetch_shader_log>(shader, TextBuffer{log, size, length});
}

void GetProgramInfoLog(GLuint program, GLsizei size, GLsizei* length, GLchar* log) {
  run_on_programs<"glGetProgramInfoLog", fetch_program_log>(program, TextBuffer{log, size, length});
}

void GetInfoLogARB(GLhandleARB object, GLsizei size, GLsizei* length, GLcharARB* log) {
  run_on_programs<"glGetInfoLogARB", fetch_object_log>(object, TextBuffer{log, size, length});
}

void GetShaderPrecisionFormat(GLenum shader_type, GLenum precision_type, GLint* range, GLint* precision) {
  Context* context = Context::current();
  if (!context) return;
  const auto values = context->run<state::call::GetShaderPrecisionFormat>(shader_type, precision_type);
  if (!values) return;
  std::array<GLint, 3> bits{};
  values->store(bits.data());
  if (range) std::copy_n(bits.begin(), 2, range);
  if (precision) *precision = bits[2];
}

}  // namespace telegl::shim::entry
