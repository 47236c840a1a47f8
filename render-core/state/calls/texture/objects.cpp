// Texture names, bindings and parameters (OpenGL 1.5 §3.8.4, §3.8.12).
#include <bit>

#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/context/context.h"
#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<Filter> plain_filter(GLenum name) { return one_of("filter", name, {Filter::nearest, Filter::linear}); }

Result<Filter> min_filter(TextureKind kind, GLenum name) {
  using enum Filter;
  if (kind == TextureKind::rectangle) return plain_filter(name);
  return one_of("filter", name,
                {nearest, linear, nearest_mipmap_nearest, linear_mipmap_nearest, nearest_mipmap_linear,
                 linear_mipmap_linear});
}

Result<Wrap> wrap_mode(TextureKind kind, GLenum name) {
  using enum Wrap;
  if (kind == TextureKind::rectangle)
    return one_of("wrap mode", name, {clamp, clamp_to_edge, clamp_to_border});
  return one_of("wrap mode", name, {repeat, clamp, clamp_to_edge, clamp_to_border, mirrored_repeat});
}

Result<int> level_number(int level) {
  if (level < 0) return invalid_value("level {} is negative", level);
  return level;
}

Result<int> base_level(TextureKind kind, int level) {
  if (kind == TextureKind::rectangle && level > 0)
    return invalid_operation("a rectangle texture has no level {}", level);
  return level_number(level);
}

Result<float> anisotropy(float ratio) {
  if (!(ratio >= 1)) return invalid_value("anisotropy {} is less than 1", ratio);
  return std::min(ratio, limits::texture_anisotropy);
}

Result<bool> compare_mode(GLenum name) {
  if (name != GL_NONE && name != GL_COMPARE_R_TO_TEXTURE) return not_accepted("mode", name);
  return name != GL_NONE;
}

Result<DepthTextureMode> depth_mode(GLenum name) {
  return one_of("mode", name,
                {DepthTextureMode::luminance, DepthTextureMode::intensity, DepthTextureMode::alpha});
}

Result<Swizzle> swizzle(GLenum name) {
  return one_of("swizzle", name,
                {Swizzle::zero, Swizzle::one, Swizzle::red, Swizzle::green, Swizzle::blue, Swizzle::alpha});
}

Result<Swizzles> swizzles(const Parameters& names) {
  Swizzles all{};
  for (size_t channel = 0; channel < all.size(); ++channel)
    all[channel] = TRY(swizzle(nearest<int>(names.exact()[channel])));
  return all;
}

}  // namespace

Result<Values> gen_textures(Context& gl, int count) { return generate_names(gl.shared->textures, count); }

// Other contexts keep a deleted texture for as long as they have it bound.
Result<> delete_textures(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    if (const Texture* texture = gl.shared->textures.find(name)) {
      detach_from_bound_framebuffers(gl, texture);
      for (TextureUnit& unit : gl.texture_units)
        if (unit.bound[texture->kind].get() == texture)
          unit.bound[texture->kind] = gl.default_textures[texture->kind];
    }
    gl.shared->textures.release(name);
  }
  return {};
}

Result<> generate_mipmap(Context& gl, GLenum target) {
  const TextureKind kind = TRY(object_target(target));
  if (kind == TextureKind::rectangle) return not_accepted("target", target);
  return generate_mipmaps(gl, gl.texture({kind}));
}

Result<Values> is_texture(Context& gl, GLuint name) { return gl.shared->textures.find(name) != nullptr; }

Result<> bind_texture(Context& gl, GLenum target, GLuint name) {
  const TextureKind kind = TRY(object_target(target));
  if (!has_kind(gl.profile, kind)) return not_accepted("target", target);
  std::shared_ptr<Texture> texture =
      name == 0 ? gl.default_textures[kind] : find_or_create(gl, gl.shared->textures, name, kind);
  if (texture->kind != kind)
    return invalid_operation("texture {} was made for a target other than {}", name, Enum{target});
  gl.texture_unit().bound[kind] = std::move(texture);
  return {};
}

Result<> prioritize_textures(Context& gl, int count, std::span<const GLuint> names,
                             std::span<const float> priorities) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (size_t i = 0; i < names.size(); ++i)
    if (Texture* texture = gl.shared->textures.find(names[i]))
      texture->parameters.priority = clamp_to_unit(priorities[i]);
  return {};
}

// Every texture is resident.
Result<Values> are_textures_resident(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names)
    if (!gl.shared->textures.find(name)) return invalid_value("{} is not the name of a texture", name);
  return true;
}

int sizes::tex_parameter_count(GLenum pname) {
  return pname == GL_TEXTURE_BORDER_COLOR || pname == GL_TEXTURE_SWIZZLE_RGBA ? 4 : 1;
}

Result<> tex_parameter(Context& gl, GLenum target, GLenum pname, const Parameters& value) {
  const TextureKind kind = TRY(object_target(target));
  TextureParameters& parameters = gl.texture({kind}).parameters;
  switch (pname) {
    case GL_TEXTURE_MIN_FILTER: parameters.min_filter = TRY(min_filter(kind, value.name())); break;
    case GL_TEXTURE_MAG_FILTER: parameters.mag_filter = TRY(plain_filter(value.name())); break;
    case GL_TEXTURE_WRAP_S: parameters.wrap[0] = TRY(wrap_mode(kind, value.name())); break;
    case GL_TEXTURE_WRAP_T: parameters.wrap[1] = TRY(wrap_mode(kind, value.name())); break;
    case GL_TEXTURE_WRAP_R: parameters.wrap[2] = TRY(wrap_mode(kind, value.name())); break;
    case GL_TEXTURE_MIN_LOD: parameters.min_lod = value.number(); break;
    case GL_TEXTURE_MAX_LOD: parameters.max_lod = value.number(); break;
    case GL_TEXTURE_LOD_BIAS: parameters.lod_bias = value.number(); break;
    case GL_TEXTURE_BASE_LEVEL: parameters.base_level = TRY(base_level(kind, value.integer())); break;
    case GL_TEXTURE_MAX_LEVEL: parameters.max_level = TRY(level_number(value.integer())); break;
    case GL_TEXTURE_MAX_ANISOTROPY_EXT: parameters.max_anisotropy = TRY(anisotropy(value.number())); break;
    case GL_GENERATE_MIPMAP: parameters.generates_mipmaps = value.boolean(); break;
    case GL_TEXTURE_COMPARE_MODE: parameters.compares = TRY(compare_mode(value.name())); break;
    case GL_TEXTURE_COMPARE_FUNC: parameters.comparison = TRY(comparison(value.name())); break;
    case GL_DEPTH_TEXTURE_MODE: parameters.depth_mode = TRY(depth_mode(value.name())); break;
    case GL_TEXTURE_SWIZZLE_R:
    case GL_TEXTURE_SWIZZLE_G:
    case GL_TEXTURE_SWIZZLE_B:
    case GL_TEXTURE_SWIZZLE_A:
      parameters.swizzle[pname - GL_TEXTURE_SWIZZLE_R] = TRY(swizzle(value.name()));
      break;
    case GL_TEXTURE_SWIZZLE_RGBA: parameters.swizzle = TRY(swizzles(value)); break;
    case GL_TEXTURE_BORDER_COLOR: parameters.border_color = clamp_to_unit(value.color()); break;
    case GL_TEXTURE_PRIORITY: parameters.priority = clamp_to_unit(value.number()); break;
    default: return not_accepted("pname", pname);
  }
  return {};
}

Result<Values> get_tex_parameter(Context& gl, GLenum target, GLenum pname) {
  const TextureParameters& parameters = gl.texture({TRY(object_target(target))}).parameters;
  switch (pname) {
    case GL_TEXTURE_MIN_FILTER: return parameters.min_filter;
    case GL_TEXTURE_MAG_FILTER: return parameters.mag_filter;
    case GL_TEXTURE_WRAP_S: return parameters.wrap[0];
    case GL_TEXTURE_WRAP_T: return parameters.wrap[1];
    case GL_TEXTURE_WRAP_R: return parameters.wrap[2];
    case GL_TEXTURE_MIN_LOD: return parameters.min_lod;
    case GL_TEXTURE_MAX_LOD: return parameters.max_lod;
    case GL_TEXTURE_LOD_BIAS: return parameters.lod_bias;
    case GL_TEXTURE_BASE_LEVEL: return parameters.base_level;
    case GL_TEXTURE_MAX_LEVEL: return parameters.max_level;
    case GL_TEXTURE_MAX_ANISOTROPY_EXT: return parameters.max_anisotropy;
    case GL_GENERATE_MIPMAP: return parameters.generates_mipmaps;
    case GL_TEXTURE_COMPARE_MODE: return parameters.compares ? GL_COMPARE_R_TO_TEXTURE : GL_NONE;
    case GL_TEXTURE_COMPARE_FUNC: return parameters.comparison;
    case GL_DEPTH_TEXTURE_MODE: return parameters.depth_mode;
    case GL_TEXTURE_SWIZZLE_R:
    case GL_TEXTURE_SWIZZLE_G:
    case GL_TEXTURE_SWIZZLE_B:
    case GL_TEXTURE_SWIZZLE_A: return parameters.swizzle[pname - GL_TEXTURE_SWIZZLE_R];
    case GL_TEXTURE_SWIZZLE_RGBA: return std::bit_cast<std::array<GLenum, 4>>(parameters.swizzle);
    case GL_TEXTURE_BORDER_COLOR: return Values::fractions(parameters.border_color);
    case GL_TEXTURE_PRIORITY: return Values::fractions(parameters.priority);
    case GL_TEXTURE_RESIDENT: return true;
    default: return not_accepted("pname", pname);
  }
}

}  // namespace telegl::state
