// A compiled stage with the uniforms of a draw.
#pragma once

#include <atomic>
#include <cstdint>
#include <span>

namespace telegl::shader {

struct CompiledStage;

// It has all but the values of the program's uniforms, which change more often than the rest.
struct PreparedStage {
  const CompiledStage* compiled = nullptr;
  std::span<const uint32_t> sampler_words;
};

struct BoundStage {
  const CompiledStage& stage;
  const uint32_t* uniforms;
  std::atomic<bool>& has_cut_loop;
};

}  // namespace telegl::shader
