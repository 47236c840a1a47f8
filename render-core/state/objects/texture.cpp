#include "render-core/state/objects/texture.h"

#include <bit>

namespace telegl::state {
namespace {

std::array<int, 3> inner_extents(const TextureImage& image) {
  return {image.inner_size().width, image.inner_size().height, image.inner_depth()};
}

// Whether `image` is what the level `steps` below `base` must be.
bool is_reduction(const TextureImage& image, const TextureImage& base, int steps, TextureKind kind) {
  std::array<int, 3> extents = inner_extents(base);
  for (int axis = 0; axis < dimensions_of(kind); ++axis) extents[axis] = std::max(extents[axis] >> steps, 1);
  return image.defined && inner_extents(image) == extents && image.border == base.border &&
         image.format.without_stencil() == base.format.without_stencil() &&
         image.compression == base.compression;
}

struct TargetNames {
  TextureKind kind;
  GLenum object;
  std::optional<GLenum> proxy;
};

constexpr TargetNames target_names[] = {
    {TextureKind::two_dimensional, GL_TEXTURE_2D, GL_PROXY_TEXTURE_2D},
    {TextureKind::one_dimensional, GL_TEXTURE_1D, GL_PROXY_TEXTURE_1D},
    {TextureKind::three_dimensional, GL_TEXTURE_3D, GL_PROXY_TEXTURE_3D},
    {TextureKind::cube, GL_TEXTURE_CUBE_MAP, GL_PROXY_TEXTURE_CUBE_MAP},
    {TextureKind::rectangle, GL_TEXTURE_RECTANGLE, GL_PROXY_TEXTURE_RECTANGLE},
    {TextureKind::two_dimensional_array, GL_TEXTURE_2D_ARRAY, GL_PROXY_TEXTURE_2D_ARRAY},
    {TextureKind::one_dimensional_array, GL_TEXTURE_1D_ARRAY, GL_PROXY_TEXTURE_1D_ARRAY},
    {TextureKind::multisample, GL_TEXTURE_2D_MULTISAMPLE, GL_PROXY_TEXTURE_2D_MULTISAMPLE},
    {TextureKind::multisample_array, GL_TEXTURE_2D_MULTISAMPLE_ARRAY, GL_PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY},
    {TextureKind::buffer, GL_TEXTURE_BUFFER, std::nullopt},
};

}  // namespace

Texture::Texture(uint32_t name, TextureKind kind)
    : name(name), kind(kind), faces(kind == TextureKind::cube ? 6 : 1) {
  if (kind != TextureKind::rectangle && !is_multisample(kind)) return;
  parameters.min_filter = parameters.mag_filter = is_multisample(kind) ? Filter::nearest : Filter::linear;
  parameters.wrap.fill(Wrap::clamp_to_edge);
}

LevelRange Texture::level_limits() const {
  if (immutable_levels == 0) return {parameters.base_level, parameters.max_level};
  const int base = std::min(parameters.base_level, immutable_levels - 1);
  return {base, std::clamp(parameters.max_level, base, immutable_levels - 1)};
}

const TextureImage* Texture::base_image(int face) const {
  const int level = level_limits().base;
  if (level >= level_count(kind)) return nullptr;
  const TextureImage& base = faces[face][level];
  return base.defined && std::ranges::min(inner_extents(base)) > 0 ? &base : nullptr;
}

bool Texture::has_base_images() const {
  const TextureImage* first = base_image(0);
  return first && std::all_of(faces.begin() + 1, faces.end(), [&](const Levels& levels) {
           return is_reduction(levels[level_limits().base], *first, 0, kind);
         });
}

int Texture::buffer_texels() const {
  if (!buffer) return 0;
  return static_cast<int>(
      std::min<size_t>(buffer->size() / faces[0][0].format.bytes(), limits::texture_buffer_texels));
}

LevelRange Texture::mipmap_levels(int face) const {
  const auto [base, last] = level_limits();
  const std::array extents = inner_extents(faces[face][base]);
  const unsigned longest = *std::max_element(extents.begin(), extents.begin() + dimensions_of(kind));
  const int reductions = static_cast<int>(std::bit_width(longest)) - 1;
  return {base, std::min({base + reductions, last, level_count(kind) - 1})};
}

std::optional<LevelRange> Texture::sampled_levels(const SamplerParameters& sampler) const {
  if (kind == TextureKind::buffer) return buffer ? std::optional(LevelRange{0, 0}) : std::nullopt;
  if (!has_base_images()) return std::nullopt;
  const int base = level_limits().base;
  if (faces[0][base].format.has_integer_colors() && !is_multisample(kind) && sampler.blends_texels())
    return std::nullopt;
  if (!uses_mipmaps(sampler.min_filter)) return LevelRange{base, base};
  const LevelRange range = mipmap_levels(0);
  if (range.last < range.base) return std::nullopt;
  for (const Levels& levels : faces)
    for (int level = range.base + 1; level <= range.last; ++level)
      if (!is_reduction(levels[level], levels[range.base], level - range.base, kind)) return std::nullopt;
  return range;
}

bool has_kind(const Profile& profile, TextureKind kind) {
  if (kind <= TextureKind::cube) return kind <= TextureKind::two_dimensional || !profile.is_strict();
  return profile.has_version_3() && (kind == TextureKind::two_dimensional_array || !profile.is_es());
}

// Each stage with shaders has its share, and before version 3 there are two.
int image_unit_count(const Profile& profile) {
  if (!profile.has_shaders()) return limits::texture_units;
  return profile.has_version_3() ? limits::texture_image_units : limits::texture_image_units / 3 * 2;
}

Result<TextureTarget> texture_target(GLenum target) {
  if (const GLenum face = target - GL_TEXTURE_CUBE_MAP_POSITIVE_X; face < 6)
    return TextureTarget{.kind = TextureKind::cube, .face = static_cast<int>(face)};
  for (const auto& [kind, object, proxy] : target_names)
    if (target == proxy || (target == object && kind != TextureKind::cube))
      return TextureTarget{kind, target == proxy};
  return not_accepted("target", target);
}

Result<TextureTarget> whole_target(GLenum target) {
  for (const auto& [kind, object, proxy] : target_names)
    if (target == proxy || target == object) return TextureTarget{kind, target == proxy};
  return not_accepted("target", target);
}

Result<TextureKind> object_target(GLenum target) {
  for (const TargetNames& names : target_names)
    if (target == names.object) return names.kind;
  return not_accepted("target", target);
}

bool is_proxy(GLenum target) {
  return std::ranges::any_of(target_names, [=](const TargetNames& names) { return names.proxy == target; });
}

}  // namespace telegl::state
