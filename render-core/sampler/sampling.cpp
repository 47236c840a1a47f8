// Cube faces, footprints, mipmaps and anisotropy (OpenGL 1.5 §3.8.6 to §3.8.9).
#include "render-core/sampler/sampling.h"

#include "render-core/vector/fast_paths.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/sampler/sampling.cpp"
#include <hwy/foreach_target.h>

#include "render-core/sampler/filters-inl.h"
#include "render-core/sampler/footprint-inl.h"
#include "render-core/sampler/levels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

using state::TextureKind;

// Table 3.19. Turns directions into places on faces, and returns the faces.
HWY_INLINE Integers choose_cube_faces(Footprint& footprint) {
  const Floats3 direction = footprint.at;
  const Floats x = hn::Abs(direction.x), y = hn::Abs(direction.y), z = hn::Abs(direction.z);
  const Mask along_z = both(z >= x, z >= y), along_y = hn::AndNot(along_z, as_mask(y >= x));
  const auto major_of = [&](const Floats3& v)
                            INLINED { return select(along_z, v.z, select(along_y, v.y, v.x)); };
  const Mask negative = as_mask(major_of(direction) < splat(0.f));
  const Floats sign = select(negative, splat(-1.f), splat(1.f));
  const auto on_face = [&](const Floats3& v) INLINED {
    return Floats3{select(along_y, v.x, select(along_z, v.x, hn::Neg(v.z)) * sign),
                   select(along_y, v.z * sign, hn::Neg(v.y)), major_of(v) * sign * 2};
  };
  footprint = {on_face(direction), on_face(footprint.per_column), on_face(footprint.per_row)};
  project(footprint, footprint.at.z, footprint.per_column.z, footprint.per_row.z);
  footprint.at = {footprint.at.x + 0.5f, footprint.at.y + 0.5f, splat(0.f)};
  return only_where(along_z, splat(4)) + only_where(along_y, splat(2)) + only_where(negative, splat(1));
}

// The square of a step's length in texels of the base level.
template <bool Plain>
HWY_INLINE Floats squared_texels(const Sampler& sampler, const Floats3& step) {
  const auto& [width, height, depth] = sampler.levels[0].scale;
  const Floats u = step.x * width, v = step.y * height, w = step.z * depth;
  return Plain || sampler.kind != TextureKind::three_dimensional ? u * u + v * v : u * u + v * v + w * w;
}

template <bool Plain>
HWY_INLINE Floats squared_scale(const Sampler& sampler, const Footprint& footprint) {
  return at_least(squared_texels<Plain>(sampler, footprint.per_column),
                  squared_texels<Plain>(sampler, footprint.per_row));
}

// `weight` is in 256ths.
HWY_INLINE Floats4 add_weighted(const Floats4& sum, const Floats4& texel, Integers weight) {
  return sum + texel * (to_floats(weight) * (1.f / 256));
}
HWY_INLINE PackedColors add_weighted(const PackedColors& sum, const PackedColors& texel, Integers weight) {
  return sum.plus(texel.times(in_both_halves(as_words(hn::Min(hn::ShiftLeft<8>(weight), splat(0xFFFF))))));
}

template <class Filters>
HWY_INLINE typename Filters::Texels sample_mipmaps(const Sampler& sampler, const Floats3& at, Integers face,
                                                   Integers lod, uint32_t lanes_wanted, Mask wanted) {
  const Filters filters(sampler, at, lanes_wanted);
  typename Filters::Texels sum = Filters::zero();
  for_each_level(sampler, face, lod, wanted,
                 [&](const SamplerLevel& level, bool linear, Integers weight)
                     INLINED { sum = add_weighted(sum, filters.sample(level, linear), weight); });
  return sum;
}

HWY_INLINE Floats4 fractions(const Floats4& texels) { return texels; }
HWY_INLINE Floats4 fractions(const PackedColors& texels) { return texels.fractions(); }
HWY_INLINE PackedColors packed(const Floats4& texels) { return PackedColors::of_fractions(texels); }
HWY_INLINE PackedColors packed(const PackedColors& texels) { return texels; }

// EXT_texture_filter_anisotropic: several samples along the footprint's longer axis.
template <class Filters>
HWY_INLINE Floats4 sample_anisotropically(const Sampler& sampler, const Footprint& footprint, Integers face,
                                          uint32_t lanes_wanted) {
  Mask wanted = mask_of(lanes_wanted);
  const Floats across = squared_texels<false>(sampler, footprint.per_column),
               up = squared_texels<false>(sampler, footprint.per_row);
  const Floats longer = at_least(across, up);
  // A ratio that is whole but for rounding takes no extra sample.
  const Floats ratio =
      clamp(hn::Ceil(hn::Sqrt(longer / at_most(across, up)) - 0.01f), 1, std::floor(sampler.anisotropy));
  const Floats count = select(longer > splat(1.f), ratio, splat(1.f));
  const Floats share = only_where(count > splat(1.f), 1.f / count),
               of_column = only_where(across > up, share);
  Floats3 step = footprint.per_column * of_column + footprint.per_row * (share - of_column);
  if (sampler.compares) step.z = splat(0.f);
  const Integers lod = level_of_detail(sampler, longer / (count * count));

  Floats3 at = footprint.at - step * ((count - 1) * 0.5f);
  Floats4 sum = splat4({});
  for (int taken = 1; any(wanted); ++taken, at = at + step) {
    sum = sum + fractions(sample_mipmaps<Filters>(sampler, at, face, lod, lanes_wanted, wanted));
    wanted = both(wanted, count > splat(static_cast<float>(taken)));
  }
  return sum * (1.f / count);
}

// Table 3.20. With byte filters, the fields are in the order that they have in memory.
HWY_INLINE Floats4 expand(const Sampler& sampler, const Floats4& fields) {
  const Floats zero = splat(0.f), one = splat(1.f);
  switch (sampler.base) {
    case BaseFormat::rgba: return fields;
    case BaseFormat::rgb:
      return {fields.x, sampler.format.fields[green].bits != 0 ? fields.y : zero,
              sampler.format.fields[blue].bits != 0 ? fields.z : zero, one};
    case BaseFormat::alpha: return {zero, zero, zero, sampler.has_bytes ? fields.x : fields.w};
    case BaseFormat::luminance: return {fields.x, fields.x, fields.x, one};
    case BaseFormat::intensity: return {fields.x, fields.x, fields.x, fields.x};
    default: return {fields.x, fields.x, fields.x, sampler.has_bytes ? fields.y : fields.w};
  }
}

HWY_INLINE PackedColors expand(const Sampler& sampler, const PackedColors& fields) {
  if (sampler.base == BaseFormat::rgba) return fields;
  const Words opaque = splat(0xFF000000u);
  if (sampler.format.fields[blue].bits != 0)
    return {fields.red_blue, (fields.green_alpha & 0xFFFFu) | opaque};
  const Words first = fields.red_blue & 0xFFFFu, grey = in_both_halves(first);
  switch (sampler.base) {
    case BaseFormat::rgb:
      return {first, (fields.green_alpha & (sampler.format.fields[green].bits != 0 ? 0xFFFFu : 0u)) | opaque};
    case BaseFormat::alpha: return {hn::Zero(words), hn::ShiftLeft<16>(first)};
    case BaseFormat::luminance: return {grey, first | opaque};
    case BaseFormat::intensity: return {grey, grey};
    default: return {grey, first | hn::ShiftLeft<16>(fields.green_alpha)};
  }
}

// ARB_texture_swizzle.
void swizzle(const state::Swizzles& swizzles, Plane<4>& texels, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    const Floats4 texel = load(texels, i);
    const auto component = [&](Channel channel) INLINED {
      switch (swizzles[channel]) {
        case state::Swizzle::red: return texel.x;
        case state::Swizzle::green: return texel.y;
        case state::Swizzle::blue: return texel.z;
        case state::Swizzle::alpha: return texel.w;
        default: return splat(swizzles[channel] == state::Swizzle::one ? 1.f : 0.f);
      }
    };
    store({component(red), component(green), component(blue), component(alpha)}, texels, i);
  }
}

HWY_INLINE void put(const Sampler& sampler, const auto& fields, const TexelPlanes& texels, size_t index) {
  if (texels.packed)
    store(packed(expand(sampler, fields)), *texels.packed, index);
  else
    store(fractions(expand(sampler, fields)), *texels.floats, index);
}

// One level of a 2D image of bytes. It finds every vector's texels before it filters any, so that they are on
// their way from memory meanwhile, and each loop is short enough for a processor to overlap its turns.
void sample_one_image(const Sampler& given, const SampleRequests& requests, TexelPlanes texels) {
  const Sampler sampler = given;
  const SamplerLevel level = sampler.levels[0];
  struct Located {
    TexelPlaces places;
    Words weights;
  };
  Located located[plane_vectors];
  uint16_t indices[plane_vectors];
  size_t count = 0;
  const auto bytes = static_cast<ptrdiff_t>(sampler.format.bytes());
  for (size_t i = 0, end = requests.count; i < end; ++i) {
    const ByteFilters filters(sampler, load<2>(requests.at, i), requests.wanted[i]);
    Integers places;
    if (filters.locate(level, sampler.magnifies_linearly, places, located[count].weights)) {
      located[count].places.prepare(places, level, bytes);
      indices[count++] = static_cast<uint16_t>(i);
    } else {
      put(sampler, filters.sample_edges(level, sampler.magnifies_linearly), texels, i);
    }
  }

  const auto filter = [&](const PixelFormat& format, size_t n) INLINED {
    return ByteFilters::filter_located(format, level, located[n].places, located[n].weights);
  };
  if (texels.packed && sampler.base == BaseFormat::rgba) {
    for (size_t n = 0; n < count; ++n) store(filter(formats::rgba8, n), *texels.packed, indices[n]);
  } else {
    for (size_t n = 0; n < count; ++n) put(sampler, filter(sampler.format, n), texels, indices[n]);
  }
}

// The same for mipmaps. Sums of bytes saturate, so the order in which a vector's levels are added is free.
void sample_images(const Sampler& given, const SampleRequests& requests, TexelPlanes texels) {
  const Sampler sampler = given;
  const size_t end = requests.count;
  Integers lods[plane_vectors];
  for (size_t i = 0; i < end; ++i)
    lods[i] = level_of_detail(
        sampler, squared_scale<true>(
                     sampler, {splat3({}), load<2>(requests.per_column, i), load<2>(requests.per_row, i)}));

  struct Located {
    TexelPlaces places;
    Words weights;
    Integers level_weight;
  };
  constexpr size_t capacity = 2 * plane_vectors;
  Located located[capacity];
  const SamplerLevel* levels[capacity];
  uint16_t indices[capacity];
  PackedColors sums[plane_vectors];
  LevelPair pair;
  size_t count = 0;
  const auto bytes = static_cast<ptrdiff_t>(sampler.format.bytes());
  for (size_t i = 0; i < end; ++i) {
    const ByteFilters filters(sampler, load<2>(requests.at, i), requests.wanted[i]);
    sums[i] = ByteFilters::zero();
    const auto take = [&](const SamplerLevel& level, bool linear, Integers weight) INLINED {
      Integers places;
      if (count == capacity || !filters.locate(level, linear, places, located[count].weights)) {
        sums[i] = add_weighted(sums[i], filters.sample_edges(level, linear), weight);
        return;
      }
      located[count].places.prepare(places, level, bytes);
      located[count].level_weight = weight;
      levels[count] = &level;
      indices[count++] = static_cast<uint16_t>(i);
    };
    pair.for_each(sampler, lods[i], mask_of(requests.wanted[i]), take);
  }

  for (size_t n = 0; n < count; ++n) {
    const auto& [places, weights, level_weight] = located[n];
    PackedColors& sum = sums[indices[n]];
    sum = add_weighted(sum, ByteFilters::filter_located(sampler.format, *levels[n], places, weights),
                       level_weight);
  }
  for (size_t i = 0; i < end; ++i) put(sampler, sums[i], texels, i);
}

enum class Detail { one_level, mipmapped, anisotropic };

template <class Filters, Detail Kind>
void sample_any(const Sampler& sampler, const SampleRequests& requests, TexelPlanes texels) {
  for (size_t i = 0; i < requests.count; ++i) {
    const uint32_t wanted = requests.wanted[i];
    if constexpr (Kind == Detail::one_level) {
      const Filters filters(sampler, load(requests.at, i), wanted);
      put(sampler, filters.sample(sampler.levels[0], sampler.magnifies_linearly), texels, i);
    } else {
      Footprint footprint{load(requests.at, i), load(requests.per_column, i), load(requests.per_row, i)};
      const Integers face = sampler.kind == TextureKind::cube ? choose_cube_faces(footprint) : splat(0);
      if constexpr (Kind == Detail::mipmapped) {
        const Integers lod = level_of_detail(sampler, squared_scale<false>(sampler, footprint));
        put(sampler, sample_mipmaps<Filters>(sampler, footprint.at, face, lod, wanted, mask_of(wanted)),
            texels, i);
      } else {
        put(sampler, sample_anisotropically<Filters>(sampler, footprint, face, wanted), texels, i);
      }
    }
  }
}

void sample_all(const Sampler& sampler, const SampleRequests& requests, TexelPlanes texels) {
  using enum Detail;
  const auto choose = [&] {
    if (sampler.is_planar()) return sampler.needs_lod ? sample_images : sample_one_image;
    if (!sampler.needs_derivatives()) return sample_any<FieldFilters, one_level>;
    if (sampler.needs_lod && sampler.anisotropy > 1)
      return sampler.has_bytes ? sample_any<ByteFilters, anisotropic> : sample_any<FieldFilters, anisotropic>;
    return sampler.has_bytes ? sample_any<ByteFilters, mipmapped> : sample_any<FieldFilters, mipmapped>;
  };
  if (sampler.has_bytes) fast_paths::note(FastPath::byte_sampling);
  choose()(sampler, requests, texels);
  if (sampler.swizzle != state::unswizzled) swizzle(sampler.swizzle, *texels.floats, requests.count);
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(sample_all);

void sample(const Sampler& sampler, const SampleRequests& requests, Plane<4>& texels) {
  HWY_DYNAMIC_DISPATCH(sample_all)(sampler, requests, {.floats = &texels});
}

void sample(const Sampler& sampler, const SampleRequests& requests, Plane<2>& packed_texels) {
  HWY_DYNAMIC_DISPATCH(sample_all)(sampler, requests, {.packed = &packed_texels});
}

}  // namespace telegl
#endif
