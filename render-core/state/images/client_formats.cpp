// The layouts that a `format` and a `type` describe (OpenGL 1.5 §3.6.4, OpenGL 3.3 §3.7.4).
#include <bit>

#include "render-core/state/api/es_names.h"
#include "render-core/state/images/format_rows.h"
#include "render-core/state/images/formats.h"

namespace telegl::state {
namespace {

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
    {GL_RG, BaseFormat::rgb, 2, {red, green}},
    {GL_RGBA_INTEGER, BaseFormat::rgba, 4, {red, green, blue, Channel::alpha}, true},
    {GL_RGB_INTEGER, BaseFormat::rgb, 3, {red, green, blue}, true},
    {GL_BGRA_INTEGER, BaseFormat::rgba, 4, {blue, green, red, Channel::alpha}, true},
    {GL_BGR_INTEGER, BaseFormat::rgb, 3, {blue, green, red}, true},
    {GL_RG_INTEGER, BaseFormat::rgb, 2, {red, green}, true},
    {GL_RED_INTEGER, BaseFormat::rgb, 1, {red}, true},
    {GL_GREEN_INTEGER, BaseFormat::rgb, 1, {green}, true},
    {GL_BLUE_INTEGER, BaseFormat::rgb, 1, {blue}, true},
    {GL_ALPHA_INTEGER, BaseFormat::alpha, 1, {Channel::alpha}, true},
    {GL_LUMINANCE_INTEGER_EXT, BaseFormat::luminance, 1, {red}, true},
    {GL_LUMINANCE_ALPHA_INTEGER_EXT, BaseFormat::luminance_alpha, 2, {red, Channel::alpha}, true},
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
    {GL_HALF_FLOAT, NumericClass::floating, 16},
    {es::half_float, NumericClass::floating, 16},
    {GL_BITMAP, NumericClass::unsigned_normalized, 1},
};

// Tables 3.8 to 3.11: types that pack a whole pixel into one number.
struct PackedType {
  GLenum name;
  bool reversed;                // The first element lies in the lowest bits.
  std::array<uint8_t, 4> bits;  // Of each element, first to last.
  NumericClass numeric = NumericClass::unsigned_normalized;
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
    {GL_UNSIGNED_INT_10F_11F_11F_REV, true, {11, 11, 10}, NumericClass::floating},
    {GL_UNSIGNED_INT_5_9_9_9_REV, true, {9, 9, 9}, NumericClass::shared_exponent},
};

// The types of the client format GL_DEPTH_STENCIL, which go with no other.
struct DepthStencilType {
  GLenum name;
  PixelFormat format;
};

constexpr DepthStencilType depth_stencil_types[] = {
    {GL_UNSIGNED_INT_24_8, formats::depth24_stencil8},
    {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, formats::depth32f_stencil8},
};

NumericClass numeric_class(const ElementOrder& order, NumericClass of_type) {
  if (!order.holds_integers || of_type == NumericClass::floating) return of_type;
  return is_signed(of_type) ? NumericClass::signed_integer : NumericClass::unsigned_integer;
}

Result<ClientFormat> plain_layout(const ElementOrder& order, const PlainType& type) {
  if (type.name == GL_BITMAP && order.base != BaseFormat::color_index && order.base != BaseFormat::stencil)
    return invalid_enum("type GL_BITMAP needs an index format, not {}", Enum{order.name});
  if (order.holds_integers && order.base <= BaseFormat::rgba && type.numeric == NumericClass::floating)
    return invalid_enum("format {} needs a type of integers, not {}", Enum{order.name}, Enum{type.name});
  PixelFormat pixel{order.base, numeric_class(order, type.numeric),
                    static_cast<uint8_t>(order.count * type.bits)};
  for (int element = 0; element < order.count; ++element)
    pixel.fields[order.channels[element]] = {static_cast<uint8_t>(element * type.bits), type.bits};
  return ClientFormat{pixel, std::max(type.bits / 8, 1)};
}

Result<ClientFormat> packed_layout(const ElementOrder& order, const PackedType& type) {
  const bool is_rgb = order.name == GL_RGB || (order.name == GL_RGB_INTEGER && !is_float(type.numeric));
  if (type.bits[3] == 0 ? !is_rgb : order.count != 4)
    return invalid_operation("type {} does not go with format {}", Enum{type.name}, Enum{order.name});
  const auto total =
      static_cast<uint8_t>(std::bit_ceil(0U + type.bits[0] + type.bits[1] + type.bits[2] + type.bits[3]));
  PixelFormat pixel{order.base, numeric_class(order, type.numeric), total};
  int before = 0;
  for (int element = 0; element < order.count; ++element) {
    const uint8_t bits = type.bits[element];
    const int offset = type.reversed ? before : total - before - bits;
    pixel.fields[order.channels[element]] = {static_cast<uint8_t>(offset), bits};
    before += bits;
  }
  return ClientFormat{pixel, total / 8};
}

// A profile that is not lenient has already refused the names that it lacks.
bool is_of_later_version(const Profile& profile, GLenum name) {
  constexpr GLenum names[] = {GL_RG,
                              GL_RG_INTEGER,
                              GL_HALF_FLOAT,
                              GL_UNSIGNED_INT_10F_11F_11F_REV,
                              GL_UNSIGNED_INT_5_9_9_9_REV,
                              GL_FLOAT_32_UNSIGNED_INT_24_8_REV};
  if (name == es::half_float) return !profile.is_es();
  return !profile.has_version_3() && (std::ranges::count(names, name) > 0 ||
                                      (name >= GL_RED_INTEGER && name <= GL_LUMINANCE_ALPHA_INTEGER_EXT));
}

}  // namespace

std::optional<BaseFormat> client_base_format(GLenum format) {
  if (format == GL_DEPTH_STENCIL) return BaseFormat::depth;
  const ElementOrder* order = find_row(element_orders, format);
  return order ? std::optional(order->base) : std::nullopt;
}

Result<ClientFormat> client_format(GLenum format, GLenum type) {
  const DepthStencilType* depth_stencil = find_row(depth_stencil_types, type);
  if (format == GL_DEPTH_STENCIL) {
    if (!depth_stencil)
      return invalid_enum("format GL_DEPTH_STENCIL needs a type that packs both, not {}", Enum{type});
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

Result<ClientFormat> client_format(const Profile& profile, GLenum format, GLenum type) {
  if (is_of_later_version(profile, type)) return not_accepted("type", type);
  const std::optional<BaseFormat> base = client_base_format(format);
  const bool is_legacy = base && (*base < BaseFormat::rgb || *base == BaseFormat::color_index);
  if (is_of_later_version(profile, format) || (profile.is_core && is_legacy))
    return not_accepted("format", format);
  return client_format(format, type);
}

}  // namespace telegl::state
