#include "render-core/transfer/byte_matrix.h"

#include <algorithm>
#include <cmath>

#include "render-core/state/images/imaging.h"
#include "render-core/vector/fast_paths.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/transfer/byte_matrix.cpp"
#include <hwy/foreach_target.h>

#include "render-core/transfer/rows-inl.h"
#include "render-core/vector/bytes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

template <size_t Bytes>
class Mix {
 public:
  HWY_INLINE explicit Mix(const Conversion& conversion) {
    for (int row = 0; row < 4; ++row) {
      for (int column = 0; column < 4; ++column) {
        const int to = conversion.destination.fields[row].offset / 8;
        const int from = conversion.source.fields[column].offset / 8;
        // The middle bytes are masked where they lie, so their weights do the shifting.
        const float shift = from == 1 ? 0x1p-8F : from == 2 ? 0x1p-16F : 1;
        weights_[to][from] = splat(conversion.imaging->matrix->at(row, column) * shift);
      }
    }
  }

  HWY_INLINE Pixels<Bytes> operator()(Words pixels) const {
    const Floats a = to_floats(pixels & 0xFFu), b = to_floats(pixels & 0xFF00u),
                 c = to_floats(pixels & 0xFF0000u), d = to_floats(hn::ShiftRight<24>(pixels));
    const auto byte = [&](int to) INLINED {
      const Floats* weight = weights_[to];
      return (a * weight[0] + b * weight[1]) + (c * weight[2] + d * weight[3]);
    };
    return {join_as_bytes(byte(0), byte(1), byte(2), byte(3))};
  }

 private:
  Floats weights_[4][4];  // By the destination's byte and the source's.
};

FusedKernel find_byte_matrix() { return convert_rows<Mix, 4, 4>; }

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_byte_matrix);

FusedKernel choose_byte_matrix(const Conversion& conversion) {
  if (!conversion.imaging || !conversion.imaging->matrix) return nullptr;
  const auto has_four_bytes = [](const PixelLayout& layout) {
    return layout.bits == 32 && layout.numeric == NumericClass::unsigned_normalized &&
           std::ranges::all_of(layout.fields, [](Field field) { return field.bits == 8; });
  };
  const auto is_moderate = [](float weight) { return std::abs(weight) <= 1e6F; };  // Sums fit an integer.
  const bool suits = conversion.only_filters_or_mixes() && conversion.uses_every_channel &&
                     has_four_bytes(conversion.source) && has_four_bytes(conversion.destination) &&
                     std::ranges::all_of(conversion.imaging->matrix->elements, is_moderate);
  if (!suits) return nullptr;
  fast_paths::note(FastPath::byte_matrix);
  return HWY_DYNAMIC_DISPATCH(find_byte_matrix)();
}

}  // namespace telegl
#endif
