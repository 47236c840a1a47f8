// The program objects of ARB_vertex_program and ARB_fragment_program, and the two targets that they bind to.
#pragma once

#include "render-core/glsl/assembly/assemble.h"
#include "render-core/state/api/object_id.h"
#include "render-core/state/objects/executable.h"

namespace telegl::state {

// They start as zeros, and take memory only up to the last that has been set.
class ProgramParameters {
 public:
  Vector4 operator[](size_t index) const { return index < values_.size() ? values_[index] : Vector4{}; }
  void set(size_t index, const Vector4& value) {
    values_.resize(std::max(values_.size(), index + 1));
    values_[index] = value;
  }

 private:
  std::vector<Vector4> values_;
};

struct AssemblyProgram {
  uint32_t name = 0;
  GLenum target = GL_NONE;
  ObjectId id = 0;
  ProgramParameters locals;

  // These are of the latest string that loaded.
  std::string source;
  glsl::assembly::Counts counts;
  std::shared_ptr<Executable> executable;
};

struct AssemblyTarget {
  AssemblyProgram& program() { return bound ? *bound : default_program; }
  const AssemblyProgram& program() const { return bound ? *bound : default_program; }

  std::shared_ptr<AssemblyProgram> bound;
  AssemblyProgram default_program;
  ProgramParameters env;
};

struct AssemblyState {
  static constexpr size_t matrix_stack_depth = 4;

  AssemblyState() { matrices.fill({matrix_stack_depth}); }
  const AssemblyTarget& of(glsl::Stage stage) const {
    return stage == glsl::Stage::vertex ? vertex : fragment;
  }

  AssemblyTarget vertex;
  AssemblyTarget fragment;
  std::array<MatrixStack, glsl::assembly::program_matrices> matrices;
  int error_position = -1;  // Of the latest glProgramStringARB.
  std::string error;
};

}  // namespace telegl::state
