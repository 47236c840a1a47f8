// The rules that every call that defines or changes a texture image shares (OpenGL 1.5 §3.8.1 to §3.8.3).
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// The level of a texture's face that a call names.
struct ImageSlot {
  TextureTarget target;
  Texture* texture = nullptr;
  int level = 0;

  TextureImage& image() const { return texture->faces[target.face][level]; }
};

// The number in the names of the calls that define such a texture, which counts an array's layers.
constexpr int call_dimensions(TextureKind kind) { return dimensions_of(kind) + is_array(kind); }

// The kind of texture that can be bound to `target` in the context's profile.
Result<TextureKind> bindable_kind(const Context& gl, GLenum target);
Result<ImageSlot> slot_of(Context& gl, TextureTarget target, int level);

// For a call whose name says how many dimensions its target has, or `any_dimensions`. It refuses the targets
// whose texels no call can write or read: those of buffer and multisample textures.
inline constexpr int any_dimensions = 0;
Result<ImageSlot> find_slot(Context& gl, int dimensions, GLenum target, int level);
// Refuses proxies too.
Result<ImageSlot> find_real_slot(Context& gl, int dimensions, GLenum target, int level);

// What a defining call asks for. Its extents include the border, and the last counts an array's layers.
struct Definition {
  GLenum internal_format;
  Size size;
  int border;
  int depth = 1;
  GLenum stored_format = GL_NONE;  // If it is not for the internal format to say.
};

// An image without storage. It may be too large, which is no error for a proxy.
Result<TextureImage> describe_image(const Context& gl, TextureKind kind, const Definition& wanted);
// The next level of a mipmap, without storage.
TextureImage reduction_of(const TextureImage& image, TextureKind kind);
// Refuses a defining call for a texture that glTexStorage has defined.
Result<> require_mutable(const Texture& texture);
// Refuses to make blocks of a format that has no encoder.
Result<> require_encodable(const TextureImage& image);
Result<> require_within_byte_limit(const ImageSlot& slot, const TextureImage& image);
// All that defining an image does to a proxy.
void try_on_proxy(const ImageSlot& slot, const TextureImage& image);

// Storage that is about to be `overwritten` whole need not be new and zeroed, if `old` has the right shape.
void give_storage(Context& gl, TextureImage& image, const TextureImage& old, bool overwritten);

// The texels that a sub-image call changes.
struct TexelBox {
  Rect rect;
  int layer = 0;
  int depth = 1;

  TexelOffset offset() const { return {rect.origin, layer}; }
};

// The rows that a call names in a one-dimensional array are its layers.
TexelBox in_layers(TextureKind kind, const TexelBox& box);

Result<> require_inside(const TextureImage& image, const TexelBox& box);
// Refuses a box that the slot's image does not hold, or that cuts its blocks.
Result<> require_part(const ImageSlot& slot, const TexelBox& box);

// To be called once the slot's texels have changed. It serves GL_GENERATE_MIPMAP.
void update_mipmaps(Context& gl, const ImageSlot& slot);
// Makes every face's levels from its base level (§3.8.8). Refuses a cube whose faces differ.
Result<> generate_mipmaps(Context& gl, Texture& texture);

}  // namespace telegl::state
