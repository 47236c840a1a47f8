// The implementation's limits, as glGet reports them.
#pragma once

#include <utility>

namespace telegl::limits {

inline constexpr std::pair<int, int> gl_version{1, 1};
inline constexpr int texture_units = 8;
inline constexpr int texture_levels = 15;
inline constexpr int texture_size = 1 << (texture_levels - 1);
inline constexpr float texture_lod_bias = 16;
inline constexpr float texture_anisotropy = 16;
inline constexpr int surface_size = 16384;
inline constexpr int color_attachments = 8;
inline constexpr int samples = 4;
inline constexpr int subpixel_bits = 8;
inline constexpr int lights = 8;
inline constexpr int clip_planes = 6;
inline constexpr float point_size = 255;
inline constexpr float line_width = 255;
inline constexpr int pixel_map_size = 65536;
inline constexpr int names_at_once = 1 << 24;          // For one glGen* call.
inline constexpr int vertices_in_primitive = 1 << 24;  // Of a strip, fan, loop or polygon after glBegin.
inline constexpr int modelview_stack_depth = 32;
inline constexpr int projection_stack_depth = 32;
inline constexpr int texture_stack_depth = 10;

}  // namespace telegl::limits
