// Where a program keeps its vertex arrays (OpenGL 1.5 §2.8).
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include "render-core/state/api/object_id.h"
#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

class Buffer;

// A row of table 2.4, with the names by which table 6.6 knows the array. 0 is no name.
struct ArrayKind {
  Attribute attribute;
  uint8_t min_size;
  uint8_t max_size;
  uint16_t types;  // A type_bit() for each.
  bool normalized;
  GLenum name;
  GLenum size_name;
  GLenum type_name;
  GLenum stride_name;
  GLenum pointer_name;
  GLenum buffer_name;
};

// 0 for what is no type of an array.
constexpr uint16_t type_bit(GLenum type) {
  if (type == GL_INT_2_10_10_10_REV || type == GL_UNSIGNED_INT_2_10_10_10_REV) return 1 << 15;
  return type >= GL_BYTE && type <= GL_FIXED ? 1 << (type - GL_BYTE) : 0;
}

// The types that an array may have in OpenGL ES (table 2.4 of 1.1 and 2.0), and those that version 3 adds.
uint16_t es_array_types(Attribute attribute);
uint16_t version_3_array_types(Attribute attribute);

// Every texture unit has the same row, and so has every generic attribute. Null for a material.
const ArrayKind* array_kind(Attribute attribute);

// The two arrays that can give a vertex its position.
inline constexpr AttributeSet position_arrays = AttributeSet::of(Attribute::position, generic_attribute(0));

struct ClientArray {
  bool enabled = false;
  AttributeArray layout;           // Its pointer means something only in the shim.
  std::shared_ptr<Buffer> buffer;  // If there is one, the pointer is an offset into it.
  int given_stride = 0;
  bool given_normalized = false;  // For a generic attribute, whatever its type.
};

// OpenGL 3.3 §2.10. The server's holds only the buffer of indices.
struct VertexArrayObject {
  static constexpr size_t count = static_cast<size_t>(Attribute::first_material);
  static std::array<ClientArray, count> initial_arrays();

  uint32_t name = 0;
  ObjectId id = 0;
  std::array<ClientArray, count> all = initial_arrays();
  std::shared_ptr<Buffer> element_buffer;
};

struct VertexArrays {
  static constexpr size_t count = VertexArrayObject::count;

  ClientArray& operator[](Attribute attribute) { return object->all[static_cast<size_t>(attribute)]; }
  const ClientArray& operator[](Attribute attribute) const {
    return object->all[static_cast<size_t>(attribute)];
  }
  // Without the vertex array if that of generic attribute 0 takes its place (OpenGL 2.1 §2.8).
  AttributeSet enabled() const;
  // The array whose kind has `name` in that column, or null.
  ClientArray* find(GLenum ArrayKind::*column, GLenum name);

  std::shared_ptr<VertexArrayObject> default_object = std::make_shared<VertexArrayObject>();
  std::shared_ptr<VertexArrayObject> object = default_object;
  size_t active_texture = 0;
  int locked_first = 0;
  int locked_count = 0;
  std::shared_ptr<Buffer> array_buffer;
};

}  // namespace telegl::state
