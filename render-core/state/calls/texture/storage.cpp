// Textures that get their storage without texels: immutable, multisample and buffer textures
// (ARB_texture_storage, OpenGL 3.3 §3.8.6, §3.8.7).
#include <algorithm>
#include <bit>
#include <utility>

#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<> require_sized(const Context& gl, GLenum name) {
  if (is_unsized(name) || !find_internal_format(gl.profile, name))
    return invalid_enum("internalformat {} is not a sized format", Enum{name});
  return {};
}

Result<> require_texels(const Definition& wanted) {
  if (std::min({wanted.size.width, wanted.size.height, wanted.depth}) >= 1) return {};
  return invalid_value("size {} by {} has a side of less than 1", wanted.size, wanted.depth);
}

Result<> require_may_become_immutable(const ImageSlot& slot) {
  if (!slot.target.proxy && slot.texture->name == 0)
    return invalid_operation("the default texture cannot be made immutable");
  return require_mutable(*slot.texture);
}

Result<> require_room_for_levels(TextureKind kind, const TextureImage& base, int levels) {
  const int longest = std::max({base.size.width, base.size.height, is_array(kind) ? 1 : base.depth});
  const int most =
      std::min(static_cast<int>(std::bit_width(static_cast<unsigned>(longest))), level_count(kind));
  if (levels > most)
    return invalid_operation("levels {} is more than the {} that there can be", levels, most);
  return {};
}

Result<> tex_storage(Context& gl, int dimensions, GLenum name, int levels, const Definition& wanted) {
  const TextureTarget target = TRY(whole_target(name));
  if (call_dimensions(target.kind) != dimensions || !has_kind(gl.profile, target.kind) ||
      target.kind >= TextureKind::buffer)
    return not_accepted("target", name);
  TRY(require_sized(gl, wanted.internal_format));
  if (levels < 1) return invalid_value("levels {} is less than 1", levels);
  TRY(require_texels(wanted));
  const ImageSlot slot = TRY(slot_of(gl, target, 0));
  const TextureImage base = TRY(describe_image(gl, target.kind, wanted));
  TRY(require_room_for_levels(target.kind, base, levels));
  TRY(require_may_become_immutable(slot));
  if (Result<> fits = require_within_byte_limit(slot, base); !fits) {
    if (!target.proxy) return fits;
    slot.texture->faces[0].fill({.internal_format = 0});
    return {};
  }

  std::vector<Texture::Levels> faces(slot.texture->faces.size());
  for (Texture::Levels& face : faces) {
    for (int level = 0; level < levels; ++level) {
      face[level] = level == 0 ? base : reduction_of(face[level - 1], target.kind);
      if (!target.proxy) give_storage(gl, face[level], {}, false);
    }
  }
  slot.texture->faces = std::move(faces);
  if (!target.proxy) slot.texture->immutable_levels = levels;
  return {};
}

// The arguments that only the calls for multisample textures have.
struct Multisampling {
  int samples;
  bool has_fixed_locations;
  bool is_immutable = false;
};

// Any number of samples gets the one number that there is.
Result<> define_multisample(Context& gl, TextureKind kind, GLenum name, const Definition& wanted,
                            const Multisampling& how) {
  const TextureTarget target = TRY(whole_target(name));
  if (target.kind != kind) return not_accepted("target", name);
  if (how.samples < 1) return invalid_value("samples {} is less than 1", how.samples);
  const InternalFormat* format = find_renderbuffer_format(gl.profile, wanted.internal_format);
  if (!format || format->format.base == BaseFormat::stencil)
    return invalid_enum("internalformat {} cannot be drawn to as a texture", Enum{wanted.internal_format});
  const ImageSlot slot = TRY(slot_of(gl, target, 0));
  if (how.is_immutable) {
    TRY(require_sized(gl, wanted.internal_format));
    TRY(require_texels(wanted));
    TRY(require_may_become_immutable(slot));
  }
  TextureImage image = TRY(describe_image(gl, kind, wanted));
  image.multisampled = true;
  image.has_fixed_sample_locations = how.has_fixed_locations;
  if (target.proxy) {
    try_on_proxy(slot, how.samples <= limits::samples ? image : TextureImage{.internal_format = 0});
    return {};
  }
  if (how.samples > limits::samples)
    return invalid_operation("samples {} is over the limit of {}", how.samples, limits::samples);
  TRY(require_within_byte_limit(slot, image));
  TRY(require_mutable(*slot.texture));

  give_storage(gl, image, {}, false);
  slot.image() = std::move(image);
  slot.texture->immutable_levels = how.is_immutable;
  return {};
}

// Table 3.15: one, two or four like components of whole bytes, none of them signed normalized.
bool suits_buffers(const InternalFormat& row) {
  const PixelFormat& format = row.format;
  const int bits = std::max(format.fields[red].bits, format.fields[alpha].bits);
  const auto count = std::ranges::count(format.fields, bits, &Field::bits);
  return !is_unsized(row.name) && !row.is_compressed() && format.is_color() &&
         format.color_space == ColorSpace::linear && format.numeric != NumericClass::signed_normalized &&
         bits % 8 == 0 && count * bits == format.bits;
}

}  // namespace

Result<> tex_storage_1d(Context& gl, GLenum target, int levels, GLenum internal_format, int width) {
  return tex_storage(gl, 1, target, levels, {internal_format, {width, 1}, 0});
}
Result<> tex_storage_2d(Context& gl, GLenum target, int levels, GLenum internal_format, int width,
                        int height) {
  return tex_storage(gl, 2, target, levels, {internal_format, {width, height}, 0});
}
Result<> tex_storage_3d(Context& gl, GLenum target, int levels, GLenum internal_format, int width, int height,
                        int depth) {
  return tex_storage(gl, 3, target, levels, {internal_format, {width, height}, 0, depth});
}

Result<> tex_image_2d_multisample(Context& gl, GLenum target, int samples, GLenum internal_format, int width,
                                  int height, GLboolean fixed) {
  return define_multisample(gl, TextureKind::multisample, target, {internal_format, {width, height}, 0},
                            {samples, fixed != 0});
}
Result<> tex_image_3d_multisample(Context& gl, GLenum target, int samples, GLenum internal_format, int width,
                                  int height, int depth, GLboolean fixed) {
  return define_multisample(gl, TextureKind::multisample_array, target,
                            {internal_format, {width, height}, 0, depth}, {samples, fixed != 0});
}
Result<> tex_storage_2d_multisample(Context& gl, GLenum target, int samples, GLenum internal_format,
                                    int width, int height, GLboolean fixed) {
  return define_multisample(gl, TextureKind::multisample, target, {internal_format, {width, height}, 0},
                            {samples, fixed != 0, true});
}
Result<> tex_storage_3d_multisample(Context& gl, GLenum target, int samples, GLenum internal_format,
                                    int width, int height, int depth, GLboolean fixed) {
  return define_multisample(gl, TextureKind::multisample_array, target,
                            {internal_format, {width, height}, 0, depth}, {samples, fixed != 0, true});
}

Result<> tex_buffer(Context& gl, GLenum target, GLenum internal_format, GLuint name) {
  if (target != GL_TEXTURE_BUFFER) return not_accepted("target", target);
  const InternalFormat* format = find_internal_format(gl.profile, internal_format);
  if (!format || !suits_buffers(*format)) return not_accepted("internalformat", internal_format);
  std::shared_ptr<Buffer> buffer = gl.shared->buffers.hold(name);
  if (name != 0 && !buffer) return invalid_operation("{} is not the name of a buffer object", name);
  if (buffer) buffer->feeds |= Changes::textures;
  Texture& texture = gl.texture({TextureKind::buffer});
  texture.faces[0][0] = {.defined = true, .internal_format = internal_format, .format = format->format};
  texture.buffer = std::move(buffer);
  return {};
}

// ARB_invalidate_subdata. Texels keep their values.
Result<> invalidate_tex_image(Context& gl, GLuint name, int level) {
  const Texture* texture = gl.shared->textures.find(name);
  if (!texture) return invalid_value("{} is not the name of a texture", name);
  TRY(slot_of(gl, {texture->kind}, level));
  return {};
}

Result<> invalidate_tex_sub_image(Context& gl, GLuint name, int level, int x, int y, int z, int width,
                                  int height, int depth) {
  TRY(invalidate_tex_image(gl, name, level));
  const Texture& texture = *gl.shared->textures.find(name);
  TextureImage image = texture.faces[0][level];
  if (texture.kind == TextureKind::cube) image.depth = 6;
  if (texture.kind == TextureKind::buffer) image.size = {texture.buffer_texels(), 1};
  return require_inside(image, in_layers(texture.kind, {{{x, y}, {width, height}}, z, depth}));
}

}  // namespace telegl::state
