// glGetError and glGet (OpenGL 1.5 §2.5, §6.1.1), in the order of the state tables.
#include "render-core/state/calls/texture/queries.h"
#include "render-core/glsl/base/dialect.h"
#include "render-core/state/calls/buffer/objects.h"
#include "render-core/state/calls/capabilities.h"
#include "render-core/state/calls/framebuffer/queries.h"
#include "render-core/state/calls/geometry/queries.h"
#include "render-core/state/calls/pixel_modes.h"
#include "render-core/state/calls/stencil.h"
#include "render-core/state/dispatch/es.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

using Answer = std::optional<Values>;

Answer query_current(Context& gl, GLenum pname) {
  switch (pname) {
    case GL_CURRENT_COLOR: return Values::fractions(gl.current[Attribute::color]);
    case GL_CURRENT_SECONDARY_COLOR: return Values::fractions(gl.current[Attribute::secondary_color]);
    case GL_CURRENT_FOG_COORD: return gl.current[Attribute::fog_coordinate][0];
    case GL_ACTIVE_TEXTURE: return GL_TEXTURE0 + gl.active_texture;
    case GL_CURRENT_INDEX: return gl.current[Attribute::color_index][0];
    case GL_CURRENT_NORMAL: return Values::fractions(std::span(gl.current[Attribute::normal]).first(3));
    case GL_EDGE_FLAG: return gl.current[Attribute::edge_flag][0] != 0;
    case GL_CURRENT_TEXTURE_COORDS: return gl.current[texture_coordinate(gl.active_texture)];
    default: return std::nullopt;
  }
}

Answer query_raster_position(Context& gl, GLenum pname) {
  const auto raster = [&]() -> const RasterPosition& {
    if (!gl.raster.is_known) gl.renderer->fetch_raster_position();
    return gl.raster;
  };
  switch (pname) {
    case GL_CURRENT_RASTER_INDEX: return raster().index;
    case GL_CURRENT_RASTER_POSITION: return raster().window;
    case GL_CURRENT_RASTER_POSITION_VALID: return raster().valid;
    case GL_CURRENT_RASTER_DISTANCE: return raster().distance;
    case GL_CURRENT_RASTER_COLOR: return Values::fractions(raster().color);
    case GL_CURRENT_RASTER_SECONDARY_COLOR: return Values::fractions(raster().secondary_color);
    case GL_CURRENT_RASTER_TEXTURE_COORDS: return raster().texture_coordinates[gl.active_texture];
    default: return std::nullopt;
  }
}

Answer query_assembly_programs(Context& gl, GLenum pname) {
  if (!gl.profile.has(Feature::ARB_vertex_program)) return std::nullopt;
  switch (pname) {
    case GL_PROGRAM_ERROR_POSITION_ARB: return gl.assembly.error_position;
    case GL_MAX_PROGRAM_MATRICES_ARB: return gl.assembly.matrices.size();
    case GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB: return AssemblyState::matrix_stack_depth;
    default: return std::nullopt;
  }
}

bool is_of_current_matrix(const Context& gl, GLenum pname) {
  return gl.profile.has(Feature::ARB_vertex_program) &&
         (pname == GL_CURRENT_MATRIX_ARB || pname == GL_TRANSPOSE_CURRENT_MATRIX_ARB ||
          pname == GL_CURRENT_MATRIX_STACK_DEPTH_ARB);
}

Result<Values> query_current_matrix(Context& gl, GLenum pname) {
  const MatrixStack& stack = *TRY(current_matrix_stack(gl));
  if (pname == GL_CURRENT_MATRIX_STACK_DEPTH_ARB) return stack.depth();
  return (pname == GL_CURRENT_MATRIX_ARB ? stack.top : stack.top.transposed()).elements;
}

Answer query_transformations(Context& gl, GLenum pname) {
  switch (pname) {
    case GL_MATRIX_MODE: return gl.transform.matrix_mode;
    case GL_MODELVIEW_MATRIX: return gl.modelview.top.elements;
    case GL_PROJECTION_MATRIX: return gl.projection.top.elements;
    case GL_TEXTURE_MATRIX: return gl.texture_unit().matrices.top.elements;
    case GL_TRANSPOSE_MODELVIEW_MATRIX: return gl.modelview.top.transposed().elements;
    case GL_TRANSPOSE_PROJECTION_MATRIX: return gl.projection.top.transposed().elements;
    case GL_TRANSPOSE_TEXTURE_MATRIX: return gl.texture_unit().matrices.top.transposed().elements;
    case GL_MODELVIEW_STACK_DEPTH: return gl.modelview.depth();
    case GL_PROJECTION_STACK_DEPTH: return gl.projection.depth();
    case GL_TEXTURE_STACK_DEPTH: return gl.texture_unit().matrices.depth();
    case GL_COLOR_MATRIX: return gl.imaging.matrices.top.elements;
    case GL_TRANSPOSE_COLOR_MATRIX: return gl.imaging.matrices.top.transposed().elements;
    case GL_COLOR_MATRIX_STACK_DEPTH: return gl.imaging.matrices.depth();
    case GL_VIEWPORT: return gl.viewport.rect;
    case GL_DEPTH_RANGE: return Values::fractions({gl.viewport.near, gl.viewport.far});
    default: return std::nullopt;
  }
}

Answer query_arrays(Context& gl, GLenum pname) {
  if (const ClientArray* array = gl.arrays.find(&ArrayKind::size_name, pname))
    return array->layout.given_size();
  if (const ClientArray* array = gl.arrays.find(&ArrayKind::type_name, pname)) return array->layout.type;
  if (const ClientArray* array = gl.arrays.find(&ArrayKind::stride_name, pname)) return array->given_stride;
  switch (pname) {
    case GL_CLIENT_ACTIVE_TEXTURE: return GL_TEXTURE0 + gl.arrays.active_texture;
    case GL_ARRAY_ELEMENT_LOCK_FIRST_EXT: return gl.arrays.locked_first;
    case GL_ARRAY_ELEMENT_LOCK_COUNT_EXT: return gl.arrays.locked_count;
    case GL_MAX_ELEMENTS_VERTICES:
    case GL_MAX_ELEMENTS_INDICES: return limits::vertices_in_primitive;  // Only advice.
    default: return std::nullopt;
  }
}

Answer query_coloring(Context& gl, GLenum pname) {
  const Lighting& lighting = gl.lighting;
  switch (pname) {
    case GL_FOG_INDEX: return gl.fog.index;
    case GL_FOG_DENSITY: return gl.fog.density;
    case GL_FOG_START: return gl.fog.start;
    case GL_FOG_END: return gl.fog.end;
    case GL_FOG_MODE: return gl.fog.mode;
    case GL_FOG_COORD_SRC: return gl.fog.source;
    case GL_SHADE_MODEL: return lighting.shade_model;
    case GL_COLOR_MATERIAL_PARAMETER: return lighting.color_material.mode;
    case GL_COLOR_MATERIAL_FACE: return lighting.color_material.faces;
    case GL_LIGHT_MODEL_AMBIENT: return Values::fractions(lighting.ambient);
    case GL_LIGHT_MODEL_LOCAL_VIEWER: return lighting.local_viewer;
    case GL_LIGHT_MODEL_TWO_SIDE: return lighting.two_sided;
    case GL_LIGHT_MODEL_COLOR_CONTROL:
      return lighting.separate_specular ? GL_SEPARATE_SPECULAR_COLOR : GL_SINGLE_COLOR;
    default: return std::nullopt;
  }
}

Answer query_rasterization(Context& gl, GLenum pname) {
  switch (pname) {
    case GL_POINT_SIZE: return gl.point.size;
    case GL_POINT_SIZE_MIN: return gl.point.min_size;
    case GL_POINT_SIZE_MAX: return gl.point.max_size;
    case GL_POINT_FADE_THRESHOLD_SIZE: return gl.point.fade_threshold;
    case GL_POINT_DISTANCE_ATTENUATION: return gl.point.attenuation;
    case GL_LINE_WIDTH: return gl.line.width;
    case GL_LINE_STIPPLE_PATTERN: return gl.line.stipple_pattern;
    case GL_LINE_STIPPLE_REPEAT: return gl.line.stipple_factor;
    case GL_CULL_FACE_MODE: return gl.polygon.culled;
    case GL_FRONT_FACE: return gl.polygon.front;
    case GL_POLYGON_MODE:
      return std::array{static_cast<GLenum>(gl.polygon.mode[front_face]),
                        static_cast<GLenum>(gl.polygon.mode[back_face])};
    case GL_POLYGON_OFFSET_FACTOR: return gl.polygon.offset_factor;
    case GL_POLYGON_OFFSET_UNITS: return gl.polygon.offset_units;
    default: return std::nullopt;
  }
}

// Evaluators, hints, lists, stacks, selection and feedback.
Answer query_special_functions(Context& gl, GLenum pname) {
  const auto& [enabled, auto_normal, grid, grid_u, grid_v] = gl.evaluators;
  if (const GLenum* mode = gl.hints.find(pname, gl.profile)) return *mode;
  switch (pname) {
    case GL_MAP1_GRID_DOMAIN: return Values{grid.from, grid.to};
    case GL_MAP2_GRID_DOMAIN: return Values{grid_u.from, grid_u.to, grid_v.from, grid_v.to};
    case GL_MAP1_GRID_SEGMENTS: return grid.count;
    case GL_MAP2_GRID_SEGMENTS: return std::array{grid_u.count, grid_v.count};
    case GL_LIST_BASE: return static_cast<GLint>(gl.list_base);
    case GL_LIST_INDEX: return static_cast<GLint>(gl.open_list ? gl.open_list->name() : 0);
    case GL_LIST_MODE:
      return !gl.open_list ? 0 : gl.open_list->executes() ? GL_COMPILE_AND_EXECUTE : GL_COMPILE;
    case GL_ATTRIB_STACK_DEPTH: return gl.attribute_stack_depth;
    case GL_CLIENT_ATTRIB_STACK_DEPTH: return gl.client_attribute_stack.size();
    case GL_NAME_STACK_DEPTH: return gl.selection.names.size();
    case GL_RENDER_MODE: return gl.render_mode;
    case GL_SELECTION_BUFFER_SIZE: return gl.selection.buffer.size;
    case GL_FEEDBACK_BUFFER_SIZE: return gl.feedback.buffer.size;
    case GL_FEEDBACK_BUFFER_TYPE: return gl.feedback.type;
    default: return std::nullopt;
  }
}

Answer query_version(Context& gl, GLenum pname) {
  if (!gl.profile.has_version_3()) return std::nullopt;
  switch (pname) {
    case GL_MAJOR_VERSION: return gl.profile.version.first;
    case GL_MINOR_VERSION: return gl.profile.version.second;
    case GL_NUM_EXTENSIONS: return gl.profile.extensions.size();
    case GL_CONTEXT_FLAGS: return gl.context_flags;
    case GL_CONTEXT_PROFILE_MASK:
      return gl.profile.is_core ? GL_CONTEXT_CORE_PROFILE_BIT : GL_CONTEXT_COMPATIBILITY_PROFILE_BIT;
    default: return std::nullopt;
  }
}

// KHR_debug and ARB_robustness.
Answer query_diagnostics(Context& gl, GLenum pname) {
  switch (pname) {
    case GL_RESET_NOTIFICATION_STRATEGY:
      return gl.reports_resets ? GL_LOSE_CONTEXT_ON_RESET : GL_NO_RESET_NOTIFICATION;
    case GL_DEBUG_LOGGED_MESSAGES: return gl.debug.log.size();
    case GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH:
      return gl.debug.log.empty() ? 0 : gl.debug.log[0].text.size() + 1;
    case GL_DEBUG_GROUP_STACK_DEPTH: return gl.debug.groups.size();
    case GL_MAX_DEBUG_MESSAGE_LENGTH: return DebugOutput::message_length;
    case GL_MAX_DEBUG_LOGGED_MESSAGES: return DebugOutput::logged_messages;
    case GL_MAX_DEBUG_GROUP_STACK_DEPTH: return DebugOutput::group_depth;
    case GL_MAX_LABEL_LENGTH: return DebugOutput::label_length;
    default: return std::nullopt;
  }
}

// What OpenGL 2.0 and OpenGL ES 2.0 add. Each counts uniforms and varyings in its own way.
Answer query_shading(Context& gl, GLenum pname) {
  constexpr glsl::Resources resources;
  static_assert(3 * resources.samplers == limits::texture_image_units);
  if (!gl.profile.has_enum(pname)) return std::nullopt;
  switch (pname) {
    case GL_CURRENT_PROGRAM: return gl.program ? gl.program->name : 0;
    case GL_POINT_SPRITE_COORD_ORIGIN: return gl.point.sprite_origin_is_upper ? GL_UPPER_LEFT : GL_LOWER_LEFT;
    case GL_MAX_TEXTURE_IMAGE_UNITS:
    case GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS: return resources.samplers;
    case GL_MAX_VERTEX_UNIFORM_COMPONENTS:
    case GL_MAX_FRAGMENT_UNIFORM_COMPONENTS: return resources.uniform_components;
    case GL_MAX_VERTEX_UNIFORM_VECTORS:
    case GL_MAX_FRAGMENT_UNIFORM_VECTORS: return resources.uniform_components / 4;
    case GL_MAX_VARYING_FLOATS: return resources.varying_components;
    case GL_MAX_VARYING_VECTORS: return resources.varying_components / 4;
    case GL_SHADER_COMPILER: return true;
    case GL_NUM_PROGRAM_BINARY_FORMATS:
    case GL_NUM_SHADER_BINARY_FORMATS: return 0;
    case GL_PROGRAM_BINARY_FORMATS:
    case GL_SHADER_BINARY_FORMATS: return Values();
    default: return std::nullopt;
  }
}

// The state of a set of texture coordinates, which not every texture unit has.
bool is_of_texture_coordinates(GLenum pname) {
  return pname == GL_CURRENT_TEXTURE_COORDS || pname == GL_CURRENT_RASTER_TEXTURE_COORDS ||
         pname == GL_TEXTURE_MATRIX || pname == GL_TRANSPOSE_TEXTURE_MATRIX ||
         pname == GL_TEXTURE_STACK_DEPTH;
}

Answer query_limits(Context& gl, GLenum pname) {
  switch (pname) {
    case GL_MAX_VIEWPORT_DIMS: return Values{limits::surface_size, limits::surface_size};
    case GL_MAX_TEXTURE_UNITS:
    // apitrace asks these two of OpenGL 2.0 whatever the version, and its errors would reach the program.
    case GL_MAX_TEXTURE_COORDS: return limits::texture_units;
    case GL_MAX_VERTEX_ATTRIBS: return gl.profile.has_shaders() ? limits::generic_attributes : 0;
    case GL_MAX_RENDERBUFFER_SIZE: return limits::surface_size;
    case GL_MAX_COLOR_ATTACHMENTS: return limits::color_attachments;
    case GL_MAX_DRAW_BUFFERS: return gl.profile.draw_buffers();
    case GL_MAX_SAMPLES: return limits::samples;
    case GL_MAX_SERVER_WAIT_TIMEOUT: return 1;  // Nanoseconds: glWaitSync never has to wait.
    case GL_MAX_LIGHTS: return limits::lights;
    case GL_MAX_CLIP_PLANES: return gl.profile.clip_planes();
    case GL_SUBPIXEL_BITS: return limits::subpixel_bits;
    case GL_ALIASED_POINT_SIZE_RANGE: return Values{1, limits::point_size};
    case GL_ALIASED_LINE_WIDTH_RANGE: return Values{1, limits::line_width};
    case GL_POINT_SIZE_RANGE: return Values{1, limits::point_size};
    case GL_LINE_WIDTH_RANGE: return Values{1, limits::line_width};
    case GL_POINT_SIZE_GRANULARITY:
    case GL_LINE_WIDTH_GRANULARITY: return 1.0 / (1 << limits::subpixel_bits);
    case GL_MAX_EVAL_ORDER: return limits::evaluator_order;
    case GL_MAX_LIST_NESTING: return limits::list_nesting;
    case GL_MAX_NAME_STACK_DEPTH: return limits::name_stack_depth;
    case GL_MAX_ATTRIB_STACK_DEPTH:
    case GL_MAX_CLIENT_ATTRIB_STACK_DEPTH: return limits::attribute_stack_depth;
    case GL_MAX_PIXEL_MAP_TABLE: return limits::pixel_map_size;
    case GL_MAX_MODELVIEW_STACK_DEPTH: return limits::modelview_stack_depth;
    case GL_MAX_PROJECTION_STACK_DEPTH: return limits::projection_stack_depth;
    case GL_MAX_COLOR_MATRIX_STACK_DEPTH: return limits::color_stack_depth;
    case GL_MAX_TEXTURE_STACK_DEPTH: return limits::texture_stack_depth;
    default: return std::nullopt;
  }
}

}  // namespace

Result<Values> get_error(Context& gl) { return std::exchange(gl.error, GL_NO_ERROR); }

Result<Values> get(Context& gl, GLenum pname) {
  if (is_of_texture_coordinates(pname)) TRY(require_fixed_function_unit(gl));
  if (is_of_current_matrix(gl, pname)) return query_current_matrix(gl, pname);
  for (const auto topic : {query_es,
                           query_transformations,
                           query_current,
                           query_framebuffer,
                           query_pixel_mode,
                           query_fragment_operations,
                           query_stencil,
                           query_coloring,
                           query_texturing,
                           query_rasterization,
                           query_special_functions,
                           query_arrays,
                           query_buffer_binding,
                           query_limits,
                           query_shading,
                           query_raster_position,
                           query_assembly_programs,
                           query_diagnostics,
                           query_version,
                           query_geometry})
    if (Answer answer = topic(gl, pname)) return std::move(*answer);
  if (const bool* flag = find_flag(gl, pname)) return *flag;
  return not_accepted("pname", pname);
}

}  // namespace telegl::state
