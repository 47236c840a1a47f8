// Looks up each byte of a four-byte pixel in a table of its own, with vector shuffles in place of loads.
#pragma once

#include "render-core/pixels/image_view.h"

namespace telegl {

// A shuffle reaches 16 entries, so a table is two halves of eight such rows. Each row but the first of its
// half is held as its exclusive or with the row before.
struct ShuffleTable {
  using Entries = std::array<uint8_t, 256>;

  ShuffleTable() = default;
  explicit ShuffleTable(const Entries& entries);

  alignas(16) Entries differences{};
};

using ShuffleKernel = void (*)(const std::array<ShuffleTable, 4>& tables, const ConstImageView& source,
                               const ImageView& destination);

// For the current vector target. Null if that has none, or if rows of `width` pixels are too short for it.
ShuffleKernel choose_shuffle_kernel(int width);

}  // namespace telegl
