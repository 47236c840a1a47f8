#include "render-core/state/calls/texture/definitions.h"

#include <algorithm>
#include <bit>
#include <tuple>
#include <vector>

namespace telegl::state {
namespace {

Result<InternalFormat> choose_format(const Context& gl, GLenum name) {
  constexpr GLenum by_component_count[] = {GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_RGB, GL_RGBA};
  if (name - 1 < 4 && !gl.profile.is_core)
    return InternalFormat{name, find_internal_format(by_component_count[name - 1])->format};
  const InternalFormat* found = find_internal_format(gl.profile, name);
  if (!found) found = find_generic_compressed_format(gl.profile, name);
  if (!found) return invalid_value("internalformat {} is not accepted", Enum{name});
  return *found;
}

Result<> require_extent(const Context& gl, const char* argument, int extent, int border) {
  if (extent < 0) return invalid_value("{} {} is negative", argument, extent);
  if (extent == 0) return {};
  if (extent < 2 * border) return invalid_value("{} {} has no room for the border", argument, extent);
  if (gl.profile.is_strict() && !std::has_single_bit(static_cast<unsigned>(extent - 2 * border)))
    return invalid_value("{} {} is not a power of two plus twice the border", argument, extent);
  return {};
}

Result<> require_kind_to_take(TextureKind kind, const TextureImage& image) {
  if (kind == TextureKind::cube && image.size.width != image.size.height)
    return invalid_value("size {} is not square, as a cube's face must be", image.size);
  if (kind == TextureKind::rectangle && image.border.x != 0)
    return invalid_value("a rectangle texture cannot have a border");
  if (!image.is_compressed()) return {};
  if (kind != TextureKind::two_dimensional && kind != TextureKind::cube)
    return invalid_enum("internalformat {} needs GL_TEXTURE_2D or a cube's face",
                        Enum{image.internal_format});
  if (image.border.x != 0) return invalid_operation("a compressed image cannot have a border");
  return {};
}

// Whether `rect` starts on a block's corner, and ends on the edges of blocks or of the image.
bool fills_blocks(const Rect& rect, const TextureImage& image) {
  const auto fills = [](int start, int count, int extent, int block) {
    return start % block == 0 && (count % block == 0 || start + count == extent);
  };
  return fills(rect.left(), rect.size.width, image.size.width, image.compression.block_width) &&
         fills(rect.bottom(), rect.size.height, image.size.height, image.compression.block_height);
}

TextureImage reduction_of(const TextureImage& image) {
  const auto halved = [](int inner, int border) { return std::max(inner / 2, 1) + 2 * border; };
  TextureImage reduced = image;
  reduced.surface = nullptr;
  reduced.size = {halved(image.inner_size().width, image.border.x),
                  halved(image.inner_size().height, image.border.y)};
  reduced.depth = halved(image.inner_depth(), image.depth_border);
  return reduced;
}

void generate_face(Context& gl, Texture& texture, int face) {
  if (!texture.base_image(face)) return;
  const auto [base, last] = texture.mipmap_levels(face);
  if (last <= base) return;
  Texture::Levels& levels = texture.faces[face];
  std::vector<TextureImage> made{levels[base]};
  for (int level = base + 1; level <= last; ++level) {
    made.push_back(reduction_of(made.back()));
    give_storage(gl, made.back(), levels[level], true);
  }
  gl.renderer->generate_mipmaps(made);
  std::ranges::move(made, levels.begin() + base);
}

}  // namespace

Result<ImageSlot> find_slot(Context& gl, int dimensions, GLenum name, int level) {
  const TextureTarget target = TRY(texture_target(name));
  if ((dimensions != any_dimensions && dimensions_of(target.kind) != dimensions) ||
      (gl.profile.is_strict() && target.kind > TextureKind::two_dimensional))
    return not_accepted("target", name);
  if (level < 0 || level >= level_count(target.kind))
    return invalid_value("level {} is not from 0 to {}", level, level_count(target.kind) - 1);
  return ImageSlot{target, &gl.texture(target), level};
}

Result<ImageSlot> find_real_slot(Context& gl, int dimensions, GLenum target, int level) {
  if (is_proxy(target)) return not_accepted("target", target);
  return find_slot(gl, dimensions, target, level);
}

Result<TextureImage> describe_image(const Context& gl, TextureKind kind, const Definition& wanted) {
  const InternalFormat format = TRY(choose_format(gl, wanted.internal_format));
  if (wanted.border != 0 && wanted.border != 1)
    return invalid_value("border {} is not 0 or 1", wanted.border);
  const auto border_along = [&](int axis) { return axis < dimensions_of(kind) ? wanted.border : 0; };
  TRY(require_extent(gl, "width", wanted.size.width, border_along(0)));
  TRY(require_extent(gl, "height", wanted.size.height, border_along(1)));
  TRY(require_extent(gl, "depth", wanted.depth, border_along(2)));
  TextureImage image{.defined = true,
                     .size = wanted.size,
                     .border = {border_along(0), border_along(1)},
                     .internal_format = format.name,
                     .format = format.format,
                     .depth = wanted.depth,
                     .depth_border = border_along(2),
                     .compression = format.compression};
  TRY(require_kind_to_take(kind, image));
  return image;
}

Result<> require_within_byte_limit(const ImageSlot& slot, const TextureImage& image) {
  const bool is_volume = slot.target.kind == TextureKind::three_dimensional;
  const int most = (is_volume ? limits::volume_size : limits::texture_size) >> slot.level;
  const Size inner = image.inner_size();
  if (const int longest = std::max({inner.width, inner.height, image.inner_depth()}); longest > most)
    return invalid_value("a side of {}, border aside, is over level {}'s limit of {}", longest, slot.level,
                         most);
  const size_t layers = std::max(image.inner_depth(), 0) * slot.texture->faces.size();
  if (const size_t bytes = inner.area() * layers * image.format.bytes(); bytes > limits::texture_level_bytes)
    return out_of_memory("the level would take {} bytes, and the limit is {}", bytes,
                         limits::texture_level_bytes);
  return {};
}

void try_on_proxy(const ImageSlot& slot, const TextureImage& image) {
  slot.image() = require_within_byte_limit(slot, image) ? image : TextureImage{.internal_format = 0};
}

void give_storage(Context& gl, TextureImage& image, const TextureImage& old, bool overwritten) {
  const auto shape = [](const TextureImage& of) {
    return std::tie(of.size, of.depth, of.format, of.compression);
  };
  if (overwritten && old.storage && !old.surface && shape(old) == shape(image)) {
    image.storage = old.storage;
    image.blocks = old.blocks;
    return;
  }
  image.storage = gl.renderer->allocate(image.size, image.format, image.depth);
  if (image.is_compressed())
    image.blocks = gl.renderer->allocate(block_rows(image.size, image.compression), formats::raw_bytes, 1);
}

Result<> require_part(const ImageSlot& slot, const TexelBox& box) {
  const TextureImage& image = slot.image();
  const Rect& rect = box.rect;
  if (rect.size.width < 0 || rect.size.height < 0) return invalid_value("size {} is negative", rect.size);
  if (box.depth < 0) return invalid_value("depth {} is negative", box.depth);
  if (!image.defined) return invalid_operation("level {} has not been defined", slot.level);
  if (!image.bounds().contains(rect)) return invalid_value("{} does not fit in {}", rect, image.bounds());
  if (box.layer < -image.depth_border || int64_t{box.layer} + box.depth > image.depth - image.depth_border)
    return invalid_value("{} layers from {} do not fit in {} from {}", box.depth, box.layer, image.depth,
                         -image.depth_border);
  if (image.is_compressed() && !fills_blocks(rect, image))
    return invalid_operation("{} cuts the {}x{} blocks of a compressed image", rect,
                             int{image.compression.block_width}, int{image.compression.block_height});
  return {};
}

void update_mipmaps(Context& gl, const ImageSlot& slot) {
  const TextureParameters& parameters = slot.texture->parameters;
  if (parameters.generates_mipmaps && slot.level == parameters.base_level)
    generate_face(gl, *slot.texture, slot.target.face);
}

Result<> generate_mipmaps(Context& gl, Texture& texture) {
  if (texture.kind == TextureKind::cube && !texture.has_base_images())
    return invalid_operation("the cube's six faces are not all defined alike");
  for (int face = 0; face < std::ssize(texture.faces); ++face) generate_face(gl, texture, face);
  return {};
}

}  // namespace telegl::state
