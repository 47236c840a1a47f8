// What a successful link leaves: the program that draws run, and the values of its uniforms.
#pragma once

#include <memory>
#include <vector>

#include "render-core/glsl/link/program.h"
#include "render-core/state/objects/texture.h"
#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

// A sampler uniform, or one element of an array of them.
struct SamplerUniform {
  size_t offset;  // Of the word that holds its texture unit.
  TextureKind kind;
  const glsl::Type* type = nullptr;  // Samplers of two types may not name one unit.
};

struct Executable {
  explicit Executable(std::shared_ptr<const glsl::Program> linked);

  bool has(glsl::Stage stage) const { return program->stages[static_cast<size_t>(stage)].has_value(); }

  std::shared_ptr<const glsl::Program> program;
  // A word for each component, at glsl::Uniform::offset: a float's bits, an int, or a bool as all ones or 0.
  std::vector<uint32_t> uniforms;
  std::vector<SamplerUniform> samplers;
  std::vector<uint32_t> block_bindings;  // For each of the program's uniform blocks.
  bool is_assembly = false;              // Then its program parameters are built-in uniforms too.
  AttributeSet attributes;               // Those that its vertex shader reads.
  std::shared_ptr<void> routines;        // What a renderer has compiled from it.
  std::shared_ptr<struct BuiltInUniforms> built_ins;  // See context/built_in_uniforms.h.
};

TextureKind kind_of(glsl::SamplerShape shape);
// Where a column of a vertex shader's input comes from. Generic attribute 0 is the position. gl_VertexID and
// gl_InstanceID come from none.
std::optional<Attribute> attribute_of(const glsl::VertexInput& input, int column);

// The executables that replace the fixed-function stages. Any may be null.
struct ProgrammableStages {
  bool operator==(const ProgrammableStages&) const = default;

  std::shared_ptr<Executable> vertex;
  std::shared_ptr<Executable> fragment;
  std::shared_ptr<Executable> geometry;
};

}  // namespace telegl::state
