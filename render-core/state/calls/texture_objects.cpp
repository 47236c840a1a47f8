// Texture names, bindings and parameters (OpenGL 1.5 §3.8.4, §3.8.12).
#include "render-core/state/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<TextureKind> object_target(GLenum target) {
  if (is_proxy(target)) return not_accepted("target", target);
  return TRY(texture_target(target)).kind;
}

Result<Filter> min_filter(GLenum name) {
  using enum Filter;
  return one_of("filter", name,
                {nearest, linear, nearest_mipmap_nearest, linear_mipmap_nearest, nearest_mipmap_linear,
                 linear_mipmap_linear});
}

Result<Wrap> wrap_mode(GLenum name) {
  using enum Wrap;
  return one_of("wrap mode", name, {repeat, clamp, clamp_to_edge, clamp_to_border, mirrored_repeat});
}

}  // namespace

Result<Values> gen_textures(Context& gl, int count) {
  if (count < 0) return invalid_value("n {} is negative", count);
  const uint32_t first = count <= limits::names_at_once ? gl.shared->textures.reserve(count) : 0;
  if (first == 0 && count > 0) return out_of_memory("there are not {} free names in a row", count);
  std::vector<uint32_t> names(count);
  for (uint32_t name = first; uint32_t & slot : names) slot = name++;
  return names;
}

// Other contexts keep a deleted texture for as long as they have it bound.
Result<> delete_textures(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    if (const Texture* texture = gl.shared->textures.find(name)) {
      for (TextureUnit& unit : gl.texture_units)
        if (unit.bound[texture->kind].get() == texture)
          unit.bound[texture->kind] = gl.default_textures[texture->kind];
    }
    gl.shared->textures.release(name);
  }
  return {};
}

Result<Values> is_texture(Context& gl, GLuint name) { return gl.shared->textures.find(name) != nullptr; }

Result<> bind_texture(Context& gl, GLenum target, GLuint name) {
  const TextureKind kind = TRY(object_target(target));
  std::shared_ptr<Texture>& texture = name == 0 ? gl.default_textures[kind] : gl.shared->textures[name];
  if (!texture) texture = std::make_shared<Texture>(name, kind);
  if (texture->kind != kind)
    return invalid_operation("texture {} was made for a target other than {}", name, Enum{target});
  gl.texture_unit().bound[kind] = texture;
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

int sizes::tex_parameter_count(GLenum pname) { return pname == GL_TEXTURE_BORDER_COLOR ? 4 : 1; }

Result<> tex_parameter(Context& gl, GLenum target, GLenum pname, const Parameters& value) {
  TextureParameters& parameters = gl.texture({TRY(object_target(target))}).parameters;
  switch (pname) {
    case GL_TEXTURE_MIN_FILTER: parameters.min_filter = TRY(min_filter(value.name())); break;
    case GL_TEXTURE_MAG_FILTER:
      parameters.mag_filter = TRY(one_of("filter", value.name(), {Filter::nearest, Filter::linear}));
      break;
    case GL_TEXTURE_WRAP_S: parameters.wrap[0] = TRY(wrap_mode(value.name())); break;
    case GL_TEXTURE_WRAP_T: parameters.wrap[1] = TRY(wrap_mode(value.name())); break;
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
    case GL_TEXTURE_BORDER_COLOR: return Values::fractions(parameters.border_color);
    case GL_TEXTURE_PRIORITY: return Values::fractions(parameters.priority);
    case GL_TEXTURE_RESIDENT: return true;
    default: return not_accepted("pname", pname);
  }
}

}  // namespace telegl::state
