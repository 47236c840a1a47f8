// The state of points, lines and polygons (OpenGL 1.5 §3.3 to §3.5).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

Result<> point_size(Context& gl, float size) {
  if (!(size > 0)) return invalid_value("size {} is not positive", size);
  gl.point.size = size;
  return {};
}

int sizes::point_parameter_count(GLenum pname) { return pname == GL_POINT_DISTANCE_ATTENUATION ? 3 : 1; }

Result<> point_parameter(Context& gl, GLenum pname, const Parameters& value) {
  const auto set_size = [&](float& size) -> Result<> {
    if (!(value.number() >= 0)) return invalid_value("{} {} is negative", Enum{pname}, value.number());
    size = value.number();
    return {};
  };
  switch (pname) {
    case GL_POINT_SIZE_MIN: return set_size(gl.point.min_size);
    case GL_POINT_SIZE_MAX: return set_size(gl.point.max_size);
    case GL_POINT_FADE_THRESHOLD_SIZE: return set_size(gl.point.fade_threshold);
    case GL_POINT_DISTANCE_ATTENUATION:
      std::copy_n(value.vector().begin(), 3, gl.point.attenuation.begin());
      return {};
    case GL_POINT_SPRITE_COORD_ORIGIN:
      if (!gl.profile.has_shaders()) return not_accepted("pname", pname);
      gl.point.sprite_origin_is_upper =
          TRY(one_of<GLenum>("origin", value.name(), {GL_LOWER_LEFT, GL_UPPER_LEFT})) == GL_UPPER_LEFT;
      return {};
    default: return not_accepted("pname", pname);
  }
}

Result<> line_width(Context& gl, float width) {
  if (!(width > 0)) return invalid_value("width {} is not positive", width);
  if (width > 1 && gl.profile.is_core && (gl.context_flags & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT)) {
    Refusal refusal = invalid_value("a forward-compatible context has no wide lines");
    refusal->foreseeable = false;  // Only the shim knows the flags.
    return refusal;
  }
  gl.line.width = width;
  return {};
}

Result<> line_stipple(Context& gl, int factor, GLushort pattern) {
  gl.line.stipple_factor = std::clamp(factor, 1, 256);
  gl.line.stipple_pattern = pattern;
  return {};
}

Result<> cull_face(Context& gl, GLenum mode) {
  gl.polygon.culled = TRY(faces(mode));
  return {};
}

Result<> front_face_winding(Context& gl, GLenum mode) {
  gl.polygon.front = TRY(one_of("mode", mode, {Winding::clockwise, Winding::counterclockwise}));
  return {};
}

Result<> polygon_mode(Context& gl, GLenum face_name, GLenum mode_name) {
  const Faces chosen = TRY(faces(face_name));
  if (gl.profile.is_core && chosen != Faces::both) return not_accepted("face", face_name);
  const PolygonMode mode =
      TRY(one_of("mode", mode_name, {PolygonMode::point, PolygonMode::line, PolygonMode::fill}));
  for (const Face face : {front_face, back_face})
    if (includes(chosen, face)) gl.polygon.mode[face] = mode;
  return {};
}

Result<> polygon_offset(Context& gl, float factor, float units) {
  gl.polygon.offset_factor = factor;
  gl.polygon.offset_units = units;
  return {};
}

// These two take and give a tight bitmap.
Result<> polygon_stipple(Context& gl, std::span<const GLubyte> bitmap) {
  gl.polygon_stipple = {};
  for (uint32_t pixel = 0; pixel < 32 * 32; ++pixel)
    gl.polygon_stipple[pixel / 32] |= (bitmap[pixel / 8] >> (7 - pixel % 8) & 1u) << pixel % 32;
  return {};
}

Result<Values> get_polygon_stipple(Context& gl) {
  std::array<GLubyte, stipple_bytes> bitmap{};
  for (uint32_t pixel = 0; pixel < 32 * 32; ++pixel)
    bitmap[pixel / 8] |= (gl.polygon_stipple[pixel / 32] >> pixel % 32 & 1) << (7 - pixel % 8);
  return bitmap;
}

}  // namespace telegl::state
