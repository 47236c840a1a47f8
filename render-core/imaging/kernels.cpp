#include "render-core/imaging/kernels.h"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/imaging/kernels.cpp"
#include <hwy/foreach_target.h>

#include "render-core/vector/arithmetic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

HWY_INLINE Floats load_floats(const uint32_t* plane) { return as_floats(hn::LoadU(words, plane)); }

// Four sums at once share each tap's set-up, and hide the latency of the additions.
void weigh(std::span<const Tap> taps, size_t count, uint32_t* sums) {
  if (taps.empty()) {
    std::fill_n(sums, hwy::RoundUpTo(count, ImagingKernels::step), 0);
    return;
  }
  for (size_t x = 0; x < count; x += 4 * lanes) {
    const auto term = [x](const Tap& tap, size_t vector)
                          INLINED { return load_floats(tap.samples + x + vector * lanes) * tap.weight; };
    Floats sum[4] = {term(taps[0], 0), term(taps[0], 1), term(taps[0], 2), term(taps[0], 3)};
    for (const Tap& tap : taps.subspan(1)) {
#pragma GCC unroll 4
      for (size_t vector = 0; vector < 4; ++vector) sum[vector] += term(tap, vector);
    }
#pragma GCC unroll 4
    for (size_t vector = 0; vector < 4; ++vector)
      hn::Store(as_words(sum[vector]), words, sums + x + vector * lanes);
  }
}

void find_entries(const uint32_t* plane, size_t count, int last, uint32_t* entries) {
  const Floats scale = splat(static_cast<float>(last));
  for (size_t x = 0; x < count; x += lanes)
    hn::StoreU(round_to_words(clamp_to_unit(load_floats(plane + x)) * scale), words, entries + x);
}

void find_extremes(const uint32_t* plane, size_t count, float& least, float& greatest) {
  Floats low = splat(least), high = splat(greatest);
  size_t x = 0;
  for (; x + lanes <= count; x += lanes) {
    low = at_most(load_floats(plane + x), low);
    high = at_least(load_floats(plane + x), high);
  }
  least = hn::GetLane(hn::MinOfLanes(floats, low));
  greatest = hn::GetLane(hn::MaxOfLanes(floats, high));
  for (; x < count; ++x) {
    least = std::min(least, std::bit_cast<float>(plane[x]));
    greatest = std::max(greatest, std::bit_cast<float>(plane[x]));
  }
}

const ImagingKernels& all_imaging_kernels() {
  static constexpr ImagingKernels kernels{weigh, find_entries, find_extremes};
  return kernels;
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(all_imaging_kernels);

const ImagingKernels& imaging_kernels() { return HWY_DYNAMIC_DISPATCH(all_imaging_kernels)(); }

}  // namespace telegl
#endif
