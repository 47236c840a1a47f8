#include "render-core/state/texture.h"

#include <bit>

namespace telegl::state {
namespace {

std::array<int, 3> inner_extents(const TextureImage& image) {
  return {image.inner_size().width, image.inner_size().height, image.depth - 2 * image.depth_border};
}

// Whether `image` is what the level `steps` below `base` must be.
bool is_reduction(const TextureImage& image, const TextureImage& base, int steps) {
  std::array<int, 3> extents = inner_extents(base);
  for (int& extent : extents) extent = std::max(extent >> steps, 1);
  return image.defined && inner_extents(image) == extents && image.border == base.border &&
         image.format == base.format;
}

}  // namespace

Texture::Texture(uint32_t name, TextureKind kind)
    : name(name), kind(kind), faces(kind == TextureKind::cube ? 6 : 1) {
  if (kind != TextureKind::rectangle) return;
  parameters.min_filter = Filter::linear;
  parameters.wrap.fill(Wrap::clamp_to_edge);
}

std::optional<LevelRange> Texture::sampled_levels() const {
  LevelRange range{parameters.base_level, parameters.base_level};
  if (range.base >= limits::texture_levels) return std::nullopt;
  const TextureImage& base = faces[0][range.base];
  const std::array<int, 3> extents = inner_extents(base);
  if (!base.defined || std::ranges::min(extents) <= 0) return std::nullopt;
  if (uses_mipmaps(parameters.min_filter)) {
    const int reductions = static_cast<int>(std::bit_width<unsigned>(std::ranges::max(extents))) - 1;
    range.last = std::min({range.base + reductions, parameters.max_level, limits::texture_levels - 1});
    if (range.last < range.base) return std::nullopt;
  }
  for (const Levels& levels : faces)
    for (int level = range.base; level <= range.last; ++level)
      if (!is_reduction(levels[level], base, level - range.base)) return std::nullopt;
  return range;
}

Result<TextureTarget> texture_target(GLenum target) {
  switch (target) {
    case GL_TEXTURE_1D:
    case GL_PROXY_TEXTURE_1D: return TextureTarget{TextureKind::one_dimensional, is_proxy(target)};
    case GL_TEXTURE_2D:
    case GL_PROXY_TEXTURE_2D: return TextureTarget{TextureKind::two_dimensional, is_proxy(target)};
    default: return not_accepted("target", target);
  }
}

bool is_proxy(GLenum target) { return target == GL_PROXY_TEXTURE_1D || target == GL_PROXY_TEXTURE_2D; }

}  // namespace telegl::state
