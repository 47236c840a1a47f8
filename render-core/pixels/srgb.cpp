#include "render-core/pixels/srgb.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/pixels/srgb.cpp"
#include <hwy/foreach_target.h>

#include "render-core/vector/srgb-inl.h"
#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

// The last colour fills the lanes that are left over.
void convert_srgb(std::span<Vector4> colors, bool encodes) {
  const auto curve = [&](Floats value)
                         INLINED { return encodes ? linear_to_srgb(value) : srgb_to_linear(value); };
  for (size_t first = 0; first < colors.size(); first += lanes) {
    const auto at = [&](size_t lane) INLINED { return &colors[std::min(first + lane, colors.size() - 1)]; };
    const Floats4 color = load_tuples(at);
    store_tuples({curve(color.x), curve(color.y), curve(color.z), color.w}, at);
  }
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(convert_srgb);

void decode_srgb(std::span<Vector4> colors) { HWY_DYNAMIC_DISPATCH(convert_srgb)(colors, false); }
void encode_srgb(std::span<Vector4> colors) { HWY_DYNAMIC_DISPATCH(convert_srgb)(colors, true); }

}  // namespace telegl
#endif
