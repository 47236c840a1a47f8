// glGetError and glGet (OpenGL 1.5 §2.5, §6.1.1), in the order of the state tables.
#include "render-core/state/calls/pixel_modes.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

using Answer = std::optional<Values>;

Answer query_current(Context& gl, GLenum pname) {
  const RasterPosition& raster = gl.raster;
  switch (pname) {
    case GL_CURRENT_COLOR: return Values::fractions(gl.current[Attribute::color]);
    case GL_CURRENT_TEXTURE_COORDS: return gl.current[texture_coordinate(gl.active_texture)];
    case GL_CURRENT_RASTER_POSITION: return raster.window;
    case GL_CURRENT_RASTER_POSITION_VALID: return raster.valid;
    case GL_CURRENT_RASTER_DISTANCE: return raster.distance;
    case GL_CURRENT_RASTER_COLOR: return Values::fractions(raster.color);
    case GL_CURRENT_RASTER_TEXTURE_COORDS: return raster.texture_coordinates[gl.active_texture];
    default: return std::nullopt;
  }
}

Answer query_transformations(Context& gl, GLenum pname) {
  switch (pname) {
    case GL_MATRIX_MODE: return gl.transform.matrix_mode;
    case GL_MODELVIEW_MATRIX: return gl.modelview.top.elements;
    case GL_PROJECTION_MATRIX: return gl.projection.top.elements;
    case GL_TEXTURE_MATRIX: return gl.texture_unit().matrices.top.elements;
    case GL_MODELVIEW_STACK_DEPTH: return gl.modelview.depth();
    case GL_PROJECTION_STACK_DEPTH: return gl.projection.depth();
    case GL_TEXTURE_STACK_DEPTH: return gl.texture_unit().matrices.depth();
    case GL_VIEWPORT: return gl.viewport.rect;
    case GL_DEPTH_RANGE: return Values::fractions({gl.viewport.near, gl.viewport.far});
    default: return std::nullopt;
  }
}

Answer query_framebuffer(Context& gl, GLenum pname) {
  const FramebufferConfig& config = gl.draw_framebuffer->config;
  switch (pname) {
    case GL_TEXTURE_BINDING_1D: return gl.texture_unit().bound[TextureKind::one_dimensional]->name;
    case GL_TEXTURE_BINDING_2D: return gl.texture_unit().bound[TextureKind::two_dimensional]->name;
    case GL_SCISSOR_BOX: return gl.scissor.box;
    case GL_DRAW_BUFFER: return gl.color_buffer.draw_buffers.name;
    case GL_READ_BUFFER: return gl.pixel_modes.read_buffer.name;
    case GL_ZOOM_X: return gl.pixel_modes.zoom_x;
    case GL_ZOOM_Y: return gl.pixel_modes.zoom_y;
    case GL_COLOR_WRITEMASK: return gl.color_buffer.write_mask;
    case GL_DEPTH_WRITEMASK: return gl.depth_buffer.write_mask;
    case GL_STENCIL_WRITEMASK: return static_cast<GLint>(gl.stencil_buffer.faces[front_face].write_mask);
    case GL_COLOR_CLEAR_VALUE: return Values::fractions(gl.color_buffer.clear_value);
    case GL_DEPTH_CLEAR_VALUE: return Values::fractions(gl.depth_buffer.clear_value);
    case GL_STENCIL_CLEAR_VALUE: return gl.stencil_buffer.clear_value;
    case GL_RED_BITS:
    case GL_GREEN_BITS:
    case GL_BLUE_BITS: return gl.draw_framebuffer->exists ? 8 : 0;
    case GL_ALPHA_BITS: return config.alpha ? 8 : 0;
    case GL_DEPTH_BITS: return config.depth ? formats::depth24.fields[0].bits : 0;
    case GL_STENCIL_BITS: return config.stencil ? formats::stencil8.fields[0].bits : 0;
    case GL_DOUBLEBUFFER: return config.double_buffered;
    case GL_RGBA_MODE: return true;
    case GL_INDEX_MODE:
    case GL_INDEX_BITS:
    case GL_STEREO:
    case GL_AUX_BUFFERS: return 0;
    default: return std::nullopt;
  }
}

Answer query_limits(Context&, GLenum pname) {
  switch (pname) {
    case GL_MAX_TEXTURE_SIZE: return limits::texture_size;
    case GL_MAX_VIEWPORT_DIMS: return Values{limits::surface_size, limits::surface_size};
    case GL_MAX_PIXEL_MAP_TABLE: return limits::pixel_map_size;
    case GL_MAX_MODELVIEW_STACK_DEPTH: return limits::modelview_stack_depth;
    case GL_MAX_PROJECTION_STACK_DEPTH: return limits::projection_stack_depth;
    case GL_MAX_TEXTURE_STACK_DEPTH: return limits::texture_stack_depth;
    default: return std::nullopt;
  }
}

}  // namespace

Result<Values> get_error(Context& gl) { return std::exchange(gl.error, GL_NO_ERROR); }

Result<Values> get(Context& gl, GLenum pname) {
  for (const auto topic :
       {query_transformations, query_current, query_framebuffer, query_pixel_mode, query_limits})
    if (Answer answer = topic(gl, pname)) return std::move(*answer);
  if (const bool* flag = capability(gl, pname)) return *flag;
  return not_accepted("pname", pname);
}

}  // namespace telegl::state
