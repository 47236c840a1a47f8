// Vectors of three and four components, one to a lane, and the transposes that load and store them.

// Highway includes this once for each target.
#if defined(TELEGL_TUPLES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_TUPLES_INL_H
#undef TELEGL_TUPLES_INL_H
#else
#define TELEGL_TUPLES_INL_H
#endif

#include <bit>
#include <cstring>

#include "render-core/maths/matrix.h"
#include "render-core/vector/arithmetic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

struct Floats3 {
  Floats x, y, z;
};

struct Floats4 {
  Floats x, y, z, w;

  HWY_INLINE Floats3 xyz() const { return {x, y, z}; }
};

HWY_INLINE Floats3 splat3(const Vector4& v) { return {splat(v[0]), splat(v[1]), splat(v[2])}; }
HWY_INLINE Floats4 splat4(const Vector4& v) { return {splat(v[0]), splat(v[1]), splat(v[2]), splat(v[3])}; }
HWY_INLINE Floats4 join(const Floats3& a, Floats w) { return {a.x, a.y, a.z, w}; }

HWY_INLINE Floats3 operator+(const Floats3& a, const Floats3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Floats3 operator-(const Floats3& a, const Floats3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Floats3 operator*(const Floats3& a, const Floats3& b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
HWY_INLINE Floats3 operator*(const Floats3& a, Floats b) { return {a.x * b, a.y * b, a.z * b}; }
HWY_INLINE Floats4 operator+(const Floats4& a, const Floats4& b) {
  return join(a.xyz() + b.xyz(), a.w + b.w);
}
HWY_INLINE Floats4 operator-(const Floats4& a, const Floats4& b) {
  return join(a.xyz() - b.xyz(), a.w - b.w);
}
HWY_INLINE Floats4 operator*(const Floats4& a, const Floats4& b) {
  return join(a.xyz() * b.xyz(), a.w * b.w);
}
HWY_INLINE Floats4 operator*(const Floats4& a, Floats b) { return join(a.xyz() * b, a.w * b); }

HWY_INLINE Floats dot(const Floats3& a, const Floats3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
// In the order of the scalar dot(), so that the two agree to the bit.
HWY_INLINE Floats dot(const Vector4& a, const Floats4& b) {
  return b.x * a[0] + b.y * a[1] + b.z * a[2] + b.w * a[3];
}
HWY_INLINE Floats4 operator*(const Matrix& m, const Floats4& v) {
  return {dot(m.row(0), v), dot(m.row(1), v), dot(m.row(2), v), dot(m.row(3), v)};
}

// One over a length, given its square. The zero vector stays zero when it is scaled by this.
HWY_INLINE Floats inverse_root(Floats square) { return 1.f / hn::Sqrt(at_least(square, splat(1e-36f))); }
HWY_INLINE Floats3 normalize(const Floats3& v) { return v * inverse_root(dot(v, v)); }

HWY_INLINE Floats4 clamp_to_unit(const Floats4& v) {
  return {clamp_to_unit(v.x), clamp_to_unit(v.y), clamp_to_unit(v.z), clamp_to_unit(v.w)};
}

// One Vector4 in one register, for work that is done once for many lanes.
struct Tuple {
  using Register = float __attribute__((vector_size(16)));

  static HWY_INLINE Tuple of(const Vector4& v) { return {std::bit_cast<Register>(v)}; }
  HWY_INLINE float operator[](size_t i) const { return value[i]; }
  HWY_INLINE Tuple magnitudes() const { return {value < 0 ? -value : value}; }
  HWY_INLINE Tuple operator+(Tuple other) const { return {value + other.value}; }
  HWY_INLINE Tuple operator-(Tuple other) const { return {value - other.value}; }
  HWY_INLINE Tuple operator*(float factor) const { return {value * factor}; }

  Register value;
};

// In what follows, `at` gives an address, aligned or not, for each index.

// A vector is made of segments of 16 bytes.
template <class Tag = WordTag>
HWY_INLINE hn::Vec<Tag> load_segments(const auto& at, size_t first = 0) {
  if constexpr (hn::MaxLanes(Tag()) * sizeof(hn::TFromD<Tag>) <= 16) {
    return hn::LoadU(Tag(), reinterpret_cast<const hn::TFromD<Tag>*>(at(first)));
  } else {
    constexpr size_t half = hn::MaxLanes(Tag()) * sizeof(hn::TFromD<Tag>) / 32;
    return Combine(Tag(), load_segments<hn::Half<Tag>>(at, first + half),
                   load_segments<hn::Half<Tag>>(at, first));
  }
}

template <class V>
HWY_INLINE void store_segments(V value, const auto& at, size_t first = 0) {
  using Tag = hn::DFromV<V>;
  if constexpr (hn::MaxLanes(Tag()) <= 4) {
    hn::StoreU(value, Tag(), reinterpret_cast<hn::TFromD<Tag>*>(at(first)));
  } else {
    store_segments(LowerHalf(hn::Half<Tag>(), value), at, first);
    store_segments(UpperHalf(hn::Half<Tag>(), value), at, first + hn::MaxLanes(Tag()) / 8);
  }
}

// Within each segment.
HWY_INLINE Floats4 transpose(const Floats4& v) {
  const Floats a = hn::InterleaveLower(floats, v.x, v.z), b = hn::InterleaveLower(floats, v.y, v.w);
  const Floats c = hn::InterleaveUpper(floats, v.x, v.z), d = hn::InterleaveUpper(floats, v.y, v.w);
  return {hn::InterleaveLower(floats, a, b), hn::InterleaveUpper(floats, a, b),
          hn::InterleaveLower(floats, c, d), hn::InterleaveUpper(floats, c, d)};
}

// Lane i comes from the four floats at(i).
HWY_INLINE Floats4 load_tuples(const auto& at) {
  const auto every_fourth = [&](size_t lane) INLINED {
    return load_segments<hn::RebindToFloat<WordTag>>([&](size_t segment)
                                                         INLINED { return at(4 * segment + lane); });
  };
  return transpose({every_fourth(0), every_fourth(1), every_fourth(2), every_fourth(3)});
}

HWY_INLINE void store_tuples(const Floats4& v, const auto& at) {
  const auto every_fourth = [&](Floats tuples, size_t lane) INLINED {
    store_segments(tuples, [&](size_t segment) INLINED { return at(4 * segment + lane); });
  };
  const Floats4 tuples = transpose(v);
  every_fourth(tuples.x, 0), every_fourth(tuples.y, 1), every_fourth(tuples.z, 2), every_fourth(tuples.w, 3);
}

// Lane i is value(i). It is built in registers: a gather instruction is slower on many processors, and so
// is loading a vector that has just been stored lane by lane.
template <class Tag = WordTag>
HWY_INLINE hn::Vec<Tag> make_lanes(const auto& value, size_t first = 0) {
  constexpr size_t count = hn::MaxLanes(Tag());
  if constexpr (count * sizeof(hn::TFromD<Tag>) > 16) {
    return Combine(Tag(), make_lanes<hn::Half<Tag>>(value, first + count / 2),
                   make_lanes<hn::Half<Tag>>(value, first));
  } else {
    hn::Vec<Tag> result = hn::Zero(Tag());
#pragma GCC unroll 4
    for (size_t lane = 0; lane < count; ++lane) result = hn::InsertLane(result, lane, value(first + lane));
    return result;
  }
}

template <class T>
HWY_INLINE T load_unaligned(const void* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

// The four bytes of each word, lowest first, times `scale`.
HWY_INLINE Floats4 unpack_bytes(Words word, float scale) {
  return Floats4{to_floats(word & 0xFFu), to_floats(hn::ShiftRight<8>(word) & 0xFFu),
                 to_floats(hn::ShiftRight<16>(word) & 0xFFu), to_floats(hn::ShiftRight<24>(word))} *
         splat(scale);
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
