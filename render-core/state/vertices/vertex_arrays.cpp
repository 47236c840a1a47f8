#include "render-core/state/vertices/vertex_arrays.h"

#include "render-core/state/api/es_names.h"

namespace telegl::state {
namespace {

constexpr uint16_t real_types = type_bit(GL_FLOAT) | type_bit(GL_DOUBLE);
constexpr uint16_t coordinate_types = type_bit(GL_SHORT) | type_bit(GL_INT) | real_types;
constexpr uint16_t color_types = coordinate_types | type_bit(GL_BYTE) | type_bit(GL_UNSIGNED_BYTE) |
                                 type_bit(GL_UNSIGNED_SHORT) | type_bit(GL_UNSIGNED_INT);

// In the order of Attribute.
constexpr ArrayKind kinds[] = {
    {Attribute::position, 2, 4, coordinate_types, false,  //
     GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_SIZE, GL_VERTEX_ARRAY_TYPE, GL_VERTEX_ARRAY_STRIDE,
     GL_VERTEX_ARRAY_POINTER, GL_VERTEX_ARRAY_BUFFER_BINDING},
    {Attribute::normal, 3, 3, coordinate_types | type_bit(GL_BYTE), true,  //
     GL_NORMAL_ARRAY, 0, GL_NORMAL_ARRAY_TYPE, GL_NORMAL_ARRAY_STRIDE, GL_NORMAL_ARRAY_POINTER,
     GL_NORMAL_ARRAY_BUFFER_BINDING},
    {Attribute::color, 3, 4, color_types, true,  //
     GL_COLOR_ARRAY, GL_COLOR_ARRAY_SIZE, GL_COLOR_ARRAY_TYPE, GL_COLOR_ARRAY_STRIDE, GL_COLOR_ARRAY_POINTER,
     GL_COLOR_ARRAY_BUFFER_BINDING},
    {Attribute::secondary_color, 3, 3, color_types, true,  //
     GL_SECONDARY_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY_SIZE, GL_SECONDARY_COLOR_ARRAY_TYPE,
     GL_SECONDARY_COLOR_ARRAY_STRIDE, GL_SECONDARY_COLOR_ARRAY_POINTER,
     GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING},
    {Attribute::fog_coordinate, 1, 1, real_types, false,  //
     GL_FOG_COORD_ARRAY, 0, GL_FOG_COORD_ARRAY_TYPE, GL_FOG_COORD_ARRAY_STRIDE, GL_FOG_COORD_ARRAY_POINTER,
     GL_FOG_COORD_ARRAY_BUFFER_BINDING},
    {Attribute::color_index, 1, 1, coordinate_types | type_bit(GL_UNSIGNED_BYTE), false,  //
     GL_INDEX_ARRAY, 0, GL_INDEX_ARRAY_TYPE, GL_INDEX_ARRAY_STRIDE, GL_INDEX_ARRAY_POINTER,
     GL_INDEX_ARRAY_BUFFER_BINDING},
    {Attribute::edge_flag, 1, 1, type_bit(GL_UNSIGNED_BYTE), false,  //
     GL_EDGE_FLAG_ARRAY, 0, 0, GL_EDGE_FLAG_ARRAY_STRIDE, GL_EDGE_FLAG_ARRAY_POINTER,
     GL_EDGE_FLAG_ARRAY_BUFFER_BINDING},
    {Attribute::point_size, 1, 1, 0, false,  //
     es::point_size_array, 0, es::point_size_array_type, es::point_size_array_stride,
     es::point_size_array_pointer, es::point_size_array_buffer_binding},
    {Attribute::first_texture_coordinate, 1, 4, coordinate_types, false,  //
     GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_SIZE, GL_TEXTURE_COORD_ARRAY_TYPE,
     GL_TEXTURE_COORD_ARRAY_STRIDE, GL_TEXTURE_COORD_ARRAY_POINTER, GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING},
};

// It has calls of its own in place of names, and the program says whether it is normalized.
constexpr ArrayKind generic_kind{Attribute::first_generic, 1, 4, color_types, false, 0, 0, 0, 0, 0, 0};

}  // namespace

uint16_t es_array_types(Attribute attribute) {
  constexpr uint16_t fractional = type_bit(GL_FIXED) | type_bit(GL_FLOAT);
  if (generic_attributes.contains(attribute))
    return fractional | type_bit(GL_BYTE) | type_bit(GL_UNSIGNED_BYTE) | type_bit(GL_SHORT) |
           type_bit(GL_UNSIGNED_SHORT);
  if (attribute == Attribute::point_size) return fractional;
  return fractional | (attribute == Attribute::color ? type_bit(GL_UNSIGNED_BYTE)
                                                     : type_bit(GL_BYTE) | type_bit(GL_SHORT));
}

uint16_t version_3_array_types(Attribute attribute) {
  using enum Attribute;
  constexpr uint16_t half = type_bit(GL_HALF_FLOAT), packed = type_bit(GL_INT_2_10_10_10_REV);
  if (generic_attributes.contains(attribute))
    return half | packed | type_bit(GL_FIXED) | type_bit(GL_INT) | type_bit(GL_UNSIGNED_INT);
  if (attribute == color_index || attribute == edge_flag || attribute == point_size) return 0;
  return attribute == fog_coordinate ? half : half | packed;
}

const ArrayKind* array_kind(Attribute attribute) {
  if (attribute >= Attribute::first_material) return nullptr;
  if (attribute >= Attribute::first_generic) return &generic_kind;
  return &kinds[static_cast<size_t>(std::min(attribute, Attribute::first_texture_coordinate))];
}

std::array<ClientArray, VertexArrayObject::count> VertexArrayObject::initial_arrays() {
  std::array<ClientArray, count> all;
  for (size_t index = 0; index < count; ++index) {
    const ArrayKind& kind = *array_kind(static_cast<Attribute>(index));
    AttributeArray& layout = all[index].layout;
    layout = {.type = kind.attribute == Attribute::edge_flag ? NumberType::uint8 : NumberType::float32,
              .size = kind.max_size};
    layout.stride = layout.element_bytes();
  }
  return all;
}

AttributeSet VertexArrays::enabled() const {
  AttributeSet set;
  for (size_t index = 0; index < count; ++index) set.bits |= uint64_t{object->all[index].enabled} << index;
  return set.contains(generic_attribute(0)) ? set - AttributeSet::of(Attribute::position) : set;
}

ClientArray* VertexArrays::find(GLenum ArrayKind::*column, GLenum name) {
  for (const ArrayKind& kind : kinds) {
    if (kind.*column != name || name == 0) continue;
    const bool is_texture = kind.attribute == Attribute::first_texture_coordinate;
    return &(*this)[is_texture ? texture_coordinate(active_texture) : kind.attribute];
  }
  return nullptr;
}

}  // namespace telegl::state
