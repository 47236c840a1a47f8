// A texture unit's environment and generated coordinates (OpenGL 1.5 §2.11.4, §3.8.13).
#include "render-core/state/context/outputs.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// Table 3.21's parameters are GL_TEXTURE_ENV's. Two others have a target each.
Result<> require_environment_target(const Context& gl, GLenum target, GLenum pname) {
  if (target != GL_TEXTURE_ENV && target != GL_TEXTURE_FILTER_CONTROL && target != GL_POINT_SPRITE)
    return not_accepted("target", target);
  if ((target == GL_TEXTURE_FILTER_CONTROL) != (pname == GL_TEXTURE_LOD_BIAS) ||
      (target == GL_POINT_SPRITE) != (pname == GL_COORD_REPLACE))
    return invalid_enum("pname {} does not go with target {}", Enum{pname}, Enum{target});
  return target == GL_POINT_SPRITE ? require_fixed_function_unit(gl) : Result<>{};
}

// Each finds the argument of a combiner that `pname` names, or returns null.
CombineSource* named_source(TextureEnvironment& environment, GLenum pname) {
  if (pname - GL_SRC0_RGB < 3) return &environment.rgb.sources[pname - GL_SRC0_RGB];
  return pname - GL_SRC0_ALPHA < 3 ? &environment.alpha.sources[pname - GL_SRC0_ALPHA] : nullptr;
}

CombineOperand* named_operand(TextureEnvironment& environment, GLenum pname) {
  if (pname - GL_OPERAND0_RGB < 3) return &environment.rgb.operands[pname - GL_OPERAND0_RGB];
  return pname - GL_OPERAND0_ALPHA < 3 ? &environment.alpha.operands[pname - GL_OPERAND0_ALPHA] : nullptr;
}

Result<CombineFunction> alpha_function(GLenum name) {
  using enum CombineFunction;
  return one_of("function", name, {replace, modulate, add, add_signed, interpolate, subtract});
}

Result<CombineFunction> rgb_function(GLenum name) {
  using enum CombineFunction;
  for (const CombineFunction product : {dot3_rgb, dot3_rgba, unscaled_dot3_rgb, unscaled_dot3_rgba})
    if (static_cast<GLenum>(product) == name) return product;
  return alpha_function(name);
}

Result<CombineSource> combiner_source(GLenum name) {
  using enum CombineSource;
  if (name - GL_TEXTURE0 < limits::texture_units) return static_cast<CombineSource>(name);
  return one_of("source", name, {texture, constant, primary_color, previous});
}

Result<CombineOperand> combiner_operand(bool of_alpha, GLenum name) {
  using enum CombineOperand;
  if (of_alpha) return one_of("operand", name, {CombineOperand::alpha, one_minus_alpha});
  return one_of("operand", name, {color, one_minus_color, CombineOperand::alpha, one_minus_alpha});
}

Result<bool> truth_value(int value) {
  if (value != GL_TRUE && value != GL_FALSE) return invalid_value("{} is not GL_TRUE or GL_FALSE", value);
  return value == GL_TRUE;
}

Result<float> combiner_scale(float scale) {
  if (scale != 1 && scale != 2 && scale != 4) return invalid_value("scale {} is not 1, 2 or 4", scale);
  return scale;
}

Result<TexGen*> named_generation(Context& gl, GLenum coordinate) {
  if (coordinate < GL_S || coordinate > GL_Q) return not_accepted("coord", coordinate);
  TRY(require_fixed_function_unit(gl));
  return &gl.texture_unit().generation[coordinate - GL_S];
}

Result<TexGenMode> generation_mode(GLenum coordinate, GLenum name) {
  using enum TexGenMode;
  const TexGenMode mode =
      TRY(one_of("mode", name, {object_linear, eye_linear, sphere_map, normal_map, reflection_map}));
  const GLenum last = mode == sphere_map ? GL_T : mode == normal_map || mode == reflection_map ? GL_R : GL_Q;
  if (coordinate > last) return invalid_enum("mode {} does not generate {}", Enum{name}, Enum{coordinate});
  return mode;
}

}  // namespace

int sizes::tex_env_count(GLenum pname) { return pname == GL_TEXTURE_ENV_COLOR ? 4 : 1; }

Result<> tex_env(Context& gl, GLenum target, GLenum pname, const Parameters& value) {
  using enum TextureFunction;
  TRY(require_environment_target(gl, target, pname));
  TextureEnvironment& environment = gl.texture_unit().environment;
  switch (pname) {
    case GL_TEXTURE_ENV_MODE:
      environment.function =
          TRY(one_of("mode", value.name(), {replace, modulate, decal, blend, add, combine}));
      break;
    case GL_COMBINE_RGB: environment.rgb.function = TRY(rgb_function(value.name())); break;
    case GL_COMBINE_ALPHA: environment.alpha.function = TRY(alpha_function(value.name())); break;
    case GL_TEXTURE_LOD_BIAS: environment.lod_bias = value.number(); break;
    case GL_COORD_REPLACE:
      gl.point.replaces_coordinates[gl.active_texture] = TRY(truth_value(value.integer()));
      break;
    case GL_RGB_SCALE: environment.rgb.scale = TRY(combiner_scale(value.number())); break;
    case GL_ALPHA_SCALE: environment.alpha.scale = TRY(combiner_scale(value.number())); break;
    case GL_TEXTURE_ENV_COLOR:
      environment.unclamped_color = value.color();
      environment.color = clamp_to_unit(value.color());
      break;
    default:
      if (CombineSource* source = named_source(environment, pname)) {
        *source = TRY(combiner_source(value.name()));
      } else if (CombineOperand* operand = named_operand(environment, pname)) {
        *operand = TRY(combiner_operand(pname >= GL_OPERAND0_ALPHA, value.name()));
      } else {
        return not_accepted("pname", pname);
      }
  }
  return {};
}

Result<Values> get_tex_env(Context& gl, GLenum target, GLenum pname) {
  TRY(require_environment_target(gl, target, pname));
  TextureEnvironment& environment = gl.texture_unit().environment;
  if (const CombineSource* source = named_source(environment, pname)) return *source;
  if (const CombineOperand* operand = named_operand(environment, pname)) return *operand;
  switch (pname) {
    case GL_TEXTURE_ENV_MODE: return environment.function;
    case GL_COMBINE_RGB: return environment.rgb.function;
    case GL_COMBINE_ALPHA: return environment.alpha.function;
    case GL_TEXTURE_LOD_BIAS: return environment.lod_bias;
    case GL_COORD_REPLACE: return gl.point.replaces_coordinates[gl.active_texture];
    case GL_RGB_SCALE: return environment.rgb.scale;
    case GL_ALPHA_SCALE: return environment.alpha.scale;
    case GL_TEXTURE_ENV_COLOR:
      return Values::fractions(clamps_fragment_color(gl) ? environment.color : environment.unclamped_color);
    default: return not_accepted("pname", pname);
  }
}

Result<> active_texture(Context& gl, GLenum unit) {
  const size_t index = unit - GL_TEXTURE0;
  const size_t count = image_unit_count(gl.profile);
  if (index >= count) return not_accepted("texture", unit);
  if (index >= gl.texture_units.size()) gl.texture_units.resize(index + 1, {.bound = gl.default_textures});
  gl.active_texture = index;
  return {};
}

int sizes::tex_gen_count(GLenum pname) { return pname == GL_OBJECT_PLANE || pname == GL_EYE_PLANE ? 4 : 1; }

Result<> tex_gen(Context& gl, GLenum coordinate, GLenum pname, const Parameters& value) {
  TexGen& generation = *TRY(named_generation(gl, coordinate));
  switch (pname) {
    case GL_TEXTURE_GEN_MODE: generation.mode = TRY(generation_mode(coordinate, value.name())); break;
    case GL_OBJECT_PLANE: generation.object_plane = value.vector(); break;
    case GL_EYE_PLANE:
      std::ranges::copy(gl.modelview.top.transform_plane(value.exact()), generation.eye_plane.begin());
      break;
    default: return not_accepted("pname", pname);
  }
  return {};
}

Result<Values> get_tex_gen(Context& gl, GLenum coordinate, GLenum pname) {
  const TexGen& generation = *TRY(named_generation(gl, coordinate));
  switch (pname) {
    case GL_TEXTURE_GEN_MODE: return generation.mode;
    case GL_OBJECT_PLANE: return generation.object_plane;
    case GL_EYE_PLANE: return generation.eye_plane;
    default: return not_accepted("pname", pname);
  }
}

}  // namespace telegl::state
