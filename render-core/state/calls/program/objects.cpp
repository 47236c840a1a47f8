// Making, attaching, using and deleting shaders and programs (OpenGL 2.1 §2.15.1, §2.15.2).
#include "render-core/state/calls/program/objects.h"

#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// The shim chooses the name.
template <class Object>
Result<> add_object(Context& gl, Object object) {
  const uint32_t name = object.name;
  if (name == 0 || gl.shared->programs.find(name)) return invalid_value("the name {} is not free", name);
  gl.renderer->before_new_object();
  object.id = gl.shared->new_id();
  gl.shared->programs.add(name, std::move(object));
  return {};
}

template <class Object>
Result<Values> is_object(Context& gl, uint32_t name) {
  const auto object = gl.shared->programs.find(name);
  return object && std::holds_alternative<Object>(*object);
}

}  // namespace

Result<std::shared_ptr<ProgramNames::Object>> find_shader_or_program(Context& gl, uint32_t name) {
  if (auto object = gl.shared->programs.find(name)) return object;
  return invalid_value("{} is not the name of a shader or a program", name);
}

Result<ShaderObject*> find_shader(Context& gl, uint32_t name) {
  if (auto* shader = std::get_if<ShaderObject>(TRY(find_shader_or_program(gl, name)).get())) return shader;
  return invalid_operation("{} is a program, not a shader", name);
}

Result<ProgramObject*> find_program(Context& gl, uint32_t name) {
  if (auto* program = std::get_if<ProgramObject>(TRY(find_shader_or_program(gl, name)).get())) return program;
  return invalid_operation("{} is a shader, not a program", name);
}

Result<ProgramObject*> find_linked_program(Context& gl, uint32_t name) {
  ProgramObject* program = TRY(find_program(gl, name));
  if (!program->is_linked) return invalid_operation("program {} is not linked", name);
  return program;
}

Result<> create_shader(Context& gl, GLuint name, GLenum type) {
  TRY(one_of<GLenum>("type", type, {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER}));
  if (!gl.profile.has_enum(type)) return not_accepted("type", type);
  return add_object(gl, ShaderObject{.name = name, .type = type});
}

Result<> create_program(Context& gl, GLuint name) { return add_object(gl, ProgramObject{.name = name}); }

Result<Values> is_shader(Context& gl, GLuint name) { return is_object<ShaderObject>(gl, name); }
Result<Values> is_program(Context& gl, GLuint name) { return is_object<ProgramObject>(gl, name); }

Result<> delete_shader(Context& gl, GLuint name) {
  if (name != 0) TRY(find_shader(gl, name));
  return delete_object(gl, name);
}

Result<> delete_program(Context& gl, GLuint name) {
  if (name != 0) TRY(find_program(gl, name));
  return delete_object(gl, name);
}

Result<> delete_object(Context& gl, GLuint name) {
  if (name == 0) return {};
  ProgramNames& names = gl.shared->programs;
  std::visit([&](auto& object) { names.remove(object); }, *TRY(find_shader_or_program(gl, name)));
  names.free_unused();
  return {};
}

// The text is shorter than `length` if the server has had no memory to receive it. Nor is its reserve spent
// on one. Either way the old text must not be linked in its place.
Result<> shader_source(Context& gl, GLuint name, GLuint length, std::span<const std::byte> text) {
  ShaderObject& shader = *TRY(find_shader(gl, name));
  const ShaderObject::Text old = std::exchange(shader.given, {.is_lost = true});  // It may be found again.
  if (text.size() != length || gl.renderer->is_stand_in()) return {};
  shader.given = {gl.shared->programs.sources.find_or_add(as_text(text), shader.stage(), gl.profile)};
  return {};
}

Result<> compile_shader(Context& gl, GLuint name) {
  ShaderObject& shader = *TRY(find_shader(gl, name));
  shader.compiled = shader.given;
  return {};
}

Result<> attach_shader(Context& gl, GLuint program_name, GLuint shader_name) {
  ProgramObject& program = *TRY(find_program(gl, program_name));
  ShaderObject& shader = *TRY(find_shader(gl, shader_name));
  for (const ShaderObject* attached : program.shaders) {
    if (attached == &shader) return invalid_operation("shader {} is already attached", shader_name);
    if (gl.profile.is_es() && attached->type == shader.type)
      return invalid_operation("program {} already has a {}", program_name, Enum{shader.type});
  }
  if (program.shaders.size() == limits::attached_shaders)
    return out_of_memory("a program may have {} shaders", limits::attached_shaders);
  program.shaders.push_back(&shader);
  ++shader.attachments;
  return {};
}

Result<> detach_shader(Context& gl, GLuint program_name, GLuint shader_name) {
  ProgramObject& program = *TRY(find_program(gl, program_name));
  ShaderObject& shader = *TRY(find_shader(gl, shader_name));
  if (std::ranges::count(program.shaders, &shader) == 0)
    return invalid_operation("shader {} is not attached to program {}", shader_name, program_name);
  gl.shared->programs.detach(program, shader);
  return {};
}

Result<> use_program(Context& gl, GLuint name) {
  if (gl.transform_feedback->is_capturing())
    return invalid_operation("transform feedback is active, and not paused");
  ProgramObject* program = name != 0 ? TRY(find_linked_program(gl, name)) : nullptr;
  if (program == gl.program.get()) return {};
  gl.flush_vertices();
  const bool may_free = gl.program && gl.program->is_deleted;
  gl.program = {gl.shared->programs.find(name), program};
  choose_stages(gl);
  if (may_free) {
    gl.shared->note_change();
    gl.shared->programs.free_unused();
  }
  return {};
}

Result<> program_parameteri(Context& gl, GLuint name, GLenum pname, int value) {
  ProgramObject& program = *TRY(find_program(gl, name));
  if (pname != GL_PROGRAM_BINARY_RETRIEVABLE_HINT) return not_accepted("pname", pname);
  if (value != GL_FALSE && value != GL_TRUE)
    return invalid_value("{} is neither GL_FALSE nor GL_TRUE", value);
  program.wants_binary = value == GL_TRUE;
  return {};
}

// OpenGL ES 2.0 §2.10.1 and §2.10.2. The compiler holds nothing between shaders, and has no binary format.
Result<> release_shader_compiler(Context&) { return {}; }

Result<> shader_binary(Context&, int count, GLenum format, int length) {
  if (count < 0 || length < 0) return invalid_value("count {} or length {} is negative", count, length);
  return not_accepted("binaryFormat", format);
}

}  // namespace telegl::state
