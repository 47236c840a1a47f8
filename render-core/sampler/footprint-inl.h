// Where a vector of fragments falls in a texture, and how that changes from one pixel to the next.
// Highway includes this once for each target.
#if defined(TELEGL_FOOTPRINT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_FOOTPRINT_INL_H
#undef TELEGL_FOOTPRINT_INL_H
#else
#define TELEGL_FOOTPRINT_INL_H
#endif

#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

struct Footprint {
  Floats3 at;
  Floats3 per_column;
  Floats3 per_row;
};

// The quotient rule.
HWY_INLINE void project(Footprint& footprint, Floats divisor, Floats per_column, Floats per_row) {
  const Floats reciprocal = 1.f / divisor;
  footprint.at = footprint.at * reciprocal;
  footprint.per_column = (footprint.per_column - footprint.at * per_column) * reciprocal;
  footprint.per_row = (footprint.per_row - footprint.at * per_row) * reciprocal;
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
