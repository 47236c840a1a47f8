// OpenGL's comparison functions, for vectors.
// Highway includes this once for each target.
#if defined(TELEGL_COMPARISON_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_COMPARISON_INL_H
#undef TELEGL_COMPARISON_INL_H
#else
#define TELEGL_COMPARISON_INL_H
#endif

#include "render-core/state/pipeline/fragment_state.h"
#include "render-core/vector/arithmetic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// Whether `value` stands to `reference` as `comparison` asks. Neither is NaN.
template <class V>
HWY_INLINE Mask compare(state::Comparison comparison, V value, V reference) {
  switch (comparison) {
    case state::Comparison::never: return no_lanes();
    case state::Comparison::less: return as_mask(value < reference);
    case state::Comparison::equal: return as_mask(value == reference);
    case state::Comparison::less_or_equal: return hn::Not(as_mask(value > reference));
    case state::Comparison::greater: return as_mask(value > reference);
    case state::Comparison::not_equal: return hn::Not(as_mask(value == reference));
    case state::Comparison::greater_or_equal: return hn::Not(as_mask(value < reference));
    default: return hn::Not(no_lanes());
  }
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
