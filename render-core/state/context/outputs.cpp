#include "render-core/state/context/outputs.h"

#include <algorithm>

namespace telegl::state {
namespace {

// Core profiles and OpenGL ES 3.0 leave it to each buffer's format.
bool has_drawing_clamps(const Profile& profile) {
  return !profile.is_core && !(profile.is_es() && profile.has_version_3());
}

}  // namespace

bool clamps_vertex_color(const Context& gl) {
  const ColorClamp mode = gl.color_buffer.vertex_clamp;
  return mode == ColorClamp::fixed_only ? gl.draw_framebuffer->has_fixed_point_colors()
                                        : mode == ColorClamp::always;
}

bool clamps_fragment_color(const Context& gl) {
  const ColorClamp mode = gl.color_buffer.fragment_clamp;
  if (!has_drawing_clamps(gl.profile)) return false;
  return mode == ColorClamp::fixed_only ? gl.draw_framebuffer->has_fixed_point_colors()
                                        : mode == ColorClamp::always;
}

bool clamps_read_color(const Context& gl) {
  const ColorClamp mode = gl.color_buffer.read_clamp;
  const NumericClass numeric = gl.read_framebuffer->first_of(gl.pixel_modes.read_buffer).format.numeric;
  if (mode != ColorClamp::fixed_only) return mode == ColorClamp::always;
  return numeric != NumericClass::floating && !is_integer(numeric);
}

PixelFormat drawn_format(const Context& gl, const Attachment& buffer) {
  PixelFormat format = buffer.format;
  if (gl.color_buffer.encodes_srgb || gl.profile.is_es()) format.color_space = buffer.encoding;
  return format;
}

Result<> require_valid_blending(const Context& gl) {
  const ColorBufferState& state = gl.color_buffer;
  if (!state.blend.uses_second_color() || std::ranges::count(state.blends, true) == 0) return {};
  if (std::ranges::all_of(state.draw_buffers.further_names, [](GLenum name) { return name == GL_NONE; }))
    return {};
  return invalid_operation("blending with a second colour allows only one draw buffer");
}

}  // namespace telegl::state
