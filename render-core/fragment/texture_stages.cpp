// Texture coordinates, cube faces, the level of detail, mipmaps and anisotropy (OpenGL 1.5 §3.8.6 to §3.8.9).
#include "render-core/fragment/stages.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/texture_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/filters-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

using state::TextureKind;

// Where fragments fall in a texture, and how that changes from one pixel to the next.
struct Footprint {
  Floats3 at;
  Floats3 per_column;
  Floats3 per_row;
  Integers face;
};

// The quotient rule.
HWY_INLINE void project(Footprint& footprint, Floats divisor, Floats per_column, Floats per_row) {
  const Floats reciprocal = 1.f / divisor;
  footprint.at = footprint.at * reciprocal;
  footprint.per_column = (footprint.per_column - footprint.at * per_column) * reciprocal;
  footprint.per_row = (footprint.per_row - footprint.at * per_row) * reciprocal;
}

// Table 3.19.
HWY_INLINE void choose_cube_faces(Footprint& footprint) {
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
  footprint = {
      on_face(direction), on_face(footprint.per_column), on_face(footprint.per_row),
      only_where(along_z, splat(4)) + only_where(along_y, splat(2)) + only_where(negative, splat(1))};
  project(footprint, footprint.at.z, footprint.per_column.z, footprint.per_row.z);
  footprint.at = {footprint.at.x + 0.5f, footprint.at.y + 0.5f, splat(0.f)};
}

// The derivatives are exact, rather than differences between neighbours, so no pixel needs another.
template <bool NeedsLod>
HWY_INLINE Footprint footprint_of(const Sampler& sampler, const Varying& coordinates,
                                  const Primitive& primitive, const Weights& weights) {
  const auto weights_along = [&](float Slope::*axis) INLINED {
    return Weights{
        (primitive.weight[0].*axis - weights.second * primitive.divisor.*axis) * weights.reciprocal,
        (primitive.weight[1].*axis - weights.third * primitive.divisor.*axis) * weights.reciprocal,
        weights.reciprocal};
  };
  const Weights per_column = weights_along(&Slope::x), per_row = weights_along(&Slope::y);
  const auto change = [&](const Weights& step, size_t i) INLINED {
    if constexpr (!NeedsLod) return splat(0.f);
    const Floats first = splat(coordinates.a[i]);
    return step.second * (splat(coordinates.b[i]) - first) + step.third * (splat(coordinates.c[i]) - first);
  };
  const Floats zero = splat(0.f);
  Footprint footprint{{coordinates.at(weights, 0), coordinates.at(weights, 1), zero},
                      {change(per_column, 0), change(per_column, 1), zero},
                      {change(per_row, 0), change(per_row, 1), zero},
                      splat(0)};
  if (sampler.kind >= TextureKind::three_dimensional || sampler.compares) {
    footprint.at.z = coordinates.at(weights, 2);
    footprint.per_column.z = change(per_column, 2);
    footprint.per_row.z = change(per_row, 2);
  }
  if (sampler.kind == TextureKind::cube)
    choose_cube_faces(footprint);
  else if (coordinates.a[3] != 1 || coordinates.b[3] != 1 || coordinates.c[3] != 1)
    project(footprint, coordinates.at(weights, 3), change(per_column, 3), change(per_row, 3));
  return footprint;
}

// The square of a step's length in texels of the base level.
HWY_INLINE Floats squared_texels(const Sampler& sampler, const Floats3& step) {
  const auto& [width, height, depth] = sampler.levels[0].size;
  if (sampler.kind == TextureKind::rectangle) return step.x * step.x + step.y * step.y;
  const Floats u = step.x * static_cast<float>(width), v = step.y * static_cast<float>(height);
  if (sampler.kind == TextureKind::one_dimensional) return u * u;
  if (sampler.kind != TextureKind::three_dimensional) return u * u + v * v;
  const Floats w = step.z * static_cast<float>(depth);
  return u * u + v * v + w * w;
}

// Equation 3.18, in 256ths of a level. The cubic is within 0.001 of log2, and exact at powers of two.
HWY_INLINE Integers level_of_detail(const Sampler& sampler, Floats squared_scale) {
  const Integers bits = as_integers(clamp(squared_scale, 0x1p-100f, 0x1p100f));
  const Floats f = to_floats(bits & 0x7FFFFF) * 0x1p-23f;
  const Floats logarithm =
      to_floats(hn::ShiftRight<23>(bits) - 127) + f + f * (1.f - f) * (0.4228f - f * 0.156f);
  const Floats lod = clamp(logarithm * 0.5f + sampler.lod_bias, sampler.min_lod, sampler.max_lod);
  return nearest_integers(clamp(lod, -1, limits::texture_levels) * 256);
}

HWY_INLINE int least(Integers values) { return hn::GetLane(hn::MinOfLanes(integers, values)); }

// Lanes may need different faces and levels. Each that any lane needs is sampled for all, and is given no
// weight in the others, so a lane's result owes nothing to its neighbours.
template <class Filters>
HWY_INLINE Floats4 sample_mipmaps(const Sampler& sampler, const Floats3& at, Integers face, Integers lod,
                                  Mask wanted) {
  // Each face has 32 slots: the first for magnification if that has a filter of its own, then the levels.
  const int last = 256 * (sampler.level_count - 1);
  Integers place = sampler.mipmap_filter == MipmapFilter::linear ? lod : (lod + 127) & -256;
  place = clamp(place, 0, last) + 256;
  if (sampler.magnifies_linearly != sampler.minifies_linearly)
    place = only_where(lod > splat(static_cast<int>(256 * sampler.magnification_limit)), place);
  constexpr int none = 1 << 20;
  place = select(wanted, place + hn::ShiftLeft<13>(face), splat(none + 255));

  Floats4 sum = splat4({});
  for (int slot = least(place) >> 8; slot < none >> 8;) {
    const int level = slot % 32 - 1;
    const SamplerLevel& image = sampler.levels[slot / 32 * sampler.level_count + std::max(level, 0)];
    const Floats4 texel = sample_level<Filters>(
        sampler, image, level < 0 ? sampler.magnifies_linearly : sampler.minifies_linearly, at);
    const Integers weight = hn::Max(splat(256) - hn::Abs(place - 256 * slot), splat(0));
    sum = sum + texel * (to_floats(weight) * (1.f / 256));
    slot = std::max(slot + 1, least(select(place > splat(256 * slot), place, splat(none))) >> 8);
  }
  return sum;
}

// EXT_texture_filter_anisotropic: several samples along the footprint's longer axis. Without it there is one.
template <class Filters>
HWY_INLINE Floats4 sample_footprint(const Sampler& sampler, const Footprint& footprint, Mask wanted) {
  const Floats across = squared_texels(sampler, footprint.per_column),
               up = squared_texels(sampler, footprint.per_row);
  Floats longer = at_least(across, up), count = splat(1.f);
  Floats3 at = footprint.at, step = splat3({});
  if (sampler.anisotropy > 1) {
    // A ratio that is whole but for rounding takes no extra sample.
    count =
        clamp(hn::Ceil(hn::Sqrt(longer / at_most(across, up)) - 0.01f), 1, std::floor(sampler.anisotropy));
    count = select(longer > splat(1.f), count, splat(1.f));
    const Floats share = only_where(count > splat(1.f), 1.f / count);
    const Floats of_column = only_where(across > up, share);
    step = footprint.per_column * of_column + footprint.per_row * (share - of_column);
    if (sampler.compares) step.z = splat(0.f);
    at = at - step * ((count - 1) * 0.5f);
    longer = longer / (count * count);
  }
  const Integers lod = level_of_detail(sampler, longer);
  Floats4 sum = splat4({});
  for (float taken = 1;; ++taken, at = at + step) {
    const Floats4 texel = sample_mipmaps<Filters>(sampler, at, footprint.face, lod, wanted);
    if (sampler.anisotropy <= 1) return texel;
    sum = sum + texel;
    wanted = both(wanted, count > splat(taken));
    if (!any(wanted)) return sum * (1.f / count);
  }
}

// Table 3.20. With byte filters, the fields are in the order that they have in memory.
HWY_INLINE Floats4 expand(const Sampler& sampler, const Floats4& fields) {
  const Floats zero = splat(0.f), one = splat(1.f);
  switch (sampler.base) {
    case BaseFormat::rgba: return fields;
    case BaseFormat::rgb: return join(fields.xyz(), one);
    case BaseFormat::alpha: return {zero, zero, zero, sampler.has_bytes ? fields.x : fields.w};
    case BaseFormat::luminance: return {fields.x, fields.x, fields.x, one};
    case BaseFormat::intensity: return {fields.x, fields.x, fields.x, fields.x};
    default: return {fields.x, fields.x, fields.x, sampler.has_bytes ? fields.y : fields.w};
  }
}

HWY_INLINE Floats4 apply(const TexturedUnit& unit, const Floats4& color, const Floats4& texel) {
  const auto combine = [](SimpleCombine how, const auto& before, const auto& texture) INLINED {
    return how == SimpleCombine::modulate  ? before * texture
           : how == SimpleCombine::replace ? texture
                                           : before;
  };
  return join(combine(unit.simple_rgb, color.xyz(), texel.xyz()),
              combine(unit.simple_alpha, color.w, texel.w));
}

template <class Filters, bool NeedsLod>
void sample_texture(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const TexturedUnit& unit = program.units[index];
  const Sampler sampler = unit.sampler;
  for (size_t i = 0, count = queue.count; i < count; ++i) {
    const Block& block = queue.blocks[i];
    const Footprint footprint = footprint_of<NeedsLod>(
        sampler, Varying(queue, *block.primitive, unit.varying), *block.primitive, load(queue.weights, i));
    Floats4 fields;
    if constexpr (NeedsLod)
      fields = sample_footprint<Filters>(sampler, footprint, covered_pixels(block));
    else
      fields = sample_level<Filters>(sampler, sampler.levels[0], sampler.magnifies_linearly, footprint.at);
    const Floats4 texel = expand(sampler, fields);
    if (program.combines)
      store(texel, queue.texels[index], i);
    else
      store(apply(unit, load(queue.color, i), texel), queue.color, i);
  }
}

FragmentStage find_texture_stage(const Sampler& sampler) {
  if (sampler.needs_lod || sampler.kind == TextureKind::cube)
    return sampler.has_bytes ? sample_texture<ByteFilters, true> : sample_texture<FieldFilters, true>;
  return sampler.has_bytes ? sample_texture<ByteFilters, false> : sample_texture<FieldFilters, false>;
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_texture_stage);

FragmentStage choose_texture_stage(const Sampler& sampler) {
  return HWY_DYNAMIC_DISPATCH(find_texture_stage)(sampler);
}

}  // namespace telegl
#endif
