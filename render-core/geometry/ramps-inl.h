// Works out the colour ramps of a vector of triangles.

// Highway includes this once for each target.
#if defined(TELEGL_RAMPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_RAMPS_INL_H
#undef TELEGL_RAMPS_INL_H
#else
#define TELEGL_RAMPS_INL_H
#endif

#include "render-core/primitives/primitive.h"
#include "render-core/vector/halves-inl.h"
#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// A triangle on the screen, in pixels.
struct ScreenTriangles {
  Floats first_x, first_y;      // Of the first vertex.
  Floats qx, qy, rx, ry;        // How the barycentrics of the other two change along x and y.
  Integers middle_x, middle_y;  // Of its bounding box.
  Integers girth;               // That box's width plus its height.
  Floats foreshortening;        // The largest w over the smallest, less 1.
};

// A ramp stays within a quarter of a byte's step of the true colour: an eighth for ignoring perspective, and
// an eighth for the rounding of its slopes. Most triangles of a fine mesh can have one.
struct Ramps {
  HWY_INLINE Ramps(const ScreenTriangles& on, const Floats4& p, const Floats4& q, const Floats4& r) {
    const Floats x = to_floats(on.middle_x) - on.first_x, y = to_floats(on.middle_y) - on.first_y;
    Floats spread = splat(0.f), steepest = splat(0.f);
    struct Channel {
      Integers middle, per_column, per_row;
    };
    const auto channel = [&](Floats Floats4::*of) INLINED {
      const Floats to_q = (q.*of - p.*of) * Ramp::one, to_r = (r.*of - p.*of) * Ramp::one;
      const Floats along_x = on.qx * to_q + on.rx * to_r, along_y = on.qy * to_q + on.ry * to_r;
      spread = at_least(spread, at_least(at_least(hn::Abs(to_q), hn::Abs(to_r)), hn::Abs(to_q - to_r)));
      steepest = at_least(steepest, hn::Abs(along_x) + hn::Abs(along_y));
      const auto whole = [](Floats value)
                             INLINED { return nearest_integers(clamp(value, -0x1p24f, 0x1p24f)); };
      return Channel{whole(p.*of * Ramp::one + along_x * x + along_y * y) + Ramp::lift, whole(along_x),
                     whole(along_y)};
    };
    const Words columns = low_half_twice(as_words(splat(0) - on.middle_x)),
                rows = low_half_twice(as_words(splat(0) - on.middle_y));
    const auto pair = [&](const Channel& low, const Channel& high) INLINED {
      const Words per_column = join_halves(low.per_column, high.per_column),
                  per_row = join_halves(low.per_row, high.per_row);
      const Words to_zero = add_halves(multiply_halves(columns, per_column), multiply_halves(rows, per_row));
      return Pair{add_halves(join_halves(low.middle, high.middle), to_zero), per_column, per_row};
    };
    red_blue = pair(channel(&Floats4::x), channel(&Floats4::z));
    green_alpha = pair(channel(&Floats4::y), channel(&Floats4::w));
    // Perspective moves a colour by at most a quarter of its spread times the foreshortening.
    suit = both(both(on.girth < splat(116), steepest < splat(0x1p17f)),
                spread * on.foreshortening < splat(96.f));
  }

  struct Pair {
    Words at_zero, per_column, per_row;
  } red_blue, green_alpha;
  Mask suit;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
