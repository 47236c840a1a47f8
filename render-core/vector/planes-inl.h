// Loads and stores the vectors of a Plane.
// Highway includes this once for each target.
#if defined(TELEGL_PLANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_PLANES_INL_H
#undef TELEGL_PLANES_INL_H
#else
#define TELEGL_PLANES_INL_H
#endif

#include "render-core/vector/plane.h"
#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

inline constexpr size_t plane_vectors = plane_lanes / lanes;

HWY_INLINE Floats4 load(const Plane<4>& plane, size_t index) {
  const float* values = plane.values + 4 * lanes * index;
  return {hn::Load(floats, values), hn::Load(floats, values + lanes), hn::Load(floats, values + 2 * lanes),
          hn::Load(floats, values + 3 * lanes)};
}
HWY_INLINE void store(const Floats4& color, Plane<4>& plane, size_t index) {
  float* values = plane.values + 4 * lanes * index;
  hn::Store(color.x, floats, values), hn::Store(color.y, floats, values + lanes);
  hn::Store(color.z, floats, values + 2 * lanes), hn::Store(color.w, floats, values + 3 * lanes);
}

// With two components, the third is left alone, and loads as 0.
template <size_t Components = 3>
HWY_INLINE Floats3 load(const Plane<3>& plane, size_t index) {
  const float* values = plane.values + Components * lanes * index;
  return {hn::Load(floats, values), hn::Load(floats, values + lanes),
          Components > 2 ? hn::Load(floats, values + 2 * lanes) : splat(0.f)};
}

template <size_t Components = 3>
HWY_INLINE void store(const Floats3& value, Plane<3>& plane, size_t index) {
  float* values = plane.values + Components * lanes * index;
  hn::Store(value.x, floats, values), hn::Store(value.y, floats, values + lanes);
  if constexpr (Components > 2) hn::Store(value.z, floats, values + 2 * lanes);
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
