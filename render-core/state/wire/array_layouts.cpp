#include "render-core/state/wire/array_layouts.h"

#include "render-core/state/vertices/vertex_arrays.h"

namespace telegl::state {
namespace {

bool may_be_bgra(Attribute attribute, const ArrayFormat& format) {
  return attribute == Attribute::color || attribute == Attribute::secondary_color ||
         (generic_attributes.contains(attribute) && format.use != IntegerUse::integer);
}

Refusal bad_array_size(const ArrayKind& kind, int size) {
  return invalid_value("size {} is not from {} to {}", size, kind.min_size, kind.max_size);
}

}  // namespace

// OpenGL 3.3 §2.8.
Result<AttributeArray> array_layout(Attribute attribute, const ArrayFormat& format) {
  const ArrayKind& kind = *array_kind(attribute);
  const auto [size, type, use] = format;
  const bool is_bgra = size == GL_BGRA && may_be_bgra(attribute, format);
  const bool is_generic = generic_attributes.contains(attribute),
             is_integer = is_generic && use == IntegerUse::integer;
  if (!is_bgra && (size < kind.min_size || size > kind.max_size)) return bad_array_size(kind, size);
  const uint16_t types = kind.types | es_array_types(attribute) | version_3_array_types(attribute);
  if (!(type_bit(type) & types) || (is_integer && type >= GL_FLOAT)) return not_accepted("type", type);

  AttributeArray layout{.type = static_cast<NumberType>(type),
                        .size = static_cast<uint8_t>(is_bgra ? 4 : size),
                        .is_integer = is_integer,
                        .is_bgra = is_bgra};
  const bool packed = is_packed(layout.type);
  layout.normalized =
      (is_generic ? use == IntegerUse::fraction : kind.normalized) && (type < GL_FLOAT || packed);
  if (is_bgra && !(layout.normalized && (packed || type == GL_UNSIGNED_BYTE)))
    return invalid_operation("GL_BGRA needs unsigned bytes or a packed type, which are normalized");
  if (packed && layout.size != 4 && kind.max_size == 4)
    return invalid_operation("{} needs a size of 4, not {}", Enum{type}, size);
  layout.stride = layout.element_bytes();
  return layout;
}

Result<AttributeArray> array_layout(Attribute attribute, const ArrayFormat& format, const Profile& profile) {
  const ArrayKind& kind = *array_kind(attribute);
  const bool is_es = profile.is_es();
  if (format.size == GL_BGRA && (is_es || !profile.has_version_3())) return bad_array_size(kind, format.size);
  const bool has_every_size = attribute == Attribute::point_size || generic_attributes.contains(attribute);
  const uint16_t types = (is_es ? es_array_types(attribute) : kind.types) |
                         (profile.has_version_3() ? version_3_array_types(attribute) : 0);
  if (is_es && format.size == (attribute == Attribute::color ? 3 : 1) && !has_every_size)
    return invalid_value("OpenGL ES has no such array of size {}", format.size);
  const bool is_sized =
      format.size == GL_BGRA || (format.size >= kind.min_size && format.size <= kind.max_size);
  if (is_sized && !(type_bit(format.type) & types)) return not_accepted("type", format.type);
  return array_layout(attribute, format);
}

}  // namespace telegl::state
