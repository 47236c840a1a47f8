#include "render-core/state/calls/texture/queries.h"

#include <array>
#include <vector>

#include "render-core/glsl/base/dialect.h"
#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/context/read_colors.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// §3.8.1 lists only formats for general use. DXT1 with alpha blackens what is transparent.
std::vector<GLenum> general_compressed_formats(const Profile& profile) {
  std::vector<GLenum> formats{GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
                              GL_COMPRESSED_RGBA_S3TC_DXT5_EXT};
  for (GLenum name = GL_COMPRESSED_R11_EAC; name <= GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC; ++name)
    if (profile.has_version_3()) formats.push_back(name);
  return formats;
}

// The resolution of an image's colours, which compression lowers.
PixelFormat reported_format(const TextureImage& image) {
  return image.is_compressed() ? packed_format(image.format.base, image.compression.channel_bits)
                               : image.format;
}

// That of red to alpha, luminance, intensity or depth, in the order of the names of their types.
int component_size(const PixelFormat& format, GLenum type_name) {
  const auto first_field_if = [&](bool present) { return present ? format.fields[0].bits : 0; };
  switch (type_name) {
    case GL_TEXTURE_RED_TYPE:
      return first_field_if(format.base == BaseFormat::rgb || format.base == BaseFormat::rgba);
    case GL_TEXTURE_LUMINANCE_TYPE: return first_field_if(format.is_luminance());
    case GL_TEXTURE_INTENSITY_TYPE: return first_field_if(format.base == BaseFormat::intensity);
    case GL_TEXTURE_DEPTH_TYPE: return first_field_if(format.base == BaseFormat::depth);
    default: return format.fields[type_name - GL_TEXTURE_RED_TYPE].bits;
  }
}

GLenum reported_internal_format(const Context& gl, TextureKind kind, const TextureImage& image) {
  if (image.defined || image.internal_format == 0) return image.internal_format;
  if (kind == TextureKind::buffer) return gl.profile.is_core ? GL_R8 : GL_LUMINANCE8;
  return gl.profile.has_version_3() ? GL_RGBA : image.internal_format;
}

GLuint buffer_name(const Texture& texture) { return texture.buffer ? texture.buffer->name : 0; }

const PixelFormat& first_drawn_format(const Context& gl) {
  return gl.draw_framebuffer->first_of(gl.color_buffer.draw_buffers).format;
}

// EXT_packed_float. Luminance stands for three of them, and intensity for all.
std::array<bool, 4> signed_components(const PixelFormat& format) {
  std::array<bool, 4> are_signed{};
  for (size_t channel = 0; channel < 4; ++channel) {
    const bool is_first = format.base == BaseFormat::intensity || (format.is_luminance() && channel != alpha);
    const int bits = format.fields[is_first ? 0 : channel].bits;
    are_signed[channel] = is_float(format.numeric) ? bits >= 16 : is_signed(format.numeric) && bits > 0;
  }
  return are_signed;
}

std::optional<Values> query_version_3_texturing(Context& gl, GLenum pname) {
  using enum TextureKind;
  const auto& bound = gl.texture_unit().bound;
  const SamplerObject* sampler = gl.bound_samplers[gl.active_texture].get();
  switch (pname) {
    case GL_TEXTURE_BINDING_1D_ARRAY: return bound[one_dimensional_array]->name;
    case GL_TEXTURE_BINDING_2D_ARRAY: return bound[two_dimensional_array]->name;
    case GL_TEXTURE_BINDING_2D_MULTISAMPLE: return bound[multisample]->name;
    case GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY: return bound[multisample_array]->name;
    case GL_TEXTURE_BINDING_BUFFER: return bound[buffer]->name;
    case GL_TEXTURE_BUFFER_DATA_STORE_BINDING: return buffer_name(*bound[buffer]);
    case GL_TEXTURE_BUFFER_FORMAT_ARB:
      return reported_internal_format(gl, buffer, bound[buffer]->faces[0][0]);
    case GL_SAMPLER_BINDING: return sampler ? sampler->name : 0;
    case GL_MAX_ARRAY_TEXTURE_LAYERS: return limits::array_layers;
    case GL_MAX_TEXTURE_BUFFER_SIZE: return limits::texture_buffer_texels;
    case GL_MAX_COLOR_TEXTURE_SAMPLES:
    case GL_MAX_DEPTH_TEXTURE_SAMPLES:
    case GL_MAX_INTEGER_SAMPLES: return limits::samples;
    case GL_MIN_PROGRAM_TEXEL_OFFSET: return glsl::Resources{}.min_texel_offset;
    case GL_MAX_PROGRAM_TEXEL_OFFSET: return glsl::Resources{}.max_texel_offset;
    case GL_RGBA_INTEGER_MODE_EXT: return first_drawn_format(gl).has_integer_colors();
    case GL_RGBA_SIGNED_COMPONENTS_EXT: return signed_components(first_drawn_format(gl));
    case GL_IMPLEMENTATION_COLOR_READ_FORMAT: return implementation_read_format(gl).format;
    case GL_IMPLEMENTATION_COLOR_READ_TYPE: return implementation_read_format(gl).type;
    default: return std::nullopt;
  }
}

std::optional<Values> query_version_3_level(const ImageSlot& slot, GLenum pname) {
  const TextureImage& image = slot.image();
  if (pname >= GL_TEXTURE_RED_TYPE && pname <= GL_TEXTURE_DEPTH_TYPE)
    return component_size(image.format, pname) > 0 ? component_type(image.format) : GL_NONE;
  switch (pname) {
    case GL_TEXTURE_SHARED_SIZE:
      return image.format.numeric == NumericClass::shared_exponent ? exponent_field.bits : 0;
    case GL_TEXTURE_SAMPLES: return image.multisampled ? image.samples() : 0;
    case GL_TEXTURE_FIXED_SAMPLE_LOCATIONS: return image.has_fixed_sample_locations;
    case GL_TEXTURE_BUFFER_DATA_STORE_BINDING: return buffer_name(*slot.texture);
    default: return std::nullopt;
  }
}

// As the calls count them.
std::array<int, 3> reported_extents(const ImageSlot& slot) {
  const TextureImage& image = slot.image();
  if (slot.target.kind == TextureKind::buffer) return {slot.texture->buffer_texels(), 1, 1};
  if (!image.defined) return {};
  if (slot.target.kind == TextureKind::one_dimensional_array) return {image.size.width, image.depth, 1};
  return {image.size.width, image.size.height, image.depth};
}

}  // namespace

std::optional<Values> query_texturing(Context& gl, GLenum pname) {
  const auto& bound = gl.texture_unit().bound;
  switch (pname) {
    case GL_TEXTURE_BINDING_1D: return bound[TextureKind::one_dimensional]->name;
    case GL_TEXTURE_BINDING_2D: return bound[TextureKind::two_dimensional]->name;
    case GL_TEXTURE_BINDING_3D: return bound[TextureKind::three_dimensional]->name;
    case GL_TEXTURE_BINDING_CUBE_MAP: return bound[TextureKind::cube]->name;
    case GL_TEXTURE_BINDING_RECTANGLE: return bound[TextureKind::rectangle]->name;
    case GL_MAX_TEXTURE_SIZE:
    case GL_MAX_CUBE_MAP_TEXTURE_SIZE:
    case GL_MAX_RECTANGLE_TEXTURE_SIZE: return limits::texture_size;
    case GL_MAX_3D_TEXTURE_SIZE: return limits::volume_size;
    case GL_MAX_TEXTURE_LOD_BIAS: return limits::texture_lod_bias;
    case GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT: return limits::texture_anisotropy;
    case GL_NUM_COMPRESSED_TEXTURE_FORMATS: return general_compressed_formats(gl.profile).size();
    case GL_COMPRESSED_TEXTURE_FORMATS: return general_compressed_formats(gl.profile);
    case GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS:
      return gl.profile.has_shaders() ? std::optional<Values>(image_unit_count(gl.profile)) : std::nullopt;
    default: return gl.profile.has_version_3() ? query_version_3_texturing(gl, pname) : std::nullopt;
  }
}

Result<Values> get_tex_level_parameter(Context& gl, GLenum name, int level, GLenum pname) {
  const TextureTarget target = TRY(texture_target(name));
  if (!has_kind(gl.profile, target.kind)) return not_accepted("target", name);
  const ImageSlot slot = TRY(slot_of(gl, target, level));
  if (gl.profile.has_version_3())
    if (std::optional<Values> answer = query_version_3_level(slot, pname)) return std::move(*answer);
  const TextureImage& image = slot.image();
  const PixelFormat format = reported_format(image);
  if (pname >= GL_TEXTURE_RED_SIZE && pname <= GL_TEXTURE_INTENSITY_SIZE)
    return component_size(format, pname - GL_TEXTURE_RED_SIZE + GL_TEXTURE_RED_TYPE);
  switch (pname) {
    case GL_TEXTURE_WIDTH: return reported_extents(slot)[0];
    case GL_TEXTURE_HEIGHT: return reported_extents(slot)[1];
    case GL_TEXTURE_DEPTH: return reported_extents(slot)[2];
    case GL_TEXTURE_BORDER: return image.border.x;
    case GL_TEXTURE_INTERNAL_FORMAT: return reported_internal_format(gl, target.kind, image);
    case GL_TEXTURE_DEPTH_SIZE: return component_size(format, GL_TEXTURE_DEPTH_TYPE);
    case GL_TEXTURE_STENCIL_SIZE: return format.stencil.bits;
    case GL_TEXTURE_COMPRESSED: return image.is_compressed();
    case GL_TEXTURE_COMPRESSED_IMAGE_SIZE:
      if (!image.is_compressed() || slot.target.proxy)
        return invalid_operation("level {} holds no compressed blocks", level);
      return block_rows(image.size, image.compression).area() * image.depth;
    default: return not_accepted("pname", pname);
  }
}

}  // namespace telegl::state
