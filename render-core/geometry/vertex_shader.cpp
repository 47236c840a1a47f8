#include "render-core/geometry/vertex_shader.h"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/geometry/vertex_shader.cpp"
#include <hwy/foreach_target.h>

#include "render-core/geometry/lighting-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

using state::Attribute;
using state::TexGenMode;

HWY_INLINE Floats4 project(const GeometryProgram& program, const Floats4& clip) {
  const auto &scale = program.viewport_scale, &offset = program.viewport_offset;
  const Floats reciprocal = 1.f / clip.w;
  const Floats3 device = clip.xyz() * reciprocal;
  return {device.x * scale[0] + offset[0], device.y * scale[1] + offset[1], device.z * scale[2] + offset[2],
          reciprocal};
}

HWY_INLINE Words flag(auto outside, uint32_t bits) { return only_where(outside, splat(bits)); }

// For all the planes but the user's.
HWY_INLINE Words outcodes_of(const GeometryProgram& program, const Floats4& clip, const Floats4& window) {
  Words codes = hn::Zero(words);
  const Floats infinity = splat(std::numeric_limits<float>::infinity());
  const auto within = [&](Floats limit) INLINED {
    return both(both(hn::Abs(clip.x) < limit, hn::Abs(clip.y) < limit), hn::Abs(clip.z) < limit);
  };
  const Mask in_front = both(window.w > splat(0.f), window.w < infinity);
  if (program.viewport_in_guard_band && all(both(within(clip.w), in_front))) return codes;

  const Floats low = hn::Neg(clip.w);
  codes |= flag(clip.x < low, 1) | flag(clip.x > clip.w, 2) | flag(clip.y < low, 4) |
           flag(clip.y > clip.w, 8) | flag(clip.z < low, 16) | flag(clip.z > clip.w, 32);
  const auto in_band = [](Floats at) INLINED {
    return both(at >= splat(guard_low - 1.f), at <= splat(guard_high + 1.f));
  };
  codes |= flag(hn::Not(both(in_front, both(in_band(window.x), in_band(window.y)))), outside::guard_band);
  return codes | flag(hn::Not(both(within(infinity), hn::Abs(clip.w) < infinity)), outside::the_finite);
}

// §2.11.4.
void generate(const std::array<state::TexGen, 4>& generation, const Floats4& object, const Floats4& eye,
              const Floats3& normal, Floats4& coordinates) {
  Floats3 reflection = normal;
  if (std::ranges::any_of(generation, [](const state::TexGen& g) {
        return g.enabled && (g.mode == TexGenMode::sphere_map || g.mode == TexGenMode::reflection_map);
      })) {
    const Floats3 incident = normalize(eye.xyz());
    reflection = incident - normal * (dot(normal, incident) * 2);
  }
  const Floats3 from_pole{reflection.x, reflection.y, reflection.z + 1};
  const auto make = [&](const state::TexGen& rule, Floats Floats3::*axis, Floats& coordinate) INLINED {
    if (!rule.enabled) return;
    switch (rule.mode) {
      case TexGenMode::object_linear: coordinate = dot(rule.object_plane, object); break;
      case TexGenMode::eye_linear: coordinate = dot(rule.eye_plane, eye); break;
      case TexGenMode::normal_map: coordinate = normal.*axis; break;
      case TexGenMode::reflection_map: coordinate = reflection.*axis; break;
      default: coordinate = reflection.*axis * inverse_root(dot(from_pole, from_pole)) * 0.5f + 0.5f;
    }
  };
  make(generation[0], &Floats3::x, coordinates.x), make(generation[1], &Floats3::y, coordinates.y);
  make(generation[2], &Floats3::z, coordinates.z), make(generation[3], &Floats3::z, coordinates.w);
}

void shade_varyings(const Fetcher& fetch, const Floats4& object, const Floats4& eye, Vector4* varyings) {
  const GeometryProgram& program = *fetch.draw.program;
  const Transforms& transforms = *fetch.draw.transforms;
  const VaryingSlots layout = program.varyings;
  const size_t stride = layout.layout.size, back_offset = layout.layout.back_offset;
  const auto put = [&](const Floats4& value, size_t place) INLINED {
    store_tuples(value, [&](size_t lane) INLINED { return varyings + lane * stride + place; });
  };

  Floats3 normal = splat3({});
  if (program.inputs.contains(Attribute::normal)) {
    const Floats3 given = fetch(Attribute::normal).xyz();
    const Matrix& m = transforms.normal_to_eye;
    normal = {dot(given, splat3(m.row(0))), dot(given, splat3(m.row(1))), dot(given, splat3(m.row(2)))};
    if (program.normalizes) normal = normalize(normal);
  }

  if (program.lights_vertices) {
    const Floats3 position = all(eye.w == splat(1.f))
                                 ? eye.xyz()
                                 : eye.xyz() * select(eye.w == splat(0.f), splat(1.f), 1.f / eye.w);
    for (int face = 0; face < (layout.is_two_sided() ? 2 : 1); ++face) {
      const LitColors lit = light_face(fetch, static_cast<state::Face>(face), position,
                                       face == 0 ? normal : splat3({}) - normal);
      put(lit.primary, face * back_offset + VaryingSlots::primary_color);
      if (layout.colors > 1) put(lit.secondary, face * back_offset + VaryingSlots::secondary_color);
    }
  } else {
    for (size_t i = 0; i < layout.colors; ++i) {
      const Floats4 color = fetch(program.color_index ? Attribute::color_index
                                  : i == 0            ? Attribute::color
                                                      : Attribute::secondary_color);
      put(program.color_index ? color : clamp_to_unit(color), i);
    }
  }

  if (layout.has_fog) {
    const Floats distance =
        program.fog_source == state::FogSource::depth ? eye.z : fetch(Attribute::fog_coordinate).x;
    put({distance, distance, distance, distance}, layout.fog);
  }

  for (uint32_t rest = layout.textured_units, place = layout.textures; rest != 0; rest &= rest - 1, ++place) {
    const int unit = std::countr_zero(rest);
    Floats4 coordinates = fetch(state::texture_coordinate(unit));
    if (program.generation[unit]) generate(*program.generation[unit], object, eye, normal, coordinates);
    put(transforms.texture[unit] ? *transforms.texture[unit] * coordinates : coordinates, place);
  }
}

// Equation 3.1's derived size.
Floats point_sizes(const Fetcher& fetch, const Floats4& object) {
  const state::PointState& point = fetch.draw.program->point;
  const bool has_array = fetch.draw.program->inputs.contains(Attribute::point_size) &&
                         fetch.draw.input(Attribute::point_size).array.stride != 0;
  const Floats size = has_array ? fetch(Attribute::point_size).x : splat(point.size);
  if (point.attenuation == state::PointState{}.attenuation) return size;
  const Floats3 eye = (fetch.draw.transforms->to_eye * object).xyz();
  const Floats square = dot(eye, eye);
  const auto [constant, linear, quadratic] = point.attenuation;
  return size / hn::Sqrt(hn::Sqrt(square) * linear + constant + square * quadratic);
}

// A distance is a small difference of large products where it matters, close to the plane.
void store_distances(const Vector4& plane, const Floats4& eye, double* distances) {
  alignas(64) float x[lanes], y[lanes], z[lanes], w[lanes];
  hn::Store(eye.x, floats, x), hn::Store(eye.y, floats, y), hn::Store(eye.z, floats, z),
      hn::Store(eye.w, floats, w);
  const double a = plane[0], b = plane[1], c = plane[2], d = plane[3];
  for (size_t lane = 0; lane < lanes; ++lane)
    distances[lane] = a * x[lane] + b * y[lane] + c * z[lane] + d * w[lane];
}

template <class T>
T* emptied(Scratch<T>& values, size_t count) {
  values.clear();
  return values.extend(count);
}

void shade(const DrawCall& draw, const Assembly& assembly, ShadedVertices& shaded) {
  const GeometryProgram& program = *draw.program;
  const size_t count = assembly.sources.size(), stride = draw.varyings.size;
  shaded.positions.clear(), shaded.outcodes.clear(), shaded.varyings.clear();
  Vector4* positions = shaded.positions.extend(count);
  uint32_t* outcodes = shaded.outcodes.extend(count);
  shaded.varyings.reserve((count + lanes) * stride);
  Vector4* varyings = shaded.varyings.extend(count * stride);

  float* const clip_of[] = {emptied(shaded.clip[0], count), emptied(shaded.clip[1], count),
                            emptied(shaded.clip[2], count), emptied(shaded.clip[3], count)};
  for (size_t plane = 0; plane < program.clip_planes.size(); ++plane)
    emptied(shaded.clip_distances[plane], count);
  const bool has_outlines = assembly.topology == Topology::triangles && program.has_outlines();
  float* const sizes =
      has_outlines || assembly.topology == Topology::points ? emptied(shaded.point_sizes, count) : nullptr;
  float* const edge_flags = has_outlines ? emptied(shaded.edge_flags, count) : nullptr;

  Words outside_any = hn::Zero(words), outside_all = hn::Not(outside_any);
  for (size_t slot = 0; slot < count; slot += lanes) {
    const Fetcher fetch{draw, &assembly.sources[slot], assembly.highest_source, assembly.instance};
    const auto keep = [&](Floats values, float* to) INLINED { hn::StoreU(values, floats, to + slot); };
    const Floats4 object = fetch(Attribute::position);
    const Floats4 clip = draw.transforms->to_clip * object;
    const Floats4 eye = program.needs_eye ? draw.transforms->to_eye * object : object;
    const Floats4 window = project(program, clip);
    store_tuples(window, [&](size_t lane) INLINED { return positions + slot + lane; });

    keep(clip.x, clip_of[0]), keep(clip.y, clip_of[1]), keep(clip.z, clip_of[2]), keep(clip.w, clip_of[3]);
    Words codes = outcodes_of(program, clip, window);
    for (size_t plane = 0; plane < program.clip_planes.size(); ++plane) {
      store_distances(program.clip_planes[plane], eye, &shaded.clip_distances[plane][slot]);
      codes |=
          flag(dot(program.clip_planes[plane], eye) < splat(0.f), 1u << (outside::first_user_plane + plane));
    }
    hn::StoreU(codes, words, outcodes + slot);
    outside_any |= codes, outside_all &= codes;
    if (stride > 0) shade_varyings(fetch, object, eye, varyings + slot * stride);
    if (sizes) keep(point_sizes(fetch, object), sizes);
    if (edge_flags) keep(fetch(Attribute::edge_flag).x, edge_flags);
  }
  if (!draw.varyings.linear.empty())
    for (size_t slot = 0; slot < count; ++slot)
      varyings[slot * stride + draw.varyings.clip_w] = {clip_of[3][slot]};

  alignas(64) uint32_t any[lanes], all[lanes];
  hn::Store(outside_any, words, any), hn::Store(outside_all, words, all);
  shaded.outside_any = 0, shaded.outside_all = ~0u;
  for (size_t lane = 0; lane < lanes; ++lane)
    shaded.outside_any |= any[lane], shaded.outside_all &= all[lane];
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(shade);

void shade_vertices(const DrawCall& draw, const Assembly& assembly, ShadedVertices& shaded) {
  HWY_DYNAMIC_DISPATCH(shade)(draw, assembly, shaded);
}

}  // namespace telegl
#endif
