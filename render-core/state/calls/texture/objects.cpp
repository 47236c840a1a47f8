// The names and bindings of textures and samplers (OpenGL 3.3 §3.8.1, §3.8.2).
#include <algorithm>

#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/context/context.h"
#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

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
  const TextureKind kind = TRY(bindable_kind(gl, target));
  if (level_count(kind) == 1) return not_accepted("target", target);
  return generate_mipmaps(gl, gl.texture({kind}));
}

Result<Values> is_texture(Context& gl, GLuint name) { return gl.shared->textures.find(name) != nullptr; }

Result<> bind_texture(Context& gl, GLenum target, GLuint name) {
  const TextureKind kind = TRY(bindable_kind(gl, target));
  if (gl.profile.is_core) TRY(require_generated(gl, gl.shared->textures, name));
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

// A sampler's name has its object from the first call that uses it.
Result<Values> gen_samplers(Context& gl, int count) { return generate_names(gl.shared->samplers, count); }

Result<Values> is_sampler(Context& gl, GLuint name) { return gl.shared->samplers.is_used(name); }

Result<> delete_samplers(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("count {} is negative", count);
  for (const GLuint name : names) {
    if (const std::shared_ptr<SamplerObject> sampler = gl.shared->samplers.hold(name))
      std::ranges::replace(gl.bound_samplers, sampler, nullptr);
    gl.shared->samplers.release(name);
  }
  return {};
}

Result<> bind_sampler(Context& gl, GLuint unit, GLuint name) {
  if (unit >= gl.bound_samplers.size())
    return invalid_value("unit {} is not below {}", unit, gl.bound_samplers.size());
  TRY(require_generated(gl, gl.shared->samplers, name));
  gl.bound_samplers[unit] = find_or_create(gl, gl.shared->samplers, name);
  return {};
}

}  // namespace telegl::state
