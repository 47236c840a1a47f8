// The fields of a vector of pixels, as numbers.
// Highway includes this once for each target.
#if defined(TELEGL_PIXEL_FIELDS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_PIXEL_FIELDS_INL_H
#undef TELEGL_PIXEL_FIELDS_INL_H
#else
#define TELEGL_PIXEL_FIELDS_INL_H
#endif

#include "render-core/state/images/pixel_format.h"
#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// Pixels of up to 64 bits, in any format of unsigned fields.
struct PixelWords {
  Words low, high;

  HWY_INLINE Floats fraction(Field field, float absent) const {
    if (field.bits == 0) return splat(absent);
    const Words value =
        hn::ShiftRightSame(field.offset < 32 ? low : high, field.offset % 32) & field.maximum();
    return to_floats(value) * (1.f / static_cast<float>(field.maximum()));
  }
  HWY_INLINE Floats4 fractions(const PixelFormat& format) const {
    return {fraction(format.fields[red], 0), fraction(format.fields[green], 0),
            fraction(format.fields[blue], 0), fraction(format.fields[alpha], 1)};
  }
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
