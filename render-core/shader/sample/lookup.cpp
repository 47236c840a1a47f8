// Cube faces, levels of detail, mipmaps and anisotropy (OpenGL 2.1 §3.8.6 to §3.8.9).
#include "render-core/shader/sample/lookup.h"

namespace telegl::shader {
namespace {

Values values_of(const Fields& fields) {
  return {fields[0].value, fields[1].value, fields[2].value, fields[3].value};
}

// Table 3.19. Turns directions into places on faces, and returns the faces.
Int choose_cube_faces(Lookup& lookup) {
  Builder* const build = lookup.lod.build;
  const Float x = abs(lookup.at[0]), y = abs(lookup.at[1]), z = abs(lookup.at[2]);
  const Truth along_z = x <= z && y <= z, along_y = !along_z && x <= y;
  const auto major_of = [&](const Coordinates& v) {
    return select(along_z, v[2], select(along_y, v[1], v[0]));
  };
  const Truth is_negative = major_of(lookup.at) < 0;
  const Float sign = select(is_negative, -1, number(build, 1));
  const auto on_face = [&](const Coordinates& v) {
    return Coordinates{select(along_y, v[0], select(along_z, v[0], -v[2]) * sign),
                       select(along_y, v[2] * sign, -v[1]), major_of(v) * sign * 2};
  };

  const Coordinates place = on_face(lookup.at);
  const Float reciprocal = 1 / place[2], s = place[0] * reciprocal, t = place[1] * reciprocal,
              zero = number(build, 0);
  // The quotient rule.
  const auto project = [&](const Coordinates& gradient) {
    const Coordinates change = on_face(gradient);
    return Coordinates{(change[0] - s * change[2]) * reciprocal, (change[1] - t * change[2]) * reciprocal,
                       zero};
  };
  if (lookup.gradients)
    lookup.gradients = {project(lookup.gradients->per_column), project(lookup.gradients->per_row)};
  lookup.at = {s + 0.5, t + 0.5, zero};
  return only_where(along_z, integer(build, 4)) | only_where(along_y, integer(build, 2)) |
         only_where(is_negative, integer(build, 1));
}

// The square of a step's length in texels of the base level.
Float squared_texels(const BoundSampler& sampler, const Coordinates& step) {
  const auto square = [&](uint32_t axis) {
    const Float texels = sampler.key.kind == state::TextureKind::rectangle
                             ? step[axis]
                             : step[axis] * to_float(sampler.word<Int>(SamplerWords::size + axis));
    return texels * texels;
  };
  Float sum = square(0);
  for (int axis = 1; axis < sampler.key.axes(); ++axis) sum = sum + square(axis);
  return sum;
}

// Half its logarithm. The cubic is within 0.001, and exact at powers of two.
Float lod_for(Float squared_scale) {
  const auto bits = abs(squared_scale).as<Int>();
  const Float f = to_float(bits & 0x7FFFFF) * 0x1p-23;
  return to_float(bits) * 0x1p-24 + f * (1 - f) * (0.2114 - f * 0.078) - 63.5;
}

// OpenGL 3.3 §3.8.11.
Int layer_of(const BoundSampler& sampler, const Lookup& lookup) {
  if (!lookup.layer) return integer(&sampler.build, 0);
  return truncate(clamp(*lookup.layer + 0.5, 0, to_float(sampler.word<Int>(SamplerWords::size + 2) - 1)));
}

// The levels that one level of detail selects.
class Mipmap {
 public:
  Mipmap(const BoundSampler& sampler, const Lookup& lookup, Int face, Float unbiased_lod)
      : sampler_(sampler),
        lod_(clamp(
            floor((unbiased_lod + sampler.word<Float>(SamplerWords::lod_bias)) * 256 + 0.5) * (1. / 256),
            sampler.word<Float>(SamplerWords::min_lod), sampler.word<Float>(SamplerWords::max_lod))),
        filter_(sampler, {face, layer_of(sampler, lookup), lookup.offset}, takes_nearest(),
                lookup.reference) {}

  const Filter& filter() const { return filter_; }

  Fields sample(const Coordinates& at) const {
    const MipmapFilter kind = sampler_.key.mipmap_filter;
    if (kind == MipmapFilter::none) return filter_.sample(at, integer(lod_.build, 0));

    const Int last = sampler_.word<Int>(SamplerWords::last_level);
    Float place = clamp(kind == MipmapFilter::linear ? lod_ : floor(lod_ + 127. / 256), 0, to_float(last));
    if (has_two_filters()) place = only_where(minifies(), place);
    const Int level = truncate(place);
    Fields fields = filter_.sample(at, level);
    if (kind == MipmapFilter::nearest) return fields;

    const Float weight = place - floor(place);
    const auto blend = [&] {
      Fields blended = filter_.sample(at, min(level + 1, last));
      for (size_t i = 0; i < 4; ++i) blended[i] = filter_.mix(fields[i], blended[i], weight);
      return values_of(blended);
    };
    for (size_t i = 0; const Value value : sampler_.flow.where((weight > 0).value, blend, values_of(fields)))
      fields[i++].value = value;
    return fields;
  }

 private:
  bool has_two_filters() const { return sampler_.key.magnifies_linearly != sampler_.key.minifies_linearly; }
  Truth minifies() const { return lod_ > sampler_.word<Float>(SamplerWords::magnification_limit); }
  Truth takes_nearest() const {
    if (!has_two_filters()) return {lod_.build, lod_.build->truth(false)};
    return sampler_.key.magnifies_linearly ? minifies() : !minifies();
  }

  const BoundSampler& sampler_;
  Float lod_;
  Filter filter_;
};

// EXT_texture_filter_anisotropic: several samples along the footprint's longer axis.
Fields sample_anisotropically(const BoundSampler& sampler, const Lookup& lookup, const Gradients& gradients,
                              Int face) {
  const Float across = squared_texels(sampler, gradients.per_column),
              up = squared_texels(sampler, gradients.per_row);
  const Float longer = at_least(across, up), zero = number(face.build, 0);
  // A ratio that is whole but for rounding takes no extra sample.
  const Float ratio = clamp(ceil(sqrt(longer / at_most(across, up)) - 0.01), 1,
                            sampler.word<Float>(SamplerWords::anisotropy));
  const Float count = select(longer > 1, ratio, number(face.build, 1)), share = 1 / count;
  const Mipmap mipmap(sampler, lookup, face, lod_for(longer * share * share) + lookup.lod);

  Flow& flow = sampler.flow;
  const Flow::Scope scope(flow);
  const Slot sums = flow.add_slots(Values(4, zero.value)), taken = flow.add_slot(zero.value);
  const auto held = [&](Slot slot) { return Float{face.build, flow[slot]}; };
  flow.repeat(std::array{sums, sums + 1, sums + 2, sums + 3, taken}, [&] {
    const Float along = (held(taken) + 0.5) * share - 0.5;
    Coordinates at;
    for (size_t i = 0; i < 3; ++i)
      at[i] =
          lookup.at[i] +
          only_where(count > 1, select(up < across, gradients.per_column[i], gradients.per_row[i]) * along);
    for (Slot sum = sums; const Float field : mipmap.sample(at))
      flow.set(sum, (held(sum) + field).value), ++sum;
    flow.set(taken, (held(taken) + 1).value);
    return (held(taken) < count).value;
  });

  Fields fields;
  for (Slot i = 0; i < 4; ++i) fields[i] = held(sums + i) / count * mipmap.filter().scale();
  return fields;
}

Fields sample_isotropically(const BoundSampler& sampler, const Lookup& lookup, Int face) {
  Float lod = lookup.lod;
  if (const auto& gradients = lookup.gradients)
    lod = lod_for(at_least(squared_texels(sampler, gradients->per_column),
                           squared_texels(sampler, gradients->per_row))) +
          lod;
  const Mipmap mipmap(sampler, lookup, face, lod);
  Fields fields = mipmap.sample(lookup.at);
  if (mipmap.filter().scale() != 1)
    for (Float& field : fields) field = field * mipmap.filter().scale();
  return fields;
}

// Table 3.20.
Fields expand(const Fields& fields, BaseFormat base, bool is_depth, Float zero, Float one) {
  const Float first = fields[red];
  switch (base) {
    case BaseFormat::rgba: return fields;
    case BaseFormat::rgb: return {first, fields[green], fields[blue], one};
    case BaseFormat::alpha: return {zero, zero, zero, is_depth ? first : fields[alpha]};
    case BaseFormat::luminance: return {first, first, first, one};
    case BaseFormat::intensity: return {first, first, first, first};
    default: return {first, first, first, fields[alpha]};
  }
}

// From a texel's fields to what a shader gets.
Values finish_texel(const SamplerKey& key, const Fields& fields, BaseFormat base) {
  Builder* const build = fields[0].build;
  const Float zero = number(build, 0),
              one = is_integer(key.format.numeric) ? integer(build, 1).as<Float>() : number(build, 1);
  const Fields texel = expand(fields, base, !key.format.is_color(), zero, one);
  Fields swizzled;
  for (size_t i = 0; const state::Swizzle source : key.swizzle)
    swizzled[i++] = source == state::Swizzle::zero  ? zero
                    : source == state::Swizzle::one ? one
                                                    : texel[static_cast<GLenum>(source) - GL_RED];
  return values_of(swizzled);
}

// Holds indices within their counts, and notes the lanes in which all were so already.
struct Bounds {
  Int hold(Int index, Int count) {
    const Int held = max(min(index, count - 1), 0);
    are_kept = are_kept && are_equal(held, index);
    return held;
  }

  Truth are_kept;
};

}  // namespace

Values look_up(const BoundSampler& sampler, Lookup lookup) {
  const SamplerKey& key = sampler.key;
  const Int face = key.is_cube() ? choose_cube_faces(lookup) : integer(&sampler.build, 0);
  const Fields fields = key.is_anisotropic && lookup.gradients
                            ? sample_anisotropically(sampler, lookup, *lookup.gradients, face)
                            : sample_isotropically(sampler, lookup, face);
  const bool hides_result = lookup.gives_scalar && key.base == BaseFormat::alpha && !key.format.is_color();
  return finish_texel(key, fields, hides_result ? BaseFormat::intensity : key.base);
}

Values fetch_texel(const BoundSampler& sampler, const Values& at, Int level) {
  const SamplerKey& key = sampler.key;
  Builder* const build = &sampler.build;
  const Int zero = integer(build, 0);
  Bounds bounds{{build, build->truth(true)}};
  const bool has_samples = is_multisample(key.kind);
  const Int count =
      has_samples ? integer(build, limits::samples) : sampler.word<Int>(SamplerWords::last_level) + 1;
  level = bounds.hold(level, count);
  const SampledImage image(sampler, key.mipmap_filter == MipmapFilter::none ? zero : level, zero);

  Int offset = zero;
  for (int axis = 0; axis < key.axes(); ++axis)
    offset = offset + image.offset_of(bounds.hold({build, at[axis]}, image.size[axis]), axis);
  Int layer = is_array(key.kind) ? bounds.hold({build, at[key.axes()]}, image.size[2]) : zero;
  if (has_samples) layer = layer * limits::samples + level;
  if (is_array(key.kind) || has_samples) offset = offset + image.offset_of(layer, 2);
  // An empty buffer has no texel 0 either, though its bytes can be read.
  if (key.kind == state::TextureKind::buffer) bounds.are_kept = bounds.are_kept && zero < image.size[0];

  Values texel = finish_texel(
      key, decode(image.load(offset), key.format, key.format.color_space == ColorSpace::srgb), key.base);
  for (Value& value : texel) value = only_where(bounds.are_kept, Int{build, value}).value;
  return texel;
}

Values size_of_level(const BoundSampler& sampler, Int level) {
  const SamplerKey& key = sampler.key;
  Values sizes;
  for (int axis = 0; axis < key.axes(); ++axis) {
    const Int base = sampler.word<Int>(SamplerWords::size + axis);
    sizes.push_back((level_count(key.kind) == 1 ? base : max(base >> level, 1)).value);
  }
  if (is_array(key.kind)) sizes.push_back(sampler.word<Int>(SamplerWords::size + 2).value);
  return sizes;
}

}  // namespace telegl::shader
