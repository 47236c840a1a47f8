// Turns one stage of a linked program into a routine.
#pragma once

#include "render-core/glsl/link/program.h"
#include "render-core/shader/ir/routine.h"
#include "render-core/shader/sample/sampler_key.h"

namespace telegl::shader {

struct SpecializedSampler {
  bool operator==(const SpecializedSampler&) const = default;

  uint32_t uniform;  // The place of its word among the program's.
  SamplerKey key;
};

// All that a routine depends on, besides the program. It holds no uniform and no pointer.
struct Specialization {
  bool operator==(const Specialization&) const = default;

  std::vector<Signal>
      outputs;  // Those that the next stage wants. What only the others need is never computed.
  // Their words follow the uniform blocks' addresses in this order. Any other sampler has no complete
  // texture.
  std::vector<SpecializedSampler> samplers;
  bool clamps_colors = true;  // Those of vertices.
};

// What transform feedback asks the last stage before the rasterizer for: one vertex of each buffer.
std::vector<std::vector<Signal>> captured_signals(const glsl::Program& program);

// With `optimizes`, it folds, shares and unrolls. Throws glsl::Error if the routine would be past a limit.
Routine lower(const glsl::Program& program, glsl::Stage stage, const Specialization& specialization,
              bool optimizes);

}  // namespace telegl::shader
