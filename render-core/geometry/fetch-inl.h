// Loads an attribute for a vector of vertices (OpenGL 1.5 §2.8).

// Highway includes this once for each target.
#if defined(TELEGL_FETCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_FETCH_INL_H
#undef TELEGL_FETCH_INL_H
#else
#define TELEGL_FETCH_INL_H
#endif

#include "render-core/geometry/assembly.h"
#include "render-core/vector/fast_paths.h"
#include "render-core/vector/small_floats-inl.h"
#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// For any type, and for the vertices at the very end of an array.
inline HWY_NOINLINE Floats4 fetch_one_by_one(const VertexInput& input, const uint32_t* sources) {
  Vector4 values[lanes];
  for (size_t lane = 0; lane < lanes; ++lane) values[lane] = input.array[sources[lane]];
  return load_tuples([&](size_t lane) INLINED { return &values[lane]; });
}

// The types of up to 16 bits, the packed ones, and integers that stay so.
inline bool has_fields(const state::AttributeArray& array) {
  return size_of(array.type) <= 2 || is_packed(array.type) || array.is_integer;
}

inline HWY_NOINLINE Floats4 fetch_fields(const state::AttributeArray& array, const uint32_t* sources) {
  using enum state::NumberType;
  fast_paths::note(FastPath::attribute_fields);
  const Floats4 raw =
      load_tuples([&](size_t lane) INLINED { return array.data + size_t{sources[lane]} * array.stride; });
  const bool is_signed =
      array.type == int8 || array.type == int16 || array.type == int32 || array.type == packed_int;
  const int width = is_packed(array.type) ? 10 : 8 * static_cast<int>(size_of(array.type));
  const auto component = [&](int i, Floats missing) INLINED {
    if (i >= array.size) return missing;
    const int offset = i * width, bits = std::min(width, 32 - offset % 32);
    const Words word = as_words(offset < 32 ? raw.x : offset < 64 ? raw.y : offset < 96 ? raw.z : raw.w);
    const Words top = hn::ShiftLeftSame(word, 32 - offset % 32 - bits);
    const Integers value = is_signed ? hn::ShiftRightSame(as_integers(top), 32 - bits)
                                     : as_integers(hn::ShiftRightSame(top, 32 - bits));
    if (array.is_integer) return as_floats(value);
    if (array.type == float16) return widen_small_floats(as_words(value), 16);
    if (!array.normalized) return to_floats(value);
    return at_least(to_floats(value) / splat(static_cast<float>((1 << (bits - is_signed)) - 1)), splat(-1.f));
  };
  const Floats zero = splat(0.f), one = array.is_integer ? as_floats(splat(1)) : splat(1.f);
  return {component(array.is_bgra ? 2 : 0, zero), component(1, zero), component(array.is_bgra ? 0 : 2, zero),
          component(3, one)};
}

// None of `sources` is above `highest`.
HWY_INLINE Floats4 fetch_elements(const VertexInput& input, const uint32_t* sources, uint32_t highest) {
  const state::AttributeArray& array = input.array;
  const bool has_bytes = array.type == state::NumberType::uint8 && array.normalized && !array.is_bgra;
  const bool loadable =
      highest < input.loadable || *std::max_element(sources, sources + lanes) < input.loadable;
  if (!loadable || (array.type != state::NumberType::float32 && !has_bytes))
    return loadable && has_fields(array) ? fetch_fields(array, sources) : fetch_one_by_one(input, sources);

  const auto element = [&](size_t lane) INLINED { return array.data + size_t{sources[lane]} * array.stride; };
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

// `instances` never fall, and are null if they are all the first.
inline HWY_NOINLINE Floats4 fetch_for_instances(const VertexInput& input, const uint32_t* instances) {
  uint32_t sources[lanes]{};
  if (instances && instances[0] == instances[lanes - 1])
    std::fill_n(sources, lanes, instances[0] / input.array.divisor);
  else if (instances)
    for (size_t lane = 0; lane < lanes; ++lane) sources[lane] = instances[lane] / input.array.divisor;
  return fetch_elements(input, sources, sources[lanes - 1]);
}

// The vertices of a job from one slot on.
struct Fetcher {
  static HWY_INLINE Fetcher from(const DrawCall& draw, const Assembly& assembly, size_t slot) {
    return {draw, &assembly.sources[slot], assembly.highest_source,
            assembly.instances.size() > 0 ? &assembly.instances[slot] : nullptr};
  }

  HWY_INLINE Floats4 operator()(state::Attribute attribute) const {
    const VertexInput& input = draw.input(attribute);
    if (input.loadable == UINT32_MAX) return splat4(*reinterpret_cast<const Vector4*>(input.array.data));
    return from_array(input);
  }
  HWY_INLINE Floats4 from_array(const VertexInput& input) const {
    if (input.array.divisor != 0) [[unlikely]]
      return fetch_for_instances(input, instances);
    return fetch_elements(input, sources, highest_source);
  }
  HWY_INLINE Words vertex_ids() const { return hn::LoadU(words, sources) + splat(draw.first_vertex); }
  HWY_INLINE Words instance_ids() const { return instances ? hn::LoadU(words, instances) : hn::Zero(words); }

  const DrawCall& draw;
  const uint32_t* sources;
  uint32_t highest_source;
  const uint32_t* instances;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
