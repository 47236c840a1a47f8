// A run of pixels on its way through the pipeline, and the shapes of the steps that work on it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "render-core/pixels/conversion.h"

namespace telegl {

// One plane for each channel. A plane holds the bits of a field just after the load and just before the
// store, and the bits of floats between the stages that turn fields into numbers and back.
struct Strip {
  // Longer strips spend less on calls; shorter ones leave more of the first-level cache to the images.
  // A multiple of every vector's length, so stages may run past `count` to the end of a vector.
  static constexpr size_t capacity = 512;

  alignas(64) uint32_t planes[4][capacity];
  size_t count;
};

using Loader = void (*)(const PixelLayout& layout, const std::byte* pixels, Strip& strip);
using Stage = void (*)(const Conversion& conversion, Strip& strip);
using Storer = void (*)(const PixelLayout& layout, const Strip& strip, std::byte* pixels);

// For the current vector target. They move the fields that are present, and touch only `count` pixels.
Loader choose_loader(const PixelLayout& layout);
Storer choose_storer(const PixelLayout& layout);

}  // namespace telegl
