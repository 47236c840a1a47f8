#include "render-core/state/objects/executable.h"

#include <bit>

namespace telegl::state {
namespace {

uint32_t word_for(glsl::Scalar scalar, double value) {
  if (scalar == glsl::Scalar::floating) return std::bit_cast<uint32_t>(static_cast<float>(value));
  if (scalar == glsl::Scalar::boolean) return value != 0 ? ~0u : 0;
  return static_cast<uint32_t>(static_cast<int64_t>(value));
}

}  // namespace

TextureKind kind_of(glsl::SamplerShape shape) {
  switch (shape) {
    case glsl::SamplerShape::one_dimensional: return TextureKind::one_dimensional;
    case glsl::SamplerShape::three_dimensional: return TextureKind::three_dimensional;
    case glsl::SamplerShape::cube: return TextureKind::cube;
    case glsl::SamplerShape::rectangle: return TextureKind::rectangle;
    case glsl::SamplerShape::one_dimensional_array: return TextureKind::one_dimensional_array;
    case glsl::SamplerShape::two_dimensional_array: return TextureKind::two_dimensional_array;
    case glsl::SamplerShape::buffer: return TextureKind::buffer;
    case glsl::SamplerShape::multisample: return TextureKind::multisample;
    case glsl::SamplerShape::multisample_array: return TextureKind::multisample_array;
    default: return TextureKind::two_dimensional;
  }
}

Executable::Executable(std::shared_ptr<const glsl::Program> linked)
    : program(std::move(linked)),
      uniforms(program->initial_uniform_values.size()),
      block_bindings(program->uniform_blocks.size()) {
  for (const glsl::Uniform& uniform : program->uniforms) {
    if (uniform.block >= 0) continue;
    const size_t end = uniform.offset + uniform.type->components * std::max<size_t>(uniform.length, 1);
    for (size_t offset = uniform.offset; offset < end; ++offset) {
      uniforms[offset] = word_for(uniform.type->scalar, program->initial_uniform_values[offset]);
      if (uniform.type->is_sampler())
        samplers.push_back({offset, kind_of(uniform.type->shape), uniform.type});
    }
  }
  for (const glsl::VertexInput& input : program->attributes)
    for (int column = 0; column < input.locations(); ++column)
      if (const std::optional<Attribute> attribute = attribute_of(input, column))
        attributes.insert(*attribute);
}

std::optional<Attribute> attribute_of(const glsl::VertexInput& input, int column) {
  if (input.location >= 0)
    return input.location + column == 0 ? Attribute::position : generic_attribute(input.location + column);
  if (input.name == "gl_Normal") return Attribute::normal;
  if (input.name == "gl_Color") return Attribute::color;
  if (input.name == "gl_SecondaryColor") return Attribute::secondary_color;
  if (input.name == "gl_FogCoord") return Attribute::fog_coordinate;
  if (input.name.starts_with("gl_MultiTexCoord")) return texture_coordinate(input.name.back() - '0');
  return input.name == "gl_Vertex" ? std::optional(Attribute::position) : std::nullopt;
}

}  // namespace telegl::state
