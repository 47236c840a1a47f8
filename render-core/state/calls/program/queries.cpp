// Queries about shaders and programs that are answered with numbers (OpenGL 3.3 §6.1.10).
#include "render-core/state/calls/program/objects.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

GLenum sampler_type_name(const glsl::Type& type) {
  // By shape: of floats, of ints, of uints, and for shadows.
  constexpr GLenum names[][4] = {
      {GL_SAMPLER_1D, GL_INT_SAMPLER_1D, GL_UNSIGNED_INT_SAMPLER_1D, GL_SAMPLER_1D_SHADOW},
      {GL_SAMPLER_2D, GL_INT_SAMPLER_2D, GL_UNSIGNED_INT_SAMPLER_2D, GL_SAMPLER_2D_SHADOW},
      {GL_SAMPLER_3D, GL_INT_SAMPLER_3D, GL_UNSIGNED_INT_SAMPLER_3D},
      {GL_SAMPLER_CUBE, GL_INT_SAMPLER_CUBE, GL_UNSIGNED_INT_SAMPLER_CUBE, GL_SAMPLER_CUBE_SHADOW},
      {GL_SAMPLER_2D_RECT, GL_INT_SAMPLER_2D_RECT, GL_UNSIGNED_INT_SAMPLER_2D_RECT,
       GL_SAMPLER_2D_RECT_SHADOW},
      {GL_SAMPLER_1D_ARRAY, GL_INT_SAMPLER_1D_ARRAY, GL_UNSIGNED_INT_SAMPLER_1D_ARRAY,
       GL_SAMPLER_1D_ARRAY_SHADOW},
      {GL_SAMPLER_2D_ARRAY, GL_INT_SAMPLER_2D_ARRAY, GL_UNSIGNED_INT_SAMPLER_2D_ARRAY,
       GL_SAMPLER_2D_ARRAY_SHADOW},
      {GL_SAMPLER_BUFFER, GL_INT_SAMPLER_BUFFER, GL_UNSIGNED_INT_SAMPLER_BUFFER},
      {GL_SAMPLER_2D_MULTISAMPLE, GL_INT_SAMPLER_2D_MULTISAMPLE, GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE},
      {GL_SAMPLER_2D_MULTISAMPLE_ARRAY, GL_INT_SAMPLER_2D_MULTISAMPLE_ARRAY,
       GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY},
  };
  const size_t column = type.is_shadow                           ? 3
                        : type.sampled == glsl::Scalar::floating ? 0
                        : type.sampled == glsl::Scalar::integer  ? 1
                                                                 : 2;
  return names[static_cast<size_t>(type.shape) - 1][column];
}

GLenum type_name(const glsl::Type& type) {
  constexpr GLenum booleans[] = {GL_BOOL, GL_BOOL_VEC2, GL_BOOL_VEC3, GL_BOOL_VEC4};
  constexpr GLenum integers[] = {GL_INT, GL_INT_VEC2, GL_INT_VEC3, GL_INT_VEC4};
  constexpr GLenum unsigned_integers[] = {GL_UNSIGNED_INT, GL_UNSIGNED_INT_VEC2, GL_UNSIGNED_INT_VEC3,
                                          GL_UNSIGNED_INT_VEC4};
  constexpr GLenum floats[4][4] = {{GL_FLOAT, GL_FLOAT_VEC2, GL_FLOAT_VEC3, GL_FLOAT_VEC4},
                                   {GL_NONE, GL_FLOAT_MAT2, GL_FLOAT_MAT2x3, GL_FLOAT_MAT2x4},
                                   {GL_NONE, GL_FLOAT_MAT3x2, GL_FLOAT_MAT3, GL_FLOAT_MAT3x4},
                                   {GL_NONE, GL_FLOAT_MAT4x2, GL_FLOAT_MAT4x3, GL_FLOAT_MAT4}};
  switch (type.scalar) {
    case glsl::Scalar::boolean: return booleans[type.rows - 1];
    case glsl::Scalar::integer: return integers[type.rows - 1];
    case glsl::Scalar::unsigned_integer: return unsigned_integers[type.rows - 1];
    case glsl::Scalar::floating: return floats[type.columns - 1][type.rows - 1];
    default: return sampler_type_name(type);
  }
}

size_t length_with_terminator(std::string_view text) { return text.empty() ? 0 : text.size() + 1; }

size_t longest_name(const auto& variables) {
  size_t longest = 0;
  for (const auto& variable : variables)
    longest = std::max(longest, length_with_terminator(active_variable(variable).name));
  return longest;
}

Result<Values> parameter_of(const ShaderObject& shader, GLenum pname) {
  switch (pname) {
    case GL_SHADER_TYPE: return shader.type;
    case GL_DELETE_STATUS: return shader.is_deleted;
    case GL_COMPILE_STATUS: return shader.is_compiled();
    case GL_INFO_LOG_LENGTH: return length_with_terminator(shader.log());
    case GL_SHADER_SOURCE_LENGTH: return shader.given.source ? shader.given.source->text().size() + 1 : 0;
    default: return not_accepted("pname", pname);
  }
}

size_t longest_block_name(const glsl::Program& program) {
  size_t longest = 0;
  for (const glsl::UniformBlock& block : program.uniform_blocks)
    longest = std::max(longest, length_with_terminator(block.name));
  return longest;
}

Result<Values> geometry_parameter(const ProgramObject& program, GLenum pname) {
  constexpr GLenum primitives[] = {
      GL_POINTS,     GL_LINES,         GL_LINES_ADJACENCY, GL_TRIANGLES, GL_TRIANGLES_ADJACENCY,
      GL_LINE_STRIP, GL_TRIANGLE_STRIP};
  if (!program.linked() || !program.linked()->stage(glsl::Stage::geometry))
    return invalid_operation("program {} has not been linked with a geometry shader", program.name);
  const glsl::GeometryLayout& layout = program.linked()->geometry;
  if (pname == GL_GEOMETRY_VERTICES_OUT) return layout.max_vertices;
  return primitives[static_cast<size_t>(pname == GL_GEOMETRY_INPUT_TYPE ? layout.input : layout.output)];
}

Result<Values> parameter_of(const ProgramObject& program, GLenum pname) {
  const glsl::Program* linked = program.linked();
  switch (pname) {
    case GL_DELETE_STATUS: return program.is_deleted;
    case GL_LINK_STATUS: return program.is_linked;
    case GL_VALIDATE_STATUS: return program.is_valid;
    case GL_INFO_LOG_LENGTH: return length_with_terminator(program.log);
    case GL_ATTACHED_SHADERS: return program.shaders.size();
    case GL_ACTIVE_ATTRIBUTES: return linked ? linked->attributes.size() : 0;
    case GL_ACTIVE_ATTRIBUTE_MAX_LENGTH: return linked ? longest_name(linked->attributes) : 0;
    case GL_ACTIVE_UNIFORMS: return linked ? linked->uniforms.size() : 0;
    case GL_ACTIVE_UNIFORM_MAX_LENGTH: return linked ? longest_name(linked->uniforms) : 0;
    case GL_ACTIVE_UNIFORM_BLOCKS: return linked ? linked->uniform_blocks.size() : 0;
    case GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH: return linked ? longest_block_name(*linked) : 0;
    case GL_TRANSFORM_FEEDBACK_VARYINGS: return linked ? linked->captured.size() : 0;
    case GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH: return linked ? longest_name(linked->captured) : 0;
    case GL_TRANSFORM_FEEDBACK_BUFFER_MODE:
      return (linked ? linked->captures_separately : program.bindings.captures_separately)
                 ? GL_SEPARATE_ATTRIBS
                 : GL_INTERLEAVED_ATTRIBS;
    case GL_GEOMETRY_VERTICES_OUT:
    case GL_GEOMETRY_INPUT_TYPE:
    case GL_GEOMETRY_OUTPUT_TYPE: return geometry_parameter(program, pname);
    case GL_PROGRAM_BINARY_RETRIEVABLE_HINT: return program.was_linked_for_binary;
    case GL_PROGRAM_BINARY_LENGTH: return 0;
    default: return not_accepted("pname", pname);
  }
}

}  // namespace

ActiveVariable active_variable(const glsl::Uniform& uniform) {
  if (uniform.length == 0) return {uniform.name, type_name(*uniform.type), 1};
  return {uniform.name + "[0]", type_name(*uniform.type), static_cast<int>(uniform.length)};
}

ActiveVariable active_variable(const glsl::VertexInput& input) {
  return {std::string(input.name), type_name(input.type->without_array()),
          static_cast<int>(std::max<size_t>(input.type->length, 1))};
}

ActiveVariable active_variable(const glsl::CapturedVarying& varying) {
  return {varying.name, type_name(*varying.type), static_cast<int>(varying.elements)};
}

Result<Values> get_shaderiv(Context& gl, GLuint name, GLenum pname) {
  return parameter_of(*TRY(find_shader(gl, name)), pname);
}

Result<Values> get_programiv(Context& gl, GLuint name, GLenum pname) {
  const ProgramObject& program = *TRY(find_program(gl, name));
  if (!gl.profile.has_enum(pname)) return not_accepted("pname", pname);
  return parameter_of(program, pname);
}

// ARB_shader_objects, whose other enums have the values of those of OpenGL 2.0.
Result<Values> get_object_parameter(Context& gl, GLuint name, GLenum pname) {
  const auto object = TRY(find_shader_or_program(gl, name));
  if (!gl.profile.has_enum(pname)) return not_accepted("pname", pname);
  if (pname == GL_OBJECT_TYPE_ARB)
    return std::holds_alternative<ShaderObject>(*object) ? GL_SHADER_OBJECT_ARB : GL_PROGRAM_OBJECT_ARB;
  return std::visit([&](const auto& kind) { return parameter_of(kind, pname); }, *object);
}

Result<Values> get_handle(Context& gl, GLenum pname) {
  if (pname != GL_PROGRAM_OBJECT_ARB) return not_accepted("pname", pname);
  return gl.program ? gl.program->name : 0;
}

// OpenGL ES 2.0 §6.1.8: the two ends of the range, and the precision, in bits. Every precision has 32.
Result<Values> get_shader_precision_format(Context&, GLenum shader_type, GLenum precision) {
  TRY(one_of<GLenum>("shadertype", shader_type, {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}));
  if (precision < GL_LOW_FLOAT || precision > GL_HIGH_INT) return not_accepted("precisiontype", precision);
  return precision <= GL_HIGH_FLOAT ? Values{127, 127, 23} : Values{31, 30, 0};
}

}  // namespace telegl::state
