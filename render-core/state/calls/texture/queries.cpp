#include "render-core/state/calls/texture/queries.h"

#include <array>

#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// §3.8.1 lists only formats for general use. DXT1 with alpha blackens what is transparent.
constexpr std::array general_compressed_formats{
    GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT};

// The resolution of an image's colours, which compression lowers.
PixelFormat reported_format(const TextureImage& image) {
  return image.is_compressed() ? packed_format(image.format.base, image.compression.channel_bits)
                               : image.format;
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
    case GL_NUM_COMPRESSED_TEXTURE_FORMATS: return general_compressed_formats.size();
    case GL_COMPRESSED_TEXTURE_FORMATS: return general_compressed_formats;
    default: return std::nullopt;
  }
}

Result<Values> get_tex_level_parameter(Context& gl, GLenum target, int level, GLenum pname) {
  const ImageSlot slot = TRY(find_slot(gl, any_dimensions, target, level));
  const TextureImage& image = slot.image();
  const PixelFormat format = reported_format(image);
  const auto first_field_if = [&](bool present) { return present ? format.fields[0].bits : 0; };
  switch (pname) {
    case GL_TEXTURE_WIDTH: return image.size.width;
    case GL_TEXTURE_HEIGHT: return image.size.height;
    case GL_TEXTURE_DEPTH: return image.defined ? image.depth : 0;
    case GL_TEXTURE_BORDER: return image.border.x;
    case GL_TEXTURE_INTERNAL_FORMAT: return image.internal_format;
    case GL_TEXTURE_RED_SIZE:
      return first_field_if(format.base == BaseFormat::rgb || format.base == BaseFormat::rgba);
    case GL_TEXTURE_GREEN_SIZE: return format.fields[green].bits;
    case GL_TEXTURE_BLUE_SIZE: return format.fields[blue].bits;
    case GL_TEXTURE_ALPHA_SIZE: return format.fields[alpha].bits;
    case GL_TEXTURE_LUMINANCE_SIZE: return first_field_if(format.is_luminance());
    case GL_TEXTURE_INTENSITY_SIZE: return first_field_if(format.base == BaseFormat::intensity);
    case GL_TEXTURE_DEPTH_SIZE: return first_field_if(format.base == BaseFormat::depth);
    case GL_TEXTURE_STENCIL_SIZE: return format.stencil.bits;
    case GL_TEXTURE_COMPRESSED: return image.is_compressed();
    case GL_TEXTURE_COMPRESSED_IMAGE_SIZE:
      if (!image.is_compressed() || slot.target.proxy)
        return invalid_operation("level {} holds no compressed blocks", level);
      return block_rows(image.size, image.compression).area();
    default: return not_accepted("pname", pname);
  }
}

}  // namespace telegl::state
