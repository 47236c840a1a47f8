// What a routine passes to whatever samples its textures, and gets back.
#pragma once

#include <cstdint>

#include "render-core/glsl/tree/type.h"

namespace telegl::shader {

// A shader's choice of level is relative to its derivatives, or else absolute.
enum class LodSource : uint8_t { derivatives, given };

// The immediate of Op::sample.
struct SampleForm {
  glsl::SamplerShape shape;
  bool is_shadow;
  LodSource lod_source;
  uint8_t coordinates;  // A shadow sampler's third is the reference.
};

// The rows of a call. Those that its form has no use for are not written.
namespace texture_row {
inline constexpr uint32_t unit = 0;
inline constexpr uint32_t wanted = 1;  // True in the lanes whose results matter.
inline constexpr uint32_t lod = 2;     // A bias, if there are derivatives.
inline constexpr uint32_t coordinates = 3;
inline constexpr uint32_t per_column = 6;
inline constexpr uint32_t per_row = 9;
inline constexpr uint32_t results = 12;
inline constexpr uint32_t count = 16;
}  // namespace texture_row

}  // namespace telegl::shader
