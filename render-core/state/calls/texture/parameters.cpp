// The parameters of textures and of sampler objects (OpenGL 3.3 §3.8.2, §3.8.8, §6.1.3).
#include <bit>

#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/context/object_names.h"
#include "render-core/state/context/outputs.h"
#include "render-core/state/dispatch/admission.h"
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

Result<Wrap> wrap_mode(const Context& gl, TextureKind kind, GLenum name) {
  using enum Wrap;
  TRY(require_in_profile(gl, name));
  if (kind == TextureKind::rectangle)
    return one_of("wrap mode", name, {clamp, clamp_to_edge, clamp_to_border});
  return one_of("wrap mode", name, {repeat, clamp, clamp_to_edge, clamp_to_border, mirrored_repeat});
}

Result<int> level_number(int level) {
  if (level < 0) return invalid_value("level {} is negative", level);
  return level;
}

Result<int> base_level(TextureKind kind, int level) {
  if (level_count(kind) == 1 && level > 0)
    return invalid_operation("a rectangle or multisample texture has no level {}", level);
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

Result<DepthTextureMode> depth_mode(const Context& gl, GLenum name) {
  if (name == GL_RED && gl.profile.has_version_3()) return DepthTextureMode::red;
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

// A border's colour, as the calls for floats and for integers give it. From version 3 it is clamped when it
// is used.
Color given_border(const Context& gl, const Parameters& value, bool is_raw) {
  if (!is_raw) return gl.profile.has_version_3() ? value.color() : clamp_to_unit(value.color());
  std::array<uint32_t, 4> bits{};
  std::ranges::transform(value.exact(), bits.begin(),
                         [](double number) { return static_cast<int64_t>(number); });
  return std::bit_cast<Color>(bits);
}

Result<bool> decode_mode(GLenum name) {
  return TRY(one_of<GLenum>("mode", name, {GL_DECODE_EXT, GL_SKIP_DECODE_EXT})) == GL_DECODE_EXT;
}

// What a call sets.
struct Setting {
  GLenum pname;
  const Parameters& value;
  bool is_raw = false;  // The integers of glTexParameterI stand for themselves.
};

Result<> set_sampling(const Context& gl, SamplerParameters& parameters, TextureKind kind,
                      const Setting& setting) {
  const auto& [pname, value, is_raw] = setting;
  switch (pname) {
    case GL_TEXTURE_MIN_FILTER: parameters.min_filter = TRY(min_filter(kind, value.name())); break;
    case GL_TEXTURE_MAG_FILTER: parameters.mag_filter = TRY(plain_filter(value.name())); break;
    case GL_TEXTURE_WRAP_S: parameters.wrap[0] = TRY(wrap_mode(gl, kind, value.name())); break;
    case GL_TEXTURE_WRAP_T: parameters.wrap[1] = TRY(wrap_mode(gl, kind, value.name())); break;
    case GL_TEXTURE_WRAP_R: parameters.wrap[2] = TRY(wrap_mode(gl, kind, value.name())); break;
    case GL_TEXTURE_MIN_LOD: parameters.min_lod = value.number(); break;
    case GL_TEXTURE_MAX_LOD: parameters.max_lod = value.number(); break;
    case GL_TEXTURE_LOD_BIAS: parameters.lod_bias = value.number(); break;
    case GL_TEXTURE_MAX_ANISOTROPY_EXT: parameters.max_anisotropy = TRY(anisotropy(value.number())); break;
    case GL_TEXTURE_COMPARE_MODE: parameters.compares = TRY(compare_mode(value.name())); break;
    case GL_TEXTURE_COMPARE_FUNC: parameters.comparison = TRY(comparison(value.name())); break;
    case GL_TEXTURE_BORDER_COLOR: parameters.border_color = given_border(gl, value, is_raw); break;
    case GL_TEXTURE_SRGB_DECODE_EXT:
      if (!gl.profile.has_enum(pname)) return not_accepted("pname", pname);
      parameters.decodes_srgb = TRY(decode_mode(value.name()));
      break;
    default: return not_accepted("pname", pname);
  }
  return {};
}

Result<Values> query_sampling(const Context& gl, const SamplerParameters& parameters, GLenum pname) {
  switch (pname) {
    case GL_TEXTURE_MIN_FILTER: return parameters.min_filter;
    case GL_TEXTURE_MAG_FILTER: return parameters.mag_filter;
    case GL_TEXTURE_WRAP_S: return parameters.wrap[0];
    case GL_TEXTURE_WRAP_T: return parameters.wrap[1];
    case GL_TEXTURE_WRAP_R: return parameters.wrap[2];
    case GL_TEXTURE_MIN_LOD: return parameters.min_lod;
    case GL_TEXTURE_MAX_LOD: return parameters.max_lod;
    case GL_TEXTURE_LOD_BIAS: return parameters.lod_bias;
    case GL_TEXTURE_MAX_ANISOTROPY_EXT: return parameters.max_anisotropy;
    case GL_TEXTURE_COMPARE_MODE: return parameters.compares ? GL_COMPARE_R_TO_TEXTURE : GL_NONE;
    case GL_TEXTURE_COMPARE_FUNC: return parameters.comparison;
    case GL_TEXTURE_BORDER_COLOR:
      return Values::fractions(clamps_fragment_color(gl) ? clamp_to_unit(parameters.border_color)
                                                         : parameters.border_color);
    case GL_TEXTURE_SRGB_DECODE_EXT:
      if (!gl.profile.has_enum(pname)) break;
      return parameters.decodes_srgb ? GL_DECODE_EXT : GL_SKIP_DECODE_EXT;
  }
  return not_accepted("pname", pname);
}

template <class Integer>
Values raw_border(const SamplerParameters& parameters) {
  return std::bit_cast<std::array<Integer, 4>>(parameters.border_color);
}

Result<Texture*> texture_with_parameters(Context& gl, GLenum target) {
  const TextureKind kind = TRY(bindable_kind(gl, target));
  if (kind == TextureKind::buffer) return not_accepted("target", target);
  return &gl.texture({kind});
}

Result<> set_of_texture(Context& gl, GLenum target, const Setting& setting) {
  Texture& texture = *TRY(texture_with_parameters(gl, target));
  TextureParameters& parameters = texture.parameters;
  const auto& [pname, value, is_raw] = setting;
  switch (pname) {
    case GL_TEXTURE_BASE_LEVEL:
      parameters.base_level = TRY(base_level(texture.kind, value.integer()));
      parameters.base_level = texture.level_limits().base;
      break;
    case GL_TEXTURE_MAX_LEVEL:
      parameters.max_level = TRY(level_number(value.integer()));
      parameters.max_level = texture.level_limits().last;
      break;
    case GL_GENERATE_MIPMAP: parameters.generates_mipmaps = value.boolean(); break;
    case GL_DEPTH_TEXTURE_MODE: parameters.depth_mode = TRY(depth_mode(gl, value.name())); break;
    case GL_TEXTURE_SWIZZLE_R:
    case GL_TEXTURE_SWIZZLE_G:
    case GL_TEXTURE_SWIZZLE_B:
    case GL_TEXTURE_SWIZZLE_A:
      parameters.swizzle[pname - GL_TEXTURE_SWIZZLE_R] = TRY(swizzle(value.name()));
      break;
    case GL_TEXTURE_SWIZZLE_RGBA: parameters.swizzle = TRY(swizzles(value)); break;
    case GL_TEXTURE_PRIORITY: parameters.priority = clamp_to_unit(value.number()); break;
    default:
      if (is_multisample(texture.kind)) return invalid_enum("a multisample texture has no {}", Enum{pname});
      return set_sampling(gl, parameters, texture.kind, setting);
  }
  return {};
}

Result<> require_sampler_name(const Context& gl, GLuint name) {
  if (name == 0) return invalid_operation("0 is not the name of a sampler");
  return require_generated(gl, gl.shared->samplers, name);
}

Result<> set_of_sampler(Context& gl, GLuint name, const Setting& setting) {
  TRY(require_sampler_name(gl, name));
  const SamplerObject* found = gl.shared->samplers.find(name);
  SamplerParameters changed = found ? found->parameters : SamplerParameters{};
  TRY(set_sampling(gl, changed, TextureKind::two_dimensional, setting));
  find_or_create(gl, gl.shared->samplers, name)->parameters = changed;
  return {};
}

Result<SamplerParameters> parameters_of_sampler(const Context& gl, GLuint name) {
  TRY(require_sampler_name(gl, name));
  const SamplerObject* found = gl.shared->samplers.find(name);
  return found ? found->parameters : SamplerParameters{};
}

}  // namespace

int sizes::tex_parameter_count(GLenum pname) {
  return pname == GL_TEXTURE_BORDER_COLOR || pname == GL_TEXTURE_SWIZZLE_RGBA ? 4 : 1;
}

Result<> tex_parameter(Context& gl, GLenum target, GLenum pname, const Parameters& value) {
  return set_of_texture(gl, target, {pname, value});
}
Result<> tex_parameter_integer(Context& gl, GLenum target, GLenum pname, const Parameters& value) {
  return set_of_texture(gl, target, {pname, value, true});
}
Result<> sampler_parameter(Context& gl, GLuint sampler, GLenum pname, const Parameters& value) {
  return set_of_sampler(gl, sampler, {pname, value});
}
Result<> sampler_parameter_integer(Context& gl, GLuint sampler, GLenum pname, const Parameters& value) {
  return set_of_sampler(gl, sampler, {pname, value, true});
}

Result<Values> get_tex_parameter(Context& gl, GLenum target, GLenum pname) {
  const Texture& texture = *TRY(texture_with_parameters(gl, target));
  const TextureParameters& parameters = texture.parameters;
  if (gl.profile.has_version_3()) {
    if (pname == GL_TEXTURE_IMMUTABLE_FORMAT) return texture.immutable_levels > 0;
    if (pname == GL_TEXTURE_IMMUTABLE_LEVELS) return texture.immutable_levels;
  }
  switch (pname) {
    case GL_TEXTURE_BASE_LEVEL: return parameters.base_level;
    case GL_TEXTURE_MAX_LEVEL: return parameters.max_level;
    case GL_GENERATE_MIPMAP: return parameters.generates_mipmaps;
    case GL_DEPTH_TEXTURE_MODE: return parameters.depth_mode;
    case GL_TEXTURE_SWIZZLE_R:
    case GL_TEXTURE_SWIZZLE_G:
    case GL_TEXTURE_SWIZZLE_B:
    case GL_TEXTURE_SWIZZLE_A: return parameters.swizzle[pname - GL_TEXTURE_SWIZZLE_R];
    case GL_TEXTURE_SWIZZLE_RGBA: return std::bit_cast<std::array<GLenum, 4>>(parameters.swizzle);
    case GL_TEXTURE_PRIORITY: return Values::fractions(parameters.priority);
    case GL_TEXTURE_RESIDENT: return true;
    default: return query_sampling(gl, parameters, pname);
  }
}

Result<Values> get_tex_parameter_signed(Context& gl, GLenum target, GLenum pname) {
  if (pname != GL_TEXTURE_BORDER_COLOR) return get_tex_parameter(gl, target, pname);
  return raw_border<int32_t>(TRY(texture_with_parameters(gl, target))->parameters);
}
Result<Values> get_tex_parameter_unsigned(Context& gl, GLenum target, GLenum pname) {
  if (pname != GL_TEXTURE_BORDER_COLOR) return get_tex_parameter(gl, target, pname);
  return raw_border<uint32_t>(TRY(texture_with_parameters(gl, target))->parameters);
}

Result<Values> get_sampler_parameter(Context& gl, GLuint sampler, GLenum pname) {
  return query_sampling(gl, TRY(parameters_of_sampler(gl, sampler)), pname);
}
Result<Values> get_sampler_parameter_signed(Context& gl, GLuint sampler, GLenum pname) {
  if (pname != GL_TEXTURE_BORDER_COLOR) return get_sampler_parameter(gl, sampler, pname);
  return raw_border<int32_t>(TRY(parameters_of_sampler(gl, sampler)));
}
Result<Values> get_sampler_parameter_unsigned(Context& gl, GLuint sampler, GLenum pname) {
  if (pname != GL_TEXTURE_BORDER_COLOR) return get_sampler_parameter(gl, sampler, pname);
  return raw_border<uint32_t>(TRY(parameters_of_sampler(gl, sampler)));
}

}  // namespace telegl::state
