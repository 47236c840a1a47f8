// The two curves of sRGB (OpenGL 3.3 §3.8.17, §4.1.9). Every byte comes back from the pair as it went in.

// Highway includes this once for each target.
#if defined(TELEGL_SRGB_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_SRGB_INL_H
#undef TELEGL_SRGB_INL_H
#else
#define TELEGL_SRGB_INL_H
#endif

#include "render-core/vector/arithmetic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// Of a value from 0 to 1. Within 0.00004 of the curve, and the polynomial with which shaders sample.
HWY_INLINE Floats srgb_to_linear(Floats x) {
  const Floats curve =
      (((((x * -0.0799109638f + 0.30104354f) * x - 0.516685665f) * x + 0.759274304f) * x + 0.501220286f) * x +
       0.0341760106f) *
          x +
      0.000882548222f;
  return select(x > splat(0.04045f), curve, x * (1 / 12.92f));
}

// It clamps to [0, 1] first. The curve is nearly straight in the fourth root, so this is within 0.00001.
HWY_INLINE Floats linear_to_srgb(Floats linear) {
  linear = clamp_to_unit(linear);
  const Floats t = hn::Sqrt(hn::Sqrt(linear));
  const Floats curve =
      ((((t * -0.062758992f + 0.27275224f) * t - 0.55755565f) * t + 1.244214f) * t + 0.164974f) * t -
      0.061629706f;
  return select(linear < splat(0.0031308f), linear * 12.92f, curve);
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
