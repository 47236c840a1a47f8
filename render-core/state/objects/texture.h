// Texture objects and their images (OpenGL 1.5 §3.8).
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "render-core/state/api/object_id.h"
#include "render-core/state/api/profile.h"
#include "render-core/state/api/result.h"
#include "render-core/state/images/compression.h"
#include "render-core/state/objects/buffer.h"
#include "render-core/state/objects/framebuffer.h"
#include "render-core/state/pipeline/fragment_state.h"

namespace telegl::state {

enum class TextureKind : uint8_t {
  // Those of fixed-function texturing, in rising order of precedence where several are enabled.
  one_dimensional,
  two_dimensional,
  rectangle,
  three_dimensional,
  cube,
  // Those that only shaders sample.
  one_dimensional_array,
  two_dimensional_array,
  buffer,
  multisample,
  multisample_array,
};
inline constexpr size_t texture_kinds = 10;

enum class Filter : GLenum {
  nearest = GL_NEAREST,
  linear = GL_LINEAR,
  nearest_mipmap_nearest = GL_NEAREST_MIPMAP_NEAREST,
  linear_mipmap_nearest = GL_LINEAR_MIPMAP_NEAREST,
  nearest_mipmap_linear = GL_NEAREST_MIPMAP_LINEAR,
  linear_mipmap_linear = GL_LINEAR_MIPMAP_LINEAR,
};

constexpr bool uses_mipmaps(Filter filter) { return filter != Filter::nearest && filter != Filter::linear; }

enum class Wrap : GLenum {
  repeat = GL_REPEAT,
  clamp = GL_CLAMP,
  clamp_to_edge = GL_CLAMP_TO_EDGE,
  clamp_to_border = GL_CLAMP_TO_BORDER,
  mirrored_repeat = GL_MIRRORED_REPEAT,
};

enum class DepthTextureMode : GLenum {
  luminance = GL_LUMINANCE,
  intensity = GL_INTENSITY,
  alpha = GL_ALPHA,
  red = GL_RED
};

// ARB_texture_swizzle: where each component of a filtered texel comes from.
enum class Swizzle : GLenum { zero = GL_ZERO, one = GL_ONE, red = GL_RED, green, blue, alpha };
using Swizzles = std::array<Swizzle, 4>;
inline constexpr Swizzles unswizzled{Swizzle::red, Swizzle::green, Swizzle::blue, Swizzle::alpha};

// What a sampler object has, and overrides in the textures of its unit (OpenGL 3.3 §3.8.2).
struct SamplerParameters {
  bool blends_texels() const {
    return mag_filter != Filter::nearest ||
           (min_filter != Filter::nearest && min_filter != Filter::nearest_mipmap_nearest);
  }

  Filter min_filter = Filter::nearest_mipmap_linear;
  Filter mag_filter = Filter::linear;
  std::array<Wrap, 3> wrap{Wrap::repeat, Wrap::repeat, Wrap::repeat};
  Color border_color{};  // From glTexParameterI, the bits of integers.
  float min_lod = -1000;
  float max_lod = 1000;
  float lod_bias = 0;
  float max_anisotropy = 1;
  bool compares = false;
  Comparison comparison = Comparison::less_or_equal;
  bool decodes_srgb = true;
};

struct SamplerObject {
  uint32_t name = 0;
  ObjectId id = 0;
  SamplerParameters parameters;
};

struct TextureParameters : SamplerParameters {
  float priority = 1;
  int base_level = 0;
  int max_level = 1000;
  bool generates_mipmaps = false;
  DepthTextureMode depth_mode = DepthTextureMode::luminance;
  Swizzles swizzle = unswizzled;
};

struct TextureImage {
  bool defined = false;
  Size size;                   // Border included.
  Point border;                // Its width along each axis. A one-dimensional image has none along y.
  GLenum internal_format = 1;  // As the program gave it, for queries.
  PixelFormat format;          // Of the storage, where a texel's size is a power of two.
  std::shared_ptr<Storage> storage;
  // The layers of a three-dimensional image, border included, or of an array. Those of a one-dimensional
  // array are one row high.
  int depth = 1;
  int depth_border = 0;
  // Of a compressed image, `storage` always holds what `blocks` decodes to.
  Compression compression{};
  std::shared_ptr<Storage> blocks;
  const Framebuffer* surface =
      nullptr;  // The one whose colour buffer `storage` is. It is only ever compared.

  uint32_t shared_image =
      0;  // The last EGLImage that it has been a sibling of. Redefining it must leave the storage alone.
  int first_layer = 0;  // Of `storage`: a slice of another texture's volume, through an EGLImage.
  // Then `storage` has a layer for each sample, so that layer n of the image starts at n * samples().
  bool multisampled = false;
  bool has_fixed_sample_locations = true;  // As the program asked. They are all fixed.

  int samples() const { return multisampled ? limits::samples : 1; }
  bool is_compressed() const { return compression.codec != Codec::none; }
  bool empty() const { return size.empty() || depth == 0; }
  int inner_depth() const { return depth - 2 * depth_border; }

  // In the coordinates of xoffset and yoffset, which count from the first texel inside the border.
  Rect bounds() const { return {{-border.x, -border.y}, size}; }
  Size inner_size() const { return {size.width - 2 * border.x, size.height - 2 * border.y}; }
};

// A texel of an image, counted as TextureImage::bounds() counts.
struct TexelOffset {
  Point point;
  int layer = 0;
};

struct LevelRange {
  int base;
  int last;
};

struct Texture {
  using Levels = std::array<TextureImage, limits::texture_levels>;

  explicit Texture(uint32_t name = 0, TextureKind kind = TextureKind::two_dimensional);

  // The levels that sampling uses, or nothing if the texture is incomplete (§3.8.10).
  std::optional<LevelRange> sampled_levels(const SamplerParameters& sampler) const;
  // The base and maximum levels, which an immutable texture confines to those that it has.
  LevelRange level_limits() const;

  // Those from the base level that a whole mipmap of `face` has. The base level is defined and not empty.
  LevelRange mipmap_levels(int face) const;
  // Null unless it is defined and has texels.
  const TextureImage* base_image(int face) const;
  // Whether every face has such an image, and all are alike.
  bool has_base_images() const;
  // Of a buffer texture, as many as its buffer has now.
  int buffer_texels() const;

  uint32_t name;
  ObjectId id = 0;
  TextureKind kind;
  TextureParameters parameters;
  int immutable_levels = 0;        // Those that glTexStorage has defined, if any.
  std::shared_ptr<Buffer> buffer;  // It holds a buffer texture's texels, whose format is that of level 0.
  std::vector<Levels> faces;       // Six for a cube, from +x to -z, and otherwise one.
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
  int face = 0;
};

constexpr bool is_array(TextureKind kind) {
  using enum TextureKind;
  return kind == one_dimensional_array || kind == two_dimensional_array || kind == multisample_array;
}
constexpr bool is_multisample(TextureKind kind) { return kind >= TextureKind::multisample; }
// Of one image, so the layers of an array are not counted.
constexpr int dimensions_of(TextureKind kind) {
  using enum TextureKind;
  if (kind == one_dimensional || kind == one_dimensional_array || kind == buffer) return 1;
  return kind == three_dimensional ? 3 : 2;
}
constexpr int level_count(TextureKind kind) {
  if (kind == TextureKind::rectangle || kind >= TextureKind::buffer) return 1;
  return kind == TextureKind::three_dimensional ? limits::volume_levels : limits::texture_levels;
}

bool has_kind(const Profile& profile, TextureKind kind);
// How many units there are for a shader's samplers to name.
int image_unit_count(const Profile& profile);

// These know the targets of every profile.
// A target that names an image, which a cube's face does and GL_TEXTURE_CUBE_MAP does not.
Result<TextureTarget> texture_target(GLenum target);
// A target that names a whole texture or its proxy, as that of glTexStorage does.
Result<TextureTarget> whole_target(GLenum target);
// A target to which a texture can be bound.
Result<TextureKind> object_target(GLenum target);
bool is_proxy(GLenum target);

}  // namespace telegl::state
