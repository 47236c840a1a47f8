#include "render-core/state/context/shared_image.h"

#include "render-core/state/images/formats.h"

namespace telegl::state {
namespace {

Result<SharedImage> export_renderbuffer(SharedObjects& objects, uint32_t id, GLuint name) {
  Renderbuffer* source = objects.renderbuffers.find(name);
  if (!source || source->size.empty()) return invalid_value("{} names no renderbuffer with pixels", name);
  if (source->multisampled) return invalid_value("renderbuffer {} is multisampled", name);
  source->shared_image = id;
  return SharedImage{
      id, source->internal_format, source->size, source->format, source->storage, source->first_layer};
}

// An incomplete texture can give only its first level, and only if it has no other.
Result<> require_exportable(const Texture& texture, int level) {
  if (texture.sampled_levels(texture.parameters)) return {};
  if (level != 0) return invalid_value("the texture is incomplete, and the level is not 0");
  for (const Texture::Levels& face : texture.faces)
    if (!face[0].defined || std::any_of(face.begin() + 1, face.end(), std::mem_fn(&TextureImage::defined)))
      return invalid_value("the texture is incomplete, and has other levels than 0");
  return {};
}

Result<> import_to_renderbuffer(Context& gl, const SharedImage& image) {
  if (!gl.renderbuffer) return invalid_operation("no renderbuffer is bound");
  if (image.format.is_color() && !is_color_renderable(gl.profile, image.internal_format, image.format))
    return invalid_operation("an image of {} cannot be drawn to", Enum{image.internal_format});
  *gl.renderbuffer = {.name = gl.renderbuffer->name,
                      .id = gl.renderbuffer->id,
                      .internal_format = image.internal_format,
                      .size = image.size,
                      .format = image.format,
                      .storage = image.storage,
                      .shared_image = image.id,
                      .first_layer = image.layer};
  return {};
}

// OpenGL ES 2.0 has no sized names for textures.
GLenum name_in(const Profile& profile, const SharedImage& image) {
  if (!profile.is_es() || profile.has_version_3() || is_unsized(image.internal_format))
    return image.internal_format;
  if (image.format.base == BaseFormat::depth)
    return image.format.is_depth_stencil() ? GL_DEPTH_STENCIL : GL_DEPTH_COMPONENT;
  return image.format.fields[alpha].bits != 0 ? GL_RGBA : GL_RGB;
}

Result<> import_to_texture(Context& gl, const SharedImage& image) {
  Texture& texture = *gl.texture_unit().bound[TextureKind::two_dimensional];
  if (texture.immutable_levels > 0) return invalid_operation("the texture is immutable");
  if (image.format.base == BaseFormat::stencil)
    return invalid_operation("a texture cannot hold stencil indices alone");
  texture.faces[0] = {TextureImage{.defined = true,
                                   .size = image.size,
                                   .internal_format = name_in(gl.profile, image),
                                   .format = image.format,
                                   .storage = image.storage}};
  texture.faces[0][0].shared_image = image.id;
  texture.faces[0][0].first_layer = image.layer;
  return {};
}

Result<TextureImage*> source_image(SharedObjects& objects, GLenum target, GLuint name, int level) {
  Result<TextureTarget> named = texture_target(target);
  Texture* texture = objects.textures.find(name);
  if (!named || named->proxy || !texture || texture->kind != named->kind)
    return invalid_value("{} names no texture for {}", name, Enum{target});
  if (texture->kind != TextureKind::two_dimensional && texture->kind != TextureKind::three_dimensional &&
      texture->kind != TextureKind::cube)
    return invalid_value("{} cannot be shared", Enum{target});
  if (level < 0 || level >= level_count(texture->kind))
    return invalid_operation("there is no level {}", level);
  return &texture->faces[named->face][level];
}

}  // namespace

uint32_t image_of_source(SharedObjects& objects, GLenum target, GLuint name, int level) {
  if (target == GL_RENDERBUFFER) {
    const Renderbuffer* source = objects.renderbuffers.find(name);
    return source ? source->shared_image : 0;
  }
  Result<TextureImage*> source = source_image(objects, target, name, level);
  return source && target != GL_TEXTURE_3D ? (*source)->shared_image : 0;
}

Result<SharedImage> export_image(SharedObjects& objects, uint32_t id, GLenum target, GLuint name, int level,
                                 int layer) {
  if (target == GL_RENDERBUFFER) return export_renderbuffer(objects, id, name);
  TextureImage& source = *TRY(source_image(objects, target, name, level));
  TRY(require_exportable(*objects.textures.find(name), level));
  if (!source.defined || source.empty()) return invalid_operation("level {} has no texels", level);
  if (source.is_compressed() || source.border != Point{} || source.surface)
    return invalid_operation("level {} is compressed, has a border or is a pbuffer's", level);
  if (layer < 0 || layer >= source.depth) return invalid_value("the level has no slice {}", layer);
  source.shared_image = id;
  return SharedImage{
      id, source.internal_format, source.size, source.format, source.storage, source.first_layer + layer};
}

Result<> import_image(Context& gl, GLenum target, const SharedImage& image) {
  if (target != GL_TEXTURE_2D && target != GL_RENDERBUFFER) return not_accepted("target", target);
  gl.flush_vertices();
  TRY(target == GL_RENDERBUFFER ? import_to_renderbuffer(gl, image) : import_to_texture(gl, image));
  gl.changes = Changes::all;
  gl.shared->note_change();
  follow_framebuffer_bindings(gl);
  return {};
}

}  // namespace telegl::state
