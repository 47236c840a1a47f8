// The level of detail, and the mipmap levels that it selects (OpenGL 1.5 §3.8.8, §3.8.9).

// Highway includes this once for each target.
#if defined(TELEGL_LEVELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_LEVELS_INL_H
#undef TELEGL_LEVELS_INL_H
#else
#define TELEGL_LEVELS_INL_H
#endif

#include "render-core/sampler/sampler.h"
#include "render-core/vector/arithmetic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// Equation 3.18, in 256ths of a level. The cubic is within 0.001 of log2, and exact at powers of two.
HWY_INLINE Integers level_of_detail(const Sampler& sampler, Floats squared_scale) {
  const Integers bits = as_integers(clamp(squared_scale, 0x1p-100f, 0x1p100f));
  const Floats f = to_floats(bits & 0x7FFFFF) * 0x1p-23f;
  const Floats logarithm = to_floats(bits) * 0x1p-23f + f * (1.f - f) * (0.4228f - f * 0.156f);
  return nearest_integers(clamp(logarithm * 128 + (256 * sampler.lod_bias - 127 * 128), 256 * sampler.min_lod,
                                256 * sampler.max_lod));
}

HWY_INLINE int least(Integers values) { return hn::GetLane(hn::MinOfLanes(integers, values)); }

// In 256ths of a level.
HWY_INLINE Integers place_among_levels(const Sampler& sampler, Integers lod) {
  return clamp(sampler.mipmap_filter == MipmapFilter::linear ? lod : (lod + 127) & -256, 0,
               256 * (sampler.level_count - 1));
}

// Lanes may need different faces and levels. `take` gets each that any lane needs, with its filter and its
// weight. That is zero in the other lanes, so a lane's result owes nothing to its neighbours.
HWY_INLINE void for_each_level(const Sampler& sampler, Integers face, Integers lod, Mask wanted,
                               const auto& take) {
  // Each face has 32 slots: the first for magnification if that has a filter of its own, then the levels.
  Integers place = place_among_levels(sampler, lod) + 256;
  if (sampler.magnifies_linearly != sampler.minifies_linearly)
    place = only_where(lod > splat(static_cast<int>(256 * sampler.magnification_limit)), place);
  constexpr int none = 1 << 20;
  place = select(wanted, place + hn::ShiftLeft<13>(face), splat(none));

  for (int slot = least(place) >> 8; slot < none >> 8; ++slot) {
    const int level = (slot & 31) - 1;
    const SamplerLevel& image = sampler.levels[(slot >> 5) * sampler.level_count + std::max(level, 0)];
    const Integers beyond = place - 256 * slot;
    take(image, level < 0 ? sampler.magnifies_linearly : sampler.minifies_linearly,
         hn::Max(splat(256) - hn::Abs(beyond), splat(0)));
    const Mask unfinished = both(wanted, beyond > splat(0));
    if (!any(unfinished)) break;
    if (!any(both(unfinished, beyond < splat(512))))
      slot = (least(select(unfinished, place, splat(none))) >> 8) - 1;
  }
}

// Most blocks lie wholly between one level and the next, and those are the levels of the block before. Trying
// that first gives what for_each_level would, without making the loads wait for a search across lanes.
class LevelPair {
 public:
  HWY_INLINE void for_each(const Sampler& sampler, Integers lod, Mask wanted, const auto& take) {
    if (sampler.magnifies_linearly == sampler.minifies_linearly) {
      const Integers place = place_among_levels(sampler, lod);
      const Integers beyond = only_where(wanted, place - 256 * level_);
      if (all(hn::ShiftRight<8>(beyond) == splat(0))) [[likely]] {
        take(sampler.levels[level_], sampler.minifies_linearly, splat(256) - beyond);
        if (any(beyond > splat(0))) take(sampler.levels[level_ + 1], sampler.minifies_linearly, beyond);
        return;
      }
      level_ = least(select(wanted, place, splat(256 * (sampler.level_count - 1)))) >> 8;
    }
    for_each_level(sampler, splat(0), lod, wanted, take);
  }

 private:
  int level_ = 0;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
