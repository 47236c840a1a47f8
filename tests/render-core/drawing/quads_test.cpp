// A vector is whole 2x2 quads on every target.
#include "canvas.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "quads_test.cpp"
#include <hwy/foreach_target.h>

#include "render-core/vector/quads-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

bool share_a_quad(size_t a, size_t b) {
  return column_of(a) / 2 == column_of(b) / 2 && row_of(a) / 2 == row_of(b) / 2;
}

void check_quads() {
  static_assert(block_width % 2 == 0 && block_height % 2 == 0);
  for (size_t lane = 0; lane < lanes; ++lane) {
    EXPECT_LT(quad_of(lane), block_quads);
    for (size_t other = 0; other < lanes; ++other) {
      EXPECT_EQ(lanes_of_quad(quad_of(lane)) >> other & 1, share_a_quad(lane, other));
      EXPECT_EQ(quad_of(lane) == quad_of(other) && place_in_quad(lane) == place_in_quad(other),
                lane == other);
    }
  }
}

void check_places() {
  uint32_t pixels[4][4], loaded[lanes];
  for (uint32_t i = 0; i < 16; ++i) pixels[i / 4][i % 4] = i;
  int32_t x[lanes], y[lanes];
  hn::StoreU(load_block([&](size_t row) { return reinterpret_cast<std::byte*>(pixels[row]); }), words,
             loaded);
  hn::StoreU(lane_x(), integers, x), hn::StoreU(lane_y(), integers, y);
  for (size_t lane = 0; lane < lanes; ++lane) {
    EXPECT_EQ(std::pair(x[lane], y[lane]), std::pair(column_of(lane), row_of(lane)));
    EXPECT_EQ(loaded[lane], pixels[y[lane]][x[lane]]);
  }
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(check_quads);
HWY_EXPORT(check_places);

using Quads = state::OnEachTarget;
ON_EACH_TARGET(Quads);

TEST_P(Quads, EachLaneHasAPlaceOfItsOwnInOneQuad) { HWY_DYNAMIC_DISPATCH(check_quads)(); }
TEST_P(Quads, ALaneHoldsThePixelAtItsPlace) { HWY_DYNAMIC_DISPATCH(check_places)(); }

}  // namespace telegl
#endif
