// The lighting equation, for a vector of vertices (OpenGL 1.5 §2.14.1 and §2.14.5).

// Highway includes this once for each target.
#if defined(TELEGL_LIGHTING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_LIGHTING_INL_H
#undef TELEGL_LIGHTING_INL_H
#else
#define TELEGL_LIGHTING_INL_H
#endif

#include "render-core/geometry/fetch-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// The light that reaches a vertex, before its material takes a share.
struct Illumination {
  Floats3 ambient, diffuse, specular;
};

HWY_INLINE Illumination illuminate(const GeometryProgram& program, const Floats3& position,
                                   const Floats3& normal, Floats shininess, bool wants_specular) {
  const Floats zero = splat(0.f);
  Illumination sum{splat3(program.scene_ambient), {zero, zero, zero}, {zero, zero, zero}};
  const Floats3 to_viewer =
      program.local_viewer && wants_specular ? normalize(splat3({}) - position) : splat3({0, 0, 1, 0});
  for (const PreparedLight& prepared : program.lights) {
    const state::Light& light = prepared.light;
    Floats3 to_light = splat3(light.position);
    Floats strength = splat(1.f);
    if (prepared.is_positional) {
      to_light = to_light - position;
      const Floats square = dot(to_light, to_light), inverse = inverse_root(square);
      to_light = to_light * inverse;
      const auto& [constant, linear, quadratic] = light.attenuation;
      if (prepared.attenuates) strength = 1.f / (square * inverse * linear + square * quadratic + constant);
    }
    if (prepared.is_spot) {
      const Floats cosine = hn::Neg(dot(to_light, splat3(light.spot_direction)));
      strength = only_where(cosine >= splat(prepared.spot_cosine),
                            strength * power(cosine, splat(light.spot_exponent)));
    }
    const Floats facing = at_least(dot(normal, to_light), zero);
    sum.ambient = sum.ambient + splat3(light.ambient) * strength;
    sum.diffuse = sum.diffuse + splat3(light.diffuse) * (strength * facing);

    if (!wants_specular || !prepared.has_specular || !any(facing > zero)) continue;
    const Floats3 halfway = prepared.is_positional || program.local_viewer ? normalize(to_light + to_viewer)
                                                                           : splat3(prepared.halfway);
    const Floats highlight = strength * power(dot(normal, halfway), shininess);
    sum.specular = sum.specular + splat3(light.specular) * only_where(facing > zero, highlight);
  }
  return sum;
}

HWY_INLINE Floats4 clamp_color(const GeometryProgram& program, const Floats4& color) {
  return program.clamps_colors ? clamp_to_unit(color) : color;
}

struct LitColors {
  Floats4 primary, secondary;
};

// `normal` points out of `face`.
HWY_INLINE LitColors light_face(const Fetcher& fetch, state::Face face, const Floats3& position,
                                const Floats3& normal) {
  using enum state::MaterialProperty;
  const GeometryProgram& program = *fetch.draw.program;
  const auto material = [&](state::MaterialProperty property) INLINED {
    const VertexInput& input = fetch.draw.input(program.color_material.source(face, property));
    if (input.loadable == UINT32_MAX) return splat4(*reinterpret_cast<const Vector4*>(input.array.data));
    return [&]() __attribute__((noinline)) { return fetch.from_array(input); }
    ();
  };
  const Floats zero = splat(0.f);
  const Floats3 gloss = material(specular).xyz();
  const Mask glossy = as_mask(dot(gloss, gloss) > zero);
  const Illumination light =
      illuminate(program, position, normal, material(shininess).x, any(glossy) || program.color_index);

  if (program.color_index) {
    const Floats3 brightness = splat3({0.30f, 0.59f, 0.11f, 0});
    const Floats4 index = material(color_indices);  // Ambient, diffuse and specular.
    const Floats d = dot(light.diffuse, brightness), s = at_most(dot(light.specular, brightness), splat(1.f));
    return {{at_most(index.x + d * (1.f - s) * (index.y - index.x) + s * (index.z - index.x), index.z), zero,
             zero, zero},
            splat4({})};
  }
  const Floats4 body = material(diffuse);
  const Floats3 matte =
      material(emission).xyz() + material(ambient).xyz() * light.ambient + body.xyz() * light.diffuse;
  const Floats3 shine =
      gloss * Floats3{only_where(glossy, light.specular.x), only_where(glossy, light.specular.y),
                      only_where(glossy, light.specular.z)};
  if (program.separate_specular)
    return {clamp_color(program, join(matte, body.w)), clamp_color(program, join(shine, zero))};
  return {clamp_color(program, join(matte + shine, body.w)), {zero, zero, zero, zero}};
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
