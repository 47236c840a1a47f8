// Any per-channel conversion of 8-bit fields, worked out once for all 256 values and then looked up.
#pragma once

#include <optional>

#include "render-core/pixels/conversion.h"
#include "render-core/transfer/byte_shuffles.h"

namespace telegl {

class ByteTable {
 public:
  // Whether a table can do the conversion, and would be quicker than the pipeline for so many pixels.
  static bool suits(const Conversion& conversion, Size size);

  explicit ByteTable(const Conversion& conversion);

  void run(const ConstImageView& source, const ImageView& destination) const;

 private:
  template <size_t Bytes>
  void look_up(const ConstImageView& source, const ImageView& destination) const;

  // For each byte of a source pixel, the bits of the destination pixel that each of its values sets.
  std::array<std::array<uint64_t, 256>, 4> bits_{};
  // The same, where each byte stays in its place.
  std::optional<std::array<ShuffleTable, 4>> shuffles_;
};

}  // namespace telegl
