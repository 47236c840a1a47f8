// The calls of ARB_vertex_program and ARB_fragment_program, and of EXT_gpu_program_parameters.
#include "render-core/state/calls/program/assembly.h"

#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

using glsl::assembly::Counts;

// The environment's parameters, or a program's own.
struct ParameterBank {
  Result<> check_range(GLuint first, int count) const {
    if (count < 0) return invalid_value("count {} is negative", count);
    if (uint64_t{first} + count > size)
      return invalid_value("there are {} parameters, and so not {} from index {}", size, count, first);
    return {};
  }

  // A value that is set again leaves the vertices before it and those after it in one draw.
  Result<> set(Context& gl, GLuint first, int count, std::span<const float> numbers) const {
    TRY(check_range(first, count));
    for (size_t i = 0; i < static_cast<size_t>(count); ++i) {
      Vector4 value;
      std::ranges::copy(numbers.subspan(4 * i, 4), value.begin());
      using Bits = std::array<uint32_t, 4>;
      if (std::bit_cast<Bits>(value) == std::bit_cast<Bits>((*parameters)[first + i])) continue;
      gl.flush_vertices();
      gl.changes |= Changes::uniforms;
      parameters->set(first + i, value);
    }
    return {};
  }

  Result<Values> get(GLuint index) const {
    TRY(check_range(index, 1));
    return (*parameters)[index];
  }

  ProgramParameters* parameters;
  uint32_t size;
};

Result<ParameterBank> env_bank(Context& gl, GLenum target) {
  return ParameterBank{&TRY(assembly_target(gl, target))->env, glsl::assembly::env_parameters};
}
Result<ParameterBank> local_bank(Context& gl, GLenum target) {
  return ParameterBank{&TRY(assembly_target(gl, target))->program().locals, glsl::assembly::local_parameters};
}

// Nothing is emulated, so the native counts and limits are the same as the others.
struct CountNames {
  int Counts::*count;
  std::array<GLenum, 2> used;
  std::array<GLenum, 2> limit;
  bool is_only_for_fragments = false;
};

#define NAMES(name)                                                 \
  {GL_PROGRAM_##name##_ARB, GL_PROGRAM_NATIVE_##name##_ARB}, {      \
    GL_MAX_PROGRAM_##name##_ARB, GL_MAX_PROGRAM_NATIVE_##name##_ARB \
  }

constexpr CountNames count_names[] = {
    {&Counts::instructions, NAMES(INSTRUCTIONS)},
    {&Counts::temporaries, NAMES(TEMPORARIES)},
    {&Counts::parameters, NAMES(PARAMETERS)},
    {&Counts::attributes, NAMES(ATTRIBS)},
    {&Counts::address_registers, NAMES(ADDRESS_REGISTERS)},
    {&Counts::alu_instructions, NAMES(ALU_INSTRUCTIONS), true},
    {&Counts::texture_instructions, NAMES(TEX_INSTRUCTIONS), true},
    {&Counts::texture_indirections, NAMES(TEX_INDIRECTIONS), true},
};

#undef NAMES

Result<Values> get_count(const Counts& used, GLenum target, GLenum pname) {
  const bool is_for_fragments = target == GL_FRAGMENT_PROGRAM_ARB;
  Counts most = glsl::assembly::max_counts;
  if (is_for_fragments) most.address_registers = 0;
  for (const CountNames& names : count_names) {
    if (names.is_only_for_fragments && !is_for_fragments) continue;
    if (std::ranges::count(names.used, pname) != 0) return used.*names.count;
    if (std::ranges::count(names.limit, pname) != 0) return most.*names.count;
  }
  return not_accepted("pname", pname);
}

}  // namespace

Result<AssemblyTarget*> assembly_target(Context& gl, GLenum target) {
  if (target == GL_VERTEX_PROGRAM_ARB) return &gl.assembly.vertex;
  if (target == GL_FRAGMENT_PROGRAM_ARB) return &gl.assembly.fragment;
  return not_accepted("target", target);
}

Result<Values> gen_assembly_programs(Context& gl, int count) {
  return generate_names(gl.shared->assembly_programs, count);
}

Result<Values> is_assembly_program(Context& gl, GLuint name) {
  return gl.shared->assembly_programs.find(name) != nullptr;
}

// Other contexts keep a deleted program for as long as they have it bound.
Result<> delete_assembly_programs(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    for (AssemblyTarget* target : {&gl.assembly.vertex, &gl.assembly.fragment})
      if (target->bound.get() == gl.shared->assembly_programs.find(name)) target->bound = nullptr;
    gl.shared->assembly_programs.release(name);
  }
  choose_stages(gl);
  return {};
}

Result<> bind_assembly_program(Context& gl, GLenum target, GLuint name) {
  std::shared_ptr<AssemblyProgram>& bound = TRY(assembly_target(gl, target))->bound;
  std::shared_ptr program = find_or_create(gl, gl.shared->assembly_programs, name, target);
  if (program && program->target != target)
    return invalid_operation("program {} is for {}", name, Enum{program->target});
  if (program == bound) return {};
  gl.flush_vertices();
  bound = std::move(program);
  choose_stages(gl);
  return {};
}

// A string that does not load leaves the program as it was.
Result<> program_string(Context& gl, GLenum target, GLenum format, int length,
                        std::span<const std::byte> bytes) {
  AssemblyProgram& program = TRY(assembly_target(gl, target))->program();
  if (format != GL_PROGRAM_FORMAT_ASCII_ARB) return not_accepted("format", format);
  if (length < 0) return invalid_value("len {} is negative", length);
  const std::string_view source(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  const glsl::Stage stage = target == GL_VERTEX_PROGRAM_ARB ? glsl::Stage::vertex : glsl::Stage::fragment;
  glsl::assembly::Assembled assembled = glsl::assembly::assemble(source, stage, shader_resources(gl.profile));
  gl.assembly.error_position = assembled.error_position;
  gl.assembly.error = std::move(assembled.error);
  if (!assembled.program) return invalid_operation("{}", gl.assembly.error.c_str());

  auto executable = std::make_shared<Executable>(std::move(assembled.program));
  executable->is_assembly = true;
  program.source = source;
  program.counts = assembled.counts;
  program.executable = std::move(executable);
  choose_stages(gl);
  return {};
}

Result<> set_env_parameters(Context& gl, GLenum target, GLuint index, int count,
                            std::span<const float> values) {
  return TRY(env_bank(gl, target)).set(gl, index, count, values);
}
Result<> set_local_parameters(Context& gl, GLenum target, GLuint index, int count,
                              std::span<const float> values) {
  return TRY(local_bank(gl, target)).set(gl, index, count, values);
}
Result<> set_env_parameter(Context& gl, GLenum target, GLuint index, float x, float y, float z, float w) {
  return set_env_parameters(gl, target, index, 1, Vector4{x, y, z, w});
}
Result<> set_local_parameter(Context& gl, GLenum target, GLuint index, float x, float y, float z, float w) {
  return set_local_parameters(gl, target, index, 1, Vector4{x, y, z, w});
}
Result<Values> get_env_parameter(Context& gl, GLenum target, GLuint index) {
  return TRY(env_bank(gl, target)).get(index);
}
Result<Values> get_local_parameter(Context& gl, GLenum target, GLuint index) {
  return TRY(local_bank(gl, target)).get(index);
}

Result<Values> get_assembly_program(Context& gl, GLenum target, GLenum pname) {
  const AssemblyProgram& program = TRY(assembly_target(gl, target))->program();
  switch (pname) {
    case GL_PROGRAM_BINDING_ARB: return static_cast<GLint>(program.name);
    case GL_PROGRAM_LENGTH_ARB: return program.source.size();
    case GL_PROGRAM_FORMAT_ARB: return GL_PROGRAM_FORMAT_ASCII_ARB;
    case GL_PROGRAM_UNDER_NATIVE_LIMITS_ARB: return program.executable != nullptr;
    case GL_MAX_PROGRAM_ENV_PARAMETERS_ARB: return glsl::assembly::env_parameters;
    case GL_MAX_PROGRAM_LOCAL_PARAMETERS_ARB: return glsl::assembly::local_parameters;
    default: return get_count(program.counts, target, pname);
  }
}

}  // namespace telegl::state
