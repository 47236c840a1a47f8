#include "render-core/state/calls/capabilities.h"

#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// `count` flags with consecutive names.
struct Capability {
  GLenum name;
  bool& (*flag)(AttributeGroups& gl, TextureUnit& unit, size_t i);
  size_t count = 1;
};

#define FLAG(...)                                                              \
  []([[maybe_unused]] AttributeGroups& gl, [[maybe_unused]] TextureUnit& unit, \
     [[maybe_unused]] size_t i) -> bool& { return __VA_ARGS__; }

// The most used come first. Those that each texture unit has are a table of their own.
constexpr Capability unit_capabilities[] = {
    {GL_TEXTURE_2D, FLAG(unit.enabled[TextureKind::two_dimensional])},
    {GL_TEXTURE_1D, FLAG(unit.enabled[TextureKind::one_dimensional])},
    {GL_TEXTURE_3D, FLAG(unit.enabled[TextureKind::three_dimensional])},
    {GL_TEXTURE_CUBE_MAP, FLAG(unit.enabled[TextureKind::cube])},
    {GL_TEXTURE_RECTANGLE, FLAG(unit.enabled[TextureKind::rectangle])},
    {GL_TEXTURE_GEN_S, FLAG(unit.generation[i].enabled), 4},
};

constexpr Capability capabilities[] = {
    {GL_BLEND, FLAG(gl.color_buffer.blend.enabled)},
    {GL_DEPTH_TEST, FLAG(gl.depth_buffer.test)},
    {GL_LIGHTING, FLAG(gl.lighting.enabled)},
    {GL_CULL_FACE, FLAG(gl.polygon.culls)},
    {GL_LIGHT0, FLAG(gl.lighting.lights[i].enabled), limits::lights},
    {GL_COLOR_MATERIAL, FLAG(gl.lighting.color_material.enabled)},
    {GL_NORMALIZE, FLAG(gl.transform.normalize)},
    {GL_RESCALE_NORMAL, FLAG(gl.transform.rescale_normal)},
    {GL_CLIP_PLANE0, FLAG(gl.transform.clip_planes[i].enabled), limits::clip_planes},
    {GL_FOG, FLAG(gl.fog.enabled)},
    {GL_COLOR_SUM, FLAG(gl.fog.color_sum)},
    {GL_SCISSOR_TEST, FLAG(gl.scissor.enabled)},
    {GL_ALPHA_TEST, FLAG(gl.color_buffer.alpha_test.enabled)},
    {GL_STENCIL_TEST, FLAG(gl.stencil_buffer.test)},
    {GL_STENCIL_TEST_TWO_SIDE_EXT, FLAG(gl.stencil_buffer.two_sided)},
    {GL_DITHER, FLAG(gl.color_buffer.dither)},
    {GL_COLOR_LOGIC_OP, FLAG(gl.color_buffer.color_logic)},
    {GL_INDEX_LOGIC_OP, FLAG(gl.color_buffer.index_logic)},
    {GL_POINT_SMOOTH, FLAG(gl.point.smooth)},
    {GL_POINT_SPRITE, FLAG(gl.point.sprite)},
    {GL_LINE_SMOOTH, FLAG(gl.line.smooth)},
    {GL_LINE_STIPPLE, FLAG(gl.line.stippled)},
    {GL_POLYGON_SMOOTH, FLAG(gl.polygon.smooth)},
    {GL_POLYGON_STIPPLE, FLAG(gl.polygon.stippled)},
    {GL_POLYGON_OFFSET_POINT, FLAG(gl.polygon.offsets_points)},
    {GL_POLYGON_OFFSET_LINE, FLAG(gl.polygon.offsets_lines)},
    {GL_POLYGON_OFFSET_FILL, FLAG(gl.polygon.offsets_fill)},
    {GL_MULTISAMPLE, FLAG(gl.multisample.enabled)},
    {GL_SAMPLE_ALPHA_TO_COVERAGE, FLAG(gl.multisample.alpha_to_coverage)},
    {GL_SAMPLE_ALPHA_TO_ONE, FLAG(gl.multisample.alpha_to_one)},
    {GL_SAMPLE_COVERAGE, FLAG(gl.multisample.sample_coverage)},
    {GL_COLOR_TABLE, FLAG(gl.imaging_modes.tables_enabled[i]), 3},
    {GL_CONVOLUTION_1D, FLAG(gl.imaging_modes.convolutions[i].enabled), 3},
    {GL_HISTOGRAM, FLAG(gl.imaging_modes.histogram_enabled)},
    {GL_MINMAX, FLAG(gl.imaging_modes.minmax_enabled)},
    {GL_AUTO_NORMAL, FLAG(gl.evaluators.auto_normal)},
    {GL_MAP1_COLOR_4, FLAG(gl.evaluators.enabled[0][i]), evaluator_targets.size()},
    {GL_MAP2_COLOR_4, FLAG(gl.evaluators.enabled[1][i]), evaluator_targets.size()},
};

#undef FLAG

bool* find_in(std::span<const Capability> table, Context& gl, GLenum name) {
  for (const Capability& row : table)
    if (name - row.name < row.count) return &row.flag(gl, gl.texture_unit(), name - row.name);
  return nullptr;
}

bool* find_capability(Context& gl, GLenum name) {
  if (name == GL_DEBUG_OUTPUT) return &gl.debug.enabled;  // The attribute stack leaves these two alone.
  if (name == GL_DEBUG_OUTPUT_SYNCHRONOUS) return &gl.debug.synchronous;
  bool* flag = find_in(unit_capabilities, gl, name);
  return flag ? flag : find_in(capabilities, gl, name);
}

// Programs often set a flag that is set already, so this itself says whether anything has changed.
Result<> set_capability(Context& gl, GLenum name, bool enabled) {
  bool* flag = find_capability(gl, name);
  if (!flag) {  // EXT_vertex_array switches arrays with these calls, and old programs still do.
    if (!gl.arrays.find(&ArrayKind::name, name)) return not_accepted("cap", name);
    return enabled ? enable_client_state(gl, name) : disable_client_state(gl, name);
  }
  if (*flag == enabled) return {};
  gl.flush_vertices();
  gl.changes.other = true;
  if (name == GL_COLOR_MATERIAL) settle_tracked_materials(gl);
  *flag = enabled;
  return {};
}

void copy_flags(std::span<const Capability> table, AttributeGroups& from, AttributeGroups& to, size_t unit) {
  for (const Capability& row : table)
    for (size_t i = 0; i < row.count; ++i)
      row.flag(to, to.texture_units[unit], i) = row.flag(from, from.texture_units[unit], i);
}

}  // namespace

const bool* find_flag(Context& gl, GLenum name) {
  const bool* flag = find_capability(gl, name);
  if (flag != nullptr) return flag;
  const ClientArray* array = gl.arrays.find(&ArrayKind::name, name);
  return array ? &array->enabled : nullptr;
}

void copy_capabilities(const AttributeGroups& from, AttributeGroups& to) {
  auto& source = const_cast<AttributeGroups&>(from);  // It is only read.
  copy_flags(capabilities, source, to, 0);
  for (size_t unit = 0; unit < limits::texture_units; ++unit) copy_flags(unit_capabilities, source, to, unit);
}

Result<> enable(Context& gl, GLenum name) { return set_capability(gl, name, true); }
Result<> disable(Context& gl, GLenum name) { return set_capability(gl, name, false); }

Result<Values> is_enabled(Context& gl, GLenum name) {
  const bool* flag = find_flag(gl, name);
  if (!flag) return not_accepted("cap", name);
  return *flag;
}

}  // namespace telegl::state
