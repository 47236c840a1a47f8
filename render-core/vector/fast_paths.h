// Notes which short cuts have been taken, so that a test of one can prove that it ran.
#pragma once

#include <atomic>
#include <cstdint>

namespace telegl {

enum class FastPath : uint8_t {
  painter,
  fused_fragment_stage,
  packed_colors,
  common_color_format,
  byte_sampling,
  machine_code,
  attribute_fields,
  // Of transfer().
  row_copy,
  byte_swizzle,
  byte_narrowing,
  byte_requantizing,
  byte_scaling,
  byte_matrix,
  byte_table,
  byte_table_shuffles,
  byte_convolution,
  float_elements,
  packed_floats,
  // Of mipmap generation.
  box_mipmap,
  byte_mipmap,
  // Of resolves, blits and glDrawPixels.
  byte_resolve,
  resolve_into_destination,
  unscaled_blit,
  pixels_without_fragments,
};

namespace fast_paths {

inline constinit std::atomic<uint32_t> taken = 0;

// It only reads once the path has been noted, so threads do not fight over the word.
inline void note(FastPath path) {
  const uint32_t bit = 1u << static_cast<int>(path);
  if (!(taken.load(std::memory_order_relaxed) & bit)) taken.fetch_or(bit, std::memory_order_relaxed);
}

// On any thread, since forget().
inline bool has_taken(FastPath path) { return taken >> static_cast<int>(path) & 1; }
inline void forget() { taken = 0; }

}  // namespace fast_paths
}  // namespace telegl
