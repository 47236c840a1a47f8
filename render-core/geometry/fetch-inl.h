// Loads an attribute for a vector of vertices (OpenGL 1.5 §2.8).

// Highway includes this once for each target.
#if defined(TELEGL_FETCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_FETCH_INL_H
#undef TELEGL_FETCH_INL_H
#else
#define TELEGL_FETCH_INL_H
#endif

#include "render-core/geometry/assembly.h"
#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// For any type, and for the vertices at the very end of an array.
inline HWY_NOINLINE Floats4 fetch_one_by_one(const VertexInput& input, const uint32_t* sources) {
  Vector4 values[lanes];
  for (size_t lane = 0; lane < lanes; ++lane) values[lane] = input.array[sources[lane]];
  return load_tuples([&](size_t lane) INLINED { return &values[lane]; });
}

// The vertices of a job from one slot on.
struct Fetcher {
  HWY_INLINE Floats4 operator()(state::Attribute attribute) const {
    const VertexInput& input = draw.input(attribute);
    if (input.loadable == UINT32_MAX) return splat4(*reinterpret_cast<const Vector4*>(input.array.data));
    return from_array(input);
  }

  HWY_INLINE Floats4 from_array(const VertexInput& input) const {
    const state::AttributeArray& array = input.array;
    if (array.divisor != 0) [[unlikely]]
      return splat4(array[instance / array.divisor]);
    const bool has_bytes = array.type == state::NumberType::uint8 && array.normalized;
    const bool loadable =
        highest_source < input.loadable || *std::max_element(sources, sources + lanes) < input.loadable;
    if (!loadable || (array.type != state::NumberType::float32 && !has_bytes))
      return fetch_one_by_one(input, sources);

    const auto element = [&](size_t lane)
                             INLINED { return array.data + size_t{sources[lane]} * array.stride; };
    Floats4 value;
    if (has_bytes) {
      value = unpack_bytes(
          make_lanes([&](size_t lane) INLINED { return load_unaligned<uint32_t>(element(lane)); }), 1);
      const Floats maximum = splat(255.f);  // A quotient, to agree with glColor4ub.
      value = {value.x / maximum, value.y / maximum, value.z / maximum, value.w / maximum};
    } else {
      value = load_tuples(element);
    }
    if (array.size < 4) value.w = splat(1.f);
    if (array.size < 3) value.z = splat(0.f);
    if (array.size < 2) value.y = splat(0.f);
    return value;
  }

  const DrawCall& draw;
  const uint32_t* sources;
  uint32_t highest_source;
  uint32_t instance;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
