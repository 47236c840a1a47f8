// The implementation's limits, as glGet reports them.
#pragma once

namespace telegl::limits {

inline constexpr int generic_attributes = 16;
inline constexpr int texture_units = 8;         // Of the fixed-function stages.
inline constexpr int texture_image_units = 96;  // Those and more, which only shaders can sample.
inline constexpr int attached_shaders = 1024;
inline constexpr int uniform_locations = 1 << 16;  // More than the uniforms of all the stages can take.
inline constexpr int texture_levels = 15;
inline constexpr int texture_size = 1 << (texture_levels - 1);
inline constexpr int volume_levels = 11;  // Of a three-dimensional texture.
inline constexpr int volume_size = 1 << (volume_levels - 1);
inline constexpr int array_layers = 2048;
inline constexpr int texture_buffer_texels = 1 << 27;
inline constexpr int texture_level_bytes = 1 << 30;  // Border aside, and all six faces of a cube together.
inline constexpr float texture_lod_bias = 16;
inline constexpr float texture_anisotropy = 16;
inline constexpr int surface_size = 16384;
inline constexpr int color_attachments = 8;
inline constexpr int draw_buffers = 8;
inline constexpr int samples = 4;
inline constexpr int subpixel_bits = 8;
inline constexpr int lights = 8;
inline constexpr float shininess = 128;  // And the spot exponent.
inline constexpr int clip_planes = 8;
inline constexpr float point_size = 255;
inline constexpr float line_width = 255;
inline constexpr int pixel_map_size = 65536;
inline constexpr int imaging_table_size = 65536;  // Of a colour table or the histogram.
inline constexpr int filter_size = 32;
inline constexpr int names_at_once = 1 << 24;            // For one glGen* call.
inline constexpr int vertices_in_primitive = 1 << 24;    // Of a strip, fan, loop or polygon after glBegin.
inline constexpr int vertices_without_arrays = 1 << 24;  // Of a draw whose shader reads only current values.
inline constexpr int buffer_size = 0x7FFFFFFF;
inline constexpr int uniform_buffer_bindings = 48;
inline constexpr int uniform_buffer_alignment = 16;
inline constexpr int transform_feedback_buffers = 4;
inline constexpr int evaluator_order = 32;
inline constexpr int mesh_points = 1 << 24;    // For one glEvalMesh call.
inline constexpr int traced_values = 1 << 24;  // A larger selection or feedback buffer overflows here.
inline constexpr int list_nesting = 64;
// One glCallList or glCallLists stops once it has ignored so many calls for being nested too deeply, or has
// run so many calls and array elements. Each list that it enters counts as `list_entry_work` more.
inline constexpr int list_calls_too_deep = 1 << 12;
inline constexpr int list_work = 1 << 30;
inline constexpr int list_entry_work = 256;
inline constexpr int name_stack_depth = 128;
inline constexpr int attribute_stack_depth = 16;  // The client's too.
inline constexpr int modelview_stack_depth = 32;
inline constexpr int projection_stack_depth = 32;
inline constexpr int texture_stack_depth = 10;
inline constexpr int color_stack_depth = 10;

}  // namespace telegl::limits
