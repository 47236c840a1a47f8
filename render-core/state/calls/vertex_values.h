// The handlers of the calls that give a vertex or one of its attributes (OpenGL 1.5 §2.6.2, §2.7).
#pragma once

#include "render-core/state/numbers.h"
#include "render-core/state/vertex.h"

namespace telegl::state {

constexpr AttributeValue vertex4f(float x, float y, float z, float w) {
  return {Attribute::position, {x, y, z, w}};
}
constexpr AttributeValue vertex3f(float x, float y, float z) { return vertex4f(x, y, z, 1); }
constexpr AttributeValue normal3f(float x, float y, float z) { return {Attribute::normal, {x, y, z, 1}}; }
constexpr AttributeValue indexf(float index) { return {Attribute::color_index, {index, 0, 0, 1}}; }
constexpr AttributeValue edge_flag(GLboolean flag) {
  return {Attribute::edge_flag, {flag ? 1.0f : 0.0f, 0, 0, 1}};
}

constexpr AttributeValue color4f(float red, float green, float blue, float alpha) {
  return {Attribute::color, {red, green, blue, alpha}};
}
constexpr AttributeValue color4ub(GLubyte red, GLubyte green, GLubyte blue, GLubyte alpha) {
  return color4f(normalized(red), normalized(green), normalized(blue), normalized(alpha));
}

constexpr AttributeValue tex_coord4f(float s, float t, float r, float q) {
  return {texture_coordinate(0), {s, t, r, q}};
}
constexpr AttributeValue tex_coord2f(float s, float t) { return tex_coord4f(s, t, 0, 1); }

}  // namespace telegl::state
