#include "render-core/state/calls/capabilities.h"

#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// `count` flags with consecutive names.
struct Capability {
  GLenum name;
  Changes group;
  bool& (*flag)(AttributeGroups& gl, TextureUnit& unit, size_t i);
  size_t count = 1;
};

#define FLAG(...)                                                              \
  []([[maybe_unused]] AttributeGroups& gl, [[maybe_unused]] TextureUnit& unit, \
     [[maybe_unused]] size_t i) -> bool& { return __VA_ARGS__; }

// The most used come first. Those that each texture unit has are a table of their own.
constexpr Capability unit_capabilities[] = {
    {GL_TEXTURE_2D, Changes::textures, FLAG(unit.enabled[TextureKind::two_dimensional])},
    {GL_TEXTURE_1D, Changes::textures, FLAG(unit.enabled[TextureKind::one_dimensional])},
    {GL_TEXTURE_3D, Changes::textures, FLAG(unit.enabled[TextureKind::three_dimensional])},
    {GL_TEXTURE_CUBE_MAP, Changes::textures, FLAG(unit.enabled[TextureKind::cube])},
    {GL_TEXTURE_RECTANGLE, Changes::textures, FLAG(unit.enabled[TextureKind::rectangle])},
    {GL_TEXTURE_GEN_S, Changes::vertices, FLAG(unit.generation[i].enabled), 4},
};

constexpr Capability capabilities[] = {
    {GL_BLEND, Changes::outputs, FLAG(gl.color_buffer.blends[0])},  // It stands for all the draw buffers.
    {GL_DEPTH_TEST, Changes::tests, FLAG(gl.depth_buffer.test)},
    {GL_LIGHTING, Changes::vertices, FLAG(gl.lighting.enabled)},
    {GL_CULL_FACE, Changes::rasterization, FLAG(gl.polygon.culls)},
    {GL_LIGHT0, Changes::vertices, FLAG(gl.lighting.lights[i].enabled), limits::lights},
    {GL_COLOR_MATERIAL, Changes::vertices, FLAG(gl.lighting.color_material.enabled)},
    {GL_NORMALIZE, Changes::vertices, FLAG(gl.transform.normalize)},
    {GL_RESCALE_NORMAL, Changes::vertices, FLAG(gl.transform.rescale_normal)},
    {GL_CLIP_PLANE0, Changes::vertices, FLAG(gl.transform.clip_planes[i].enabled), limits::clip_planes},
    {GL_FOG, Changes::fog, FLAG(gl.fog.enabled)},
    {GL_COLOR_SUM, Changes::fog, FLAG(gl.fog.color_sum)},
    {GL_SCISSOR_TEST, Changes::viewport, FLAG(gl.scissor.enabled)},
    {GL_ALPHA_TEST, Changes::tests, FLAG(gl.color_buffer.alpha_test.enabled)},
    {GL_STENCIL_TEST, Changes::tests, FLAG(gl.stencil_buffer.test)},
    {GL_STENCIL_TEST_TWO_SIDE_EXT, Changes::tests, FLAG(gl.stencil_buffer.two_sided)},
    {GL_DITHER, Changes::outputs, FLAG(gl.color_buffer.dither)},
    {GL_COLOR_LOGIC_OP, Changes::outputs, FLAG(gl.color_buffer.color_logic)},
    {GL_INDEX_LOGIC_OP, Changes::outputs, FLAG(gl.color_buffer.index_logic)},
    {GL_POINT_SMOOTH, Changes::rasterization, FLAG(gl.point.smooth)},
    {GL_POINT_SPRITE, Changes::rasterization, FLAG(gl.point.sprite)},
    {GL_LINE_SMOOTH, Changes::rasterization, FLAG(gl.line.smooth)},
    {GL_LINE_STIPPLE, Changes::rasterization, FLAG(gl.line.stippled)},
    {GL_POLYGON_SMOOTH, Changes::rasterization, FLAG(gl.polygon.smooth)},
    {GL_POLYGON_STIPPLE, Changes::rasterization, FLAG(gl.polygon.stippled)},
    {GL_POLYGON_OFFSET_POINT, Changes::rasterization, FLAG(gl.polygon.offsets_points)},
    {GL_POLYGON_OFFSET_LINE, Changes::rasterization, FLAG(gl.polygon.offsets_lines)},
    {GL_POLYGON_OFFSET_FILL, Changes::rasterization, FLAG(gl.polygon.offsets_fill)},
    {GL_MULTISAMPLE, Changes::rasterization, FLAG(gl.multisample.enabled)},
    {GL_SAMPLE_ALPHA_TO_COVERAGE, Changes::rasterization, FLAG(gl.multisample.alpha_to_coverage)},
    {GL_SAMPLE_ALPHA_TO_ONE, Changes::rasterization, FLAG(gl.multisample.alpha_to_one)},
    {GL_SAMPLE_COVERAGE, Changes::rasterization, FLAG(gl.multisample.sample_coverage)},
    {GL_COLOR_TABLE, Changes::none, FLAG(gl.imaging_modes.tables_enabled[i]), 3},
    {GL_CONVOLUTION_1D, Changes::none, FLAG(gl.imaging_modes.convolutions[i].enabled), 3},
    {GL_HISTOGRAM, Changes::none, FLAG(gl.imaging_modes.histogram_enabled)},
    {GL_MINMAX, Changes::none, FLAG(gl.imaging_modes.minmax_enabled)},
    {GL_AUTO_NORMAL, Changes::none, FLAG(gl.evaluators.auto_normal)},
    {GL_MAP1_COLOR_4, Changes::none, FLAG(gl.evaluators.enabled[0][i]), evaluator_targets.size()},
    {GL_MAP2_COLOR_4, Changes::none, FLAG(gl.evaluators.enabled[1][i]), evaluator_targets.size()},
};

constexpr Capability shader_capabilities[] = {
    {GL_VERTEX_PROGRAM_POINT_SIZE, Changes::rasterization, FLAG(gl.point.size_from_shader)},
    {GL_VERTEX_PROGRAM_TWO_SIDE, Changes::vertices, FLAG(gl.lighting.shader_is_two_sided)},
};

constexpr Capability assembly_capabilities[] = {
    {GL_VERTEX_PROGRAM_ARB, Changes::program, FLAG(gl.uses_vertex_program)},
    {GL_FRAGMENT_PROGRAM_ARB, Changes::program, FLAG(gl.uses_fragment_program)},
};

constexpr Capability version_3_capabilities[] = {
    {GL_PRIMITIVE_RESTART, Changes::none, FLAG(gl.primitives.restarts)},
    {GL_PRIMITIVE_RESTART_FIXED_INDEX, Changes::none, FLAG(gl.primitives.restarts_at_highest)},
    {GL_RASTERIZER_DISCARD, Changes::all, FLAG(gl.primitives.are_discarded)},
    {GL_DEPTH_CLAMP, Changes::viewport, FLAG(gl.transform.clamps_depth)},
    {GL_FRAMEBUFFER_SRGB, Changes::outputs, FLAG(gl.color_buffer.encodes_srgb)},
    {GL_TEXTURE_CUBE_MAP_SEAMLESS, Changes::textures, FLAG(gl.filters_across_cube_faces)},
    {GL_SAMPLE_MASK, Changes::rasterization, FLAG(gl.multisample.has_sample_mask)},
};

#undef FLAG

struct Switch {
  bool* flag = nullptr;
  Changes group = Changes::none;
};

Switch find_in(std::span<const Capability> table, Context& gl, GLenum name) {
  for (const Capability& row : table)
    if (name - row.name < row.count) return {&row.flag(gl, gl.texture_unit(), name - row.name), row.group};
  return {};
}

Switch find_capability(Context& gl, GLenum name) {
  if (name == GL_DEBUG_OUTPUT) return {&gl.debug.enabled};  // The attribute stack leaves these two alone.
  if (name == GL_DEBUG_OUTPUT_SYNCHRONOUS) return {&gl.debug.synchronous};
  if (name - GL_CLIP_PLANE0 < limits::clip_planes &&
      std::cmp_greater_equal(name - GL_CLIP_PLANE0, gl.profile.clip_planes()))
    return {};
  // Only the fixed-function stages have the names of texture targets as capabilities.
  Switch found = !gl.profile.has_fixed_functions() ? Switch{} : find_in(unit_capabilities, gl, name);
  if (!found.flag) found = find_in(capabilities, gl, name);
  if (!found.flag && gl.profile.has_shaders()) found = find_in(shader_capabilities, gl, name);
  if (!found.flag && gl.profile.has_version_3()) found = find_in(version_3_capabilities, gl, name);
  if (!found.flag && gl.profile.has(Feature::ARB_vertex_program))
    found = find_in(assembly_capabilities, gl, name);
  return found;
}

const bool* find_array_flag(Context& gl, GLenum name) {
  const ClientArray* array =
      gl.profile.has_fixed_functions() ? gl.arrays.find(&ArrayKind::name, name) : nullptr;
  return array ? &array->enabled : nullptr;
}

Result<> set_blends(Context& gl, std::span<bool> flags, bool enabled) {
  if (std::ranges::find(flags, !enabled) == flags.end()) return {};
  gl.flush_vertices();
  gl.changes |= Changes::outputs;
  std::ranges::fill(flags, enabled);
  return {};
}

// Only blending has a flag for each draw buffer.
Result<bool*> indexed_flag(Context& gl, GLenum name, GLuint index) {
  if (name != GL_BLEND) return not_accepted("target", name);
  if (index >= limits::draw_buffers) return invalid_value("there is no draw buffer {}", index);
  return &gl.color_buffer.blends[index];
}

// Programs often set a flag that is set already, so this itself says whether anything has changed.
Result<> set_capability(Context& gl, GLenum name, bool enabled) {
  if (name == GL_BLEND) return set_blends(gl, gl.color_buffer.blends, enabled);
  const auto [flag, group] = find_capability(gl, name);
  if (!flag) {  // EXT_vertex_array switches arrays with these calls, and old programs still do.
    if (!find_array_flag(gl, name)) return not_accepted("cap", name);
    return enabled ? enable_client_state(gl, name) : disable_client_state(gl, name);
  }
  if (gl.active_texture >= limits::texture_units && find_in(unit_capabilities, gl, name).flag != nullptr)
    return require_fixed_function_unit(gl);
  if (*flag == enabled) return {};
  gl.flush_vertices();
  gl.changes |= group;
  if (name == GL_COLOR_MATERIAL) settle_tracked_materials(gl);
  *flag = enabled;
  if (group == Changes::program) follow_program_enables(gl);
  return {};
}

void copy_flags(std::span<const Capability> table, AttributeGroups& from, AttributeGroups& to, size_t unit) {
  for (const Capability& row : table)
    for (size_t i = 0; i < row.count; ++i)
      row.flag(to, to.texture_units[unit], i) = row.flag(from, from.texture_units[unit], i);
}

}  // namespace

const bool* find_flag(Context& gl, GLenum name) {
  const bool* flag = find_capability(gl, name).flag;
  return flag ? flag : find_array_flag(gl, name);
}

void copy_capabilities(const AttributeGroups& from, AttributeGroups& to) {
  auto& source = const_cast<AttributeGroups&>(from);  // It is only read.
  copy_flags(capabilities, source, to, 0);
  copy_flags(shader_capabilities, source, to, 0);
  copy_flags(version_3_capabilities, source, to, 0);
  copy_flags(assembly_capabilities, source, to, 0);
  to.color_buffer.blends = from.color_buffer.blends;
  to.color_buffer.fragment_clamp = from.color_buffer.fragment_clamp;
  to.color_buffer.read_clamp = from.color_buffer.read_clamp;
  for (size_t unit = 0; unit < limits::texture_units; ++unit) copy_flags(unit_capabilities, source, to, unit);
}

Result<> enable(Context& gl, GLenum name) { return set_capability(gl, name, true); }
Result<> disable(Context& gl, GLenum name) { return set_capability(gl, name, false); }

Result<Values> is_enabled(Context& gl, GLenum name) {
  const bool* flag = find_flag(gl, name);
  if (!flag) return not_accepted("cap", name);
  return *flag;
}

Result<> enable_indexed(Context& gl, GLenum name, GLuint index) {
  return set_blends(gl, {TRY(indexed_flag(gl, name, index)), 1}, true);
}
Result<> disable_indexed(Context& gl, GLenum name, GLuint index) {
  return set_blends(gl, {TRY(indexed_flag(gl, name, index)), 1}, false);
}
Result<Values> is_enabled_indexed(Context& gl, GLenum name, GLuint index) {
  return *TRY(indexed_flag(gl, name, index));
}

}  // namespace telegl::state
