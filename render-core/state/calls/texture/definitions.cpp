#include "render-core/state/calls/texture/definitions.h"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>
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

Result<> require_kind_to_take(const Context& gl, TextureKind kind, const TextureImage& image) {
  using enum TextureKind;
  if (kind == cube && image.size.width != image.size.height)
    return invalid_value("size {} is not square, as a cube's face must be", image.size);
  if (kind == rectangle && image.border.x != 0)
    return invalid_value("a rectangle texture cannot have a border");
  if (kind == three_dimensional && !image.format.is_color())
    return invalid_operation("a three-dimensional texture does not take an image of depths");
  if (!image.is_compressed()) return {};
  if (kind != two_dimensional && kind != cube && kind != two_dimensional_array)
    return refuse(
        kind == three_dimensional && gl.profile.has_version_3() ? GL_INVALID_OPERATION : GL_INVALID_ENUM,
        "internalformat {} needs GL_TEXTURE_2D, a cube's face or GL_TEXTURE_2D_ARRAY",
        {Enum{image.internal_format}});
  if (image.border.x != 0) return invalid_operation("a compressed image cannot have a border");
  return {};
}

Result<> require_no_negative_side(const TexelBox& box) {
  if (box.rect.size.width < 0 || box.rect.size.height < 0)
    return invalid_value("size {} is negative", box.rect.size);
  if (box.depth < 0) return invalid_value("depth {} is negative", box.depth);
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

// Before version 3, sRGB texels are mixed as they are.
ColorSpace mipmap_space(const Context& gl, const Texture& texture, const TextureImage& base) {
  return gl.profile.has_version_3() && texture.parameters.decodes_srgb ? base.format.color_space
                                                                       : ColorSpace::linear;
}

void generate_face(Context& gl, Texture& texture, int face) {
  const TextureImage* first = texture.base_image(face);
  if (!first || !first->compression.can_encode() || first->format.has_integer_colors()) return;
  const auto [base, last] = texture.mipmap_levels(face);
  if (last <= base) return;
  Texture::Levels& levels = texture.faces[face];
  std::vector<TextureImage> made{*first};
  for (int level = base + 1; level <= last; ++level) {
    made.push_back(reduction_of(made.back(), texture.kind));
    give_storage(gl, made.back(), levels[level], true);
  }
  gl.renderer->generate_mipmaps(made, mipmap_space(gl, texture, *first));
  std::ranges::move(made, levels.begin() + base);
}

}  // namespace

Result<TextureKind> bindable_kind(const Context& gl, GLenum target) {
  const TextureKind kind = TRY(object_target(target));
  if (!has_kind(gl.profile, kind)) return not_accepted("target", target);
  return kind;
}

Result<ImageSlot> slot_of(Context& gl, TextureTarget target, int level) {
  if (level < 0 || level >= level_count(target.kind))
    return invalid_value("level {} is not from 0 to {}", level, level_count(target.kind) - 1);
  return ImageSlot{target, &gl.texture(target), level};
}

Result<ImageSlot> find_slot(Context& gl, int dimensions, GLenum name, int level) {
  const TextureTarget target = TRY(texture_target(name));
  if ((dimensions != any_dimensions && call_dimensions(target.kind) != dimensions) ||
      !has_kind(gl.profile, target.kind) || target.kind >= TextureKind::buffer)
    return not_accepted("target", name);
  return slot_of(gl, target, level);
}

Result<ImageSlot> find_real_slot(Context& gl, int dimensions, GLenum target, int level) {
  if (is_proxy(target)) return not_accepted("target", target);
  return find_slot(gl, dimensions, target, level);
}

Result<TextureImage> describe_image(const Context& gl, TextureKind kind, const Definition& wanted) {
  InternalFormat format = TRY(choose_format(gl, wanted.internal_format));
  if (wanted.stored_format != GL_NONE) format.format = find_internal_format(wanted.stored_format)->format;
  if (wanted.border != 0 && gl.profile.is_core)
    return invalid_value("the core profile has no texture borders");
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
  if (kind == TextureKind::one_dimensional_array) image.depth = std::exchange(image.size.height, 1);
  TRY(require_kind_to_take(gl, kind, image));
  return image;
}

TextureImage reduction_of(const TextureImage& image, TextureKind kind) {
  const auto halved = [](int inner, int border) { return std::max(inner / 2, 1) + 2 * border; };
  TextureImage reduced = image;
  reduced.storage = reduced.blocks = nullptr;
  reduced.surface = nullptr;
  reduced.shared_image = reduced.first_layer = 0;
  reduced.size = {halved(image.inner_size().width, image.border.x),
                  halved(image.inner_size().height, image.border.y)};
  if (!is_array(kind)) reduced.depth = halved(image.inner_depth(), image.depth_border);
  return reduced;
}

Result<> require_mutable(const Texture& texture) {
  if (texture.immutable_levels > 0) return invalid_operation("texture {} is immutable", texture.name);
  return {};
}

Result<> require_encodable(const TextureImage& image) {
  if (image.compression.can_encode()) return {};
  return invalid_operation("an image of {} takes only compressed blocks", Enum{image.internal_format});
}

Result<> require_within_byte_limit(const ImageSlot& slot, const TextureImage& image) {
  const bool is_volume = slot.target.kind == TextureKind::three_dimensional;
  const int most = (is_volume ? limits::volume_size : limits::texture_size) >> slot.level;
  const Size inner = image.inner_size();
  if (const int longest = std::max({inner.width, inner.height, is_volume ? image.inner_depth() : 0});
      longest > most)
    return invalid_value("a side of {}, border aside, is over level {}'s limit of {}", longest, slot.level,
                         most);
  if (!is_volume && image.depth > limits::array_layers)
    return invalid_value("{} layers are over the limit of {}", image.depth, limits::array_layers);
  const size_t layers = std::max(image.inner_depth(), 0) * slot.texture->faces.size() * image.samples();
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
  if (overwritten && old.storage && !old.surface && old.shared_image == 0 && shape(old) == shape(image)) {
    image.storage = old.storage;
    image.blocks = old.blocks;
    return;
  }
  image.storage = gl.renderer->allocate(image.size, image.format, image.depth * image.samples());
  if (image.is_compressed())
    image.blocks =
        gl.renderer->allocate(block_rows(image.size, image.compression), formats::raw_bytes, image.depth);
}

TexelBox in_layers(TextureKind kind, const TexelBox& box) {
  if (kind != TextureKind::one_dimensional_array) return box;
  return {{{box.rect.left(), 0}, {box.rect.size.width, 1}}, box.rect.bottom(), box.rect.size.height};
}

Result<> require_inside(const TextureImage& image, const TexelBox& box) {
  TRY(require_no_negative_side(box));
  if (!image.bounds().contains(box.rect))
    return invalid_value("{} does not fit in {}", box.rect, image.bounds());
  if (box.layer < -image.depth_border || int64_t{box.layer} + box.depth > image.depth - image.depth_border)
    return invalid_value("{} layers from {} do not fit in {} from {}", box.depth, box.layer, image.depth,
                         -image.depth_border);
  return {};
}

Result<> require_part(const ImageSlot& slot, const TexelBox& box) {
  const TextureImage& image = slot.image();
  const Rect& rect = box.rect;
  TRY(require_no_negative_side(box));
  if (!image.defined) return invalid_operation("level {} has not been defined", slot.level);
  TRY(require_inside(image, box));
  if (image.is_compressed() && !fills_blocks(rect, image))
    return invalid_operation("{} cuts the {}x{} blocks of a compressed image", rect,
                             int{image.compression.block_width}, int{image.compression.block_height});
  return {};
}

void update_mipmaps(Context& gl, const ImageSlot& slot) {
  if (slot.texture->parameters.generates_mipmaps && slot.level == slot.texture->level_limits().base)
    generate_face(gl, *slot.texture, slot.target.face);
}

Result<> generate_mipmaps(Context& gl, Texture& texture) {
  if (texture.kind == TextureKind::cube && !texture.has_base_images())
    return invalid_operation("the cube's six faces are not all defined alike");
  if (const TextureImage* base = texture.base_image(0)) {
    TRY(require_encodable(*base));
    if (base->format.has_integer_colors() || (base->format.is_depth_stencil() && gl.profile.has_version_3()))
      return invalid_operation("the integers of {} cannot be filtered", Enum{base->internal_format});
  }
  for (int face = 0; face < std::ssize(texture.faces); ++face) generate_face(gl, texture, face);
  return {};
}

}  // namespace telegl::state
