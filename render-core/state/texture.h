// Texture objects and their images (OpenGL 1.5 §3.8).
#pragma once

#include <array>
#include <memory>

#include "render-core/state/framebuffer.h"
#include "render-core/state/limits.h"
#include "render-core/state/pixel_transfer.h"
#include "render-core/state/result.h"

namespace telegl::state {

// In rising order of precedence, where several are enabled.
enum class TextureKind : uint8_t { one_dimensional, two_dimensional };
inline constexpr size_t texture_kinds = 2;

enum class Filter : GLenum {
  nearest = GL_NEAREST,
  linear = GL_LINEAR,
  nearest_mipmap_nearest = GL_NEAREST_MIPMAP_NEAREST,
  linear_mipmap_nearest = GL_LINEAR_MIPMAP_NEAREST,
  nearest_mipmap_linear = GL_NEAREST_MIPMAP_LINEAR,
  linear_mipmap_linear = GL_LINEAR_MIPMAP_LINEAR,
};

enum class Wrap : GLenum { repeat = GL_REPEAT, clamp = GL_CLAMP, clamp_to_edge = GL_CLAMP_TO_EDGE };

struct TextureParameters {
  Filter min_filter = Filter::nearest_mipmap_linear;
  Filter mag_filter = Filter::linear;
  std::array<Wrap, 2> wrap{Wrap::repeat, Wrap::repeat};
  Color border_color{};
  float priority = 1;
};

struct TextureImage {
  bool defined = false;
  Size size;                   // Border included.
  Point border;                // Its width along each axis. A one-dimensional image has none along y.
  GLenum internal_format = 1;  // As the program gave it, for queries.
  PixelFormat format;
  std::shared_ptr<Storage> storage;

  // In the coordinates of xoffset and yoffset, which count from the first texel inside the border.
  Rect bounds() const { return {{-border.x, -border.y}, size}; }
  Size inner_size() const { return {size.width - 2 * border.x, size.height - 2 * border.y}; }
};

struct Texture {
  uint32_t name = 0;
  TextureKind kind = TextureKind::two_dimensional;
  TextureParameters parameters;
  std::array<TextureImage, limits::texture_levels> levels;
};

// One value for each kind of texture.
template <class T>
struct PerTextureKind : std::array<T, texture_kinds> {
  T& operator[](TextureKind kind) { return this->at(static_cast<size_t>(kind)); }
  const T& operator[](TextureKind kind) const { return this->at(static_cast<size_t>(kind)); }
};

struct TextureTarget {
  TextureKind kind = TextureKind::two_dimensional;
  bool proxy = false;

  int dimensions() const { return kind == TextureKind::one_dimensional ? 1 : 2; }
};

Result<TextureTarget> texture_target(GLenum target);
bool is_proxy(GLenum target);

}  // namespace telegl::state
