// Uniform blocks: their bindings, and where their members lie (OpenGL 3.3 §2.11.4).
#include <numeric>

#include "render-core/state/calls/program/objects.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

std::optional<size_t> index_of_block(const glsl::Program& program, std::string_view name) {
  if (const auto first = program.first_blocks.find(name); first != program.first_blocks.end())
    return first->second;
  const auto found = std::ranges::find(program.uniform_blocks, name, &glsl::UniformBlock::name);
  return found == program.uniform_blocks.end()
             ? std::nullopt
             : std::optional<size_t>(found - program.uniform_blocks.begin());
}

Result<const glsl::UniformBlock*> find_block(const ProgramObject& program, uint32_t index) {
  const glsl::Program* linked = program.linked();
  if (linked && index < linked->uniform_blocks.size()) return &linked->uniform_blocks[index];
  return invalid_value("program {} has no uniform block {}", program.name, index);
}

Result<const glsl::Uniform*> find_uniform(const ProgramObject& program, uint32_t index) {
  const glsl::Program* linked = program.linked();
  if (linked && index < linked->uniforms.size()) return &linked->uniforms[index];
  return invalid_value("program {} has no uniform of the index {}", program.name, index);
}

Result<int> uniform_parameter(const glsl::Uniform& uniform, GLenum pname) {
  switch (pname) {
    case GL_UNIFORM_TYPE: return static_cast<int>(active_variable(uniform).type);
    case GL_UNIFORM_SIZE: return active_variable(uniform).size;
    case GL_UNIFORM_NAME_LENGTH: return static_cast<int>(active_variable(uniform).name.size() + 1);
    case GL_UNIFORM_BLOCK_INDEX: return uniform.block;
    case GL_UNIFORM_OFFSET: return uniform.block_offset;
    case GL_UNIFORM_ARRAY_STRIDE: return uniform.array_stride;
    case GL_UNIFORM_MATRIX_STRIDE: return uniform.matrix_stride;
    case GL_UNIFORM_IS_ROW_MAJOR: return static_cast<int>(uniform.is_row_major);
    default: return not_accepted("pname", pname);
  }
}

// The server ignores a block that only the client's link has.
Result<> uniform_block_binding(Context& gl, GLuint name, GLuint index, GLuint binding) {
  ProgramObject& program = *TRY(find_program(gl, name));
  if (binding >= limits::uniform_buffer_bindings)
    return invalid_value("there is no uniform buffer binding {}", binding);
  if (program.is_linked && !program.executable) return {};
  if (!program.is_linked || index >= program.block_slots.size())
    return invalid_value("program {} has no uniform block {}", name, index);
  const std::optional<size_t> slot = program.block_slots[index];
  if (!slot || program.executable->block_bindings[*slot] == binding) return {};
  gl.flush_vertices();
  program.executable->block_bindings[*slot] = binding;
  gl.changes |= Changes::program | Changes::uniforms;
  return {};
}

Result<Values> get_active_uniform_blockiv(Context& gl, GLuint name, GLuint index, GLenum pname) {
  const ProgramObject& program = *TRY(find_program(gl, name));
  const glsl::UniformBlock& block = *TRY(find_block(program, index));
  const auto is_used_by = [&](glsl::Stage stage) { return block.stages.test(static_cast<size_t>(stage)); };
  switch (pname) {
    case GL_UNIFORM_BLOCK_BINDING: return program.executable->block_bindings[index];
    case GL_UNIFORM_BLOCK_DATA_SIZE: return block.data_size;
    case GL_UNIFORM_BLOCK_NAME_LENGTH: return block.name.size() + 1;
    case GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS: return block.uniform_count;
    case GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES: {
      std::vector<size_t> indices(block.uniform_count);
      std::iota(indices.begin(), indices.end(), block.first_uniform);
      return indices;
    }
    case GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER: return is_used_by(glsl::Stage::vertex);
    case GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER: return is_used_by(glsl::Stage::geometry);
    case GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER: return is_used_by(glsl::Stage::fragment);
    default: return not_accepted("pname", pname);
  }
}

}  // namespace telegl::state
