// Generic vertex attributes: their current values and their arrays (OpenGL 2.1 §2.7, §2.8, §6.1.14).
#include "render-core/state/calls/vertex_arrays.h"
#include "render-core/state/handlers.h"
#include "render-core/state/objects/buffer.h"

namespace telegl::state {
namespace {

// Attribute 0 has an array of its own, but its value is the position.
Attribute holder_of_value(Attribute attribute) {
  return attribute == generic_attribute(0) ? Attribute::position : attribute;
}

Result<> switch_generic_array(Context& gl, GLuint index, bool enabled) {
  gl.arrays[TRY(generic_attribute_at(index))].enabled = enabled;
  return {};
}

}  // namespace

Result<Attribute> generic_attribute_at(GLuint index) {
  if (index >= limits::generic_attributes)
    return invalid_value("index {} is not less than {}", index, limits::generic_attributes);
  return generic_attribute(index);
}

Result<> vertex_attrib4f(Context& gl, GLuint index, float x, float y, float z, float w) {
  const AttributeValue given = attribute_value(holder_of_value(TRY(generic_attribute_at(index))), x, y, z, w);
  if (index == 0 && !gl.primitive) {
    gl.current[Attribute::position] = given.value;
  } else {
    gl.apply(given);
  }
  return {};
}

// Only OpenGL ES, which has no lists, can see the current value of attribute 0.
bool compile_vertex_attrib4f(ListBuilder& list, GLuint index, float x, float y, float z, float w) {
  if (index >= limits::generic_attributes) return false;
  list.add({.given = attribute_value(holder_of_value(generic_attribute(index)), x, y, z, w)});
  return true;
}

Result<> vertex_attrib_pointer(Context& gl, GLuint index, int size, GLenum type, GLboolean normalized,
                               int stride, uint64_t address) {
  return set_array(gl, TRY(generic_attribute_at(index)), size, type, stride, address, normalized);
}

Result<> enable_vertex_attrib_array(Context& gl, GLuint index) {
  return switch_generic_array(gl, index, true);
}
Result<> disable_vertex_attrib_array(Context& gl, GLuint index) {
  return switch_generic_array(gl, index, false);
}

Result<Values> get_vertex_attrib(Context& gl, GLuint index, GLenum pname) {
  const Attribute attribute = TRY(generic_attribute_at(index));
  const ClientArray& array = gl.arrays[attribute];
  switch (pname) {
    case GL_VERTEX_ATTRIB_ARRAY_ENABLED: return array.enabled;
    case GL_VERTEX_ATTRIB_ARRAY_SIZE: return array.layout.size;
    case GL_VERTEX_ATTRIB_ARRAY_STRIDE: return array.given_stride;
    case GL_VERTEX_ATTRIB_ARRAY_TYPE: return array.layout.type;
    case GL_VERTEX_ATTRIB_ARRAY_NORMALIZED: return array.given_normalized;
    case GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING:
      return static_cast<GLint>(array.buffer ? array.buffer->name : 0);
    case GL_CURRENT_VERTEX_ATTRIB:
      if (index == 0 && !gl.profile.is_es()) return invalid_operation("attribute 0 has no current value");
      return gl.current[holder_of_value(attribute)];
    default: return not_accepted("pname", pname);
  }
}

}  // namespace telegl::state
