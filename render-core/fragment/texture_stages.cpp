// The texturing stages: coordinates, cube faces, footprints and anisotropy (OpenGL 1.5 §3.8.6 to §3.8.9).
#include <cmath>

#include "render-core/fragment/stages.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/texture_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/filters-inl.h"
#include "render-core/fragment/levels-inl.h"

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

// A primitive's texture coordinates. `Plain` says that they are for a 2D image of colours.
// The derivatives are exact, rather than differences between neighbours, so no pixel needs another.
template <bool Plain>
class Coordinates {
 public:
  HWY_INLINE Coordinates(const FragmentQueue& queue, const Primitive& primitive, const TexturedUnit& unit)
      : gradient_(Gradient::of(queue, primitive, unit.varying)),
        divisor_(primitive.barycentrics.divisor),
        is_cube_(!Plain && unit.sampler.kind == TextureKind::cube),
        in_perspective_(divisor_.x != 0 || divisor_.y != 0),
        projects_(gradient_.base[3] != 1 || gradient_.per_column[3] != 0 || gradient_.per_row[3] != 0) {}

  HWY_INLINE Footprint at(const Offsets& offsets) const {
    const Floats reciprocal = in_perspective_ ? 1.f / (offsets.along(divisor_) + 1) : splat(1.f);
    const auto component = [&](size_t i) INLINED {
      const Floats change = gradient_.change(i, offsets) * reciprocal;
      return Floats3{change + gradient_.base[i], (gradient_.per_column[i] - change * divisor_.x) * reciprocal,
                     (gradient_.per_row[i] - change * divisor_.y) * reciprocal};
    };
    const Floats3 s = component(0), t = component(1), r = Plain ? splat3({}) : component(2);
    Footprint footprint{{s.x, t.x, r.x}, {s.y, t.y, r.y}, {s.z, t.z, r.z}, splat(0)};
    if (is_cube_) {
      choose_cube_faces(footprint);
    } else if (projects_) {
      const Floats3 q = component(3);
      project(footprint, q.x, q.y, q.z);
    }
    return footprint;
  }

 private:
  Gradient gradient_;
  Slope divisor_;
  bool is_cube_;
  bool in_perspective_;
  bool projects_;
};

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
                                                   Integers lod, const Block& block, Mask wanted) {
  const Filters filters(sampler, at, block);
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
HWY_INLINE Floats4 sample_anisotropically(const Sampler& sampler, const Footprint& footprint,
                                          const Block& block) {
  Mask wanted = covered_pixels(block);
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
    sum = sum + fractions(sample_mipmaps<Filters>(sampler, at, footprint.face, lod, block, wanted));
    wanted = both(wanted, count > splat(static_cast<float>(taken)));
  }
  return sum * (1.f / count);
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

HWY_INLINE PackedColors expand(const Sampler& sampler, const PackedColors& fields) {
  if (sampler.base == BaseFormat::rgba) return fields;
  const Words opaque = splat(0xFF000000u);
  if (sampler.base == BaseFormat::rgb) return {fields.red_blue, (fields.green_alpha & 0xFFFFu) | opaque};
  const Words first = fields.red_blue & 0xFFFFu, grey = in_both_halves(first);
  switch (sampler.base) {
    case BaseFormat::alpha: return {hn::Zero(words), hn::ShiftLeft<16>(first)};
    case BaseFormat::luminance: return {grey, first | opaque};
    case BaseFormat::intensity: return {grey, grey};
    default: return {grey, first | hn::ShiftLeft<16>(fields.green_alpha)};
  }
}

HWY_INLINE PackedColors apply(const TexturedUnit& unit, const PackedColors& color,
                              const PackedColors& texel) {
  const auto combine = [&](SimpleCombine how) INLINED {
    return how == SimpleCombine::modulate  ? color.times(texel)
           : how == SimpleCombine::replace ? texel
                                           : color;
  };
  const PackedColors rgb = combine(unit.simple_rgb);
  if (unit.simple_alpha == unit.simple_rgb) return rgb;
  return {rgb.red_blue, (rgb.green_alpha & 0xFFFFu) | (combine(unit.simple_alpha).green_alpha & 0xFFFF0000u)};
}

HWY_INLINE void finish(const FragmentProgram& program, FragmentQueue& queue, int index, size_t block,
                       const auto& fields) {
  const TexturedUnit& unit = program.units[index];
  if (program.combines)
    store(fractions(expand(unit.sampler, fields)), queue.texels[index], block);
  else
    store(apply(unit, load(queue.packed, block), packed(expand(unit.sampler, fields))), queue.packed, block);
}

// One level of a 2D image of bytes. It finds every block's texels before it filters any, so that they are on
// their way from memory meanwhile, and each loop is short enough for a processor to overlap its turns.
void sample_one_image(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const TexturedUnit& unit = program.units[index];
  const Sampler sampler = unit.sampler;
  const SamplerLevel level = sampler.levels[0];
  struct Located {
    TexelPlaces places;
    Words weights;
  };
  Located located[queue_blocks];
  uint16_t blocks[queue_blocks];
  size_t count = 0;
  const auto bytes = static_cast<ptrdiff_t>(sampler.format.bytes());
  for_each_primitive(queue, [&](const Primitive& primitive, const auto& for_each_block) INLINED {
    const Coordinates<true> coordinates(queue, primitive, unit);
    for_each_block([&](size_t i, const Block& block, const Offsets& offsets) INLINED {
      const ByteFilters filters(sampler, coordinates.at(offsets).at, block);
      Integers places;
      if (!filters.locate(level, sampler.magnifies_linearly, places, located[count].weights))
        return finish(program, queue, index, i, filters.sample_edges(level, sampler.magnifies_linearly));
      located[count].places.prepare(places, level, bytes);
      blocks[count++] = static_cast<uint16_t>(i);
    });
  });

  const auto for_each_located = [&](const PixelFormat& format, const auto& take) INLINED {
    for (size_t n = 0; n < count; ++n)
      take(blocks[n], ByteFilters::filter_located(format, level, located[n].places, located[n].weights));
  };
  const bool is_opaque = sampler.base == BaseFormat::rgb;
  if (!program.combines && sampler.format.bits == 32 && unit.simple_rgb == SimpleCombine::modulate &&
      unit.simple_alpha == (is_opaque ? SimpleCombine::keep : SimpleCombine::modulate)) {
    const Words spare = splat(is_opaque ? 0xFFFF0000u : 0u);
    return for_each_located(formats::rgba8, [&](size_t i, const PackedColors& texel) INLINED {
      store(load(queue.packed, i).times({texel.red_blue, texel.green_alpha | spare}), queue.packed, i);
    });
  }
  for_each_located(sampler.format, [&](size_t i, const PackedColors& texel)
                                       INLINED { finish(program, queue, index, i, texel); });
}

// The same for mipmaps. Sums of bytes saturate, so the order in which a block's levels are added is free.
void sample_images(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const TexturedUnit& unit = program.units[index];
  const Sampler sampler = unit.sampler;
  struct Wanted {
    Floats s, t, squared_scale;
    Integers lod;
  };
  Wanted wanted[queue_blocks];
  for_each_primitive(queue, [&](const Primitive& primitive, const auto& for_each_block) INLINED {
    const Coordinates<true> coordinates(queue, primitive, unit);
    for_each_block([&](size_t i, const Block&, const Offsets& offsets) INLINED {
      const Footprint footprint = coordinates.at(offsets);
      wanted[i].s = footprint.at.x, wanted[i].t = footprint.at.y;
      wanted[i].squared_scale = squared_scale<true>(sampler, footprint);
    });
  });
  for (Wanted& block : std::span(wanted, queue.count))
    block.lod = level_of_detail(sampler, block.squared_scale);

  struct Located {
    TexelPlaces places;
    Words weights;
    Integers share;
  };
  constexpr size_t room = 2 * queue_blocks;
  Located located[room];
  const SamplerLevel* levels[room];
  uint16_t blocks[room];
  PackedColors sums[queue_blocks];
  LevelPair pair;
  size_t count = 0;
  const auto bytes = static_cast<ptrdiff_t>(sampler.format.bytes());
  for (size_t i = 0, end = queue.count; i < end; ++i) {
    const ByteFilters filters(sampler, {wanted[i].s, wanted[i].t, splat(0.f)}, queue.blocks[i]);
    sums[i] = ByteFilters::zero();
    const auto take = [&](const SamplerLevel& level, bool linear, Integers share) INLINED {
      Integers places;
      if (count == room || !filters.locate(level, linear, places, located[count].weights)) {
        sums[i] = add_weighted(sums[i], filters.sample_edges(level, linear), share);
        return;
      }
      located[count].places.prepare(places, level, bytes);
      located[count].share = share;
      levels[count] = &level;
      blocks[count++] = static_cast<uint16_t>(i);
    };
    pair.for_each(sampler, wanted[i].lod, covered_pixels(queue.blocks[i]), take);
  }

  for (size_t n = 0; n < count; ++n) {
    const auto& [places, weights, share] = located[n];
    PackedColors& sum = sums[blocks[n]];
    sum = add_weighted(sum, ByteFilters::filter_located(sampler.format, *levels[n], places, weights), share);
  }
  for (size_t i = 0; i < queue.count; ++i) finish(program, queue, index, i, sums[i]);
}

enum class Detail { one_level, mipmapped, anisotropic };

template <class Filters, Detail Kind>
void sample_texture(const FragmentProgram& program, FragmentQueue& queue, int index) {
  const TexturedUnit& unit = program.units[index];
  const Sampler& sampler = unit.sampler;
  for_each_primitive(queue, [&](const Primitive& primitive, const auto& for_each_block) INLINED {
    const Coordinates<false> coordinates(queue, primitive, unit);
    for_each_block([&](size_t i, const Block& block, const Offsets& offsets) INLINED {
      const auto take = [&](const auto& fields) INLINED { finish(program, queue, index, i, fields); };
      const Footprint footprint = coordinates.at(offsets);
      if constexpr (Kind == Detail::one_level) {
        take(Filters(sampler, footprint.at, block).sample(sampler.levels[0], sampler.magnifies_linearly));
      } else if constexpr (Kind == Detail::mipmapped) {
        take(sample_mipmaps<Filters>(sampler, footprint.at, footprint.face,
                                     level_of_detail(sampler, squared_scale<false>(sampler, footprint)),
                                     block, covered_pixels(block)));
      } else {
        take(sample_anisotropically<Filters>(sampler, footprint, block));
      }
    });
  });
}

FragmentStage find_texture_stage(const Sampler& sampler) {
  using enum Detail;
  if (sampler.needs_lod && sampler.anisotropy > 1)
    return sampler.has_bytes ? sample_texture<ByteFilters, anisotropic>
                             : sample_texture<FieldFilters, anisotropic>;
  if (sampler.has_bytes && sampler.kind < TextureKind::three_dimensional)
    return sampler.needs_lod ? sample_images : sample_one_image;
  if (sampler.has_bytes) return sample_texture<ByteFilters, mipmapped>;
  return sampler.needs_lod || sampler.kind == TextureKind::cube ? sample_texture<FieldFilters, mipmapped>
                                                                : sample_texture<FieldFilters, one_level>;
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
