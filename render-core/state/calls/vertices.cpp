// glBegin and glEnd, the current attributes and the raster position (OpenGL 1.5 §2.6, §2.7, §2.13).
#include "render-core/state/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

Result<> begin(Context& gl, GLenum mode) {
  if (mode > GL_POLYGON) return not_accepted("mode", mode);
  TRY(require_buffer(*gl.draw_framebuffer, BaseFormat::rgba));
  if (gl.renderer.draws()) gl.vertices.begin(static_cast<PrimitiveMode>(mode));
  gl.primitive = static_cast<PrimitiveMode>(mode);
  return {};
}

Result<> end(Context& gl) {
  if (!gl.primitive) return invalid_operation("there was no glBegin");
  gl.primitive.reset();
  gl.vertices.end();
  if (gl.vertices.ripe()) gl.flush_vertices();
  if (gl.vertices.take_loss()) return out_of_memory("there was no room for all the vertices");
  return {};
}

void vertex3f(Context& gl, float x, float y, float z) { vertex4f(gl, x, y, z, 1); }
void vertex4f(Context& gl, float x, float y, float z, float w) {
  if (!gl.primitive || !gl.renderer.draws()) return;
  gl.vertices.add_vertex({x, y, z, w}, gl.current);
  if (gl.vertices.ripe()) gl.flush_vertices();
}

void color4f(Context& gl, float red, float green, float blue, float alpha) {
  gl.set_attribute(Attribute::color, {red, green, blue, alpha});
}

void color4ub(Context& gl, GLubyte red, GLubyte green, GLubyte blue, GLubyte alpha) {
  color4f(gl, normalized(red), normalized(green), normalized(blue), normalized(alpha));
}

void tex_coord2f(Context& gl, float s, float t) { tex_coord4f(gl, s, t, 0, 1); }
void tex_coord4f(Context& gl, float s, float t, float r, float q) {
  gl.set_attribute(texture_coordinate(0), {s, t, r, q});
}

Result<> raster_pos4f(Context& gl, float x, float y, float z, float w) {
  const Vector4 eye = gl.modelview.top * Vector4{x, y, z, w};
  const Vector4 clip = gl.projection.top * eye;
  RasterPosition& raster = gl.raster;
  raster.valid = clip[3] > 0 && std::isfinite(clip[3]) &&
                 std::all_of(clip.begin(), clip.end(), [&](float c) { return std::abs(c) <= clip[3]; });
  if (!raster.valid) return {};

  const auto onto = [&](int axis, double start, double extent) {
    return static_cast<float>(start + (double{clip[axis]} / clip[3] + 1) / 2 * extent);
  };
  const auto& [rect, near, far] = gl.viewport;
  raster.window = {onto(0, rect.left(), rect.size.width), onto(1, rect.bottom(), rect.size.height),
                   onto(2, near, far - near), clip[3]};
  raster.distance = std::hypot(eye[0], eye[1], eye[2]);
  raster.color = clamp_to_unit(gl.current[Attribute::color]);
  for (size_t unit = 0; unit < limits::texture_units; ++unit)
    raster.texture_coordinates[unit] =
        gl.texture_units[unit].matrices.top * gl.current[texture_coordinate(unit)];
  return {};
}

}  // namespace telegl::state
