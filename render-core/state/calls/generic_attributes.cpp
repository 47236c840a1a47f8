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
  const Attribute attribute = TRY(generic_attribute_at(index));
  TRY(require_array_object(gl));
  gl.arrays[attribute].enabled = enabled;
  return {};
}

float as_attribute(std::integral auto integer) { return std::bit_cast<float>(integer); }

template <class Integer>
Result<Values> get_integer_attrib(Context& gl, GLuint index, GLenum pname) {
  const Values values = TRY(get_vertex_attrib(gl, index, pname));
  if (pname != GL_CURRENT_VERTEX_ATTRIB) return values;
  return std::bit_cast<std::array<Integer, 4>>(gl.current[holder_of_value(generic_attribute(index))]);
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

Result<> signed_attrib(Context& gl, GLuint index, int x, int y, int z, int w) {
  return vertex_attrib4f(gl, index, as_attribute(x), as_attribute(y), as_attribute(z), as_attribute(w));
}

Result<> unsigned_attrib(Context& gl, GLuint index, GLuint x, GLuint y, GLuint z, GLuint w) {
  return vertex_attrib4f(gl, index, as_attribute(x), as_attribute(y), as_attribute(z), as_attribute(w));
}

// Only a profile that has no lists can see the current value of attribute 0.
bool compile_vertex_attrib4f(ListBuilder& list, GLuint index, float x, float y, float z, float w) {
  if (index >= limits::generic_attributes) return false;
  list.add({.given = attribute_value(holder_of_value(generic_attribute(index)), x, y, z, w)});
  return true;
}

Result<> vertex_attrib_pointer(Context& gl, GLuint index, int size, GLenum type, GLboolean normalized,
                               int stride, uint64_t address) {
  const IntegerUse use = normalized ? IntegerUse::fraction : IntegerUse::number;
  return set_array(gl, TRY(generic_attribute_at(index)), {size, type, use}, stride, address);
}

Result<> integer_attrib_pointer(Context& gl, GLuint index, int size, GLenum type, int stride,
                                uint64_t address) {
  return set_array(gl, TRY(generic_attribute_at(index)), {size, type, IntegerUse::integer}, stride, address);
}

Result<> vertex_attrib_divisor(Context& gl, GLuint index, GLuint divisor) {
  const Attribute attribute = TRY(generic_attribute_at(index));
  TRY(require_array_object(gl));
  gl.arrays[attribute].layout.divisor = divisor;
  return {};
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
    case GL_VERTEX_ATTRIB_ARRAY_SIZE: return array.layout.given_size();
    case GL_VERTEX_ATTRIB_ARRAY_STRIDE: return array.given_stride;
    case GL_VERTEX_ATTRIB_ARRAY_TYPE: return array.layout.type;
    case GL_VERTEX_ATTRIB_ARRAY_NORMALIZED: return array.given_normalized;
    case GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING:
      return static_cast<GLint>(array.buffer ? array.buffer->name : 0);
    case GL_CURRENT_VERTEX_ATTRIB:
      if (index == 0 && gl.profile.has_fixed_functions())
        return invalid_operation("attribute 0 has no current value");
      return gl.current[holder_of_value(attribute)];
    default: break;
  }
  if (pname == GL_VERTEX_ATTRIB_ARRAY_INTEGER && gl.profile.has_version_3()) return array.layout.is_integer;
  if (pname == GL_VERTEX_ATTRIB_ARRAY_DIVISOR && gl.profile.has_version_3()) return array.layout.divisor;
  return not_accepted("pname", pname);
}

Result<Values> get_signed_attrib(Context& gl, GLuint index, GLenum pname) {
  return get_integer_attrib<int32_t>(gl, index, pname);
}

Result<Values> get_unsigned_attrib(Context& gl, GLuint index, GLenum pname) {
  return get_integer_attrib<uint32_t>(gl, index, pname);
}

}  // namespace telegl::state
