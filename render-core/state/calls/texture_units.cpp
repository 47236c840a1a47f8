// A texture unit's environment and generated coordinates (OpenGL 1.5 §2.11.4, §3.8.13).
#include "render-core/state/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<TextureEnvironment*> named_environment(Context& gl, GLenum target) {
  if (target != GL_TEXTURE_ENV) return not_accepted("target", target);
  return &gl.texture_unit().environment;
}

Result<float> combiner_scale(float scale) {
  if (scale != 1 && scale != 2 && scale != 4) return invalid_value("scale {} is not 1, 2 or 4", scale);
  return scale;
}

Result<TexGen*> named_generation(Context& gl, GLenum coordinate) {
  if (coordinate < GL_S || coordinate > GL_Q) return not_accepted("coord", coordinate);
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
  TextureEnvironment& environment = *TRY(named_environment(gl, target));
  switch (pname) {
    case GL_TEXTURE_ENV_MODE:
      environment.function = TRY(one_of("mode", value.name(), {replace, modulate, decal, blend, add}));
      break;
    case GL_RGB_SCALE: environment.rgb.scale = TRY(combiner_scale(value.number())); break;
    case GL_ALPHA_SCALE: environment.alpha.scale = TRY(combiner_scale(value.number())); break;
    case GL_TEXTURE_ENV_COLOR: environment.color = clamp_to_unit(value.color()); break;
    default: return not_accepted("pname", pname);
  }
  return {};
}

Result<Values> get_tex_env(Context& gl, GLenum target, GLenum pname) {
  const TextureEnvironment& environment = *TRY(named_environment(gl, target));
  switch (pname) {
    case GL_TEXTURE_ENV_MODE: return environment.function;
    case GL_RGB_SCALE: return environment.rgb.scale;
    case GL_ALPHA_SCALE: return environment.alpha.scale;
    case GL_TEXTURE_ENV_COLOR: return Values::fractions(environment.color);
    default: return not_accepted("pname", pname);
  }
}

Result<> active_texture(Context& gl, GLenum unit) {
  gl.active_texture = TRY(texture_unit_index(unit));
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
