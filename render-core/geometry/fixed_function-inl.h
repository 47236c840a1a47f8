// What the fixed-function stages make of a vector of vertices, besides their positions (OpenGL 1.5 §2.11,
// §2.14). Highway includes this once for each target.
#if defined(TELEGL_FIXED_FUNCTION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_FIXED_FUNCTION_INL_H
#undef TELEGL_FIXED_FUNCTION_INL_H
#else
#define TELEGL_FIXED_FUNCTION_INL_H
#endif

#include "render-core/geometry/lighting-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// §2.11.4.
inline void generate(const std::array<state::TexGen, 4>& generation, const Floats4& object,
                     const Floats4& eye, const Floats3& normal, Floats4& coordinates) {
  Floats3 reflection = normal;
  if (std::ranges::any_of(generation, [](const state::TexGen& g) {
        return g.enabled &&
               (g.mode == state::TexGenMode::sphere_map || g.mode == state::TexGenMode::reflection_map);
      })) {
    const Floats3 incident = normalize(eye.xyz());
    reflection = incident - normal * (dot(normal, incident) * 2);
  }
  const Floats3 from_pole{reflection.x, reflection.y, reflection.z + 1};
  const auto make = [&](const state::TexGen& rule, Floats Floats3::*axis, Floats& coordinate) INLINED {
    if (!rule.enabled) return;
    switch (rule.mode) {
      case state::TexGenMode::object_linear: coordinate = dot(rule.object_plane, object); break;
      case state::TexGenMode::eye_linear: coordinate = dot(rule.eye_plane, eye); break;
      case state::TexGenMode::normal_map: coordinate = normal.*axis; break;
      case state::TexGenMode::reflection_map: coordinate = reflection.*axis; break;
      default: coordinate = reflection.*axis * inverse_root(dot(from_pole, from_pole)) * 0.5f + 0.5f;
    }
  };
  make(generation[0], &Floats3::x, coordinates.x), make(generation[1], &Floats3::y, coordinates.y);
  make(generation[2], &Floats3::z, coordinates.z), make(generation[3], &Floats3::z, coordinates.w);
}

inline void shade_varyings(const Fetcher& fetch, const Floats4& object, const Floats4& eye,
                           Vector4* varyings) {
  const GeometryProgram& program = *fetch.draw.program;
  const Transforms& transforms = *fetch.draw.stage.transforms;
  const VaryingSlots layout = program.varyings;
  const size_t stride = layout.layout.size, back_offset = layout.layout.back_offset;
  const auto put = [&](const Floats4& value, size_t place) INLINED {
    store_tuples(value, [&](size_t lane) INLINED { return varyings + lane * stride + place; });
  };

  Floats3 normal = splat3({});
  if (program.inputs.contains(state::Attribute::normal)) {
    const Floats3 given = fetch(state::Attribute::normal).xyz();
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
      const Floats4 color = fetch(program.color_index ? state::Attribute::color_index
                                  : i == 0            ? state::Attribute::color
                                                      : state::Attribute::secondary_color);
      put(program.color_index ? color : clamp_color(program, color), i);
    }
  }

  if (layout.has_fog) {
    const Floats depth = layout.feeds_shader ? hn::Abs(eye.z) : eye.z;
    const Floats distance =
        program.fog_source == state::FogSource::depth ? depth : fetch(state::Attribute::fog_coordinate).x;
    put({distance, distance, distance, distance}, layout.fog);
  }

  for (uint32_t rest = layout.textured_units, place = layout.textures; rest != 0; rest &= rest - 1, ++place) {
    const int unit = std::countr_zero(rest);
    Floats4 coordinates = fetch(state::texture_coordinate(unit));
    if (program.generation[unit]) generate(*program.generation[unit], object, eye, normal, coordinates);
    put(transforms.texture[unit] ? *transforms.texture[unit] * coordinates : coordinates, place);
  }
  if (layout.feeds_shader)
    for (size_t place = layout.fixed_function_count(); place < stride; ++place) put(splat4({}), place);
}

// Equation 3.1's derived size.
inline Floats point_sizes(const Fetcher& fetch, const Floats4& object) {
  const state::PointState& point = fetch.draw.program->point;
  const bool has_array = fetch.draw.program->inputs.contains(state::Attribute::point_size) &&
                         fetch.draw.input(state::Attribute::point_size).array.stride != 0;
  const Floats size = has_array ? fetch(state::Attribute::point_size).x : splat(point.size);
  if (point.attenuation == state::PointState{}.attenuation) return size;
  const Floats3 eye = (fetch.draw.stage.transforms->to_eye * object).xyz();
  const Floats square = dot(eye, eye);
  const auto [constant, linear, quadratic] = point.attenuation;
  return size / hn::Sqrt(hn::Sqrt(square) * linear + constant + square * quadratic);
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
