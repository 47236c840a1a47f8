#include "render-core/state/calls/geometry/queries.h"

#include "render-core/state/context/context.h"

namespace telegl::state {
namespace {

std::optional<Values> query_stage_limits(const Profile& profile, GLenum pname) {
  constexpr glsl::Resources resources;
  static_assert(3 * resources.uniform_blocks <= limits::uniform_buffer_bindings);
  static_assert(resources.separate_varyings == limits::transform_feedback_buffers);
  switch (pname) {
    case GL_MAX_VERTEX_OUTPUT_COMPONENTS:
    case GL_MAX_GEOMETRY_INPUT_COMPONENTS:
    case GL_MAX_GEOMETRY_OUTPUT_COMPONENTS:
    case GL_MAX_FRAGMENT_INPUT_COMPONENTS: return resources.varying_components;
    case GL_MAX_GEOMETRY_OUTPUT_VERTICES: return resources.geometry_vertices;
    case GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS: return resources.geometry_components;
    case GL_MAX_GEOMETRY_TEXTURE_IMAGE_UNITS: return resources.samplers;
    case GL_MAX_GEOMETRY_UNIFORM_COMPONENTS: return resources.uniform_components;
    case GL_MAX_VERTEX_UNIFORM_BLOCKS:
    case GL_MAX_GEOMETRY_UNIFORM_BLOCKS:
    case GL_MAX_FRAGMENT_UNIFORM_BLOCKS: return resources.uniform_blocks;
    case GL_MAX_COMBINED_UNIFORM_BLOCKS: return (profile.is_es() ? 2 : 3) * resources.uniform_blocks;
    case GL_MAX_COMBINED_VERTEX_UNIFORM_COMPONENTS:
    case GL_MAX_COMBINED_GEOMETRY_UNIFORM_COMPONENTS:
    case GL_MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS:
      return resources.uniform_components + resources.uniform_blocks * resources.uniform_block_bytes / 4;
    case GL_MAX_UNIFORM_BLOCK_SIZE: return resources.uniform_block_bytes;
    case GL_MAX_UNIFORM_BUFFER_BINDINGS: return limits::uniform_buffer_bindings;
    case GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT: return limits::uniform_buffer_alignment;
    case GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS: return resources.interleaved_components;
    case GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS: return resources.separate_components;
    case GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS: return resources.separate_varyings;
    case GL_MAX_ELEMENT_INDEX: return INT32_MAX;
    default: return std::nullopt;
  }
}

}  // namespace

std::optional<Values> query_geometry(Context& gl, GLenum pname) {
  if (!gl.profile.has_version_3() || !gl.profile.has_enum(pname)) return std::nullopt;
  switch (pname) {
    case GL_VERTEX_ARRAY_BINDING: return static_cast<GLint>(gl.arrays.object->name);
    case GL_PRIMITIVE_RESTART_INDEX: return static_cast<GLint>(gl.primitives.restart_index);
    case GL_PROVOKING_VERTEX:
      return gl.lighting.first_vertex_provokes ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION;
    case GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION:
      return gl.profile.is_core ? std::nullopt : std::optional<Values>(true);
    case GL_CLIP_ORIGIN: return gl.transform.origin_is_upper ? GL_UPPER_LEFT : GL_LOWER_LEFT;
    case GL_CLIP_DEPTH_MODE:
      return gl.transform.depth_starts_at_zero ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE;
    case GL_TRANSFORM_FEEDBACK_BINDING: return static_cast<GLint>(gl.transform_feedback->name);
    case GL_TRANSFORM_FEEDBACK_ACTIVE: return gl.transform_feedback->is_active;
    case GL_TRANSFORM_FEEDBACK_PAUSED: return gl.transform_feedback->is_paused;
    case GL_TIMESTAMP: return gl.renderer->timestamp();
    default: return query_stage_limits(gl.profile, pname);
  }
}

}  // namespace telegl::state
