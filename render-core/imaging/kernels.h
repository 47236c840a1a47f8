// The vector loops of convolution and statistics. A plane holds the bits of floats, as in a Strip.
#pragma once

#include <span>

#include "render-core/pixels/strip.h"

namespace telegl {

// One term of a weighted sum of rows.
struct Tap {
  const uint32_t* samples;
  float weight;
};

struct ImagingKernels {
  // weigh() goes on to a multiple of this: four of the longest vectors.
  static constexpr size_t step = 64;

  // Adds the terms in their order, on every target.
  void (*weigh)(std::span<const Tap> taps, size_t count, uint32_t* sums);
  // The nearest of the entries 0 to `last`, for values that are clamped to [0, 1].
  void (*find_entries)(const uint32_t* plane, size_t count, int last, uint32_t* entries);
  // Widens the range to hold the values. NaNs are passed over.
  void (*find_extremes)(const uint32_t* plane, size_t count, float& least, float& greatest);
};

// For the current vector target.
const ImagingKernels& imaging_kernels();

}  // namespace telegl
