#include "render-core/state/images/formats.h"

#include <algorithm>

namespace telegl::state {
namespace {

constexpr PixelFormat a(uint8_t bits) { return packed_format(BaseFormat::alpha, {0, 0, 0, bits}); }
constexpr PixelFormat l(uint8_t bits) { return packed_format(BaseFormat::luminance, {bits, 0, 0, 0}); }
constexpr PixelFormat i(uint8_t bits) { return packed_format(BaseFormat::intensity, {bits, 0, 0, 0}); }
constexpr PixelFormat la(uint8_t l, uint8_t a) {
  return packed_format(BaseFormat::luminance_alpha, {l, 0, 0, a});
}
constexpr PixelFormat color(uint8_t bits) { return packed_format(BaseFormat::rgb, {bits, bits, bits, 0}); }
constexpr PixelFormat color(uint8_t bits, uint8_t a) {
  return packed_format(BaseFormat::rgba, {bits, bits, bits, a});
}

constexpr PixelFormat srgb(PixelFormat format) {
  format.color_space = ColorSpace::srgb;
  return format;
}

constexpr InternalFormat internal_format_table[] = {
    {GL_ALPHA, a(8)},
    {GL_ALPHA4, a(4)},
    {GL_ALPHA8, a(8)},
    {GL_ALPHA12, a(12)},
    {GL_ALPHA16, a(16)},
    {GL_LUMINANCE, l(8)},
    {GL_LUMINANCE4, l(4)},
    {GL_LUMINANCE8, l(8)},
    {GL_LUMINANCE12, l(12)},
    {GL_LUMINANCE16, l(16)},
    {GL_LUMINANCE_ALPHA, la(8, 8)},
    {GL_LUMINANCE4_ALPHA4, la(4, 4)},
    {GL_LUMINANCE6_ALPHA2, la(6, 2)},
    {GL_LUMINANCE8_ALPHA8, la(8, 8)},
    {GL_LUMINANCE12_ALPHA4, la(12, 4)},
    {GL_LUMINANCE12_ALPHA12, la(12, 12)},
    {GL_LUMINANCE16_ALPHA16, la(16, 16)},
    {GL_INTENSITY, i(8)},
    {GL_INTENSITY4, i(4)},
    {GL_INTENSITY8, i(8)},
    {GL_INTENSITY12, i(12)},
    {GL_INTENSITY16, i(16)},
    {GL_RGB, color(8)},
    {GL_R3_G3_B2, packed_format(BaseFormat::rgb, {3, 3, 2, 0})},
    {GL_RGB4, color(4)},
    {GL_RGB5, color(5)},
    {GL_RGB8, color(8)},
    {GL_RGB10, color(10)},
    {GL_RGB12, color(12)},
    {GL_RGB16, color(16)},
    {GL_RGBA, color(8, 8)},
    {GL_RGBA2, color(2, 2)},
    {GL_RGBA4, color(4, 4)},
    {GL_RGB5_A1, color(5, 1)},
    {GL_RGBA8, color(8, 8)},
    {GL_RGB10_A2, color(10, 2)},
    {GL_RGBA12, color(12, 12)},
    {GL_RGBA16, color(16, 16)},
};

constexpr InternalFormat later_format_table[] = {
    {GL_DEPTH_COMPONENT, formats::depth24},
    {GL_DEPTH_COMPONENT16, formats::depth16},
    {GL_DEPTH_COMPONENT24, formats::depth24},
    {GL_DEPTH_COMPONENT32, formats::depth24},
    {GL_DEPTH_STENCIL, formats::depth24_stencil8},
    {GL_DEPTH24_STENCIL8, formats::depth24_stencil8},
    {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, formats::rgb8, compressions::dxt1},
    {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, formats::rgba8, compressions::dxt1_alpha},
    {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, formats::rgba8, compressions::dxt3},
    {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, formats::rgba8, compressions::dxt5},
    {GL_SRGB, srgb(color(8))},
    {GL_SRGB8, srgb(color(8))},
    {GL_SRGB_ALPHA, srgb(color(8, 8))},
    {GL_SRGB8_ALPHA8, srgb(color(8, 8))},
    {GL_SLUMINANCE, srgb(l(8))},
    {GL_SLUMINANCE8, srgb(l(8))},
    {GL_SLUMINANCE_ALPHA, srgb(la(8, 8))},
    {GL_SLUMINANCE8_ALPHA8, srgb(la(8, 8))},
    {GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, srgb(formats::rgb8), compressions::dxt1},
    {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, srgb(formats::rgba8), compressions::dxt1_alpha},
    {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, srgb(formats::rgba8), compressions::dxt3},
    {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, srgb(formats::rgba8), compressions::dxt5},
};

constexpr InternalFormat es_format_table[] = {
    {GL_RGB565, packed_format(BaseFormat::rgb, {5, 6, 5, 0})},
    {GL_BGRA, color(8, 8)},
};

// Only renderbuffers take these.
constexpr InternalFormat stencil_format_table[] = {
    {GL_STENCIL_INDEX, formats::stencil8},   {GL_STENCIL_INDEX1, formats::stencil8},
    {GL_STENCIL_INDEX4, formats::stencil8},  {GL_STENCIL_INDEX8, formats::stencil8},
    {GL_STENCIL_INDEX16, formats::stencil8},
};

// §3.8.1 lets a generic compressed format stand for its base format, which loses nothing.
struct GenericCompressedFormat {
  GLenum name;
  InternalFormat stored;
};

constexpr GenericCompressedFormat generic_compressed_formats[] = {
    {GL_COMPRESSED_ALPHA, {GL_ALPHA, a(8)}},
    {GL_COMPRESSED_LUMINANCE, {GL_LUMINANCE, l(8)}},
    {GL_COMPRESSED_LUMINANCE_ALPHA, {GL_LUMINANCE_ALPHA, la(8, 8)}},
    {GL_COMPRESSED_INTENSITY, {GL_INTENSITY, i(8)}},
    {GL_COMPRESSED_RGB, {GL_RGB, color(8)}},
    {GL_COMPRESSED_RGBA, {GL_RGBA, color(8, 8)}},
    {GL_COMPRESSED_SRGB, {GL_RGB, srgb(color(8))}},
    {GL_COMPRESSED_SRGB_ALPHA, {GL_RGBA, srgb(color(8, 8))}},
    {GL_COMPRESSED_SLUMINANCE, {GL_LUMINANCE, srgb(l(8))}},
    {GL_COMPRESSED_SLUMINANCE_ALPHA, {GL_LUMINANCE_ALPHA, srgb(la(8, 8))}},
};

// Table 3.6: which channel each element of a pixel holds.
struct ElementOrder {
  GLenum name;
  BaseFormat base;
  uint8_t count;
  std::array<Channel, 4> channels;
  bool holds_integers = false;  // Otherwise an integer type is normalized.
};

constexpr ElementOrder element_orders[] = {
    {GL_RGBA, BaseFormat::rgba, 4, {red, green, blue, Channel::alpha}},
    {GL_RGB, BaseFormat::rgb, 3, {red, green, blue}},
    {GL_BGRA, BaseFormat::rgba, 4, {blue, green, red, Channel::alpha}},
    {GL_BGR, BaseFormat::rgb, 3, {blue, green, red}},
    {GL_ABGR_EXT, BaseFormat::rgba, 4, {Channel::alpha, blue, green, red}},
    {GL_RED, BaseFormat::rgb, 1, {red}},
    {GL_GREEN, BaseFormat::rgb, 1, {green}},
    {GL_BLUE, BaseFormat::rgb, 1, {blue}},
    {GL_ALPHA, BaseFormat::alpha, 1, {Channel::alpha}},
    {GL_LUMINANCE, BaseFormat::luminance, 1, {red}},
    {GL_LUMINANCE_ALPHA, BaseFormat::luminance_alpha, 2, {red, Channel::alpha}},
    {GL_COLOR_INDEX, BaseFormat::color_index, 1, {red}, true},
    {GL_STENCIL_INDEX, BaseFormat::stencil, 1, {red}, true},
    {GL_DEPTH_COMPONENT, BaseFormat::depth, 1, {red}},
};

// Table 3.5: types that give each element a number of its own.
struct PlainType {
  GLenum name;
  NumericClass numeric;
  uint8_t bits;
};

constexpr PlainType plain_types[] = {
    {GL_UNSIGNED_BYTE, NumericClass::unsigned_normalized, 8},
    {GL_BYTE, NumericClass::signed_normalized, 8},
    {GL_UNSIGNED_SHORT, NumericClass::unsigned_normalized, 16},
    {GL_SHORT, NumericClass::signed_normalized, 16},
    {GL_UNSIGNED_INT, NumericClass::unsigned_normalized, 32},
    {GL_INT, NumericClass::signed_normalized, 32},
    {GL_FLOAT, NumericClass::floating, 32},
    {GL_BITMAP, NumericClass::unsigned_normalized, 1},
};

// Tables 3.8 to 3.11: types that pack a whole pixel into one number.
struct PackedType {
  GLenum name;
  bool reversed;                // The first element lies in the lowest bits.
  std::array<uint8_t, 4> bits;  // Of each element, first to last.
};

constexpr PackedType packed_types[] = {
    {GL_UNSIGNED_BYTE_3_3_2, false, {3, 3, 2}},
    {GL_UNSIGNED_BYTE_2_3_3_REV, true, {3, 3, 2}},
    {GL_UNSIGNED_SHORT_5_6_5, false, {5, 6, 5}},
    {GL_UNSIGNED_SHORT_5_6_5_REV, true, {5, 6, 5}},
    {GL_UNSIGNED_SHORT_4_4_4_4, false, {4, 4, 4, 4}},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, true, {4, 4, 4, 4}},
    {GL_UNSIGNED_SHORT_5_5_5_1, false, {5, 5, 5, 1}},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, true, {5, 5, 5, 1}},
    {GL_UNSIGNED_INT_8_8_8_8, false, {8, 8, 8, 8}},
    {GL_UNSIGNED_INT_8_8_8_8_REV, true, {8, 8, 8, 8}},
    {GL_UNSIGNED_INT_10_10_10_2, false, {10, 10, 10, 2}},
    {GL_UNSIGNED_INT_2_10_10_10_REV, true, {10, 10, 10, 2}},
};

// The types of the client format GL_DEPTH_STENCIL, which go with no other.
struct DepthStencilType {
  GLenum name;
  PixelFormat format;
};

constexpr DepthStencilType depth_stencil_types[] = {
    {GL_UNSIGNED_INT_24_8, formats::depth24_stencil8},
};

template <class Row, size_t Count>
const Row* find_row(const Row (&table)[Count], GLenum name) {
  const Row* row = std::ranges::find(table, name, &Row::name);
  return row == std::end(table) ? nullptr : row;
}

NumericClass numeric_class(const ElementOrder& order, NumericClass of_type) {
  if (!order.holds_integers || of_type == NumericClass::floating) return of_type;
  return is_signed(of_type) ? NumericClass::signed_integer : NumericClass::unsigned_integer;
}

Result<ClientFormat> plain_layout(const ElementOrder& order, const PlainType& type) {
  if (type.name == GL_BITMAP && order.base != BaseFormat::color_index && order.base != BaseFormat::stencil)
    return invalid_enum("type GL_BITMAP needs an index format, not {}", Enum{order.name});
  PixelFormat pixel{order.base, numeric_class(order, type.numeric),
                    static_cast<uint8_t>(order.count * type.bits)};
  for (int element = 0; element < order.count; ++element)
    pixel.fields[order.channels[element]] = {static_cast<uint8_t>(element * type.bits), type.bits};
  return ClientFormat{pixel, std::max(type.bits / 8, 1)};
}

Result<ClientFormat> packed_layout(const ElementOrder& order, const PackedType& type) {
  if (type.bits[3] == 0 ? order.name != GL_RGB : order.count != 4)
    return invalid_operation("type {} does not go with format {}", Enum{type.name}, Enum{order.name});
  const auto total = static_cast<uint8_t>(type.bits[0] + type.bits[1] + type.bits[2] + type.bits[3]);
  PixelFormat pixel{order.base, numeric_class(order, NumericClass::unsigned_normalized), total};
  int before = 0;
  for (int element = 0; element < order.count; ++element) {
    const uint8_t bits = type.bits[element];
    const int offset = type.reversed ? before : total - before - bits;
    pixel.fields[order.channels[element]] = {static_cast<uint8_t>(offset), bits};
    before += bits;
  }
  return ClientFormat{pixel, total / 8};
}

}  // namespace

std::span<const InternalFormat> internal_formats() { return internal_format_table; }

const InternalFormat* find_internal_format(GLenum name) {
  const InternalFormat* format = find_row(internal_format_table, name);
  return format ? format : find_row(later_format_table, name);
}

const InternalFormat* find_generic_compressed_format(GLenum name) {
  const GenericCompressedFormat* row = find_row(generic_compressed_formats, name);
  return row ? &row->stored : nullptr;
}

const InternalFormat* find_es_format(GLenum name) { return find_row(es_format_table, name); }

const InternalFormat* find_renderbuffer_format(GLenum name) {
  const InternalFormat* format = find_internal_format(name);
  return format && !format->is_compressed() ? format : find_row(stencil_format_table, name);
}

std::optional<BaseFormat> client_base_format(GLenum format) {
  if (format == GL_DEPTH_STENCIL) return BaseFormat::depth;
  const ElementOrder* order = find_row(element_orders, format);
  return order ? std::optional(order->base) : std::nullopt;
}

Result<ClientFormat> client_format(GLenum format, GLenum type) {
  const DepthStencilType* depth_stencil = find_row(depth_stencil_types, type);
  if (format == GL_DEPTH_STENCIL) {
    if (!depth_stencil)
      return invalid_enum("format GL_DEPTH_STENCIL needs type GL_UNSIGNED_INT_24_8, not {}", Enum{type});
    return ClientFormat{.pixel = depth_stencil->format, .element_bytes = 4};
  }
  const ElementOrder* order = find_row(element_orders, format);
  // For a packed type with an unknown format either error would be right. This one is Mesa's.
  if (depth_stencil || (!order && find_row(packed_types, type)))
    return invalid_operation("type {} does not go with format {}", Enum{type}, Enum{format});
  if (!order) return invalid_enum("format {} is not a pixel format", Enum{format});
  if (const PlainType* plain = find_row(plain_types, type)) return plain_layout(*order, *plain);
  if (const PackedType* packed = find_row(packed_types, type)) return packed_layout(*order, *packed);
  return invalid_enum("type {} is not a pixel type", Enum{type});
}

}  // namespace telegl::state
