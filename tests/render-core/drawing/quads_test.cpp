// A vector is whole 2x2 quads on every target, within which lanes can take differences.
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

void check_helper_lanes() {
  static_assert(block_width % 2 == 0 && block_height % 2 == 0);
  for (uint32_t covered = 0; covered <= every_lane; ++covered) {
    uint32_t expected = 0;
    for (size_t lane = 0; lane < lanes; ++lane)
      for (size_t other = 0; other < lanes; ++other)
        if (covered >> other & 1 && share_a_quad(lane, other)) expected |= 1u << lane;
    ASSERT_EQ(with_helper_lanes(covered), expected) << covered;
  }
}

void check_differences() {
  const auto height_at = [](int x, int y) { return static_cast<float>(x * x + 7 * x * y + 100 * y * y); };
  float heights[lanes], per_column[lanes], per_row[lanes];
  for (size_t lane = 0; lane < lanes; ++lane) heights[lane] = height_at(column_of(lane), row_of(lane));
  hn::StoreU(difference_per_column(hn::LoadU(floats, heights)), floats, per_column);
  hn::StoreU(difference_per_row(hn::LoadU(floats, heights)), floats, per_row);
  for (size_t lane = 0; lane < lanes; ++lane) {
    const int x = column_of(lane), y = row_of(lane);
    EXPECT_EQ(per_column[lane], height_at(x | 1, y) - height_at(x & ~1, y)) << lane;
    EXPECT_EQ(per_row[lane], height_at(x, y | 1) - height_at(x, y & ~1)) << lane;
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

HWY_EXPORT(check_helper_lanes);
HWY_EXPORT(check_differences);
HWY_EXPORT(check_places);

using Quads = state::OnEachTarget;
ON_EACH_TARGET(Quads);

TEST_P(Quads, HelperLanesFillTheQuadsThatHaveACoveredLane) { HWY_DYNAMIC_DISPATCH(check_helper_lanes)(); }
TEST_P(Quads, DifferencesAreTakenWithinAQuad) { HWY_DYNAMIC_DISPATCH(check_differences)(); }
TEST_P(Quads, ALaneHoldsThePixelAtItsPlace) { HWY_DYNAMIC_DISPATCH(check_places)(); }

}  // namespace telegl
#endif
