// The handlers of the calls that give a vertex or one of its attributes (OpenGL 1.5 §2.6.2, §2.7).
#pragma once

#include "render-core/maths/numbers.h"
#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

// It is put together in a register: stored piece by piece, it would stall the load that copies it whole.
inline AttributeValue attribute_value(Attribute attribute, float x, float y = 0, float z = 0, float w = 1) {
  using Lanes [[gnu::vector_size(sizeof(Vector4))]] = float;
  return {attribute, std::bit_cast<Vector4>(Lanes{x, y, z, w})};
}

inline AttributeValue vertex4f(float x, float y, float z, float w) {
  return attribute_value(Attribute::position, x, y, z, w);
}
inline AttributeValue vertex3f(float x, float y, float z) { return vertex4f(x, y, z, 1); }
inline AttributeValue normal3f(float x, float y, float z) {
  return attribute_value(Attribute::normal, x, y, z);
}
inline AttributeValue indexf(float index) { return attribute_value(Attribute::color_index, index); }
inline AttributeValue edge_flag(GLboolean flag) {
  return attribute_value(Attribute::edge_flag, flag ? 1 : 0);
}

inline AttributeValue color4f(float red, float green, float blue, float alpha) {
  return attribute_value(Attribute::color, red, green, blue, alpha);
}
inline AttributeValue color4ub(GLubyte red, GLubyte green, GLubyte blue, GLubyte alpha) {
  return color4f(normalized(red), normalized(green), normalized(blue), normalized(alpha));
}

inline AttributeValue tex_coord4f(float s, float t, float r, float q) {
  return attribute_value(texture_coordinate(0), s, t, r, q);
}
inline AttributeValue tex_coord2f(float s, float t) { return tex_coord4f(s, t, 0, 1); }

// §2.7 leaves a target that is no unit undefined.
inline AttributeValue multi_tex_coord4f(GLenum target, float s, float t, float r, float q) {
  return attribute_value(texture_coordinate((target - GL_TEXTURE0) % limits::texture_units), s, t, r, q);
}
inline AttributeValue multi_tex_coord2f(GLenum target, float s, float t) {
  return multi_tex_coord4f(target, s, t, 0, 1);
}

inline AttributeValue secondary_color3f(float red, float green, float blue) {
  return attribute_value(Attribute::secondary_color, red, green, blue);
}
inline AttributeValue fog_coordf(float distance) {
  return attribute_value(Attribute::fog_coordinate, distance);
}

}  // namespace telegl::state
